#include "bake/lightmap/hemisphere.h"

#include <stdlib.h>

enum { MOST_LAYERS = 8, TILE_BITS = 4 };
#define TOUCHING 0.05f /* in luxels */

static float ray_density(const bake_luxel *luxel, vec3s direction) {
    return GROUP_RAYS * saturate(v3_dot(direction, luxel->normal)) / PI;
}

/* A luxel's place in a sequence of samples. The luxels of a tile take consecutive runs of one
 * sequence, in Morton order, so that each samples the gaps that its neighbours leave and their
 * errors cancel in the filter (Ahmed and Wonka 2020). */
typedef struct sequence {
    uint32_t seed;
    uint32_t key; /* index ^ key is in the luxel's run, and aligned blocks stay aligned blocks */
} sequence;

/* Morton order, but each square pairs its quarters by rows, columns or diagonals, at random. One
 * fixed pairing would leave stripes. */
static uint32_t place_in_tile(uint32_t x, uint32_t y, uint32_t seed) {
    uint32_t place = 0;
    for (uint32_t bit = TILE_BITS; bit-- > 0;) {
        const uint32_t column = (x >> bit) % 2;
        const uint32_t row = (y >> bit) % 2;
        const uint32_t quarters[3] = {2 * row + column, 2 * column + row, 2 * (row ^ column) + row};
        place = 4 * place + quarters[sample_hash(seed + place * TILE_BITS + bit) % 3];
    }
    return place;
}

/* The run is `length` rounded up to a power of two. */
static sequence sequence_of(const luxel_map *map, const bake_luxel *luxel, uint32_t purpose,
                            uint32_t length) {
    const uint32_t x = luxel->texel % map->width;
    const uint32_t y = luxel->texel / map->width;
    const uint32_t seed = sample_seed((y >> TILE_BITS) * map->width + (x >> TILE_BITS), purpose);
    const uint32_t place = place_in_tile(x, y, ~seed);
    uint32_t run = 1;
    while (run < length) run *= 2;
    /* Runs start alike. Each is entered elsewhere, for those who do not take all of it. */
    return (sequence){seed, place * run + (sample_hash(seed + place) & (run - 1))};
}

/* Each run of LUXEL_POINTS visits every point, and pairs them anew with directions. */
static uint32_t point_of(sequence samples, uint32_t index) {
    return (index + sample_seed(samples.key, samples.seed + index / LUXEL_POINTS)) % LUXEL_POINTS;
}

static vec3s weighted_emission(const light_transport *transport, const bake_luxel *luxel,
                               world_ray ray, const world_hit *hit) {
    const bake_world *world = transport->map->world;
    const vec3s emitted = hit->part == NO_PART ? glow_sky(transport->glow, ray.direction)
                                               : world_emission_at(world, hit);
    if (luminance(emitted) <= 0.0f) return emitted;
    const float other = glow_density(transport->glow, ray, luxel->normal, hit);
    /* The same ray may also have been drawn below the face, and folded out. */
    const float rise = v3_dot(ray.direction, luxel->face_normal);
    const float own = ray_density(luxel, ray.direction);
    const float folded =
        ray_density(luxel, v3_madd(ray.direction, luxel->face_normal, -2.0f * rise));
    return other > 0.0f ? v3_scale(emitted, mis_weight(own, other) * own / (own + folded + FLT_MIN))
                        : emitted;
}

/* Emitted light passes through what casts no shadow. */
static vec3s emission_along(const light_transport *transport, const bake_luxel *luxel,
                            world_ray ray, world_hit hit) {
    const bake_world *world = transport->map->world;
    vec3s sum = weighted_emission(transport, luxel, ray, &hit);
    for (uint32_t layer = 0; layer < MOST_LAYERS; layer++) {
        if (hit.part == NO_PART || world->parts[hit.part].casts_shadows) break;
        const vec3s point = v3_madd(ray.origin, ray.direction, hit.distance);
        const float passed = hit.distance + 8.0f * world_margin(point);
        const vec3s beyond = v3_madd(ray.origin, ray.direction, passed);
        world_intersect(world, (world_ray){beyond, ray.direction, INFINITY}, &hit);
        hit.distance += passed;
        sum = v3_add(sum, weighted_emission(transport, luxel, ray, &hit));
    }
    return sum;
}

