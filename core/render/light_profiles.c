#include "render/light_profiles.h"

#include <stdlib.h>

/* Texel centres fall on each half degree from the axis and each 2.5 degrees about it, where most
 * files have their values. Steps are divided further for those that have them elsewhere. */
enum { POLAR_STEPS = 360, AZIMUTH_STEPS = 144, MOST_DIVISIONS = 8, TEXEL_BUDGET = 1 << 24 };

typedef struct table_size {
    uint32_t columns, rows;
} table_size;

static bool on_grid(const float *angles, uint32_t count, float step) {
    for (uint32_t i = 0; i < count; i++) {
        if (fabsf(angles[i] - step * roundf(angles[i] / step)) > 1e-3f) return false;
    }
    return true;
}

/* The least division of a step that has a texel for each angle of each profile, or the most. */
static uint32_t divisions_for(const lights *set, bool polar) {
    const float whole = polar ? 180.0f / POLAR_STEPS : 360.0f / AZIMUTH_STEPS;
    for (uint32_t divisions = 1; divisions < MOST_DIVISIONS; divisions++) {
        const float step = whole / (float)divisions;
        bool fits = true;
        for (uint32_t i = 0; fits && i < set->locals.count; i++) {
            const profile *shape = set->locals.items[i].emitter.profile;
            if (!shape) continue;
            fits = polar ? on_grid(shape->polar_angles, shape->polar_count, step)
                         : on_grid(shape->azimuths, shape->azimuth_count, step);
        }
        if (fits) return divisions;
    }
    return MOST_DIVISIONS;
}

static table_size choose_size(const device *dev, const lights *set, uint32_t layers) {
    bool axial = true;
    for (uint32_t i = 0; i < set->locals.count; i++) {
        const profile *shape = set->locals.items[i].emitter.profile;
        if (shape && shape->azimuth_count > 1) axial = false;
    }
    uint32_t polar = divisions_for(set, true);
    uint32_t around = divisions_for(set, false);
    for (;;) {
        const table_size size = {POLAR_STEPS * polar + 1, axial ? 1 : AZIMUTH_STEPS * around};
        const bool fits = (uint64_t)size.columns * size.rows * layers <= TEXEL_BUDGET &&
                          size.columns <= dev->max_size && size.rows <= dev->max_size;
        if (fits || polar * around == 1) return size;
        if (polar > around)
            polar--;
        else
            around--;
    }
}

static uint32_t layer_of(const light_profiles *state, const profile *shape) {
    uint32_t layer = 0;
    while (layer < state->ids.count && state->ids.items[layer] != shape->item.id) layer++;
    return layer;
}

static void upload_layer(const device *dev, const profile *shape, table_size size, uint32_t layer,
                         float *texels) {
    for (uint32_t row = 0; row < size.rows; row++) {
        float *out = texels + (size_t)row * size.columns;
        if (row > 0 && shape->azimuth_count == 1) {
            memcpy(out, texels, size.columns * sizeof *out);
            continue;
        }
        const float azimuth = 360.0f * (float)row / (float)size.rows;
        for (uint32_t column = 0; column < size.columns; column++)
            out[column] =
                profile_at(shape, 180.0f * (float)column / (float)(size.columns - 1), azimuth);
    }
    dev->gl.TexSubImage3D(GL_TEXTURE_2D_ARRAY, 0, 0, 0, (GLint)layer, (GLsizei)size.columns,
                          (GLsizei)size.rows, 1, GL_RED, GL_FLOAT, texels);
}

static lw_result upload_layers(light_profiles *state, device *dev, const lights *set,
                               lw_error *err) {
    const uint32_t count = state->ids.count;
    if (count > dev->max_layers) {
        return FAIL(err, LW_ERR_GL, "the lights have %u profiles; this GPU allows %u", count,
                    dev->max_layers);
    }
    const table_size size = choose_size(dev, set, count);
    float *texels = array_new((size_t)size.columns * size.rows, sizeof *texels);
    if (!texels) return FAIL_MEMORY(err);
    device_edit_texture(dev, GL_TEXTURE_2D_ARRAY, &state->texture);
    dev->gl.TexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MAX_LEVEL, 0);
    dev->gl.TexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_R32F, (GLsizei)size.columns, (GLsizei)size.rows,
                       (GLsizei)count, 0, GL_RED, GL_FLOAT, NULL);
    for (uint32_t i = 0, layer = 0; i < set->locals.count; i++) {
        const profile *shape = set->locals.items[i].emitter.profile;
        if (shape && layer_of(state, shape) == layer)
            upload_layer(dev, shape, size, layer++, texels);
    }
    free(texels);
    return LW_OK;
}

static lw_result remake(light_profiles *state, device *dev, const lights *set, lw_error *err) {
    state->ids.count = 0;
    if (!ARRAY_RESERVE(&state->ids, set->locals.count)) return FAIL_MEMORY(err);
    for (uint32_t i = 0; i < set->locals.count; i++) {
        const profile *shape = set->locals.items[i].emitter.profile;
        if (shape && layer_of(state, shape) == state->ids.count)
            state->ids.items[state->ids.count++] = shape->item.id;
    }
    const lw_result result = upload_layers(state, dev, set, err);
    if (result != LW_OK) state->ids.count = 0;
    return result;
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
