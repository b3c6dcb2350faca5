#include "bake/solve.h"

#include <stdlib.h>

#include "bake/lightmap/finish.h"
#include "bake/lightmap/sides.h"
#include "bake/probes/light_visibility.h"
#include "bake/probes/reflections.h"
#include "bake/probes/volume.h"

/* The most that is held at once, if luxels fill the pages. */
enum { BYTES_PER_TEXEL = 410, PREVIEW_GROWTH = 4 };

/* The time of each stage, as so many gathered rays per luxel. */
#define COST_UNWRAP 3.0f
#define COST_FIT 12.0f
#define COST_DIRECT 5.0f
#define COST_BOUNCE 24.0f
#define COST_FINISH 32.0f
#define COST_VOLUME 6.0f
#define COST_VISIBILITY 2.0f
#define COST_PROBES 6.0f

typedef struct solver {
    const solve_request *request;
    bake_world *world;
    bake_progress *progress;
    float spent, total_cost;
    glow_sources glow;
    luxel_atlas atlas;
    luxel_map luxels;
    luxel_grid grid;
    light_transport transport;
    vec3s *light, *lightmap; /* per luxel: with and without the direct light of mixed lights */
} solver;

static void begin(solver *state, const char *name, float cost) {
    state->spent += cost;
    progress_stage(state->progress, name, saturate(state->spent / state->total_cost));
}

/* Previews only pause the sequence of samples. */
static uint32_t next_pass(const solver *state, uint32_t groups) {
    const uint64_t next = groups ? (uint64_t)groups * PREVIEW_GROWTH : PACKET_GROUPS;
    const uint32_t last = gather_groups(state->world);
    return state->request->previews && 2 * next <= last ? (uint32_t)next : last;
}

static float total_cost(const solver *state) {
    float cost = COST_UNWRAP + COST_FIT + COST_DIRECT + COST_BOUNCE + COST_PROBES +
                 (float)gather_groups(state->world) * GROUP_RAYS;
    for (uint32_t groups = 0; groups < gather_groups(state->world);
         groups = next_pass(state, groups)) {
        cost += COST_FINISH + COST_VOLUME + COST_VISIBILITY;
    }
    return cost;
}

lw_result solve_unwrap(const bake_world *world, uint32_t threads, luxel_atlas *out, lw_error *err) {
    unwrap_part *parts = array_new(world->part_count, sizeof *parts);
    if (!parts) return FAIL_MEMORY(err);
    for (uint32_t i = 0; i < world->part_count; i++) {
        const world_part *piece = &world->parts[i];
        parts[i] = (unwrap_part){.name = piece->name,
                                 .vertex_count = piece->vertex_count,
                                 .index_count = 3 * piece->triangle_count,
                                 .positions = piece->positions,
                                 .normals = piece->normals,
                                 .indices = piece->indices,
                                 .file_uvs = piece->uv1,
                                 .luxel_size = piece->luxel_size,
                                 .two_sided = piece->two_sided};
    }
    const lw_result result =
        atlas_build(parts, world->part_count, &world->settings, BYTES_PER_TEXEL, threads, out, err);
    free(parts);
    return result;
}

static lw_result prepare(solver *state, lw_error *err) {
    bake_progress *progress = state->progress;
    begin(state, "unwrapping", COST_UNWRAP);
    TRY(progress_poll(progress, err));
    TRY(world_build(state->world, err));
    TRY(find_two_sided_parts(state->world, progress, err));
    TRY(solve_unwrap(state->world, progress->threads, &state->atlas, err));
    TRY(glow_create(state->world, &state->glow, err));

    begin(state, "placing luxels", COST_FIT);
    TRY(luxel_map_create(state->world, &state->atlas, progress, &state->luxels, err));
    TRY(luxel_map_fit(&state->luxels, progress, err));
    TRY(luxel_grid_create(&state->luxels, &state->grid, err));
    state->light = array_new(state->luxels.count, sizeof *state->light);
    state->lightmap = array_new(state->luxels.count, sizeof *state->lightmap);
    if (!state->light || !state->lightmap) return FAIL_MEMORY(err);
    return transport_create(&state->luxels, &state->glow, &state->transport, err);
}