static bool is_dark_and_solid(const bake_world *world, const world_hit *hit) {
    if (hit->part == NO_PART) return false;
    const world_part *piece = &world->parts[hit->part];
    return piece->casts_shadows && luminance(piece->material.emissive) <= 0.0f;
}

/* A batch of one luxel's rays, sorted by the cell of the hemisphere that each goes through. */
typedef struct lane {
    const bake_luxel *luxel;
    vec3s points[LUXEL_POINTS];
    hemisphere seen;
    uint8_t point_of_ray[BATCH_RAYS];
    uint8_t ray_in_cell[BATCH_RAYS];
} lane;

typedef struct pass_job {
    const hemisphere_pass *pass;
    lane (*lanes)[PACKET_SIZE]; /* per worker */
} pass_job;

static void sample_glow(const hemisphere_pass *pass, lane *own, uint32_t index, glow_kind kind,
                        uint32_t first) {
    const light_transport *transport = pass->transport;
    const bake_luxel *luxel = own->luxel;
    for (uint32_t i = 0; i < own->seen.groups; i++) own->seen.glows[i][kind] = (arrival){0};
    if (!glow_has(transport->glow, kind)) return;
    const sequence samples =
        sequence_of(transport->map, luxel, pass->purpose + 1 + kind, pass->total);
    /* At most what a group gathers. While the links are traced there is no exitance yet. */
    const vec3s direct = v3_mul(transport->lamplight[index], transport->map->albedos[index]);
    const float gathered = GROUP_RAYS * luminance(v3_sub(transport->exitance[index], direct));
    for (uint32_t i = 0; i < own->seen.groups; i++) {
        const vec3s origin = own->points[point_of(samples, 7 * (first + i) % LUXEL_POINTS)];
        const vec2s u = sample_square((first + i) ^ samples.key, samples.seed);
        glow_sample sample;
        if (!glow_pick(transport->glow, kind, origin, luxel->normal, u, &sample)) continue;
        const float other = ray_density(luxel, sample.ray.direction);
        const float weight = sample.unseen ? 1.0f : mis_weight(sample.density, other);
        const vec3s amount = v3_scale(sample.radiance, weight * other / sample.density);
        const uint32_t random = sample_seed((first + i) ^ samples.key, samples.seed);
        own->seen.glows[i][kind] =
            (arrival){sample.ray.direction,
                      glow_arriving(transport->glow, sample.ray, amount, gathered, random)};
    }
}

/* An aligned run of 2^n Sobol points has one in each cell of any grid of 2^n cells. */
static uint32_t batch_groups(uint32_t first, uint32_t end) {
    uint32_t groups = BATCH_GROUPS;
    while (first % groups || groups > end - first) groups /= 2;
    return groups;
}

/* Free of branches, so that the compiler does several rays at once. */
static void draw_directions(const bake_luxel *luxel, sequence samples, uint32_t first,
                            uint32_t count, float out[restrict 3][BATCH_RAYS],
                            int32_t cells[restrict]) {
    uint32_t rings = 1;
    while (4 * rings * rings < count) rings *= 2;
    const uint32_t sectors = count / rings;
    const axes frame = axes_around(luxel->normal);
    const vec3s face = luxel->face_normal;
    for (uint32_t i = 0; i < count; i++) {
        const vec2s u = sample_square((first + i) ^ samples.key, samples.seed);
        cells[i] = (int32_t)(u.y * (float)sectors) * (int32_t)rings + (int32_t)(u.x * (float)rings);
        const vec2s around = circle_point(u.y);
        const float radius = sqrtf(u.x);
        const vec3s drawn =
            axes_to_world(&frame, v3(radius * around.x, radius * around.y, sqrtf(1.0f - u.x)));
        /* A smooth normal leans, so some directions point into the face. They are folded out. */
        const float rise = v3_dot(drawn, face);
        const vec3s direction = v3_madd(drawn, face, fabsf(rise) - rise);
        out[0][i] = direction.x;
        out[1][i] = direction.y;
        out[2][i] = direction.z;
    }
}

static void aim_rays(lane *own, sequence samples, uint32_t first, uint32_t count) {
    float directions[3][BATCH_RAYS];
    int32_t cells[BATCH_RAYS];
    draw_directions(own->luxel, samples, first, count, directions, cells);
    uint32_t point = 0;
    for (uint32_t i = 0; i < count; i++) {
        point = i % LUXEL_POINTS ? (point + 1) % LUXEL_POINTS : point_of(samples, first + i);
        own->point_of_ray[i] = (uint8_t)point;
        own->ray_in_cell[cells[i]] = (uint8_t)i;
        own->seen.rays[i] = (arrival){v3(directions[0][i], directions[1][i], directions[2][i])};
    }
}

