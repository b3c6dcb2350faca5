/* All that passes hand to one another. A texture's row declares it in GLSL, gives it its texture
 * unit, and counts it against what a program may read. */
#pragma once

#include "gpu/device.h"
#include "render/programs/features.h"

/* Which programs have a texture. */
typedef enum resource_use {
    USE_MATERIAL, /* the fragment stage of a mesh; each draw binds its own */
    USE_SHADING,  /* the fragment stage of a lit mesh */
    USE_VERTEX,   /* the vertex stage of a mesh */
    USE_OTHER     /* those whose template names it */
} resource_use;

/* A program reads it only with one of its features, if it has any. The last column is how a user
 * knows it, if it is something that they could do without. */
/* clang-format off */
#define TEXTURE_RESOURCES(X)                                                                       \
    /* The material's maps come first, in the order of shaders/draw/surface.glsl. */               \
    X(BASE_COLOR_MAP, "sampler2D", "lw_base_color_map_", USE_MATERIAL, 0, "base_color_texture")    \
    X(METAL_ROUGH_MAP, "sampler2D", "lw_metal_rough_map_", USE_MATERIAL, 0,                        \
      "metallic_roughness_texture")                                                                \
    X(NORMAL_MAP, "sampler2D", "lw_normal_map_", USE_MATERIAL, 0, "normal_texture")                \
    X(OCCLUSION_MAP, "sampler2D", "lw_occlusion_map_", USE_MATERIAL, 0, "occlusion_texture")       \
    X(EMISSIVE_MAP, "sampler2D", "lw_emissive_map_", USE_MATERIAL, 0, "emissive_texture")          \
    X(OBJECTS, "LW_TABLE", "lw_objects_", USE_VERTEX, 0, NULL)                                   \
    X(MORPHS, "LW_TABLE", "lw_morphs_", USE_VERTEX, FEATURE(MORPHED), NULL)                      \
    /* Lights, their profiles, decals, the lists of both, and the probes' volumes. */              \
    X(FRAME_TABLE, "LW_TABLE", "lw_frame_table_", USE_SHADING,                                   \
      FEATURE(LOCAL_LIGHTS) | FEATURE(OWN_LIGHTS) | FEATURE(DECALS) | FEATURE(PROBE_VOLUMES),      \
      NULL)                                                                                        \
    X(SUN_SHADOWS, "sampler2DArray", "lw_sun_shadows_", USE_SHADING, FEATURE(SUN_SHADOWS),         \
      "the suns' shadows")                                                                         \
    X(LOCAL_SHADOWS, "sampler2D", "lw_local_shadows_", USE_SHADING, FEATURE(LOCAL_SHADOWS),        \
      "the lamps' shadows")                                                                        \
    X(DECAL_MAPS, "sampler2DArray", "lw_decal_maps_", USE_SHADING, FEATURE(DECALS), "the decals")  \
    X(LIGHTMAPS, "sampler2DArray", "lw_lightmaps_", USE_SHADING, FEATURE(WORLD), NULL)             \
    X(PROBES, "samplerCubeArray", "lw_probes_", USE_SHADING,                                       \
      FEATURE(PROBES) | FEATURE(PROBE_VOLUMES), NULL)                                              \
    X(SKY_REFLECTIONS, "samplerCube", "lw_sky_reflections_", USE_SHADING, FEATURE(SKY_MAP), NULL)  \
    X(REFLECTED_SCENE, "sampler2D", "lw_reflected_scene_", USE_SHADING,                            \
      FEATURE(SCREEN_REFLECTIONS), "screen-space reflections")                                     \
    X(PANORAMA, "sampler2D", "lw_panorama_", USE_OTHER, 0, NULL)                                   \
    X(VOLUME, "LW_TABLE", "lw_volume_", USE_OTHER, 0, NULL)                                      \
    X(SCENE_COLOR, "LW_COLOR_SAMPLER", "lw_scene_", USE_OTHER, 0, NULL)                            \
    X(SCENE_DEPTH, "LW_DEPTH_SAMPLER", "lw_depths_", USE_OTHER, 0, NULL)                           \
    X(EFFECT_INPUT, "sampler2D", "lw_input", USE_OTHER, 0, NULL)                                   \
    X(EFFECT_SOURCE, "sampler2D", "lw_source", USE_OTHER, 0, NULL)                                 \
    X(EFFECT_SECOND, "sampler2D", "lw_second", USE_OTHER, 0, NULL)                                 \
    /* As displayed. It is a texture only if it is not yet in the host's framebuffer. */           \
    X(PICTURE, "sampler2D", "lw_displayed_", USE_OTHER, 0, NULL)
/* clang-format on */

#define RESOURCE_ID(id, ...) RESOURCE_##id,
typedef enum resource_id {
    TEXTURE_RESOURCES(RESOURCE_ID)
    /* These are no textures, but members of frame_state, or bound uniform blocks. */
    RESOURCE_VISIBLE,
    RESOURCE_LIGHTING,
    RESOURCE_EXPOSURE,
    RESOURCE_EFFECT_VALUES,
    TEXTURE_RESOURCE_COUNT = RESOURCE_VISIBLE
} resource_id;
#undef RESOURCE_ID

typedef uint64_t resource_set;
#define RESOURCE_BIT(id) ((resource_set)1 << (id))
#define RESOURCE(id) RESOURCE_BIT(RESOURCE_##id)

/* NOLINTBEGIN(bugprone-macro-parentheses): each is one term of a sum */
#define MESH_BIT(id, type, name, use, ...)                                                         \
    +(use == USE_MATERIAL || use == USE_VERTEX) * RESOURCE(id)
#define SHADING_BIT(id, type, name, use, ...) +(use == USE_SHADING) * RESOURCE(id)
#define FRAGMENT_COST(id, type, name, use, ...) +(use <= USE_SHADING)
/* NOLINTEND(bugprone-macro-parentheses) */
#define MESH_RESOURCES (0 TEXTURE_RESOURCES(MESH_BIT))
#define SHADING_RESOURCES (0 TEXTURE_RESOURCES(SHADING_BIT))

/* What a shading model can count on, in a scene that uses everything at once. */
enum { PLUGIN_TEXTURES = 3 };
_Static_assert(0 TEXTURE_RESOURCES(FRAGMENT_COST) + PLUGIN_TEXTURES <= GPU_LEAST_TEXTURES,
               "the core's textures must leave plugins room: pack the new one with another");

typedef struct texture_resource {
    const char *glsl_type, *glsl_name;
    resource_use use;
    uint64_t features;
    const char *known_as;
} texture_resource;

/* By resource_id, which is the texture unit too. */
extern const texture_resource texture_resources[TEXTURE_RESOURCE_COUNT];
