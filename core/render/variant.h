/* What a program is specialised to. Each feature is a macro, LW_NAME, that is 0 or 1 in GLSL. */
#pragma once

#include "registry/registry.h"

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

typedef enum program_kind {
    PROGRAM_FORWARD,
    PROGRAM_DEPTH,
    PROGRAM_METER,
    PROGRAM_BACKGROUND,
    PROGRAM_OUTPUT,
    PROGRAM_EFFECT_PASS,
    PROGRAM_VOLUME,
    PROGRAM_LAMPS,
    PROGRAM_HANDOVER
} program_kind;

/* A look with its parameters worked out. */
typedef struct tuned_look {
    const look *look; /* NULL: none */
    uint64_t look_revision;
    float (*numbers)[4];
    const texture **textures;
    uint64_t stated;
    uint64_t constants_hash; /* of the look and all that its GLSL gets as constants */
    uint32_t first_param;    /* a tone map's or an effect's place in the screen block */
} tuned_look;

/* `surface` may be NULL. Allocates only if *out held another look. */
lw_result tuned_look_set(tuned_look *out, const look *owner, const lw_scene *scene,
                         const material *surface, lw_error *err);
void tuned_look_free(tuned_look *tuned);

/* Zero what does not matter to the kind, so that equal programs get equal keys. No padding. */
typedef struct variant_key {
    uint64_t features;
    uint8_t kind;              /* program_kind */
    uint8_t maps, maps_on_uv1; /* a bit per material map */
    uint8_t suns, samples;
    uint8_t core_term; /* counted from 1; 0 for none */
    uint16_t term;     /* likewise, among the shading model's */
} variant_key;

typedef struct variant {
    variant_key key;
    const tuned_look *shading, *tone_map; /* NULL where the program has none */
    const tuned_look *const *effects;     /* the HDR ones first */
    uint32_t effect_count, hdr_effect_count;
    const char *function; /* of an effect's own pass */
} variant;

/* Never 0. */
uint64_t variant_hash(const variant *wanted);

/* Whether GLSL sees the parameter's value, or its has_NAME, as a constant. */
bool param_is_constant(const lw_param *param);
bool param_has_flag(const lw_param *param);
