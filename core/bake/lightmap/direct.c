/* The direct light of lamps and suns, averaged over each luxel. */
#include <stdlib.h>

#include "bake/lightmap/transport.h"
#include "bake/trace/lamps.h"

/* Shadow rays that a luxel shares out among its lamps, by their strength. No lamp gets fewer than
 * one, and only an area light more than LUXEL_POINTS. */
#define BAKED_RAYS 128.0f
#define MIXED_RAYS 8.0f
#define AREA_FACTOR 4.0f /* a penumbra is far wider than a hard shadow's edge */
enum { MOST_AREA_RAYS = 256 };

typedef struct direct_job {
    light_transport *transport;
    light_tree lamps;
    uint32_t *lists; /* per worker, room for every light */
} direct_job;

/* Generous at the horizon, which may cross the luxel or the lamp. */
static float strength(const world_light *lamp, const bake_luxel *luxel) {
    if (lamp->mode == LW_MODE_DYNAMIC) return 0.0f;
    const emitter *source = &lamp->emitter;
    vec3s to_light;
    const vec3s lux = emitter_illuminance(source, luxel->position, &to_light);
    const float distance = v3_length(v3_sub(source->position, luxel->position));
    const float slack = 0.1f + emitter_extent(source) / (distance + FLT_MIN);
    return luminance(lux) * saturate(v3_dot(to_light, luxel->normal) + slack);
}

static uint32_t ray_count(const world_light *lamp, float share) {
    const bool is_baked = lamp->mode == LW_MODE_BAKED;
    /* The edge of a cone or of a wide sun may reach a luxel whose centre it misses. */
    if (share <= 0.0f) return lamp->emitter.type == LW_LIGHT_POINT || !is_baked ? 1 : LUXEL_POINTS;
    const bool has_area = emitter_has_area(&lamp->emitter);
    const float wanted =
        share * (is_baked ? BAKED_RAYS : MIXED_RAYS) * (has_area ? AREA_FACTOR : 1.0f);
    const uint32_t most = has_area ? MOST_AREA_RAYS : LUXEL_POINTS;
    uint32_t count = 1;
    while (count < most && (float)count < wanted) count *= 2;
    return count;
}

/* One lamp's rays at one luxel. */
typedef struct delivery {
    const bake_luxel *luxel;
    const axes *basis;
    const world_light *lamp;
    uint32_t count, seed;
} delivery;

static void receive_packet(const bake_world *world, const delivery *all, uint32_t first,
                           luxel_light *sum) {
    const bake_luxel *luxel = all->luxel;
    world_ray rays[PACKET_SIZE];
    vec3s amounts[PACKET_SIZE];
    uint32_t facing = 0;
    for (uint32_t i = first; i < all->count && i < first + PACKET_SIZE; i++) {
        const uint32_t point = (i * LUXEL_POINTS / all->count + (all->seed >> 28U)) % LUXEL_POINTS;
        const vec3s origin = all->count == 1 ? luxel->position : luxel_point(luxel, point);
        const lamp_sample sample = lamp_pick(all->lamp, origin, sample_square(i, all->seed));
        if (luminance(sample.illuminance) * v3_dot(sample.ray.direction, luxel->normal) <= 0.0f)
            continue;
        rays[facing] = sample.ray;
        amounts[facing++] = v3_scale(sample.illuminance, 1.0f / (PI * (float)all->count));
    }
    const uint32_t blocked =
        all->lamp->shadows && facing ? world_occluded_packet(world, rays, facing, all->lamp) : 0;
    for (uint32_t i = 0; i < facing; i++) {
        if (blocked & 1U << i) continue;
        sum->flat = v3_madd(sum->flat, amounts[i], v3_dot(rays[i].direction, luxel->normal));
        luxel_light_receive(sum, all->basis, rays[i].direction, amounts[i]);
    }
}

static luxel_light receive(const bake_world *world, delivery all) {
    luxel_light sum = {0};
    for (uint32_t first = 0; first < all.count; first += PACKET_SIZE)
        receive_packet(world, &all, first, &sum);
    return sum;
}

static void light_luxel(void *user, uint32_t index, uint32_t worker) {
    const direct_job *job = user;
    light_transport *transport = job->transport;
    const bake_world *world = transport->map->world;
    const bake_luxel *luxel = &transport->map->luxels[index];
    uint32_t *list = job->lists + (size_t)worker * world->light_count;
    const uint32_t count = light_tree_list(&job->lamps, luxel->position, luxel->size, list);
    float total = FLT_MIN;
    for (uint32_t i = 0; i < count; i++) total += strength(&world->lights[list[i]], luxel);
    const axes basis = luxel_basis(transport->map, luxel);
    for (uint32_t i = 0; i < count; i++) {
        const world_light *lamp = &world->lights[list[i]];
        if (lamp->mode == LW_MODE_DYNAMIC) continue;
        const uint32_t rays = ray_count(lamp, strength(lamp, luxel) / total);
        const luxel_light arrived =
            receive(world, (delivery){luxel, &basis, lamp, rays, sample_seed(index, i)});
        transport->lamplight[index] = v3_add(transport->lamplight[index], arrived.flat);
        if (lamp->mode == LW_MODE_BAKED) luxel_light_add(&transport->direct[index], &arrived, 1.0f);
    }
}

lw_result transport_direct(light_transport *transport, bake_progress *progress, lw_error *err) {
    const bake_world *world = transport->map->world;
    direct_job job = {.transport = transport};
    const loop_outputs outputs = {{OUTPUT_ARRAY(transport->lamplight, are_moderate_floats),
                                   OUTPUT_ARRAY(transport->direct, are_moderate_floats)}};
    job.lists = array_new((size_t)progress->threads * world->light_count, sizeof *job.lists);
    const lw_result result =
        job.lists && lamp_tree_build(world, &job.lamps)
            ? share_each_luxel(transport->map, progress, 1.0f, light_luxel, &job, &outputs, err)
            : FAIL_MEMORY(err);
    light_tree_free(&job.lamps);
    free(job.lists);
    return result;
}
