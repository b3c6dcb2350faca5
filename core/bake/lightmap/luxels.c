/* Finding luxels. */
#include "bake/lightmap/luxels.h"

enum { LUXELS_PER_JOB = 64 };

typedef struct luxel_loop {
    uint32_t count;
    void (*run)(void *user, uint32_t index, uint32_t worker);
    void *user;
} luxel_loop;

static void run_luxels(void *user, uint32_t job, uint32_t worker) {
    const luxel_loop *loop = user;
    const uint32_t first = job * LUXELS_PER_JOB;
    for (uint32_t i = first; i < loop->count && i - first < LUXELS_PER_JOB; i++) {
        loop->run(loop->user, i, worker);
    }
}

lw_result for_each_luxel(const luxel_map *map, bake_progress *progress, float share,
                         void (*run)(void *user, uint32_t index, uint32_t worker), void *user,
                         lw_error *err) {
    luxel_loop loop = {map->count, run, user};
    return progress_run(progress, share, map->count / LUXELS_PER_JOB + 1, run_luxels, &loop, err);
}

lw_result share_each_luxel(const luxel_map *map, bake_progress *progress, float share,
                           void (*run)(void *user, uint32_t index, uint32_t worker), void *user,
                           const loop_outputs *outputs, lw_error *err) {
    luxel_loop each = {map->count, run, user};
    const shared_loop loop = {map->count, LUXELS_PER_JOB, run_luxels, &each, *outputs};
    return shared_loop_run(&loop, progress, share, err);
}

const atlas_triangle *triangle_at(const luxel_map *map, const world_hit *hit) {
    const size_t side = hit->backface ? map->world->parts[hit->part].triangle_count : 0;
    const size_t index = map->first_triangles[hit->part] + side + hit->triangle;
    return index < map->first_triangles[hit->part + 1] ? &map->triangles[index] : NULL;
}

/* In texels from the centre of the first, and within the page. */
static inline vec2s place_of(const luxel_map *map, const atlas_triangle *triangle,
                             const world_hit *hit) {
    const vec2s *corners = triangle->corners;
    const float first = 1.0f - hit->u - hit->v;
    const float x = first * corners[0].x + hit->u * corners[1].x + hit->v * corners[2].x;
    const float y = first * corners[0].y + hit->u * corners[1].y + hit->v * corners[2].y;
    return (vec2s){{glm_clamp(x - 0.5f, 0.0f, (float)(map->width - 1)),
                    glm_clamp(y - 0.5f, 0.0f, (float)(map->height - 1))}};
}

texel_taps taps_at(const luxel_map *map, const atlas_triangle *triangle, const world_hit *hit) {
    const vec2s place = place_of(map, triangle, hit);
    const uint32_t x = (uint32_t)place.x;
    const uint32_t y = (uint32_t)place.y;
    const uint32_t first = (triangle->page * map->height + y) * map->width + x;
    const uint32_t right = x + 1 < map->width;
    const uint32_t down = y + 1 < map->height ? map->width : 0;
    const float u = place.x - (float)x;
    const float v = place.y - (float)y;
    return (texel_taps){{first, first + right, first + down, first + right + down},
                        {(1.0f - u) * (1.0f - v), u * (1.0f - v), (1.0f - u) * v, u * v}};
}

/* Between two points just off a surface, raised to clear the bulge between them. */
static inline world_ray sight_line(vec3s from, vec3s from_normal, vec3s to, vec3s to_normal) {
    const float rise =
        0.3f * v3_length(v3_sub(to, from)) * v3_length(v3_sub(to_normal, from_normal));
    return world_segment(v3_madd(from, from_normal, rise), v3_madd(to, to_normal, rise));
}

/* Whether their headroom alone shows that nothing stands between them. */
static bool is_in_plain_sight(const bake_luxel *from, const bake_luxel *to) {
    const vec3s offset = v3_sub(to->position, from->position);
    const float squared = v3_dot(offset, offset);
    if (squared >= from->headroom * from->headroom) return false;
    const float rise = v3_dot(offset, from->face_normal);
    if (rise > -0.5f * world_margin(from->position)) return true;
    /* On a bulge, each is below the other's plane, and the way leads over both. */
    return squared < to->headroom * to->headroom && v3_dot(offset, to->face_normal) > 0.0f &&
           v3_dot(from->face_normal, to->face_normal) > 0.5f;
}

