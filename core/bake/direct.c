/* The direct light of lamps and suns, averaged over each luxel. */
#include <stdlib.h>

#include "bake/lamps.h"
#include "bake/transport.h"

/* Shadow rays that a luxel shares out among its lamps, by their strength. No lamp gets fewer than
 * one, or more than LUXEL_POINTS. */
#define BAKED_RAYS 128.0f
#define MIXED_RAYS 8.0f

typedef struct direct_job {
    transport *flow;
    light_tree lamps;
    uint32_t *lists; /* per worker, room for every light */
} direct_job;

/* Generous at the horizon, which may cross the luxel. */
static float strength(const world_light *lamp, const luxel *spot) {
    if (lamp->mode == LW_MODE_DYNAMIC) return 0.0f;
    const lamp_sample sample = lamp_pick(lamp, spot->position, (vec2s){{0.0f, 0.0f}});
    return luminance(sample.illuminance) *
           saturate(v3_dot(sample.ray.direction, spot->normal) + 0.1f);
}

static uint32_t ray_count(const world_light *lamp, float share) {
    const bool is_baked = lamp->mode == LW_MODE_BAKED;
    /* The edge of a cone or of a wide sun may reach a luxel whose centre it misses. */
    if (share <= 0.0f) return lamp->emitter.type == LW_LIGHT_POINT || !is_baked ? 1 : LUXEL_POINTS;
    const float wanted = share * (is_baked ? BAKED_RAYS : MIXED_RAYS);
    uint32_t count = 1;
    while (count < LUXEL_POINTS && (float)count < wanted) count *= 2;
    return count;
}

static luxel_light receive(const luxel_map *map, const luxel *spot, const axes *basis,
                           const world_light *lamp, uint32_t count, uint32_t seed) {
    world_ray rays[LUXEL_POINTS];
    vec3s amounts[LUXEL_POINTS];
    uint32_t facing = 0;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t point = (i * LUXEL_POINTS / count + (seed >> 28U)) % LUXEL_POINTS;
        const vec3s origin = count == 1 ? spot->position : luxel_point(spot, point);
        const lamp_sample sample = lamp_pick(lamp, origin, sample_square(i, seed));
        if (luminance(sample.illuminance) * v3_dot(sample.ray.direction, spot->normal) <= 0.0f)
            continue;
        rays[facing] = sample.ray;
        amounts[facing++] = v3_scale(sample.illuminance, 1.0f / (PI * (float)count));
    }
    const uint32_t blocked =
        lamp->shadows && facing ? world_occluded_packet(map->world, rays, facing, lamp) : 0;
    luxel_light sum = {0};
    for (uint32_t i = 0; i < facing; i++) {
        if (blocked & 1U << i) continue;
        sum.flat = v3_madd(sum.flat, amounts[i], v3_dot(rays[i].direction, spot->normal));
        luxel_light_receive(&sum, basis, rays[i].direction, amounts[i]);
    }
    return sum;
}

static void light_luxel(void *user, uint32_t index, uint32_t worker) {
    const direct_job *job = user;
    transport *flow = job->flow;
    const world *stage = flow->map->world;
    const luxel *spot = &flow->map->luxels[index];
    uint32_t *list = job->lists + (size_t)worker * stage->light_count;
    const uint32_t count = light_tree_list(&job->lamps, spot->position, spot->size, list);
    float total = FLT_MIN;
    for (uint32_t i = 0; i < count; i++) total += strength(&stage->lights[list[i]], spot);
    const axes basis = luxel_basis(flow->map, spot);
    for (uint32_t i = 0; i < count; i++) {
        const world_light *lamp = &stage->lights[list[i]];
        if (lamp->mode == LW_MODE_DYNAMIC) continue;
        const uint32_t rays = ray_count(lamp, strength(lamp, spot) / total);
        const luxel_light arrived =
            receive(flow->map, spot, &basis, lamp, rays, sample_seed(index, i));
        flow->lamplight[index] = v3_add(flow->lamplight[index], arrived.flat);
        if (lamp->mode == LW_MODE_BAKED) luxel_light_add(&flow->direct[index], &arrived, 1.0f);
    }
}

lw_result transport_direct(transport *flow, progress *meter, lw_error *err) {
    const world *stage = flow->map->world;
    direct_job job = {.flow = flow};
    job.lists = array_new((size_t)meter->threads * stage->light_count, sizeof *job.lists);
    const lw_result result = job.lists && lamp_tree_build(stage, &job.lamps)
                                 ? for_each_luxel(flow->map, meter, 1.0f, light_luxel, &job, err)
                                 : FAIL_MEMORY(err);
    light_tree_free(&job.lamps);
    free(job.lists);
    return result;
}
