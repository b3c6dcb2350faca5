/* Interpolation follows Appendix C of the glTF 2.0 specification. */
#include "scene/object/keyframes.h"

#include <cglm/struct/quat.h>

/* Where a time lies among a channel's keys. With a share of 0 there may be no next key. */
typedef struct key_span {
    size_t key;
    float share, seconds;
} key_span;

static key_span find_span(const animation_channel *channel, double seconds) {
    /* Rounded as the keys were, so that a step at 0.1 has been taken at 0.1. */
    const float rounded = (float)seconds;
    size_t low = 0;
    size_t high = channel->key_count;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        if (channel->times[middle] <= rounded)
            low = middle;
        else
            high = middle;
    }
    if (high == channel->key_count || rounded <= channel->times[low] ||
        channel->interpolation == LW_INTERPOLATION_STEP) {
        return (key_span){low};
    }
    const double length = (double)channel->times[high] - channel->times[low];
    return (key_span){low, (float)((seconds - channel->times[low]) / length), (float)length};
}

static void sample_cubic(const animation_channel *channel, key_span at, size_t width, float *out) {
    const float *value = channel->values + (3 * at.key + 1) * width;
    memcpy(out, value, width * sizeof *out);
    const float t = at.share;
    const float to_next = t * t * (3.0f - 2.0f * t);
    const float leaving = at.seconds * t * (1.0f - t) * (1.0f - t);
    const float arriving = at.seconds * t * t * (t - 1.0f);
    for (size_t i = 0; t != 0.0f && i < width; i++) {
        out[i] += to_next * (value[3 * width + i] - value[i]) + leaving * value[width + i] +
                  arriving * value[2 * width + i];
    }
}

static void sample_numbers(const animation_channel *channel, key_span at, size_t width,
                           float *out) {
    if (channel->interpolation == LW_INTERPOLATION_CUBIC) {
        sample_cubic(channel, at, width, out);
        return;
    }
    const float *value = channel->values + at.key * width;
    for (size_t i = 0; i < width; i++)
        out[i] = at.share == 0.0f ? value[i] : glm_lerp(value[i], value[width + i], at.share);
}

static versors unit_rotation(const float given[4]) {
    versors turn;
    memcpy(turn.raw, given, sizeof turn.raw);
    return glms_quat_normalize(turn); /* zero gives the identity */
}

/* By the shorter way. cglm's own gives up on rotations that are close together. */
static versors slerp(versors from, versors to, float share) {
    const float cosine = glms_quat_dot(from, to);
    float from_weight = 1.0f - share;
    float to_weight = share;
    if (fabsf(cosine) < 0.9999f) {
        const float angle = acosf(fabsf(cosine));
        from_weight = sinf(from_weight * angle);
        to_weight = sinf(to_weight * angle);
    }
    if (cosine < 0.0f) to_weight = -to_weight;
    float sum[4];
    for (int i = 0; i < 4; i++) sum[i] = from_weight * from.raw[i] + to_weight * to.raw[i];
    return unit_rotation(sum);
}

static versors sample_rotation(const animation_channel *channel, key_span at) {
    if (channel->interpolation == LW_INTERPOLATION_CUBIC || at.share == 0.0f) {
        float value[4];
        sample_numbers(channel, at, 4, value);
        return unit_rotation(value);
    }
    const float *value = channel->values + 4 * at.key;
    return slerp(unit_rotation(value), unit_rotation(value + 4), at.share);
}

void local_pose_sample(local_pose out, const model *source, const animation *clip, double seconds) {
    for (uint32_t i = 0; i < source->node_count; i++) out.locals[i] = node_rest(&source->nodes[i]);
    memcpy(out.weights, source->morph_weights, source->weight_count * sizeof *out.weights);
    for (uint32_t i = 0; clip && i < clip->channel_count; i++) {
        const animation_channel *channel = &clip->channels[i];
        const model_node *target = &source->nodes[channel->node];
        const key_span at = find_span(channel, seconds);
        local_transform *local = &out.locals[channel->node];
        switch (channel->path) {
        case LW_PATH_TRANSLATION: sample_numbers(channel, at, 3, local->translation.raw); break;
        case LW_PATH_ROTATION: local->rotation = sample_rotation(channel, at); break;
        case LW_PATH_SCALE: sample_numbers(channel, at, 3, local->scale.raw); break;
        case LW_PATH_WEIGHTS:
            sample_numbers(channel, at, target->weight_count, out.weights + target->first_weight);
            break;
        }
    }
}

void local_pose_copy(local_pose out, const model *source, local_pose from) {
    memcpy(out.locals, from.locals, source->node_count * sizeof *out.locals);
    memcpy(out.weights, from.weights, source->weight_count * sizeof *out.weights);
}

void local_pose_blend(local_pose out, const model *source, local_pose goal, float share) {
    for (uint32_t i = 0; i < source->node_count; i++) {
        if (!source->nodes[i].animated) continue;
        local_transform *local = &out.locals[i];
        local->translation = v3_mix(local->translation, goal.locals[i].translation, share);
        local->scale = v3_mix(local->scale, goal.locals[i].scale, share);
        local->rotation = slerp(local->rotation, goal.locals[i].rotation, share);
    }
    for (uint32_t i = 0; i < source->weight_count; i++)
        out.weights[i] = glm_lerp(out.weights[i], goal.weights[i], share);
}
