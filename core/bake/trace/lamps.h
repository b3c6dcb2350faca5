/* Sampling the lights that are no part of the geometry: lamps and suns. */
#pragma once

#include "bake/trace/light_tree.h"
#include "bake/trace/world.h"

typedef struct lamp_sample {
    world_ray ray;     /* for world_occluded */
    vec3s illuminance; /* on a surface that faces the ray; its mean over u is the whole light's */
    float density;     /* per steradian; 0 for a light with no size */
} lamp_sample;

lamp_sample lamp_pick(const world_light *lamp, vec3s point, vec2s u);

/* What lamp_pick gives when it picks this direction. Its density is 0 if it never does. */
lamp_sample lamp_find(const world_light *lamp, vec3s point, vec3s direction);

/* Items are the world's lights; suns are listed but never picked. False if out of memory; call
 * light_tree_free either way. */
bool lamp_tree_build(const bake_world *world, light_tree *out);
