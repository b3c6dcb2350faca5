#include "bake/lightmap/luxel_grid.h"

#include <stdlib.h>

#define LEAST_COSINE 0.8f
#define MOST_SINE 0.6f
#define MOST_STEP 0.4f /* in luxels, between parallel surfaces */

enum { FACINGS = 6 }; /* +X -X +Y -Y +Z -Z */

typedef struct grid_search {
    const bake_luxel *luxel;
    uint32_t index;
    float radius;
    uint32_t count, *found;
    uint32_t facing_count, facings[FACINGS]; /* that a similar normal may have */
} grid_search;

static int level_of(const luxel_map *map, const bake_luxel *luxel) {
    return ilogbf(GLM_SQRT2f * luxel->size / map->world->settings.luxel_size);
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

static uint32_t cell_of(const luxel_map *map, const bake_luxel *luxel) {
    const int level = level_of(map, luxel);
    int64_t cell[3];
    cell_at(map, level, luxel->position, cell);
    return hash_cell(level, cell[0], cell[1], cell[2]);
}

static float lean_to(uint32_t facing, vec3s normal) {
    return facing % 2 ? -normal.raw[facing / 2] : normal.raw[facing / 2];
}

static uint32_t facing_of(vec3s normal) {
    uint32_t best = 0;
    for (uint32_t i = 1; i < FACINGS; i++)
        best = lean_to(i, normal) > lean_to(best, normal) ? i : best;
    return best;
}

static uint32_t *start_of(const luxel_grid *grid, uint32_t cell, uint32_t facing) {
    return &grid->starts[(size_t)(cell & grid->mask) * FACINGS + facing];
}

lw_result luxel_grid_create(const luxel_map *map, luxel_grid *out, lw_error *err) {
    uint32_t buckets = 1;
    while (buckets < map->count / 8) buckets *= 2;
    *out = (luxel_grid){.map = map,
                        .mask = buckets - 1,
                        .lowest_level = INT16_MAX,
                        .highest_level = INT16_MIN,
                        .starts = array_new((size_t)buckets * FACINGS + 1, sizeof *out->starts),
                        .entries = array_new(map->count, sizeof *out->entries)};
    if (!out->starts || !out->entries) return FAIL_MEMORY(err);
    for (uint32_t i = 0; i < map->count; i++) {
        const int level = level_of(map, &map->luxels[i]);
        if (level < out->lowest_level) out->lowest_level = level;
        if (level > out->highest_level) out->highest_level = level;
        ++*start_of(out, cell_of(map, &map->luxels[i]), facing_of(map->luxels[i].normal));
    }
    for (size_t i = 0; i < (size_t)buckets * FACINGS; i++) out->starts[i + 1] += out->starts[i];
    for (uint32_t i = 0; i < map->count; i++) {
        const bake_luxel *luxel = &map->luxels[i];
        const uint32_t cell = cell_of(map, luxel);
        out->entries[--*start_of(out, cell, facing_of(luxel->normal))] =
            (grid_entry){luxel->position, luxel->normal, cell, i};
    }
    return LW_OK;
}

void luxel_grid_free(luxel_grid *grid) {
    free(grid->starts);
    free(grid->entries);
    *grid = (luxel_grid){0};
}

/* Zero if a luxel at this offset carries on the same surface. */
static int surface_faults(const bake_luxel *luxel, vec3s offset, vec3s normal) {
    const float step = 0.5f * v3_dot(offset, v3_add(normal, luxel->normal));
    return (v3_dot(normal, luxel->normal) < LEAST_COSINE) + (fabsf(step) > MOST_STEP * luxel->size);
}

/* No processor could predict these tests, so they are counted and not branched on. */
static void search_range(const luxel_grid *grid, uint32_t cell, uint32_t next, uint32_t end,
                         grid_search *search) {
    const vec3s center = search->luxel->position;
    const float squared_radius = search->radius * search->radius;
    uint32_t count = search->count;
    while (next < end && count < MOST_NEARBY) {
        uint32_t *const near = search->found + count;
        uint32_t near_count = 0;
        for (uint32_t room = MOST_NEARBY - count; next < end && room > 0; next++, room--) {
            const vec3s offset = v3_sub(grid->entries[next].position, center);
            near[near_count] = next;
            near_count += v3_dot(offset, offset) <= squared_radius;
        }
        for (uint32_t i = 0; i < near_count; i++) {
            const grid_entry *entry = &grid->entries[near[i]];
            const int faults =
                (entry->cell != cell) + (entry->luxel == search->index) +
                surface_faults(search->luxel, v3_sub(entry->position, center), entry->normal);
            search->found[count] = entry->luxel;
            count += faults == 0;
        }
    }
    search->count = count;
}

static void search_cell(const luxel_grid *grid, uint32_t cell, grid_search *search) {
    for (uint32_t i = 0; i < search->facing_count; i++) {
        const uint32_t *range = start_of(grid, cell, search->facings[i]);
        if (range[0] < range[1]) search_range(grid, cell, range[0], range[1], search);
    }
}

static void search_level(const luxel_grid *grid, int level, grid_search *search) {
    if (level < grid->lowest_level || level > grid->highest_level) return;
    int64_t low[3];
    int64_t high[3];
    cell_at(grid->map, level, v3_sub(search->luxel->position, v3_all(search->radius)), low);
    cell_at(grid->map, level, v3_add(search->luxel->position, v3_all(search->radius)), high);
    for (int64_t z = low[2]; z <= high[2]; z++) {
        for (int64_t y = low[1]; y <= high[1]; y++) {
            for (int64_t x = low[0]; x <= high[0]; x++) {
                search_cell(grid, hash_cell(level, x, y, z), search);
            }
        }
    }
}

/* In the middle of a flat chart, the luxels around are the texels around. False anywhere else. */
static bool search_atlas(const luxel_map *map, float reach, grid_search *search) {
    const bake_luxel *luxel = search->luxel;
    const uint32_t span = (uint32_t)reach;
    const uint32_t x = luxel->texel % map->width;
    const uint32_t y = luxel->texel / map->width % map->height;
    const float shortest = glm_min(v3_length(luxel->steps[0]), v3_length(luxel->steps[1]));
    if (luxel->headroom < search->radius || shortest < 0.95f * luxel->size || x < span ||
        y < span || x + span >= map->width || y + span >= map->height)
        return false;
    uint32_t count = 0;
    for (uint32_t row = 0; row <= 2 * span; row++) {
        const uint32_t *texels =
            &map->by_texel[luxel->texel - span - span * map->width + row * map->width];
        for (uint32_t column = 0; column <= 2 * span; column++) {
            const float across = (float)column - (float)span;
            const float down = (float)row - (float)span;
            if (across * across + down * down > reach * reach || texels[column] == search->index)
                continue;
            if (texels[column] == NO_LUXEL) return false;
            const bake_luxel *other = &map->luxels[texels[column]];
            const vec3s offset = v3_sub(other->position, luxel->position);
            if (other->chart != luxel->chart || surface_faults(luxel, offset, other->normal))
                return false;
            search->found[count] = texels[column];
            count += v3_dot(offset, offset) <= search->radius * search->radius;
        }
    }
    search->count = count;
    return true;
}

static void list_facings(grid_search *search) {
    const vec3s normal = search->luxel->normal;
    const float most = glms_vec3_max(glms_vec3_abs(normal));
    for (uint32_t i = 0; i < FACINGS; i++) {
        /* The sine of the angle to the plane between the two facings. */
        if ((most - lean_to(i, normal)) / GLM_SQRT2f <= MOST_SINE)
            search->facings[search->facing_count++] = i;
    }
}

uint32_t luxels_near(const luxel_grid *grid, uint32_t index, float reach,
                     uint32_t out[MOST_NEARBY]) {
    const bake_luxel *luxel = &grid->map->luxels[index];
    grid_search search = {.luxel = luxel, .index = index, .radius = reach * luxel->size};
    search.found = out;
    if (search_atlas(grid->map, reach, &search)) return search.count;
    list_facings(&search);
    const int level = level_of(grid->map, luxel);
    search_level(grid, level, &search);
    search_level(grid, level + 1, &search);
    search_level(grid, level - 1, &search);
    return search.count;
}

void luxels_visible(const luxel_map *map, const bake_luxel *from, const uint32_t *others,
                    uint32_t count, bool *visible) {
    for (uint32_t first = 0; first < count; first += PACKET_SIZE) {
        const uint32_t size = count - first < PACKET_SIZE ? count - first : PACKET_SIZE;
        const uint32_t blocked = luxels_hidden(map, from, others + first, size);
        for (uint32_t i = 0; i < size; i++) visible[first + i] = !(blocked & 1U << i);
    }
}
