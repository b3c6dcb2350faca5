/* Draws what screen-space reflections read: this frame's own picture at half size, with depth in
 * alpha. An earlier frame would be cheaper, but would lag, and a single frame would have none.
 * It has no lamps, since a lamp's own highlight already is its reflection. */
#include "render/passes/layers.h"

enum { MOST_LEVELS = 7 };

static lw_result run(pass_run *pass, lw_error *err) {
    frame_state *frame = pass->frame;
    frame->block.reflection_roughness = frame->scene->reflections.max_roughness;
    frame->block.reflection_thickness = frame->scene->reflections.thickness;
    gpu_target_desc desc = {(frame->desc->width + 1) / 2, (frame->desc->height + 1) / 2,
                            GPU_RGBA32F, GPU_DEPTH32F};
    desc.levels = gpu_all_levels(desc.width, desc.height);
    if (desc.levels > MOST_LEVELS) desc.levels = MOST_LEVELS;
    const gpu_target *target = NULL;
    TRY(layer_targets_fit(pass->state, frame, "the picture for reflections", desc, &target, err));
    layers_begin(pass, target);
    pass->draw.lighting.features |= FEATURE(DEPTH_IN_ALPHA); /* which the distance goes without */
    gpu_clear(frame->gpu, (const float[4]){0});
    TRY(layers_draw_opaque(&pass->draw, frame->queue, err));
    TRY(layers_draw_distance(pass, true, err));
    TRY(layers_draw_blended(&pass->draw, frame->queue, err));
    draw_offer(&pass->draw, RESOURCE_REFLECTED_SCENE,
               gpu_sample_clamped(frame->gpu, &target->color, GPU_MIPMAPS));
    return gpu_texture_make_mipmaps(frame->gpu, &target->color, err);
}

static bool applies(const frame_state *frame) {
    return frame->scene->reflections.screen_space;
}

const render_pass reflected_scene_pass = {
    .name = "reflected scene",
    .reads = SHADED_READS | RESOURCE(PANORAMA),
    .writes = RESOURCE(REFLECTED_SCENE),
    .view = VIEW_CAMERA,
    .raster = {GPU_LESS_OR_EQUAL, GPU_OVER_KEEPING_ALPHA},
    .applies = applies,
    .run = run,
    .state_size = sizeof(layer_targets),
    .release = layer_targets_release,
};
