#include "render/lights/clusters.h"

#include <stdlib.h>

/* An empty slice lies before and after these, for pixels outside the depths that members reach. */
enum { TILE_PIXELS = 24, MAX_TILES = 64, SLICES = 30 };

typedef struct layout {
    uint32_t tiles[2];
    float depths[SLICES + 1];
    float edges[2][SLICES + 1][MAX_TILES + 1]; /* view-space x and y of the tile borders */
    vec4s slices;
} layout;

static uint32_t tile_count(uint32_t pixels) {
    const uint32_t count = (pixels + TILE_PIXELS - 1) / TILE_PIXELS;
    return count < MAX_TILES ? count : MAX_TILES;
}

/* The slices span only the depths that members reach, and deepen with distance as tiles widen. */
static void lay_out(layout *out, const cluster_grid *grid, const view *camera) {
    float first = camera->far_plane;
    float last = camera->near_plane;
    for (uint32_t i = 0; i < grid->members.count; i++) {
        const cluster_member *member = &grid->members.items[i];
        if (!isfinite(member->radius)) continue;
        const float depth = plane_distance(camera->depth_plane, member->center);
        first = fminf(first, depth - member->radius);
        last = fmaxf(last, depth + member->radius);
    }
    first = fmaxf(first, camera->near_plane);
    last = fmaxf(fminf(last, camera->far_plane), first * 1.001f + 1e-6f);
    const float growth = camera->perspective ? glm_clamp(last / first, 1.1f, 64.0f) : 1.1f;
    const float scale = (growth - 1.0f) / (last - first);
    out->slices = (vec4s){{scale, 1.0f - first * scale, SLICES / log2f(growth), 0.0f}};
    for (uint32_t z = 0; z <= SLICES; z++) {
        out->depths[z] = first + (powf(growth, (float)z / SLICES) - 1.0f) / scale;
        for (uint32_t axis = 0; axis < 2; axis++) {
            for (uint32_t i = 0; i <= out->tiles[axis]; i++) {
                const float screen = 2.0f * (float)i / (float)out->tiles[axis] - 1.0f;
                out->edges[axis][z][i] = view_offset(camera, axis, screen, out->depths[z]);
            }
        }
    }
}

static float squared_gap(float low, float high, float at) {
    const float gap = glm_max(glm_max(low - at, at - high), 0.0f);
    return gap * gap;
}

static float tile_gap(const layout *grid, uint32_t axis, uint32_t z, uint32_t tile, float at) {
    const float *front = grid->edges[axis][z];
    const float *back = grid->edges[axis][z + 1];
    return squared_gap(glm_min(front[tile], back[tile]), glm_max(front[tile + 1], back[tile + 1]),
                       at);
}

/* Tests a member's sphere against each cell's box, one axis at a time. */
static bool add_runs(cluster_grid *out, const layout *grid, uint32_t index, vec3s center,
                     float radius) {
    const uint32_t columns = grid->tiles[0];
    for (uint32_t z = 0; z < SLICES; z++) {
        const float reach =
            radius * radius - squared_gap(grid->depths[z], grid->depths[z + 1], -center.z);
        if (reach < 0.0f) continue;
        float gaps[MAX_TILES];
        for (uint32_t x = 0; x < columns; x++) gaps[x] = tile_gap(grid, 0, z, x, center.x);
        for (uint32_t y = 0; y < grid->tiles[1]; y++) {
            const float left = reach - tile_gap(grid, 1, z, y, center.y);
            if (left < 0.0f) continue;
            uint32_t first = 0;
            while (first < columns && gaps[first] > left) first++;
            uint32_t end = first;
            while (end < columns && gaps[end] <= left) end++;
            const uint32_t row = columns * (y + grid->tiles[1] * (z + 1));
            if (end > first &&
                !ARRAY_PUSH(&out->runs, (cluster_run){index, row + first, row + end}))
                return false;
        }
    }
    return true;
}

