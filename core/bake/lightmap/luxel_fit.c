/* Fitting luxels to the geometry that stands on them. */
#include "bake/lightmap/luxels.h"

#define CLEARANCE 0.03f /* in luxels: above the surface, and beyond a solid's side */

/* A luxel inside a solid is still read by the surface around it, up to a texel away. It moves to
 * just beyond the nearest side. */
static void push_out(const world *stage, luxel *spot) {
    const float clearance = CLEARANCE * spot->size;
    const vec3s origin = v3_madd(spot->position, spot->face_normal, clearance);
    world_ray rays[LUXEL_NEIGHBORS];
    for (uint32_t i = 0; i < LUXEL_NEIGHBORS; i++) {
        const vec3s across = v3_madd(origin, spot->steps[0], (float)neighbor_offset(i, 0));
        rays[i] =
            world_segment(origin, v3_madd(across, spot->steps[1], (float)neighbor_offset(i, 1)));
    }
    world_hit hits[LUXEL_NEIGHBORS];
    world_intersect_packet(stage, rays, LUXEL_NEIGHBORS, hits);
    const vec3s start = spot->position;
    float nearest = INFINITY;
    for (uint32_t i = 0; i < LUXEL_NEIGHBORS; i++) {
        const world_hit *hit = &hits[i];
        if (hit->part == NO_PART || hit->distance >= nearest || !world_hit_is_inside(stage, hit))
            continue;
        /* The step beyond must not cross something else, nor the way down a ceiling. */
        const vec3s beyond =
            v3_madd(origin, rays[i].direction, hit->distance + world_margin(start));
        const vec3s goal = v3_madd(start, rays[i].direction, hit->distance + clearance);
        if (world_occluded(stage, world_segment(beyond, goal), NULL)) continue;
        nearest = hit->distance;
        spot->position = goal;
        spot->pushed = true;
    }
}

static void fit_luxel(void *user, uint32_t index, uint32_t worker) {
    (void)worker;
    const luxel_map *map = user;
    luxel *spot = &map->luxels[index];
    spot->headroom = world_headroom(map->world, spot->position, spot->face_normal,
                                    1.01f * LUXEL_REACH * spot->size);
    const float diagonal = glm_max(v3_length(v3_add(spot->steps[0], spot->steps[1])),
                                   v3_length(v3_sub(spot->steps[0], spot->steps[1])));
    if (spot->headroom <= diagonal + CLEARANCE * spot->size) push_out(map->world, spot);
    if (spot->pushed) spot->headroom = 0.0f;
    if (spot->headroom > 0.5f * diagonal + world_margin(spot->position)) return;
    world_ray rays[LUXEL_POINTS];
    for (uint32_t i = 0; i < LUXEL_POINTS; i++) {
        rays[i] = world_segment(spot->position, luxel_point(spot, i));
        rays[i].length += world_margin(spot->position);
    }
    spot->blocked_points = (uint16_t)world_occluded_packet(map->world, rays, LUXEL_POINTS, NULL);
}

static void find_walls(void *user, uint32_t index, uint32_t worker) {
    (void)worker;
    const luxel_map *map = user;
    const luxel *spot = &map->luxels[index];
    uint32_t others[LUXEL_NEIGHBORS];
    uint32_t directions[LUXEL_NEIGHBORS];
    uint32_t count = 0;
    for (uint32_t i = 0; i < LUXEL_NEIGHBORS; i++) {
        others[count] = neighbor_luxel(map, spot, i);
        directions[count] = i;
        count += others[count] != NO_LUXEL;
    }
    const uint32_t hidden = luxels_hidden(map, spot, others, count);
    uint32_t walls = 0;
    for (uint32_t i = 0; i < count; i++) walls |= hidden & 1U << i ? 1U << directions[i] : 0U;
    map->walls[index] = (uint8_t)walls;
}

static bool is_bool(const uint8_t *bytes, size_t size) {
    return size == 1 && *bytes <= 1;
}

lw_result luxel_map_fit(luxel_map *map, progress *meter, lw_error *err) {
    const loop_outputs fitted = {{OUTPUT_MEMBER(map->luxels, luxel, position, are_moderate_floats),
                                  OUTPUT_MEMBER(map->luxels, luxel, headroom, are_moderate_floats),
                                  OUTPUT_MEMBER(map->luxels, luxel, blocked_points, NULL),
                                  OUTPUT_MEMBER(map->luxels, luxel, pushed, is_bool)}};
    TRY(share_each_luxel(map, meter, 0.7f, fit_luxel, map, &fitted, err));
    const loop_outputs walls = {{OUTPUT_ARRAY(map->walls, NULL)}};
    return share_each_luxel(map, meter, 0.3f, find_walls, map, &walls, err);
}
