/* Draws the skybox and the background, where nothing opaque covers them. */
#include "render/passes/layers.h"

static lw_result run(pass_run *pass, lw_error *err) {
    layers_begin_scene(pass);
    return layers_draw_distance(pass, !pass->frame->desc->no_background, err);
}

const render_pass distance_pass = {
    .name = "distance",
    .reads = SHADED_READS | RESOURCE(PANORAMA) | SCENE_TARGET,
    .writes = SCENE_TARGET,
    .view = VIEW_CAMERA,
    .raster = {GPU_LESS_OR_EQUAL, GPU_OVER},
    .run = run,
};
