/* The frame's lights, and the records from which shaders read the local ones. */
#pragma once

#include "gpu/table.h"
#include "render/camera/view.h"
#include "render/programs/blocks.h"
#include "render/programs/variant.h"

typedef struct local_light {
    const light *source;
    emitter emitter;
    vec3s center; /* of a sphere around all that it lights */
    float radius;
    bool in_view, casts_shadow; /* neither, if it is in the lightmaps */
    vec4s shadow_map;           /* see lw_local_shadow in shaders/lights/shadows.glsl */
    uint32_t profile_layer;
} local_light;

typedef struct light_set {
    const light *suns[MAX_SUNS]; /* the live ones first */
    uint32_t sun_count, live_sun_count;
    ARRAY(local_light) locals;
    uint32_t in_view_count;
    /* From all the scene's lights, seen or not, so that turning the camera compiles nothing. */
    uint64_t features;
    uint64_t baked_features; /* for models only */
    int32_t first_texel;     /* of the locals' records in the frame's table */
} light_set;

/* The box around the area lights whose shapes are to be drawn. */
box lights_visible_shapes(const lw_scene *scene);

lw_result lights_gather(light_set *lights, const lw_scene *scene, bool shadows, lw_error *err);

/* Sets in_view. `visible` is the box around what the camera sees. */
void lights_cull(light_set *lights, const view *camera, box visible);

/* Adds the records to the table, once the shadow maps and the profiles are assigned. */
lw_result lights_encode(light_set *lights, gpu_table *table, lw_error *err);

static inline uint32_t light_texel(const light_set *lights, uint32_t local) {
    return (uint32_t)lights->first_texel + local * LIGHT_TEXELS;
}
