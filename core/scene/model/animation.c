/* Checks and copies a model's animations. */
#include "base/text.h"
#include "scene/edit.h"

static lw_result check_times(const lw_channel_desc *desc, lw_error *err) {
    if (desc->key_count == 0) return FAIL(err, LW_ERR_ARGUMENT, "key_count is 0");
    if (!desc->times) return FAIL(err, LW_ERR_ARGUMENT, "times is NULL");
    TRY(check_finite(desc->times, desc->key_count, "times", err));
    for (uint32_t i = 1; i < desc->key_count; i++) {
        if (desc->times[i] >= desc->times[i - 1]) continue;
        return FAIL(err, LW_ERR_ARGUMENT, "times[%u] is %g, after %g; times must never decrease", i,
                    desc->times[i], desc->times[i - 1]);
    }
    return LW_OK;
}

static lw_result read_channel(const model *built, animation_channel *out,
                              const lw_channel_desc *desc, const uint32_t *morph_counts,
                              lw_error *err) {
    TRY(check_index(desc->node, built->node_count, "node", "node", err));
    TRY(check_enum(desc->path, LW_PATH_WEIGHTS, "path", err));
    TRY(check_enum(desc->interpolation, LW_INTERPOLATION_CUBIC, "interpolation", err));
    TRY(check_times(desc, err));
    size_t given_width = desc->path == LW_PATH_ROTATION ? 4 : 3;
    size_t width = given_width;
    if (desc->path == LW_PATH_WEIGHTS) {
        given_width = morph_counts[desc->node];
        width = built->nodes[desc->node].weight_count;
    }
    if (given_width == 0) {
        return FAIL(err, LW_ERR_ARGUMENT, "path is weights, but the node's morph_count is 0");
    }
    if (!desc->values) return FAIL(err, LW_ERR_ARGUMENT, "values is NULL");
    const size_t runs =
        (size_t)desc->key_count * (desc->interpolation == LW_INTERPOLATION_CUBIC ? 3 : 1);
    TRY(check_coordinates(desc->values, runs * given_width, "values", err));

    *out = (animation_channel){.node = desc->node,
                               .path = desc->path,
                               .interpolation = desc->interpolation,
                               .key_count = desc->key_count,
                               .times = array_copy(desc->times, desc->key_count, sizeof(float)),
                               .values = array_new(runs * width, sizeof(float))};
    if (!out->times || !out->values) return FAIL_MEMORY(err);
    for (size_t run = 0; run < runs; run++) {
        memcpy(out->values + run * width, desc->values + run * given_width,
               given_width * sizeof(float));
    }
    return LW_OK;
}

static lw_result read_animation(const model *built, animation *out, const lw_animation_desc *desc,
                                const uint32_t *morph_counts, lw_error *err) {
    if (desc->channel_count && !desc->channels)
        return FAIL(err, LW_ERR_ARGUMENT, "channels is NULL");
    out->name = text_copy(desc->name ? desc->name : "");
    out->channels = array_new(desc->channel_count, sizeof(animation_channel));
    if (!out->name || !out->channels) return FAIL_MEMORY(err);
    out->channel_count = desc->channel_count;
    for (uint32_t i = 0; i < desc->channel_count; i++) {
        lw_channel_desc track = {0};
        TRY(DESC_READ_AT(lw_channel_desc, &track, desc->channels, i, err));
        TRY(with_array_index(read_channel(built, &out->channels[i], &track, morph_counts, err),
                             "channels", i, err));
        out->duration = fmaxf(out->duration, track.times[track.key_count - 1]);
    }
    return LW_OK;
}

lw_result model_read_animations(model *built, const lw_model_desc *desc,
                                const uint32_t *morph_counts, lw_error *err) {
    built->animations = array_new(desc->animation_count, sizeof(animation));
    if (!built->animations) return FAIL_MEMORY(err);
    built->animation_count = desc->animation_count;
    for (uint32_t i = 0; i < desc->animation_count; i++) {
        lw_animation_desc clip = {0};
        TRY(DESC_READ_AT(lw_animation_desc, &clip, desc->animations, i, err));
        TRY(with_array_index(read_animation(built, &built->animations[i], &clip, morph_counts, err),
                             "animations", i, err));
    }
    return LW_OK;
}
