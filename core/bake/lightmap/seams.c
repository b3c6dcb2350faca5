/* A ray just beyond each chart's border finds the surface that carries on there, so seams need no
 * shared vertices: they are found between meshes and at T-junctions too. */
#include <stdlib.h>

#include "bake/lightmap/finish.h"

enum { SWEEPS = 12 };
#define STITCHES_PER_TEXEL 2.0f
#define GAP 0.02f /* in luxels: how far beyond the border to look */
#define STEP 0.1f /* and how far above and below */
#define LEAST_COSINE 0.95f
#define MOST_CHANGE 1.5f /* the factor by which a texel may change, so that nothing leaks */

typedef struct stitch {
    texel_taps sides[2];
} stitch;

typedef ARRAY(stitch) stitch_list;

static world_hit point_on_edge(world_hit at, uint32_t edge, float along) {
    float weights[3] = {0.0f, 0.0f, 0.0f};
    weights[edge] = 1.0f - along;
    weights[(edge + 1) % 3] = along;
    at.u = weights[1];
    at.v = weights[2];
    return at;
}

/* Whether the triangle's border may pass here: within a chart, every tap is a whole luxel. */
static bool is_near_border(const luxel_map *map, const texel_taps *taps) {
    for (uint32_t i = 0; i < 4; i++) {
        const uint32_t index = map->by_texel[taps->texels[i]];
        if (index == NO_LUXEL || map->luxels[index].coverage < 0.99f) return true;
    }
    return false;
}

static bool find_other_side(const luxel_map *map, const world_hit *at, vec3s outward, float size,
                            texel_taps *out) {
    const bake_world *world = map->world;
    const world_surface own = world_surface_at(world, at);
    const vec3s above = v3_madd(own.position, own.face_normal, STEP * size);
    const world_ray down = {v3_madd(above, outward, GAP * size), v3_scale(own.face_normal, -1.0f),
                            2.0f * STEP * size};
    world_hit hit;
    if (!world_intersect(world, down, &hit)) return false;
    const atlas_triangle *triangle = triangle_at(map, &hit);
    if (!triangle || triangle->chart == NO_CHART) return false;
    *out = taps_at(map, triangle, &hit);
    const texel_taps taps = taps_at(map, triangle_at(map, at), at);
    const uint32_t first = taps.texels[0];
    if (labs((long)(first % map->width) - (long)(out->texels[0] % map->width)) <= 1 &&
        labs((long)(first / map->width) - (long)(out->texels[0] / map->width)) <= 1)
        return false;
    return v3_dot(world_surface_at(world, &hit).normal, own.normal) >= LEAST_COSINE &&
           !world_occluded(world, world_segment(v3_madd(above, outward, -GAP * size), down.origin),
                           NULL);
}

static bool stitch_edge(const luxel_map *map, world_hit at, uint32_t edge, stitch_list *list) {
    const atlas_triangle *triangle = triangle_at(map, &at);
    const world_part *piece = &map->world->parts[at.part];
    const uint32_t *corners = piece->indices + 3 * (size_t)at.triangle;
    const vec3s along =
        v3_sub(piece->positions[corners[(edge + 1) % 3]], piece->positions[corners[edge]]);
    const vec3s outward = v3_scale(v3_unit(v3_cross(along, world_face_vector(piece, at.triangle))),
                                   piece->mirrored ? -1.0f : 1.0f);
    const float texels =
        glms_vec2_distance(triangle->corners[edge], triangle->corners[(edge + 1) % 3]);
    if (!(texels > 1e-3f && texels < (float)(map->width + map->height))) return true;
    /* Rounded at random, so that short edges get their share and no more. */
    const float rounding = sample_fraction(sample_seed(at.triangle, edge));
    const uint32_t count = (uint32_t)(STITCHES_PER_TEXEL * texels + rounding);
    for (uint32_t i = 0; i < count; i++) {
        const world_hit point = point_on_edge(at, edge, ((float)i + 0.5f) / (float)count);
        stitch found = {.sides[0] = taps_at(map, triangle, &point)};
        if (is_near_border(map, &found.sides[0]) &&
            find_other_side(map, &point, outward, v3_length(along) / texels, &found.sides[1]) &&
            !ARRAY_PUSH(list, found))
            return false;
    }
    return true;
}

static lw_result find_stitches(const luxel_map *map, bake_progress *progress, stitch_list *list,
                               lw_error *err) {
    for (uint32_t index = 0; index < map->world->part_count; index++) {
        const uint32_t fronts = map->world->parts[index].triangle_count;
        const size_t first = map->first_triangles[index];
        for (uint32_t i = 0; first + i < map->first_triangles[index + 1]; i++) {
            if (map->triangles[first + i].chart == NO_CHART) continue;
            const world_hit at = {.part = index, .triangle = i % fronts, .backface = i >= fronts};
            for (uint32_t edge = 0; edge < 3; edge++) {
                if (!stitch_edge(map, at, edge, list)) return FAIL_MEMORY(err);
            }
            TRY(progress_poll(progress, err));
        }
    }
    return LW_OK;
}

/* One step of Kaczmarz's method: the least change that halves the difference across the seam. */
static void tighten(const stitch *seam, const vec3s *original, vec3s *flat) {
    vec3s difference = v3_all(0.0f);
    float norm = 0.0f;
    for (uint32_t i = 0; i < 8; i++) {
        const texel_taps *taps = &seam->sides[i / 4];
        const float weight = i < 4 ? taps->weights[i] : -taps->weights[i % 4];
        difference = v3_madd(difference, flat[taps->texels[i % 4]], weight);
        norm += weight * weight;
    }
    for (uint32_t i = 0; i < 8; i++) {
        const texel_taps *taps = &seam->sides[i / 4];
        const float weight = i < 4 ? taps->weights[i] : -taps->weights[i % 4];
        const uint32_t texel = taps->texels[i % 4];
        const vec3s moved = v3_madd(flat[texel], difference, -0.5f * weight / norm);
        flat[texel] = glms_vec3_maxv(glms_vec3_minv(moved, v3_scale(original[texel], MOST_CHANGE)),
                                     v3_scale(original[texel], 1.0f / MOST_CHANGE));
    }
}

lw_result stitch_seams(const luxel_map *map, vec3s *flat, bake_progress *progress, lw_error *err) {
    stitch_list list = {0};
    vec3s *original = array_copy(flat, luxel_map_texels(map), sizeof *flat);
    lw_result result = original ? find_stitches(map, progress, &list, err) : FAIL_MEMORY(err);
    for (uint32_t sweep = 0; sweep < SWEEPS && result == LW_OK; sweep++) {
        for (uint32_t i = 0; i < list.count; i++) {
            tighten(&list.items[i], original, flat);
        }
        result = progress_poll(progress, err);
    }
    free(original);
    free(list.items);
    return result;
}
