/* Skins and animations. */
#include "formats/gltf/model_private.h"

static lw_result read_skin(gltf_file *file, const json *source, lw_skin_desc *skin) {
    const json *list;
    uint32_t *joints;
    TRY(json_get_array(source, "joints", &list, file->err));
    const uint32_t count = json_count(list);
    if (count == 0) return JSON_FAIL(source, "joints", file->err, "is missing or empty");
    TRY(GLTF_ALLOCATE(file, source, count, &joints));
    for (uint32_t i = 0; i < count; i++) {
        TRY(gltf_get_index(file, &list->items[i], NULL, file->nodes, &joints[i]));
    }
    *skin = (lw_skin_desc){.struct_size = sizeof *skin, .joint_count = count, .joints = joints};
    if (!json_find(source, "inverseBindMatrices")) return LW_OK;

    gltf_accessor matrices;
    TRY(gltf_open_accessor(file, source, "inverseBindMatrices", 16, 16, &matrices));
    if (matrices.count < count) {
        return JSON_FAIL(source, "inverseBindMatrices", file->err, "has %u matrices for %u joints",
                         matrices.count, count);
    }
    return gltf_read_finite_floats(file, &matrices, &skin->inverse_binds);
}

lw_result gltf_read_skins(gltf_model *model) {
    gltf_file *file = &model->file;
    TRY(GLTF_ALLOCATE(file, file->skins, json_count(file->skins), &model->skins));
    for (uint32_t i = 0; i < json_count(file->skins); i++) {
        TRY(read_skin(file, &file->skins->items[i], &model->skins[i]));
    }
    return LW_OK;
}

static lw_result read_times(gltf_file *file, const json *sampler, lw_channel_desc *channel) {
    gltf_accessor input;
    TRY(gltf_open_accessor(file, sampler, "input", 1, 1, &input));
    if (input.count == 0) return JSON_FAIL(sampler, "input", file->err, "has no keys");
    TRY(gltf_read_finite_floats(file, &input, &channel->times));
    channel->key_count = input.count;
    for (uint32_t i = 1; i < input.count; i++) {
        if (channel->times[i] >= channel->times[i - 1]) continue;
        return JSON_FAIL(sampler, "input", file->err, "time runs backwards at key %u", i);
    }
    return LW_OK;
}

static lw_result read_keys(gltf_model *model, const json *sampler, lw_channel_desc *channel) {
    static const char *const interpolations[] = {[LW_INTERPOLATION_LINEAR] = "LINEAR",
                                                 [LW_INTERPOLATION_STEP] = "STEP",
                                                 [LW_INTERPOLATION_CUBIC] = "CUBICSPLINE"};
    static const uint32_t widths[] = {[LW_PATH_TRANSLATION] = 3,
                                      [LW_PATH_ROTATION] = 4,
                                      [LW_PATH_SCALE] = 3,
                                      [LW_PATH_WEIGHTS] = 1};
    gltf_file *file = &model->file;
    uint32_t interpolation = LW_INTERPOLATION_LINEAR;
    TRY(json_get_choice(sampler, "interpolation", interpolations,
                        sizeof interpolations / sizeof *interpolations, &interpolation, file->err));
    channel->interpolation = (lw_interpolation)interpolation;
    TRY(read_times(file, sampler, channel));

    gltf_accessor output;
    const uint32_t width = widths[channel->path];
    TRY(gltf_open_accessor(file, sampler, "output", width, width, &output));
    uint64_t needed = channel->key_count;
    if (interpolation == LW_INTERPOLATION_CUBIC) needed *= 3;
    if (channel->path == LW_PATH_WEIGHTS) needed *= model->nodes[channel->node].morph_count;
    if (output.count != needed) {
        return JSON_FAIL(sampler, "output", file->err, "has %u elements, but %u keys need %llu",
                         output.count, channel->key_count, (unsigned long long)needed);
    }
    return gltf_read_finite_floats(file, &output, &channel->values);
}

/* Leaves key_count zero for a channel that moves nothing here. */
static lw_result read_channel(gltf_model *model, const json *source, const json *samplers,
                              lw_channel_desc *channel) {
    static const char *const paths[] = {[LW_PATH_TRANSLATION] = "translation",
                                        [LW_PATH_ROTATION] = "rotation",
                                        [LW_PATH_SCALE] = "scale",
                                        [LW_PATH_WEIGHTS] = "weights"};
    gltf_file *file = &model->file;
    *channel = (lw_channel_desc){.struct_size = sizeof *channel};
    TRY(json_require(source, "target", file->err));
    const json *target = json_find(source, "target");
    TRY(gltf_get_index(file, target, "node", file->nodes, &channel->node));
    if (channel->node == GLTF_NONE) return LW_OK; /* its target belongs to an extension */

    uint32_t path = 0;
    TRY(json_require(target, "path", file->err));
    TRY(json_get_choice(target, "path", paths, sizeof paths / sizeof *paths, &path, file->err));
    channel->path = (lw_channel_path)path;
    if (path == LW_PATH_WEIGHTS && model->nodes[channel->node].morph_count == 0) return LW_OK;
    const json *sampler;
    TRY(gltf_follow_required(file, source, "sampler", samplers, &sampler));
    return read_keys(model, sampler, channel);
}

static lw_result read_animation(gltf_model *model, const json *source, lw_animation_desc *out) {
    gltf_file *file = &model->file;
    const json *list, *samplers;
    lw_channel_desc *channels;
    TRY(gltf_get_objects(file, source, "channels", &list));
    TRY(gltf_get_objects(file, source, "samplers", &samplers));
    TRY(GLTF_ALLOCATE(file, source, json_count(list), &channels));
    *out = (lw_animation_desc){.struct_size = sizeof *out, .channels = channels};
    TRY(json_get_string(source, "name", &out->name, file->err));
    for (uint32_t i = 0; i < json_count(list); i++) {
        lw_channel_desc *channel = &channels[out->channel_count];
        TRY(read_channel(model, &list->items[i], samplers, channel));
        if (channel->key_count > 0) out->channel_count++;
    }
    return LW_OK;
}

lw_result gltf_read_animations(gltf_model *model) {
    gltf_file *file = &model->file;
    TRY(GLTF_ALLOCATE(file, file->animations, json_count(file->animations), &model->animations));
    for (uint32_t i = 0; i < json_count(file->animations); i++) {
        TRY(read_animation(model, &file->animations->items[i], &model->animations[i]));
    }
    return LW_OK;
}
