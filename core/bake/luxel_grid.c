#include "bake/luxel_grid.h"

#include <stdlib.h>

#define LEAST_COSINE 0.8f
#define MOST_STEP 0.4f /* in luxels, between parallel surfaces */

typedef struct grid_search {
    const luxel *spot;
    uint32_t index;
    float radius;
    uint32_t count, *found;
} grid_search;

static int level_of(const luxel_map *map, const luxel *spot) {
    return ilogbf(GLM_SQRT2f * spot->size / map->world->settings.luxel_size);
}

static void cell_at(const luxel_map *map, int level, vec3s point, int64_t out[3]) {
    const float side = ldexpf(1.5f * LUXEL_REACH * map->world->settings.luxel_size, level);
    for (uint32_t i = 0; i < 3; i++) {
        out[i] = (int64_t)floorf(glm_clamp(point.raw[i] / side, -1e15f, 1e15f));
    }
}

static uint32_t hash_cell(int level, int64_t x, int64_t y, int64_t z) {
    const uint32_t column = sample_hash((uint32_t)x + 0x9e3779b9U * (uint32_t)level);
    return sample_hash(sample_hash(column + (uint32_t)y) + (uint32_t)z);
}

static uint32_t cell_of(const luxel_map *map, const luxel *spot) {
    const int level = level_of(map, spot);
    int64_t cell[3];
    cell_at(map, level, spot->position, cell);
    return hash_cell(level, cell[0], cell[1], cell[2]);
}

lw_result luxel_grid_create(const luxel_map *map, luxel_grid *out, lw_error *err) {
    uint32_t buckets = 1;
    while (buckets < map->count / 4) buckets *= 2;
    *out = (luxel_grid){.map = map,
                        .mask = buckets - 1,
                        .lowest_level = INT16_MAX,
                        .highest_level = INT16_MIN,
                        .starts = array_new((size_t)buckets + 1, sizeof *out->starts),
                        .entries = array_new(map->count, sizeof *out->entries)};
    if (!out->starts || !out->entries) return FAIL_MEMORY(err);
    for (uint32_t i = 0; i < map->count; i++) {
        const int level = level_of(map, &map->luxels[i]);
        if (level < out->lowest_level) out->lowest_level = level;
        if (level > out->highest_level) out->highest_level = level;
        out->starts[cell_of(map, &map->luxels[i]) & out->mask]++;
    }
    for (uint32_t i = 0; i < buckets; i++) out->starts[i + 1] += out->starts[i];
    for (uint32_t i = 0; i < map->count; i++) {
        const luxel *spot = &map->luxels[i];
        const uint32_t cell = cell_of(map, spot);
        out->entries[--out->starts[cell & out->mask]] =
            (grid_entry){spot->position, spot->normal, cell, i};
    }
    return LW_OK;
}

void luxel_grid_free(luxel_grid *grid) {
    free(grid->starts);
    free(grid->entries);
    *grid = (luxel_grid){0};
}

static bool carries_on(const grid_entry *entry, uint32_t cell, const grid_search *search) {
    const luxel *spot = search->spot;
    const vec3s offset = v3_sub(entry->position, spot->position);
    const float step = 0.5f * v3_dot(offset, v3_add(entry->normal, spot->normal));
    const int faults = (entry->cell != cell) + (entry->luxel == search->index) +
                       (v3_dot(entry->normal, spot->normal) < LEAST_COSINE) +
                       (fabsf(step) > MOST_STEP * spot->size);
    return faults == 0;
}

/* No processor could predict these tests, so they are counted and not branched on. */
static void search_cell(const luxel_grid *grid, uint32_t cell, grid_search *search) {
    const vec3s center = search->spot->position;
    const float squared_radius = search->radius * search->radius;
    const uint32_t end = grid->starts[(cell & grid->mask) + 1];
    uint32_t count = search->count;
    for (uint32_t next = grid->starts[cell & grid->mask]; next < end && count < MOST_NEARBY;) {
        uint32_t *const near = search->found + count;
        uint32_t near_count = 0;
        for (uint32_t room = MOST_NEARBY - count; next < end && room > 0; next++, room--) {
            const vec3s offset = v3_sub(grid->entries[next].position, center);
            near[near_count] = next;
            near_count += v3_dot(offset, offset) <= squared_radius;
        }
        for (uint32_t i = 0; i < near_count; i++) {
            const grid_entry *entry = &grid->entries[near[i]];
            search->found[count] = entry->luxel;
            count += carries_on(entry, cell, search);
        }
    }
    search->count = count;
}

static void search_level(const luxel_grid *grid, int level, grid_search *search) {
    if (level < grid->lowest_level || level > grid->highest_level) return;
    int64_t low[3];
    int64_t high[3];
    cell_at(grid->map, level, v3_sub(search->spot->position, v3_all(search->radius)), low);
    cell_at(grid->map, level, v3_add(search->spot->position, v3_all(search->radius)), high);
    for (int64_t z = low[2]; z <= high[2]; z++) {
        for (int64_t y = low[1]; y <= high[1]; y++) {
            for (int64_t x = low[0]; x <= high[0]; x++) {
                search_cell(grid, hash_cell(level, x, y, z), search);
            }
        }
    }
}

uint32_t luxels_near(const luxel_grid *grid, uint32_t index, float reach,
                     uint32_t out[MOST_NEARBY]) {
    const luxel *spot = &grid->map->luxels[index];
    grid_search search = {.spot = spot, .index = index, .radius = reach * spot->size};
    search.found = out;
    const int level = level_of(grid->map, spot);
    search_level(grid, level, &search);
    search_level(grid, level + 1, &search);
    search_level(grid, level - 1, &search);
    return search.count;
}

void luxels_visible(const luxel_map *map, const luxel *from, const uint32_t *others, uint32_t count,
                    bool *visible) {
    for (uint32_t first = 0; first < count; first += PACKET_SIZE) {
        const uint32_t size = count - first < PACKET_SIZE ? count - first : PACKET_SIZE;
        const uint32_t blocked = luxels_hidden(map, from, others + first, size);
        for (uint32_t i = 0; i < size; i++) visible[first + i] = !(blocked & 1U << i);
    }
}
