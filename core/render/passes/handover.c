/* Joins the finished picture with what the host draws: by depth, and by coverage. It is a draw, not
 * a blit, which would need the host's depth format and samples to be ours. */
#include "render/passes/layers.h"
#include "render/programs/glsl.h"

#include "handover.glsl.h"

static void assemble(const variant *wanted, glsl *vertex, glsl *fragment) {
    glsl_add_screen_frame(wanted, vertex, fragment);
    ADD_CORE(fragment, handover);
}

static const program_template handover_template = {"handover", SCENE_TARGET | RESOURCE(PICTURE),
                                                   assemble};

/* Both projections share an eye, so one's stored depth is a linear function of the other's. */
static vec4s depth_conversion(const frame_state *frame) {
    const double first = host_camera_depth(&frame->host, frame->camera.near_plane);
    const double last = host_camera_depth(&frame->host, frame->camera.far_plane);
    return (vec4s){{(float)((last - first) / last_depth_of(frame)), (float)first,
                    last_depth_of(frame), frame->host.reversed ? 0.0f : 1.0f}};
}

static lw_result run(pass_run *pass, lw_error *err) {
    frame_state *frame = pass->frame;
    const lw_frame_desc *desc = frame->desc;
    const bool with_color = hands_over_color(frame);
    const bool uses_depth = desc->write_depth || desc->test_depth;
    const bool per_sample =
        uses_depth && frame->samples > 1 && frame->samples == frame->output.samples;
    const gpu_depth_test nearer = frame->host.reversed ? GPU_GREATER_OR_EQUAL : GPU_LESS_OR_EQUAL;
    draw_setup *draw = &pass->draw;
    if (uses_depth) draw->raster.depth_test = desc->test_depth ? nearer : GPU_ALWAYS;
    if (desc->no_background) draw->raster.blend = GPU_OVER_PREMULTIPLIED;
    draw->raster.keeps_depth = !desc->write_depth;
    draw->raster.keeps_color = !with_color;
    draw->block.values = depth_conversion(frame);
    const uint64_t features = FEATURE_IF(PER_SAMPLE, per_sample) |
                              FEATURE_IF(MULTISAMPLED_DEPTH, frame->samples > 1) |
                              FEATURE_IF(NO_BACKGROUND, desc->no_background) |
                              (with_color ? dither_features(frame) : FEATURE(DEPTH_ONLY));
    draw->base = (variant){&handover_template, {features, .samples = (uint8_t)frame->samples}};
    gpu_output_bind(frame->gpu, &frame->output);
    frame->stats.screen_passes++;
    return draw_screen(draw, err);
}

static bool applies(const frame_state *frame) {
    return frame->desc->write_depth || hands_over_color(frame);
}

const render_pass handover_pass = {
    .name = "handover",
    .reads = RESOURCE(VISIBLE) | SCENE_TARGET | RESOURCE(PICTURE),
    .writes = RESOURCE(PICTURE),
    .applies = applies,
    .run = run,
};