/* Leaves the members of every cell in `everywhere`, and the others in `runs`. */
static bool sort_members(cluster_grid *out, const layout *grid, cluster_listing listing,
                         const view *camera) {
    const size_t most_cells = (size_t)grid->tiles[0] * grid->tiles[1] * SLICES * 3 / 4;
    out->runs.count = out->everywhere.count = 0;
    for (uint32_t i = 0; i < out->members.count; i++) {
        const cluster_member *member = &out->members.items[i];
        if (isfinite(member->radius)) {
            const uint32_t first_run = out->runs.count;
            const vec3s center = transform_point(&camera->to_view, member->center);
            if (!add_runs(out, grid, member->number, center, member->radius)) return false;
            size_t cells = 0;
            for (uint32_t run = first_run; run < out->runs.count; run++) {
                cells += out->runs.items[run].end - out->runs.items[run].first;
            }
            if (cells <= most_cells || listing == LIST_IN_ORDER) continue;
            out->runs.count = first_run;
        }
        if (!ARRAY_PUSH(&out->everywhere, member->number)) return false;
    }
    return true;
}

/* `first_word` is where they will be in the table. */
static bool write_lists(cluster_grid *out, uint32_t cells, uint32_t first_word) {
    size_t total = (size_t)2 * cells;
    for (uint32_t i = 0; i < out->runs.count; i++)
        total += out->runs.items[i].end - out->runs.items[i].first;
    if (!ARRAY_RESERVE(&out->lists, total)) return false;
    out->lists.count = (uint32_t)total;

    /* Count, turn the counts into empty ranges, then fill those. */
    uint32_t(*ranges)[2] = (uint32_t(*)[2])out->lists.items;
    memset(ranges, 0, cells * sizeof *ranges);
    for (uint32_t i = 0; i < out->runs.count; i++) {
        const cluster_run run = out->runs.items[i];
        for (uint32_t cell = run.first; cell < run.end; cell++) ranges[cell][1]++;
    }
    for (uint32_t cell = 0, next = first_word + 2 * cells; cell < cells; cell++) {
        const uint32_t count = ranges[cell][1];
        ranges[cell][0] = ranges[cell][1] = next;
        next += count;
    }
    for (uint32_t i = 0; i < out->runs.count; i++) {
        const cluster_run run = out->runs.items[i];
        for (uint32_t cell = run.first; cell < run.end; cell++)
            out->lists.items[ranges[cell][1]++ - first_word] = run.number;
    }
    return true;
}

lw_result clusters_list(cluster_grid *grid, cluster_listing listing, const view *camera,
                        uint32_t width, uint32_t height, gpu_table *table, cluster_shape *out,
                        lw_error *err) {
    layout cells = {.tiles = {tile_count(width), tile_count(height)}};
    lay_out(&cells, grid, camera);
    if (!sort_members(grid, &cells, listing, camera)) return FAIL_MEMORY(err);
    *out = (cluster_shape){cells.slices,
                           {(int32_t)cells.tiles[0], (int32_t)cells.tiles[1], SLICES + 2,
                            (int32_t)grid->everywhere.count},
                           .first_everywhere = 4 * (int32_t)table->texels.count};
    TRY(gpu_table_append(table, grid->everywhere.items, grid->everywhere.count * sizeof(uint32_t),
                         err));
    if (listing == LIST_UNBOUNDED) return LW_OK;
    out->first_range = 2 * (int32_t)table->texels.count;
    if (!write_lists(grid, cells.tiles[0] * cells.tiles[1] * (SLICES + 2), 4 * table->texels.count))
        return FAIL_MEMORY(err);
    return gpu_table_append(table, grid->lists.items, grid->lists.count * sizeof(uint32_t), err);
}

void clusters_free(cluster_grid *grid) {
    free(grid->members.items);
    free(grid->runs.items);
    free(grid->everywhere.items);
    free(grid->lists.items);
}