uint32_t luxels_hidden(const luxel_map *map, const bake_luxel *from, const uint32_t *others,
                       uint32_t count) {
    world_ray rays[PACKET_SIZE];
    uint32_t places[PACKET_SIZE];
    uint32_t doubtful = 0;
    for (uint32_t i = 0; i < count; i++) {
        const bake_luxel *to = &map->luxels[others[i]];
        if (is_in_plain_sight(from, to)) continue;
        rays[doubtful] =
            sight_line(from->position, from->face_normal, to->position, to->face_normal);
        places[doubtful++] = i;
    }
    if (doubtful == 0) return 0;
    const uint32_t blocked = world_occluded_packet(map->world, rays, doubtful, NULL);
    uint32_t hidden = 0;
    for (uint32_t i = 0; i < doubtful; i++) hidden |= blocked & 1U << i ? 1U << places[i] : 0U;
    return hidden;
}

static bool is_behind_wall(const luxel_map *map, uint32_t index, const world_hit *hit) {
    if (!map->walls[index]) return false;
    const bake_world *world = map->world;
    const bake_luxel *luxel = &map->luxels[index];
    const vec3s face = v3_scale(world_front_at(world, hit), hit->backface ? -1.0f : 1.0f);
    const vec3s point = world_lift(world_position_at(world, hit), face);
    return world_occluded(world, sight_line(point, face, luxel->position, luxel->face_normal),
                          NULL);
}

void keep_visible_taps(const luxel_map *map, const world_hit *hit, texel_taps *taps) {
    for (uint32_t i = 0; i < 4; i++) {
        const uint32_t index = map->by_texel[taps->texels[i]];
        if (index == NO_LUXEL || is_behind_wall(map, index, hit)) taps->weights[i] = 0.0f;
    }
}

static uint32_t nearest_visible(const luxel_map *map, const atlas_triangle *triangle,
                                const world_hit *hit) {
    texel_taps taps = taps_at(map, triangle, hit);
    for (uint32_t tried = 0; tried < 4; tried++) {
        uint32_t best = 0;
        for (uint32_t i = 1; i < 4; i++) best = taps.weights[i] > taps.weights[best] ? i : best;
        const uint32_t index = map->by_texel[taps.texels[best]];
        if (index != NO_LUXEL && !is_behind_wall(map, index, hit)) return index;
        taps.weights[best] = -1.0f;
    }
    return NO_LUXEL;
}

static uint32_t nearest_texel(const luxel_map *map, const atlas_triangle *triangle,
                              const world_hit *hit) {
    const vec2s place = place_of(map, triangle, hit);
    return (triangle->page * map->height + (uint32_t)lrintf(place.y)) * map->width +
           (uint32_t)lrintf(place.x);
}

/* Each step misses the cache. In short loops of their own, the misses overlap. */
void luxels_at(const luxel_map *map, const world_hit *hits, uint32_t count, uint32_t *out) {
    const atlas_triangle *triangles[PACKET_SIZE];
    uint32_t met[PACKET_SIZE];
    uint32_t found = 0;
    for (uint32_t i = 0; i < count; i++) {
        out[i] = NO_LUXEL;
        if (hits[i].part == NO_PART) continue;
        triangles[found] = triangle_at(map, &hits[i]);
        met[found] = i;
        found += triangles[found] != NULL;
    }
    uint32_t texels[PACKET_SIZE];
    for (uint32_t i = 0; i < found; i++)
        texels[i] = nearest_texel(map, triangles[i], &hits[met[i]]);
    for (uint32_t i = 0; i < found; i++) out[met[i]] = map->by_texel[texels[i]];
    bool doubtful[PACKET_SIZE];
    for (uint32_t i = 0; i < found; i++)
        doubtful[i] = out[met[i]] == NO_LUXEL || map->walls[out[met[i]]];
    for (uint32_t i = 0; i < found; i++) {
        if (doubtful[i]) out[met[i]] = nearest_visible(map, triangles[i], &hits[met[i]]);
    }
}

uint32_t neighbor_texel(const luxel_map *map, uint32_t texel, uint32_t direction) {
    const int64_t across = neighbor_offset(direction, 0);
    const int64_t down = neighbor_offset(direction, 1);
    const int64_t x = texel % map->width + across;
    const int64_t y = texel / map->width % map->height + down;
    if (x < 0 || y < 0 || x >= map->width || y >= map->height) return NO_LUXEL;
    return (uint32_t)(texel + down * map->width + across);
}

uint32_t neighbor_luxel(const luxel_map *map, const bake_luxel *luxel, uint32_t direction) {
    const uint32_t texel = neighbor_texel(map, luxel->texel, direction);
    const uint32_t index = texel == NO_LUXEL ? NO_LUXEL : map->by_texel[texel];
    return index != NO_LUXEL && map->luxels[index].chart == luxel->chart ? index : NO_LUXEL;
}
