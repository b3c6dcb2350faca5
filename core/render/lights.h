/* The frame's lights, and the table from which shaders read the local ones. */
#pragma once

#include "render/device.h"
#include "render/uniforms.h"
#include "render/variant.h"
#include "render/view.h"

/* Position and 1 / range^2; intensity / pi and cone offset; direction and cone scale; shadow map.
 */
enum { LIGHT_TEXELS = 4 };

typedef struct local_light {
    const light *source;
    emitter emitter;
    vec3s center; /* of a sphere around all that it lights */
    float radius;
    bool in_view, casts_shadow; /* neither, if it is in the lightmaps */
    vec4s shadow_map;           /* see lw_local_shadow in shaders/shadows.glsl */
} local_light;

typedef struct lights {
    const light *suns[MAX_SUNS]; /* the live ones first */
    uint32_t sun_count, live_sun_count;
    ARRAY(local_light) locals;
    uint32_t in_view_count;
    /* From all the scene's lights, seen or not, so that turning the camera compiles nothing. */
    uint64_t features;
    uint64_t baked_features; /* for models only */
    ARRAY(vec4s) texels;     /* the locals', then the lists of object_lighting.h */
    table table;
} lights;

/* `visible` is the box around what the camera sees. */
lw_result lights_gather(lights *set, const lw_scene *scene, const view *camera, box visible,
                        bool shadows, lw_error *err);

/* Fills `texels`, once the shadow maps are assigned. */
lw_result lights_encode(lights *set, lw_error *err);
lw_result lights_upload(lights *set, device *dev, lw_error *err);
void lights_free(lights *set, device *dev);
