/* HDR cube maps, and their GGX-prefiltered mip levels. */
#pragma once

#include "scene/scene.h"

enum { CUBE_MAX_LEVELS = 9, CUBE_LAST_SIZE = 4 };

/* Each level holds six faces in OpenGL's order and orientation, row by row. */
typedef struct cube_map {
    uint32_t size, level_count;
    vec3s *levels[CUBE_MAX_LEVELS];
} cube_map;

/* `size` is a power of two from 8 to 1024. Levels halve down to CUBE_LAST_SIZE. */
lw_result cube_map_create(uint32_t size, cube_map *out, lw_error *err);
void cube_map_free(cube_map *map);

static inline size_t cube_map_texels(const cube_map *map, uint32_t level) {
    return (size_t)6 * (map->size >> level) * (map->size >> level);
}

/* The unit direction through (u, v), each 0 to 1, of a face. */
vec3s cube_direction(uint32_t face, float u, float v);

/* The texel of level 0 in this direction. */
vec3s cube_map_nearest(const cube_map *map, vec3s direction);

/* Fills level 0 with the environment's radiance over its scale. */
void cube_map_from_environment(cube_map *map, const environment *surroundings, uint32_t threads);

/* Fills the other levels from level 0. Level i has perceptual roughness (i / last)^2. */
lw_result cube_map_prefilter(cube_map *map, uint32_t threads, lw_error *err);

/* The filtering of one level: `run` writes one of its 6 * size rows. */
typedef struct cube_rows {
    vec3s *texels;
    uint32_t size;
    void (*run)(void *user, uint32_t row, uint32_t worker);
    void *user;
} cube_rows;
typedef lw_result (*cube_row_runner)(const cube_rows *rows, void *user, lw_error *err);

/* cube_map_prefilter, for a caller that divides the work in its own way. */
lw_result cube_map_prefilter_with(cube_map *map, cube_row_runner run_rows, void *user,
                                  lw_error *err);
