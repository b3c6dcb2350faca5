#include "render/light_profiles.h"

#include <stdlib.h>

/* Texel centres fall on each half degree from the axis and each 2.5 degrees about it, where the
 * files have their values. */
enum { POLAR_STEPS = 361, AZIMUTH_STEPS = 144 };

static uint32_t layer_of(const light_profiles *state, const profile *shape) {
    uint32_t layer = 0;
    while (layer < state->ids.count && state->ids.items[layer] != shape->item.id) layer++;
    return layer;
}

static void upload_layer(const device *dev, const profile *shape, uint32_t layer, float *texels) {
    for (uint32_t row = 0; row < AZIMUTH_STEPS; row++) {
        const float azimuth = 2.0f * PI * (float)row / AZIMUTH_STEPS;
        for (uint32_t column = 0; column < POLAR_STEPS; column++) {
            const float polar = PI * (float)column / (POLAR_STEPS - 1);
            texels[row * POLAR_STEPS + column] = profile_value(
                shape, v3(sinf(polar) * cosf(azimuth), sinf(polar) * sinf(azimuth), cosf(polar)));
        }
    }
    dev->gl.TexSubImage3D(GL_TEXTURE_2D_ARRAY, 0, 0, 0, (GLint)layer, POLAR_STEPS, AZIMUTH_STEPS, 1,
                          GL_RED, GL_FLOAT, texels);
}

static lw_result remake(light_profiles *state, device *dev, const lights *set, lw_error *err) {
    state->ids.count = 0;
    float *texels = array_new((size_t)POLAR_STEPS * AZIMUTH_STEPS, sizeof *texels);
    if (!texels || !ARRAY_RESERVE(&state->ids, set->locals.count)) {
        free(texels);
        return FAIL_MEMORY(err);
    }
    for (uint32_t i = 0; i < set->locals.count; i++) {
        const profile *shape = set->locals.items[i].emitter.profile;
        if (shape && layer_of(state, shape) == state->ids.count)
            state->ids.items[state->ids.count++] = shape->item.id;
    }
    const uint32_t count = state->ids.count;
    if (count > dev->max_layers) {
        free(texels);
        state->ids.count = 0;
        return FAIL(err, LW_ERR_GL, "the lights have %u profiles; this GPU allows %u", count,
                    dev->max_layers);
    }
    device_edit_texture(dev, GL_TEXTURE_2D_ARRAY, &state->texture);
    dev->gl.TexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MAX_LEVEL, 0);
    dev->gl.TexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_R32F, POLAR_STEPS, AZIMUTH_STEPS, (GLsizei)count,
                       0, GL_RED, GL_FLOAT, NULL);
    for (uint32_t i = 0, layer = 0; i < set->locals.count; i++) {
        const profile *shape = set->locals.items[i].emitter.profile;
        if (shape && layer_of(state, shape) == layer) upload_layer(dev, shape, layer++, texels);
    }
    free(texels);
    return LW_OK;
}

static bool assign_layers(const light_profiles *state, lights *set) {
    for (uint32_t i = 0; i < set->locals.count; i++) {
        local_light *local = &set->locals.items[i];
        if (!local->emitter.profile) continue;
        local->profile_layer = layer_of(state, local->emitter.profile);
        if (local->profile_layer == state->ids.count) return false;
    }
    return true;
}

lw_result light_profiles_update(light_profiles *state, device *dev, lights *set, sampled *out,
                                lw_error *err) {
    if (!((set->features | set->baked_features) & FEATURE(PROFILES))) return LW_OK;
    if (!assign_layers(state, set)) {
        TRY(remake(state, dev, set, err));
        assign_layers(state, set);
    }
    *out = (sampled){GL_TEXTURE_2D_ARRAY, state->texture,
                     device_sampler(dev, FILTER_LINEAR, LW_WRAP_CLAMP, LW_WRAP_REPEAT)};
    return LW_OK;
}

void light_profiles_free(light_profiles *state, device *dev) {
    free(state->ids.items);
    device_delete_texture(dev, &state->texture);
}
