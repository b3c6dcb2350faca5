/* What programs are specialised to. Each feature is a macro, LW_NAME, that is 0 or 1 in GLSL. */
#pragma once

#include <stdint.h>

/* clang-format off */
#define FEATURE_LIST(X)                                                                            \
    /* of the geometry */                                                                          \
    X(HAS_UV0) X(HAS_UV1) X(HAS_COLORS) X(SKINNED) X(MORPHED) X(FIGURE) X(MOVING)                  \
    X(WORLD) X(OBJECT_LIGHTING) X(PICKS_LIGHTS) X(OWN_LIGHTS)                                      \
    /* of the material */                                                                          \
    X(DECALS)                                                                                      \
    X(UV_TRANSFORMS) X(ALPHA_MASK) X(ALPHA_BLEND) X(DOUBLE_SIDED) X(UNLIT) X(VERTEX_STAGE) X(HULL) \
    X(HULL_STAGE)                                                                                  \
    /* of the lights */                                                                            \
    X(SUN_SHADOWS) X(LOCAL_LIGHTS) X(LOCAL_SHADOWS) X(SPOTS) X(CLUSTERS) X(HAS_INDIRECT)           \
    X(PROFILES) X(FRUSTUMS) X(SPHERES) X(DISKS) X(RECTANGLES) X(TUBES) X(SOFT_SHADOWS)             \
    X(SKY_MAP) X(PROBES) X(FOG)                                                                    \
    X(PROBE_VOLUMES) X(SCREEN_REFLECTIONS) X(DEPTH_IN_ALPHA)                                       \
    /* of the output */                                                                            \
    X(SINGLE_PASS) X(TONE_MAP) X(LUMINANCE) X(STAYS_HDR) X(DITHER) X(MULTISAMPLED_DEPTH)         \
    X(DEPTH_ONLY) X(PER_SAMPLE) X(NO_BACKGROUND)
/* clang-format on */

#define FEATURE_INDEX(name) FEATURE_INDEX_##name,
enum { FEATURE_LIST(FEATURE_INDEX) FEATURE_COUNT };
#undef FEATURE_INDEX

#define FEATURE(name) ((uint64_t)1 << FEATURE_INDEX_##name)
#define FEATURE_IF(name, condition) ((condition) ? FEATURE(name) : 0)

#define AREA_FEATURES (FEATURE(SPHERES) | FEATURE(DISKS) | FEATURE(RECTANGLES) | FEATURE(TUBES))
#define POSE_FEATURES (FEATURE(SKINNED) | FEATURE(MORPHED))
