/* Shades what can be seen through, from back to front. */
#include "render/passes/layers.h"

static lw_result run(pass_run *pass, lw_error *err) {
    layers_begin_scene(pass);
    return layers_draw_blended(&pass->draw, pass->frame->queue, err);
}

const render_pass blended_pass = {
    .name = "blended",
    .reads = SHADED_READS | RESOURCE(REFLECTED_SCENE) | SCENE_TARGET,
    .writes = RESOURCE(SCENE_COLOR),
    .view = VIEW_CAMERA,
    .raster = {GPU_LESS_OR_EQUAL, GPU_OVER},
    .run = run,
};
