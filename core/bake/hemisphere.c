#include "bake/hemisphere.h"

#include <stdlib.h>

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
                        uint32_t first, hemisphere *out) {
    for (uint32_t i = 0; i < out->groups; i++) {
        arrival *found = &out->glows[i][kind];
        *found = (arrival){0};
        glow_sample sample;
        if (!glow_has(flow->glow, kind) ||
            !glow_pick(flow->glow, kind, origin_of(spot, seed, 7 * (first + i) % LUXEL_POINTS),
                       spot->normal, sample_square(first + i, seed), &sample) ||
            world_occluded(flow->map->world, sample.ray, NULL))
            continue;
        const float other = ray_density(spot, sample.ray.direction);
        const float weight = sample.unseen ? 1.0f : mis_weight(sample.density, other);
        *found = (arrival){sample.ray.direction,
                           v3_scale(sample.radiance, weight * other / sample.density)};
    }
}

/* A batch of one luxel's rays, sorted by the cell of the hemisphere that each goes through. */
typedef struct lane {
    const luxel *spot;
    hemisphere seen;
    world_ray rays[BATCH_RAYS];
    uint8_t ray_in_cell[BATCH_RAYS];
} lane;

typedef struct pass_job {
    const hemisphere_pass *pass;
    lane (*lanes)[PACKET_SIZE]; /* per worker */
} pass_job;

/* An aligned run of 2^n Sobol points has one in each cell of any grid of 2^n cells. */
static uint32_t batch_groups(uint32_t first, uint32_t end) {
    uint32_t groups = BATCH_GROUPS;
    while (first % groups || groups > end - first) groups /= 2;
    return groups;
}

static void aim_rays(lane *own, uint32_t seed, uint32_t first, uint32_t groups) {
    const luxel *spot = own->spot;
    const uint32_t count = groups * GROUP_RAYS;
    uint32_t rings = 1;
    while (4 * rings * rings < count) rings *= 2;
    const uint32_t sectors = count / rings;
    const axes frame = axes_around(spot->normal);
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t index = first * GROUP_RAYS + i;
        const vec2s u = sample_square(index, seed);
        const uint32_t cell =
            (uint32_t)(u.y * (float)sectors) * rings + (uint32_t)(u.x * (float)rings);
        own->ray_in_cell[cell] = (uint8_t)i;
        own->rays[i] = clear_of_face(spot, origin_of(spot, seed, index),
                                     axes_to_world(&frame, sample_cosine(u)));
    }
}

/* Neighbours' rays through one cell are nearly parallel, and so share what is in the cache.
 * They part too soon for Embree's packets, which are slower here. */
static void trace_cell(const transport *flow, lane *lanes, uint32_t lane_count, uint32_t cell) {
    const world *stage = flow->map->world;
    world_ray rays[PACKET_SIZE];
    lane *owners[PACKET_SIZE];
    uint32_t count = 0;
    for (lane *own = lanes; own < lanes + lane_count; own++) {
        if (own->ray_in_cell[cell] >= own->seen.groups * GROUP_RAYS) continue;
        rays[count] = own->rays[own->ray_in_cell[cell]];
        owners[count++] = own;
    }
    world_hit hits[PACKET_SIZE];
    for (uint32_t i = 0; i < count; i++) world_intersect_quickly(stage, rays[i], &hits[i]);
    for (uint32_t i = 0; i < count; i++) {
        const world_hit *hit = &hits[i];
        lane *own = owners[i];
        const uint32_t slot = own->ray_in_cell[cell];
        const bool met = hit->part != NO_PART;
        own->seen.rays[slot] =
            (arrival){rays[i].direction, emission_along(flow, own->spot, rays[i], *hit)};
        own->seen.luxels[slot] = met ? luxel_at(flow->map, hit) : NO_LUXEL;
        const bool inside = met && world_hit_is_inside(stage, hit);
        own->seen.inside_rays += inside;
        own->seen.covered_rays += inside || (met && hit->distance < TOUCHING * own->spot->size);
    }
}

static uint32_t groups_wanted(const luxel *spot, uint32_t first, uint32_t groups) {
    const uint32_t limit = PACKET_SIZE / GROUP_RAYS;
    if (spot->covered_rays < PACKET_SIZE || first + groups <= limit) return groups;
    return first < limit ? limit - first : 0;
}

static void trace_block(void *user, uint32_t block, uint32_t worker) {
    const pass_job *job = user;
    const hemisphere_pass *pass = job->pass;
    const luxel_map *map = pass->flow->map;
    lane *lanes = job->lanes[worker];
    const uint32_t base = block * PACKET_SIZE;
    const uint32_t count = map->count - base < PACKET_SIZE ? map->count - base : PACKET_SIZE;
    for (uint32_t first = pass->first; first < pass->end;) {
        const uint32_t groups = batch_groups(first, pass->end);
        for (uint32_t i = 0; i < count; i++) {
            lanes[i].spot = &map->luxels[base + i];
            lanes[i].seen.groups = groups_wanted(lanes[i].spot, first, groups);
            lanes[i].seen.covered_rays = lanes[i].seen.inside_rays = 0;
            aim_rays(&lanes[i], sample_seed(base + i, pass->purpose), first, groups);
        }
        for (uint32_t cell = 0; cell < groups * GROUP_RAYS; cell++)
            trace_cell(pass->flow, lanes, count, cell);
        for (uint32_t i = 0; i < count; i++) {
            for (glow_kind kind = 0; kind < GLOW_KINDS; kind++) {
                const uint32_t seed = sample_seed(base + i, pass->purpose + 1 + kind);
                sample_glow(pass->flow, lanes[i].spot, kind, seed, first, &lanes[i].seen);
            }
            pass->take(pass->user, base + i, &lanes[i].seen);
        }
        first += groups;
    }
}

lw_result trace_hemispheres(const hemisphere_pass *pass, progress *meter, float share,
                            lw_error *err) {
    pass_job job = {pass, array_new(meter->threads, sizeof *job.lanes)};
    if (!job.lanes) return FAIL_MEMORY(err);
    const shared_loop loop = {pass->flow->map->count, PACKET_SIZE, trace_block, &job,
                              pass->outputs};
    const lw_result result = shared_loop_run(&loop, meter, share, err);
    free(job.lanes);
    return result;
}
