/* Fitting luxels to the geometry that stands on them. */
#include "bake/lightmap/luxels.h"

#define CLEARANCE 0.03f /* in luxels: above the surface, and beyond a solid's side */

/* A luxel inside a solid is still read by the surface around it, up to a texel away. It moves to
 * just beyond the nearest side. */
static void push_out(const bake_world *world, bake_luxel *luxel) {
    const float clearance = CLEARANCE * luxel->size;
    const vec3s origin = v3_madd(luxel->position, luxel->face_normal, clearance);
    world_ray rays[LUXEL_NEIGHBORS];
    for (uint32_t i = 0; i < LUXEL_NEIGHBORS; i++) {
        const vec3s across = v3_madd(origin, luxel->steps[0], (float)neighbor_offset(i, 0));
        rays[i] =
            world_segment(origin, v3_madd(across, luxel->steps[1], (float)neighbor_offset(i, 1)));
    }
    world_hit hits[LUXEL_NEIGHBORS];
    world_intersect_packet(world, rays, LUXEL_NEIGHBORS, hits);
    const vec3s start = luxel->position;
    float nearest = INFINITY;
    for (uint32_t i = 0; i < LUXEL_NEIGHBORS; i++) {
        const world_hit *hit = &hits[i];
        if (hit->part == NO_PART || hit->distance >= nearest || !world_hit_is_inside(world, hit))
            continue;
        /* The step beyond must not cross something else, nor the way down a ceiling. */
        const vec3s beyond =
            v3_madd(origin, rays[i].direction, hit->distance + world_margin(start));
        const vec3s goal = v3_madd(start, rays[i].direction, hit->distance + clearance);
        if (world_occluded(world, world_segment(beyond, goal), NULL)) continue;
        nearest = hit->distance;
        luxel->position = goal;
        luxel->pushed = true;
    }
}

static void fit_luxel(void *user, uint32_t index, uint32_t worker) {
    (void)worker;
    const luxel_map *map = user;
    bake_luxel *luxel = &map->luxels[index];
    luxel->headroom = world_headroom(map->world, luxel->position, luxel->face_normal,
                                     1.01f * LUXEL_REACH * luxel->size);
    const float diagonal = glm_max(v3_length(v3_add(luxel->steps[0], luxel->steps[1])),
                                   v3_length(v3_sub(luxel->steps[0], luxel->steps[1])));
    if (luxel->headroom <= diagonal + CLEARANCE * luxel->size) push_out(map->world, luxel);
    if (luxel->pushed) luxel->headroom = 0.0f;
    if (luxel->headroom > 0.5f * diagonal + world_margin(luxel->position)) return;
    world_ray rays[LUXEL_POINTS];
    for (uint32_t i = 0; i < LUXEL_POINTS; i++) {
        rays[i] = world_segment(luxel->position, luxel_point(luxel, i));
        rays[i].length += world_margin(luxel->position);
    }
    luxel->blocked_points = (uint16_t)world_occluded_packet(map->world, rays, LUXEL_POINTS, NULL);
}

static void find_walls(void *user, uint32_t index, uint32_t worker) {
    (void)worker;
    const luxel_map *map = user;
    const bake_luxel *luxel = &map->luxels[index];
    uint32_t others[LUXEL_NEIGHBORS];
    uint32_t directions[LUXEL_NEIGHBORS];
    uint32_t count = 0;
    for (uint32_t i = 0; i < LUXEL_NEIGHBORS; i++) {
        others[count] = neighbor_luxel(map, luxel, i);
        directions[count] = i;
        count += others[count] != NO_LUXEL;
    }
    const uint32_t hidden = luxels_hidden(map, luxel, others, count);
    uint32_t walls = 0;
    for (uint32_t i = 0; i < count; i++) walls |= hidden & 1U << i ? 1U << directions[i] : 0U;
    map->walls[index] = (uint8_t)walls;
}

static bool is_bool(const uint8_t *bytes, size_t size) {
    return size == 1 && *bytes <= 1;
}

lw_result luxel_map_fit(luxel_map *map, bake_progress *progress, lw_error *err) {
    const loop_outputs fitted = {
        {OUTPUT_MEMBER(map->luxels, bake_luxel, position, are_moderate_floats),
         OUTPUT_MEMBER(map->luxels, bake_luxel, headroom, are_moderate_floats),
         OUTPUT_MEMBER(map->luxels, bake_luxel, blocked_points, NULL),
         OUTPUT_MEMBER(map->luxels, bake_luxel, pushed, is_bool)}};
    TRY(share_each_luxel(map, progress, 0.7f, fit_luxel, map, &fitted, err));
    const loop_outputs walls = {{OUTPUT_ARRAY(map->walls, NULL)}};
    return share_each_luxel(map, progress, 0.3f, find_walls, map, &walls, err);
}
