/* Starts the frame's table with the local lights: their profiles, their records, and a list of them
 * for each cluster. */
#include <stdlib.h>

#include "render/lights/clusters.h"
#include "render/lights/profiles.h"
#include "render/passes/pass.h"

typedef struct light_lists {
    gpu_table table;
    light_profiles profiles;
    cluster_grid grid;
} light_lists;

static lw_result list_by_cluster(frame_state *frame, cluster_grid *grid, lw_error *err) {
    const light_set *lights = frame->lights;
    grid->members.count = 0;
    for (uint32_t i = 0; i < lights->locals.count; i++) {
        const local_light *local = &lights->locals.items[i];
        const cluster_member member = {local->center, local->radius, light_texel(lights, i)};
        if (local->in_view && !ARRAY_PUSH(&grid->members, member)) return FAIL_MEMORY(err);
    }
    cluster_shape shape;
    TRY(clusters_list(grid, lights->features & FEATURE(CLUSTERS) ? LIST_SHARED : LIST_UNBOUNDED,
                      &frame->camera, frame->desc->width, frame->desc->height, frame->table, &shape,
                      err));
    frame->block.slices = shape.slices;
    memcpy(frame->block.clusters, shape.counts, sizeof shape.counts);
    frame->block.first_light_range = shape.first_range;
    frame->block.first_light_everywhere = shape.first_everywhere;
    return LW_OK;
}

static lw_result run(pass_run *pass, lw_error *err) {
    frame_state *frame = pass->frame;
    light_lists *lists = pass->state;
    light_set *lights = frame->lights;
    frame->table = &lists->table;
    frame->lighting = (draw_lighting){lights->features | sky_features(frame),
                                      lights->baked_features, (uint8_t)lights->live_sun_count,
                                      (uint8_t)(lights->sun_count - lights->live_sun_count)};
    TRY(light_profiles_update(&lists->profiles, lights, frame->table, err));
    frame->block.profile_size[0] = (int32_t)lists->profiles.columns;
    frame->block.profile_size[1] = (int32_t)lists->profiles.rows;
    TRY(lights_encode(lights, frame->table, err));
    frame->block.first_light = lights->first_texel;
    return lights->features & FEATURE(LOCAL_LIGHTS) ? list_by_cluster(frame, &lists->grid, err)
                                                    : LW_OK;
}

static void release(void *state, gpu_device *gpu) {
    light_lists *lists = state;
    gpu_table_free(gpu, &lists->table);
    free(lists->profiles.ids.items);
    clusters_free(&lists->grid);
}

const render_pass light_lists_pass = {
    .name = "light lists",
    .reads = RESOURCE(VISIBLE) | RESOURCE(LOCAL_SHADOWS),
    .writes = RESOURCE(LIGHTING),
    .run = run,
    .state_size = sizeof(light_lists),
    .release = release,
};
