#include "bake/lightmap/radiosity.h"

#include "bake/lightmap/luxels.h"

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

static ray_light unlit(const radiosity *solved, vec3s direction, const world_hit *hit) {
    if (hit->part == NO_PART)
        return (ray_light){.emitted = glow_sky(solved->glow, direction), .hit = *hit};
    return (ray_light){.emitted = world_emission_at(solved->world, hit),
                       .hit = *hit,
                       .inside = world_hit_is_inside(solved->world, hit)};
}

ray_light radiosity_shade(const radiosity *solved, world_ray ray, const world_hit *hit) {
    ray_light seen = unlit(solved, ray.direction, hit);
    if (hit->part != NO_PART)
        seen.reflected =
            v3_mul(glms_vec3(world_albedo_at(solved->world, hit)), light_at(solved, hit));
    return seen;
}

void radiosity_trace(const radiosity *solved, const world_ray *rays, uint32_t count,
                     ray_light *out) {
    world_hit hits[PACKET_SIZE];
    uint32_t met[PACKET_SIZE];
    world_intersect_quickly(solved->world, rays, count, hits);
    luxels_at(solved->luxels, hits, count, met);
    for (uint32_t i = 0; i < count; i++) out[i] = unlit(solved, rays[i].direction, &hits[i]);
    for (uint32_t i = 0; i < count; i++) {
        if (met[i] != NO_LUXEL)
            out[i].reflected = v3_mul(solved->luxels->albedos[met[i]], solved->light[met[i]]);
    }
}
