/* The light that the world sends along any ray, once its lightmaps are solved. */
#pragma once

#include "bake/glow.h"

typedef struct radiosity {
    const world *world;
    const glow *glow;
    const struct luxel_map *luxels;
    const vec3s *light; /* per luxel: irradiance / pi, with the direct light of mixed lights */
} radiosity;

/* What a ray sees, in cd/m^2. The inside of a solid is black. */
typedef struct ray_light {
    vec3s reflected; /* diffusely, by the surface that it hit */
    vec3s emitted;   /* by that surface, or the environment if it missed; see bake/glow.h */
    world_hit hit;
    bool inside; /* world_hit_is_inside */
} ray_light;

/* Lamps and suns are not seen. [any thread] */
ray_light radiosity_trace(const radiosity *solved, world_ray ray);

/* The same, for a hit or a miss that is known. */
ray_light radiosity_shade(const radiosity *solved, world_ray ray, const world_hit *hit);
