/* Finds the luxels around one in the world, whatever their charts and meshes. */
#pragma once

#include "bake/lightmap/luxels.h"

enum { MOST_NEARBY = 256 };

typedef struct grid_entry {
    vec3s position, normal;
    uint32_t cell, luxel;
} grid_entry;

/* A hashed grid for each octave of luxel sizes. */
typedef struct luxel_grid {
    const luxel_map *map;
    uint32_t mask;
    int lowest_level, highest_level;
    uint32_t *starts; /* by bucket and the axis that the normal is nearest, and one more */
    grid_entry *entries;
} luxel_grid;

/* The caller calls luxel_grid_free, on failure too. */
lw_result luxel_grid_create(const luxel_map *map, luxel_grid *out, lw_error *err);
void luxel_grid_free(luxel_grid *grid);

/* The other luxels that carry on the same surface, within `reach` luxels, up to LUXEL_REACH. Walls
 * may be in the way. */
uint32_t luxels_near(const luxel_grid *grid, uint32_t index, float reach,
                     uint32_t out[MOST_NEARBY]);

/* Sets visible[i] to whether `from` sees others[i]. */
void luxels_visible(const luxel_map *map, const bake_luxel *from, const uint32_t *others,
                    uint32_t count, bool *visible);
