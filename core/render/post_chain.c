#include "render/post_chain.h"

#include <cglm/struct/affine.h>

static bool switch_is_on(const tuned_look *effect, param_switch condition) {
    return condition.param < 0 ||
           (effect->numbers[condition.param][0] != 0.0f) != condition.negated;
}

bool effect_pass_runs(const tuned_look *effect, uint32_t pass_index) {
    return switch_is_on(effect, effect->look->passes[pass_index].when);
}

variant effect_pass_variant(const tuned_look *const *effect, uint32_t pass_index,
                            uint32_t samples) {
    return (variant){.key = {FEATURE_IF(MULTISAMPLED_DEPTH, samples > 1), PROGRAM_EFFECT_PASS},
                     .effects = effect,
                     .effect_count = 1,
                     .function = (*effect)->look->passes[pass_index].function};
}

static bool takes_hdr(const tuned_look *effect) {
    return effect->look->place == LW_PLACE_HDR && switch_is_on(effect, effect->look->hdr_when);
}

/* Tried alone, so that one broken effect does not take those fused with it along. */
static bool compiles(painter *brush, const tuned_look *effect, uint32_t samples) {
    const variant alone = {
        .key = {0, PROGRAM_OUTPUT, .samples = 1}, .effects = &effect, .effect_count = 1};
    bool good = programs_try(&brush->programs, &brush->dev, &alone);
    for (uint32_t i = 0; good && i < effect->look->pass_count; i++) {
        const variant own = effect_pass_variant(&effect, i, samples);
        good = !effect_pass_runs(effect, i) || programs_try(&brush->programs, &brush->dev, &own);
    }
    return good;
}

static lw_result tune(post_chain *chain, painter *brush, tuned_look *tuned, lw_look_kind kind,
                      const char *id, lw_error *err) {
    const look *found = NULL;
    if (registry_find(brush->scene->context, kind, id, &found, NULL) != LW_OK) found = NULL;
    TRY(tuned_look_set(tuned, found, brush->scene, NULL, err));
    if (!found) return LW_OK;
    tuned->first_param = chain->param_count;
    for (uint32_t i = 0; i < found->info.param_count; i++)
        brush->screen_looks[chain->param_count++] = tuned;
    return LW_OK;
}

lw_result post_chain_update(post_chain *chain, painter *brush, bool with_effects, uint32_t samples,
                            lw_error *err) {
    const lw_scene *scene = brush->scene;
    chain->count = chain->hdr_count = chain->reads = chain->param_count = 0;
    /* With no tone map among the plugins, the picture is clipped. */
    TRY(tune(chain, brush, &brush->tone_map, LW_LOOK_TONE_MAP, scene->tone_map, err));
    for (uint32_t i = 0; with_effects && i < LW_MAX_EFFECTS && scene->effects[i]; i++) {
        tuned_look *effect = &chain->tuned[i];
        if (chain->param_count + MAX_PARAMS > MAX_SCREEN_PARAMS) {
            return FAIL(err, LW_ERR_ARGUMENT,
                        "the post effects have too many parameters between them");
        }
        TRY(tune(chain, brush, effect, LW_LOOK_EFFECT, scene->effects[i], err));
        if (!effect->look || !compiles(brush, effect, samples)) continue;
        uint32_t at = chain->count++;
        for (; takes_hdr(effect) && at > chain->hdr_count; at--)
            chain->effects[at] = chain->effects[at - 1];
        chain->effects[at] = effect;
        chain->hdr_count += takes_hdr(effect);
        chain->reads |= effect->look->reads;
    }
    return LW_OK;
}

static void describe_camera(post_chain *chain, const view *camera, float last_depth,
                            float delta_time, screen_block *out) {
    const mat4s to_clip =
        glms_scale(glms_translate_make(v3_all(-1.0f)), v3(2.0f, 2.0f, 2.0f / last_depth));
    const mat4s to_view = glms_mat4_mul(glms_mat4_inv(camera->projection), to_clip);
    out->from_screen = glms_mat4_mul(glms_mat4_inv(camera->to_view), to_view);
    out->depth_curve = (vec4s){{-to_view.m22, -to_view.m32, to_view.m23, to_view.m33}};
    out->scalars = (vec4s){{last_depth, delta_time}};

    bool moved = false;
    for (uint32_t i = 0; i < 4; i++)
        moved |= !glms_vec4_eqv(chain->previous_to_view.col[i], camera->to_view.col[i]);
    chain->camera_moved = chain->has_previous && delta_time > 0.0f && moved;
    const mat4s previous = glms_mat4_mul(glms_mat4_inv(to_clip), chain->previous_view_projection);
    out->to_previous =
        chain->camera_moved ? glms_mat4_mul(previous, out->from_screen) : glms_mat4_identity();
    chain->has_previous = true;
    chain->previous_view_projection = camera->view_projection;
    chain->previous_to_view = camera->to_view;
}

void post_chain_upload(post_chain *chain, const painter *brush, const view *camera,
                       float last_depth, float delta_time) {
    screen_block block = {0};
    if (camera) describe_camera(chain, camera, last_depth, delta_time, &block);
    for (uint32_t i = 0; i < chain->param_count; i++) {
        const tuned_look *owner = brush->screen_looks[i];
        const uint32_t own = i - owner->first_param;
        const lw_look *info = &owner->look->info;
        memcpy(block.params[i], owner->numbers[own], sizeof block.params[i]);
        if (camera)
            param_blend(info, info->params[own], brush->scene, camera->eye, block.params[i]);
    }
    const size_t size =
        offsetof(screen_block, params) + (chain->param_count + 1) * sizeof *block.params;
    device_upload(&brush->dev, &chain->buffer, &block, size, GL_STREAM_DRAW);
    brush->dev.gl.BindBufferBase(GL_UNIFORM_BUFFER, BLOCK_SCREEN, chain->buffer);
}

void post_chain_free(post_chain *chain, const device *dev) {
    for (uint32_t i = 0; i < LW_MAX_EFFECTS; i++) tuned_look_free(&chain->tuned[i]);
    dev->gl.DeleteBuffers(1, &chain->buffer);
}