/* Neighbours' rays through one cell are nearly parallel, and so share what is in the cache.
 * They part too soon for Embree's packets, which are slower here. */
static void trace_cell(const light_transport *transport, lane *lanes, uint32_t lane_count,
                       uint32_t cell) {
    const bake_world *world = transport->map->world;
    world_ray rays[PACKET_SIZE];
    lane *owners[PACKET_SIZE];
    uint32_t count = 0;
    for (lane *own = lanes; own < lanes + lane_count; own++) {
        const uint32_t slot = own->ray_in_cell[cell];
        if (slot >= own->seen.groups * GROUP_RAYS) continue;
        rays[count] = (world_ray){own->points[own->point_of_ray[slot]],
                                  own->seen.rays[slot].direction, INFINITY};
        owners[count++] = own;
    }
    if (count == 0) return;
    world_hit hits[PACKET_SIZE];
    uint32_t luxels[PACKET_SIZE];
    world_intersect_quickly(world, rays, count, hits);
    luxels_at(transport->map, hits, count, luxels);
    for (uint32_t i = 0; i < count; i++) {
        const world_hit *hit = &hits[i];
        lane *own = owners[i];
        const uint32_t slot = own->ray_in_cell[cell];
        const bool met = hit->part != NO_PART;
        if (!is_dark_and_solid(world, hit))
            own->seen.rays[slot].emitted = emission_along(transport, own->luxel, rays[i], *hit);
        own->seen.luxels[slot] = luxels[i];
        const bool inside = met && world_hit_is_inside(world, hit);
        own->seen.inside_rays += inside;
        own->seen.covered_rays += inside || (met && hit->distance < TOUCHING * own->luxel->size);
    }
}

static uint32_t groups_wanted(const bake_luxel *luxel, uint32_t first, uint32_t groups) {
    if (luxel->covered_rays < PACKET_SIZE || first + groups <= PACKET_GROUPS) return groups;
    return first < PACKET_GROUPS ? PACKET_GROUPS - first : 0;
}

static void trace_block(void *user, uint32_t block, uint32_t worker) {
    const pass_job *job = user;
    const hemisphere_pass *pass = job->pass;
    const luxel_map *map = pass->transport->map;
    lane *lanes = job->lanes[worker];
    const uint32_t base = block * PACKET_SIZE;
    const uint32_t count = map->count - base < PACKET_SIZE ? map->count - base : PACKET_SIZE;
    for (uint32_t i = 0; i < count; i++) {
        lanes[i].luxel = &map->luxels[base + i];
        for (uint32_t k = 0; k < LUXEL_POINTS; k++)
            lanes[i].points[k] = luxel_point(lanes[i].luxel, k);
    }
    for (uint32_t first = pass->first; first < pass->end;) {
        const uint32_t groups = batch_groups(first, pass->end);
        for (lane *own = lanes; own < lanes + count; own++) {
            own->seen.groups = groups_wanted(own->luxel, first, groups);
            own->seen.covered_rays = own->seen.inside_rays = 0;
            aim_rays(own, sequence_of(map, own->luxel, pass->purpose, pass->total * GROUP_RAYS),
                     first * GROUP_RAYS, groups * GROUP_RAYS);
        }
        for (uint32_t cell = 0; cell < groups * GROUP_RAYS; cell++)
            trace_cell(pass->transport, lanes, count, cell);
        for (uint32_t i = 0; i < count; i++) {
            for (glow_kind kind = 0; kind < GLOW_KINDS; kind++)
                sample_glow(pass, &lanes[i], base + i, kind, first);
            pass->take(pass->user, base + i, &lanes[i].seen);
        }
        first += groups;
    }
}

lw_result trace_hemispheres(const hemisphere_pass *pass, bake_progress *progress, float share,
                            lw_error *err) {
    pass_job job = {pass, array_new(progress->threads, sizeof *job.lanes)};
    if (!job.lanes) return FAIL_MEMORY(err);
    const shared_loop loop = {pass->transport->map->count, PACKET_SIZE, trace_block, &job,
                              pass->outputs};
    const lw_result result = shared_loop_run(&loop, progress, share, err);
    free(job.lanes);
    return result;
}
