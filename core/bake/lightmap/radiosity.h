/* The light that the world sends along any ray, once its lightmaps are solved. */
#pragma once

#include "bake/trace/glow.h"

typedef struct radiosity {
    const bake_world *world;
    const glow_sources *glow;
    const struct luxel_map *luxels;
    const vec3s *light; /* per luxel: irradiance / pi, with the direct light of mixed lights */
} radiosity;

/* What a ray sees, in cd/m^2. The inside of a solid is black. */
typedef struct ray_light {
    vec3s reflected; /* diffusely, by the surface that it hit */
    vec3s emitted;   /* by that surface, or the environment if it missed; see bake/trace/glow.h */
    world_hit hit;
    bool inside; /* world_hit_is_inside */
} ray_light;

/* For up to PACKET_SIZE rays that are averaged by the hundred: a hit shows its whole luxel's light
 * and colour. Lamps and suns are not seen. [any thread] */
void radiosity_trace(const radiosity *solved, const world_ray *rays, uint32_t count,
                     ray_light *out);

/* The same for a hit or a miss that is known, with filtered light and the texture's own detail. */
ray_light radiosity_shade(const radiosity *solved, world_ray ray, const world_hit *hit);
