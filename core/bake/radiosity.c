#include "bake/radiosity.h"

#include "bake/luxels.h"

static vec3s light_at(const radiosity *solved, const world_hit *hit) {
    const luxel_map *map = solved->luxels;
    const atlas_triangle *triangle = triangle_at(map, hit);
    if (!triangle) return v3_all(0.0f);
    texel_taps taps = taps_at(map, triangle, hit);
    keep_visible_taps(map, hit, &taps);
    vec3s sum = v3_all(0.0f);
    float total = 0.0f;
    for (uint32_t i = 0; i < 4; i++) {
        if (taps.weights[i] <= 0.0f) continue;
        sum = v3_madd(sum, solved->light[map->by_texel[taps.texels[i]]], taps.weights[i]);
        total += taps.weights[i];
    }
    return total > 1e-12f ? v3_scale(sum, 1.0f / total) : sum;
}

ray_light radiosity_shade(const radiosity *solved, world_ray ray, const world_hit *hit) {
    const world *stage = solved->world;
    ray_light seen = {.hit = *hit};
    if (hit->part == NO_PART) {
        seen.emitted = glow_sky(solved->glow, ray.direction);
        return seen;
    }
    seen.inside = world_hit_is_inside(stage, hit);
    seen.emitted = world_emission_at(stage, hit);
    seen.reflected = v3_mul(glms_vec3(world_albedo_at(stage, hit)), light_at(solved, hit));
    return seen;
}

ray_light radiosity_trace(const radiosity *solved, world_ray ray) {
    world_hit hit;
    world_intersect(solved->world, ray, &hit);
    return radiosity_shade(solved, ray, &hit);
}
