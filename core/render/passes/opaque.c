/* Starts the scene's picture, and shades all that is opaque or cut out into it. */
#include "render/draw/terms.h"
#include "render/passes/layers.h"

static lw_result run(pass_run *pass, lw_error *err) {
    frame_state *frame = pass->frame;
    const lw_frame_desc *desc = frame->desc;
    const gpu_format floats = frame->luminance ? GPU_RGBA32F : GPU_RGBA16F;
    const gpu_target_desc wanted = {desc->width, desc->height,
                                    frame->single_pass ? GPU_RGBA8 : floats, GPU_DEPTH32F,
                                    frame->samples};
    TRY(layer_targets_fit(pass->state, frame, "the picture", wanted, &frame->scene_target, err));
    layers_begin_scene(pass);
    const float coverage = desc->no_background ? 0.0f : 1.0f;
    const float paper = term_of_core(desc->term) == TERM_SILHOUETTE ? coverage : 0.0f;
    gpu_clear(frame->gpu, (const float[4]){paper, paper, paper, coverage});
    draw_offer(&pass->draw, RESOURCE_SCENE_COLOR,
               gpu_sample_clamped(frame->gpu, &frame->scene_target->color, GPU_LINEAR));
    draw_offer(&pass->draw, RESOURCE_SCENE_DEPTH,
               gpu_sample_clamped(frame->gpu, &frame->scene_target->depth, GPU_NEAREST));
    return layers_draw_opaque(&pass->draw, frame->queue, err);
}

const render_pass opaque_pass = {
    .name = "opaque",
    .reads = SHADED_READS | RESOURCE(REFLECTED_SCENE),
    .writes = SCENE_TARGET,
    .view = VIEW_CAMERA,
    .raster = {GPU_LESS_OR_EQUAL},
    .run = run,
    .state_size = sizeof(layer_targets),
    .release = layer_targets_release,
};
