#include "bake/hemisphere.h"

enum { MOST_LAYERS = 8 };
#define TOUCHING 0.05f /* in luxels */

static float ray_density(const luxel *spot, vec3s direction) {
    return GROUP_RAYS * saturate(v3_dot(direction, spot->normal)) / PI;
}

/* Each run of LUXEL_POINTS visits every point, and pairs them anew with directions. */
static vec3s origin_of(const luxel *spot, uint32_t seed, uint32_t index) {
    return luxel_point(spot, (index + sample_hash(seed + index / LUXEL_POINTS)) % LUXEL_POINTS);
}

/* A smooth normal leans, so some directions point into the face. They are mirrored out of it. */
static world_ray clear_of_face(const luxel *spot, vec3s origin, vec3s direction) {
    const float depth = glm_min(v3_dot(direction, spot->face_normal), 0.0f);
    return (world_ray){origin, v3_madd(direction, spot->face_normal, -2.0f * depth), INFINITY};
}

static vec3s weighted_emission(const transport *flow, const luxel *spot, world_ray ray,
                               const world_hit *hit) {
    const world *stage = flow->map->world;
    const vec3s emitted = hit->part == NO_PART
                              ? environment_radiance(&stage->environment, ray.direction)
                              : world_emission_at(stage, hit);
    if (luminance(emitted) <= 0.0f) return emitted;
    const float other = glow_density(flow->glow, ray, spot->normal, hit);
    /* The mirror image of the ray may have been drawn too. */
    const float rise = v3_dot(ray.direction, spot->face_normal);
    const float own = ray_density(spot, ray.direction);
    const float folded = ray_density(spot, v3_madd(ray.direction, spot->face_normal, -2.0f * rise));
    return other > 0.0f ? v3_scale(emitted, mis_weight(own, other) * own / (own + folded + FLT_MIN))
                        : emitted;
}

/* Emitted light passes through what casts no shadow. */
static vec3s emission_along(const transport *flow, const luxel *spot, world_ray ray,
                            world_hit hit) {
    const world *stage = flow->map->world;
    vec3s sum = weighted_emission(flow, spot, ray, &hit);
    for (uint32_t layer = 0; layer < MOST_LAYERS; layer++) {
        if (hit.part == NO_PART || stage->parts[hit.part].casts_shadows) break;
        const vec3s point = v3_madd(ray.origin, ray.direction, hit.distance);
        const float passed = hit.distance + 8.0f * world_margin(point);
        const vec3s beyond = v3_madd(ray.origin, ray.direction, passed);
        world_intersect(stage, (world_ray){beyond, ray.direction, INFINITY}, &hit);
        hit.distance += passed;
        sum = v3_add(sum, weighted_emission(flow, spot, ray, &hit));
    }
    return sum;
}

static void sample_glow(const transport *flow, const luxel *spot, glow_kind kind, uint32_t seed,
                        uint32_t first, uint32_t groups, hemisphere *out) {
    for (uint32_t i = 0; i < groups; i++) {
        arrival *found = &out->glows[i][kind];
        *found = (arrival){0};
        glow_sample sample;
        if (!glow_has(flow->glow, kind) ||
            !glow_pick(flow->glow, kind, origin_of(spot, seed, 7 * (first + i) % 16), spot->normal,
                       sample_square(first + i, seed), &sample) ||
            world_occluded(flow->map->world, sample.ray, NULL))
            continue;
        const float other = ray_density(spot, sample.ray.direction);
        const float weight = sample.unseen ? 1.0f : mis_weight(sample.density, other);
        *found = (arrival){sample.ray.direction,
                           v3_scale(sample.radiance, weight * other / sample.density)};
    }
}

void hemisphere_trace(const transport *flow, const luxel *spot, uint32_t seed, uint32_t first,
                      uint32_t groups, hemisphere *out) {
    const world *stage = flow->map->world;
    const axes frame = axes_around(spot->normal);
    const uint32_t count = groups * GROUP_RAYS;
    world_ray rays[PACKET_SIZE] = {0};
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t index = first * GROUP_RAYS + i;
        const vec3s direction = axes_to_world(&frame, sample_cosine(sample_square(index, seed)));
        rays[i] = clear_of_face(spot, origin_of(spot, seed, index), direction);
    }
    world_hit hits[PACKET_SIZE];
    world_intersect_packet(stage, rays, count, hits);
    out->covered_rays = 0;
    for (uint32_t i = 0; i < count; i++) {
        const world_hit *hit = &hits[i];
        out->rays[i] = (arrival){rays[i].direction, emission_along(flow, spot, rays[i], *hit)};
        out->luxels[i] = hit->part == NO_PART ? NO_LUXEL : luxel_at(flow->map, hit);
        out->covered_rays += hit->part != NO_PART && (world_hit_is_inside(stage, hit) ||
                                                      hit->distance < TOUCHING * spot->size);
    }
    for (glow_kind kind = 0; kind < GLOW_KINDS; kind++) {
        sample_glow(flow, spot, kind, sample_seed(seed, kind), first, groups, out);
    }
}
