/* Binds the block that the tone map and the post effects read: the camera, and their parameters. */

#include "render/passes/pass.h"

#include <cglm/struct/affine.h>

typedef struct effect_values {
    gpu_buffer buffer;
    bool has_previous;
    mat4s previous_view_projection, previous_to_view;
} effect_values;

/* True if it has moved since the last frame. */
static bool describe_camera(effect_values *state, const view *camera, float last_depth,
                            float delta_time, screen_block *out) {
    const mat4s to_clip =
        glms_scale(glms_translate_make(v3_all(-1.0f)), v3(2.0f, 2.0f, 2.0f / last_depth));
    const mat4s to_view = glms_mat4_mul(glms_mat4_inv(camera->projection), to_clip);
    out->from_screen = glms_mat4_mul(glms_mat4_inv(camera->to_view), to_view);
    out->depth_curve = (vec4s){{-to_view.m22, -to_view.m32, to_view.m23, to_view.m33}};
    out->scalars = (vec4s){{last_depth, delta_time}};

    bool moved = false;
    for (uint32_t i = 0; i < 4; i++)
        moved |= !glms_vec4_eqv(state->previous_to_view.col[i], camera->to_view.col[i]);
    moved &= state->has_previous && delta_time > 0.0f;
    const mat4s previous = glms_mat4_mul(glms_mat4_inv(to_clip), state->previous_view_projection);
    out->to_previous = moved ? glms_mat4_mul(previous, out->from_screen) : glms_mat4_identity();
    state->has_previous = true;
    state->previous_view_projection = camera->view_projection;
    state->previous_to_view = camera->to_view;
    return moved;
}

/* Volumes change them around the camera, if there is one. */
static void write_params(const tuned_look *tuned, const lw_scene *scene, const view *camera,
                         screen_block *out) {
    for (uint32_t i = 0; tuned->look && i < tuned->look->info.param_count; i++) {
        const lw_look *info = &tuned->look->info;
        float *numbers = out->params[tuned->first_param + i];
        memcpy(numbers, tuned->numbers[i], sizeof tuned->numbers[i]);
        if (camera) param_blend(info, info->params[i], scene, camera->eye, numbers);
    }
}

static lw_result run(pass_run *pass, lw_error *err) {
    frame_state *frame = pass->frame;
    effect_values *state = pass->state;
    const post_chain *chain = frame->post;
    const view *camera = frame->job == JOB_DRAW ? &frame->camera : NULL;
    screen_block block = {0};
    const bool moved = camera && describe_camera(state, camera, last_depth_of(frame),
                                                 frame->desc->delta_time, &block);
    frame->stats.adapting |= moved && (chain->reads & LW_READS_MOTION);
    write_params(&chain->tone_map, frame->scene, camera, &block);
    for (uint32_t i = 0; i < chain->tuned_count; i++)
        write_params(&chain->tuned[i], frame->scene, camera, &block);
    const size_t size =
        offsetof(screen_block, params) + (chain->param_count + 1) * sizeof *block.params;
    return gpu_set_block(frame->gpu, BLOCK_SCREEN, &state->buffer, "the effects' values", &block,
                         size, err);
}

static void release(void *state, gpu_device *gpu) {
    gpu_buffer_free(gpu, &((effect_values *)state)->buffer);
}

const render_pass effect_values_pass = {
    .name = "effect values",
    .reads = RESOURCE(VISIBLE),
    .writes = RESOURCE(EFFECT_VALUES),
    .run = run,
    .state_size = sizeof(effect_values),
    .release = release,
};
