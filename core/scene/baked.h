/* A finished bake, as plain data. It never changes once a scene has it. */
#pragma once

#include <lightwarp/bake.h>

#include "base/vector.h"

/* One static part's mesh, with vertices split along the charts' borders. */
typedef struct baked_part {
    uint32_t vertex_count, index_count;
    /* A sheet that is lit from both sides has every triangle twice. The second half of the indices
     * is then wound the other way, and uses the vertices from this one on, which face the other
     * way. For any other part it equals vertex_count. */
    uint32_t first_back_vertex;
    uint32_t *sources; /* the mesh's vertex that each one copies */
    vec3s *uvs;        /* u and v from 0 to 1 across the page, and the page */
    uint32_t *indices; /* triangle i is the mesh's triangle i */
} baked_part;

enum { LIGHTMAP_FLAT, LIGHTMAP_BASIS0, LIGHTMAP_LAYERS = LIGHTMAP_BASIS0 + 3 };

/* Irradiance / pi, without the direct light of mixed lights. The basis maps average to the flat
 * one. They are in the frame that shaders/draw/surface.glsl gives a normal map: the mesh's
 * tangents, or with none, v3_perpendicular(n) and n x that. A back vertex has all three axes
 * negated. */
typedef struct baked_lightmaps {
    uint32_t width, height, page_count;
    float scale;      /* cd/m^2 per stored unit */
    uint32_t *texels; /* RGB9E5, by page, layer, row from v = 0, and column */
} baked_lightmaps;

enum { REACH_SIZE = 6, REACH_NODES = 6 * REACH_SIZE * REACH_SIZE };

typedef struct volume_sample {
    vec3s position;             /* at or near its grid point */
    vec3s cube[6];              /* irradiance / pi, without the direct light of any lamp or sun */
    uint8_t reach[REACH_NODES]; /* how far it sees, by direction; see lighting/volume.h */
    uint32_t valid;             /* 0: it was inside something, and is dropped */
} volume_sample;

typedef struct baked_volume {
    vec3s origin, spacing;
    uint32_t counts[3];
    volume_sample *samples; /* x fastest, then y */
} baked_volume;

/* Where the world hides one baked or mixed light from models; see lighting/light_visibility.h. */
typedef struct baked_light {
    uint32_t size, is_sun;
    vec3s origin, axes[3];
    float *depths; /* size squared */
} baked_light;

enum { PROBE_SIZE = 128, PROBE_LEVELS = 6, PROBE_TEXELS = 6 * (4 * 128 * 128 - 16) / 3 };

/* The scene's own probes in their order, or those that the bake placed. */
typedef struct baked_probe {
    vec3s position;
    float scale;      /* cd/m^2 per stored unit */
    uint32_t *texels; /* PROBE_TEXELS of RGB9E5: a prefiltered cube_map's levels, largest first */
} baked_probe;

/* Hashes of what a bake depends on, kept apart so that a message can say which one differs. */
typedef enum bake_input {
    BAKE_GEOMETRY,
    BAKE_MATERIALS,
    BAKE_LIGHTS,
    BAKE_ENVIRONMENT,
    BAKE_SETTINGS,
    BAKE_INPUT_COUNT
} bake_input;

typedef struct bake {
    uint64_t inputs[BAKE_INPUT_COUNT];
    uint32_t samples, luxels, skipped_faces;
    uint32_t part_count, light_count, probe_count;
    baked_part *parts; /* the static parts of shown objects, by the object's slot, then in order */
    baked_light
        *lights; /* the lights that are on and whose light_bake_mode is not DYNAMIC, by slot */
    baked_probe *probes;
    baked_lightmaps lightmaps;
    baked_volume volume;
} bake;

/* Frees the struct and its arrays, which are all malloc'ed. NULL is allowed. */
void bake_free(bake *result);

void scene_bake_inputs(const lw_scene *scene, uint64_t out[BAKE_INPUT_COUNT]);

/* Checks that the bake is this scene's, and that its indices are in range. Takes it over if so, and
 * points the objects and lights at their pieces. */
lw_result scene_adopt_bake(lw_scene *scene, bake *result, lw_error *err);
