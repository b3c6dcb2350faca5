/* Sampling the lights that rays cannot find by chance: lamps and suns. */
#pragma once

#include "bake/light_tree.h"
#include "bake/world.h"

typedef struct lamp_sample {
    world_ray ray;     /* for world_occluded */
    vec3s illuminance; /* on a surface that faces the ray; its mean over u is the whole light's */
} lamp_sample;

lamp_sample lamp_pick(const world_light *lamp, vec3s point, vec2s u);

/* Items are the world's lights. False if out of memory; call light_tree_free either way. */
bool lamp_tree_build(const world *stage, light_tree *out);
