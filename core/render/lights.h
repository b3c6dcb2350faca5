/* The frame's lights, and the table from which shaders read the local ones. */
#pragma once

#include "render/device.h"
#include "render/uniforms.h"
#include "render/variant.h"
#include "render/view.h"

/* 0: position; 1 / range^2          1: intensity or luminance, over pi; cone offset
 * 2: direction; cone scale          3: shadow map
 * 4: x axis; shape, negated if seen 5: y axis; radius, or a punctual light's profile layer */
enum { LIGHT_TEXELS = 6 };

enum { LAMP_STEPS = 32 }; /* quads each way on a visible shape */

#define AREA_FEATURES (FEATURE(SPHERES) | FEATURE(DISKS) | FEATURE(RECTANGLES) | FEATURE(TUBES))

typedef struct local_light {
    const light *source;
    emitter emitter;
    vec3s center; /* of a sphere around all that it lights */
    float radius;
    bool in_view, casts_shadow; /* neither, if it is in the lightmaps */
    vec4s shadow_map;           /* see lw_local_shadow in shaders/shadows.glsl */
    uint32_t profile_layer;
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

/* The box around the area lights whose shapes are to be drawn. */
box lights_visible_shapes(const lw_scene *scene);

/* `visible` is the box around what the camera sees. */
lw_result lights_gather(lights *set, const lw_scene *scene, const view *camera, box visible,
                        bool shadows, lw_error *err);

/* Fills `texels`, once the shadow maps are assigned. */
lw_result lights_encode(lights *set, lw_error *err);
lw_result lights_upload(lights *set, device *dev, lw_error *err);
void lights_free(lights *set, device *dev);
