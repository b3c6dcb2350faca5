#include "lighting/light_visibility.h"

enum { TAP_COUNT = 31 };

/* A point as a map has it. x and y are in texels, and are whole at the texels' centres. */
typedef struct map_point {
    float x, y, depth;
    float texel_width; /* in metres, at that depth */
} map_point;

/* Takes the lower half of an octahedron to the corners of its square, and back. */
static vec3s fold(vec3s point) {
    if (point.z >= 0.0f) return point;
    return v3(copysignf(1.0f - fabsf(point.y), point.x), copysignf(1.0f - fabsf(point.x), point.y),
              point.z);
}

vec3s light_visibility_direction(uint32_t size, uint32_t column, uint32_t row) {
    const float x = 2.0f * ((float)column + 0.5f) / (float)size - 1.0f;
    const float y = 2.0f * ((float)row + 0.5f) / (float)size - 1.0f;
    return v3_unit(fold(v3(x, y, 1.0f - fabsf(x) - fabsf(y))));
}

static map_point project(const baked_light *map, vec3s point) {
    const vec3s offset = v3_sub(point, map->origin);
    if (map->is_sun) {
        return (map_point){v3_dot(offset, map->axes[0]), v3_dot(offset, map->axes[1]),
                           v3_dot(offset, map->axes[2]), 1.0f / v3_length(map->axes[0])};
    }
    const float sum = fabsf(offset.x) + fabsf(offset.y) + fabsf(offset.z);
    const vec3s square = fold(v3_scale(offset, 1.0f / glm_max(sum, 1e-20f)));
    const float half = 0.5f * (float)map->size;
    const float distance = v3_length(offset);
    return (map_point){(square.x + 1.0f) * half - 0.5f, (square.y + 1.0f) * half - 0.5f, distance,
                       distance * sqrtf(PI) / half};
}

/* The column and row may each be one beyond the map. */
static float depth_at(const baked_light *map, int column, int row) {
    const int last = (int)map->size - 1;
    if (map->is_sun && (column < 0 || column > last || row < 0 || row > last)) return FLT_MAX;
    /* Each edge of an octahedral map meets its own mirror image. */
    if (column < 0 || column > last) {
        column = column < 0 ? 0 : last;
        row = last - row;
    }
    if (row < 0 || row > last) {
        row = row < 0 ? 0 : last;
        column = last - column;
    }
    return map->depths[(size_t)row * map->size + (size_t)column];
}

/* A bilinear blend of four depth tests, each of which fades over the width of a texel. */
static float point_visibility(const baked_light *map, vec3s point) {
    const map_point at = project(map, point);
    const float size = (float)map->size;
    if (!(at.x > -1.0f && at.x < size && at.y > -1.0f && at.y < size)) return 1.0f;
    const float left = floorf(at.x);
    const float top = floorf(at.y);
    const float sharpness = 1.0f / glm_max(at.texel_width, 1e-6f);
    float lit = 0.0f;
    for (int j = 0; j < 2; j++) {
        for (int i = 0; i < 2; i++) {
            const float weight =
                (1.0f - fabsf(at.x - left - (float)i)) * (1.0f - fabsf(at.y - top - (float)j));
            const float behind = at.depth - depth_at(map, (int)left + i, (int)top + j);
            lit += weight * (1.0f - saturate(glm_max(behind, 0.0f) * sharpness));
        }
    }
    return lit;
}

/* A rank-1 lattice in the cube from -1 to 1. No two points share a coordinate, so a shadow's edge
 * meets them one at a time. */
static vec3s tap_offset(uint32_t tap) {
    const vec3s cell =
        v3((float)tap, (float)((tap * 7 + 3) % TAP_COUNT), (float)((tap * 18 + 24) % TAP_COUNT));
    return v3_madd(v3_all(1.0f / TAP_COUNT - 1.0f), cell, 2.0f / TAP_COUNT);
}

float light_visibility(const baked_light *map, box bounds) {
    if (map->size == 0 || box_is_empty(bounds)) return 1.0f;
    const vec3s center = box_center(bounds);
    /* A model seldom fills the corners of its box, which may be inside the floor or a wall. */
    const vec3s half = v3_scale(box_half_size(bounds), 0.8f);
    float lit = 0.0f;
    for (uint32_t tap = 0; tap < TAP_COUNT; tap++) {
        lit += point_visibility(map, v3_add(center, v3_mul(half, tap_offset(tap))));
    }
    return saturate(lit / TAP_COUNT);
}
