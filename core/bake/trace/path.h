/* The reference's path tracer. At each bounce, lamps, emissive surfaces and the environment are
 * each sampled twice, by their own density and by the BRDF's, and weighed by Veach's heuristic. */
#pragma once

#include "bake/trace/glow.h"

typedef struct path_lights {
    glow_sources glow;
    light_tree lamps;
    uint32_t *constant; /* those sampled at every bounce: suns, and all lamps if they are few */
    uint32_t constant_count;
} path_lights;

/* `world` is whole and built. The caller calls path_lights_free, on failure too. */
lw_result path_lights_create(const bake_world *world, path_lights *out, lw_error *err);
void path_lights_free(path_lights *lights);

typedef struct path_settings {
    bool lambert;
    float white; /* cd/m^2 of an unlit material's 1 */
} path_settings;

/* The random numbers of one sample of one pixel. */
typedef struct path_numbers {
    uint32_t seed, sample, drawn;
} path_numbers;

vec2s path_draw(path_numbers *numbers);

/* One estimate of the cd/m^2 that the camera sees along a ray. Should the ray meet nothing, it
 * shows the environment towards `backdrop`. */
vec3s path_trace(const path_lights *lights, path_settings settings, world_ray ray, vec3s backdrop,
                 path_numbers *numbers);