static lw_result copy_parts(const luxel_atlas *atlas, bake *result, lw_error *err) {
    result->parts = array_new(atlas->part_count, sizeof *result->parts);
    if (!result->parts) return FAIL_MEMORY(err);
    for (uint32_t i = 0; i < atlas->part_count; i++) {
        const baked_part *from = &atlas->parts[i];
        baked_part *to = &result->parts[result->part_count++];
        *to = *from;
        to->sources = array_copy(from->sources, from->vertex_count, sizeof *to->sources);
        to->uvs = array_copy(from->uvs, from->vertex_count, sizeof *to->uvs);
        to->indices = array_copy(from->indices, from->index_count, sizeof *to->indices);
        if (from->index_count && (!to->sources || !to->uvs || !to->indices))
            return FAIL_MEMORY(err);
    }
    return LW_OK;
}

static lw_result fill_result(solver *state, bool rough, bake *result, lw_error *err) {
    bake_progress *progress = state->progress;
    result->luxels = state->luxels.count;
    result->skipped_faces = state->atlas.skipped_faces;
    TRY(copy_parts(&state->atlas, result, err));
    begin(state, "filtering", COST_FINISH);
    TRY(finish_lightmaps(&state->transport, &state->grid, progress, state->light, state->lightmap,
                         &result->lightmaps, err));
    const radiosity solved = {state->world, &state->glow, &state->luxels, state->light};
    begin(state, "lighting the volume", COST_VOLUME);
    TRY(volume_bake(&solved, rough, progress, &result->volume, err));
    begin(state, "shadowing models", COST_VISIBILITY);
    TRY(light_visibility_bake(state->world, rough, progress, result, err));
    if (rough) return LW_OK;
    begin(state, "capturing reflections", COST_PROBES);
    return probes_bake(&solved, state->lightmap, progress, result, err);
}

static lw_result publish(solver *state, uint32_t groups, lw_error *err) {
    const bool rough = groups < gather_groups(state->world);
    bake *result = array_new(1, sizeof *result);
    if (!result) return FAIL_MEMORY(err);
    result->samples = rough ? groups * GROUP_RAYS : state->world->settings.samples;
    const lw_result filled = fill_result(state, rough, result, err);
    if (filled != LW_OK) {
        bake_free(result);
        return filled;
    }
    state->request->publish(state->request->user, result);
    state->progress->results++;
    if (rough) return progress_report(state->progress, err);
    /* It is too late to cancel. */
    state->progress->to = 1.0f;
    progress_stage(state->progress, "done", 1.0f);
    return LW_OK;
}

static lw_result run_stages(solver *state, lw_error *err) {
    TRY(prepare(state, err));
    begin(state, "direct light", COST_DIRECT);
    TRY(transport_direct(&state->transport, state->progress, err));
    begin(state, "bouncing light", COST_BOUNCE);
    TRY(transport_bounce(&state->transport, state->progress, err));
    for (uint32_t groups = 0; groups < gather_groups(state->world);) {
        const uint32_t next = next_pass(state, groups);
        begin(state, "gathering light", (float)(next - groups) * GROUP_RAYS);
        TRY(transport_gather(&state->transport, groups, next, state->progress, err));
        TRY(publish(state, next, err));
        groups = next;
    }
    return LW_OK;
}

static void note_sparse_volume(const solve_request *request) {
    baked_volume plan;
    if (volume_plan(request->world, &plan) <= 1.0f) return;
    log_note(request->context,
             "the scene is large, so its ambient cubes are %d cm apart; objects that cast no "
             "shadows do not count toward its size",
             (int)fminf(100.0f * plan.spacing.x, 1e9f));
}

lw_result solve_bake(const solve_request *request, bake_progress *progress, lw_error *err) {
    solver state = {.request = request, .world = request->world, .progress = progress};
    state.total_cost = total_cost(&state);
    note_sparse_volume(request);
    const lw_result result = run_stages(&state, err);
    free(state.light);
    free(state.lightmap);
    transport_free(&state.transport);
    luxel_grid_free(&state.grid);
    luxel_map_free(&state.luxels);
    atlas_free(&state.atlas);
    glow_free(&state.glow);
    return result;
}
