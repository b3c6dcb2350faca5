#include "render/lights/profiles.h"

#include <stdlib.h>

/* Values fall on each half degree from the axis and each 2.5 degrees about it, where most
 * files have their values. Steps are divided further for those that have them elsewhere. */
enum { POLAR_STEPS = 360, AZIMUTH_STEPS = 144, MOST_DIVISIONS = 8, MOST_VALUES = 1 << 24 };

typedef struct layer_size {
    uint32_t columns, rows;
} layer_size;

static bool on_grid(const float *angles, uint32_t count, float step) {
    for (uint32_t i = 0; i < count; i++) {
        if (fabsf(angles[i] - step * roundf(angles[i] / step)) > 1e-3f) return false;
    }
    return true;
}

/* The least division of a step that has a value for each angle of each profile, or the most. */
static uint32_t divisions_for(const light_set *lights, bool polar) {
    const float whole = polar ? 180.0f / POLAR_STEPS : 360.0f / AZIMUTH_STEPS;
    for (uint32_t divisions = 1; divisions < MOST_DIVISIONS; divisions++) {
        const float step = whole / (float)divisions;
        bool fits = true;
        for (uint32_t i = 0; fits && i < lights->locals.count; i++) {
            const profile *source = lights->locals.items[i].emitter.profile;
            if (!source) continue;
            fits = polar ? on_grid(source->polar_angles, source->polar_count, step)
                         : on_grid(source->azimuths, source->azimuth_count, step);
        }
        if (fits) return divisions;
    }
    return MOST_DIVISIONS;
}

static layer_size choose_size(const light_set *lights, uint32_t layers) {
    bool axial = true;
    for (uint32_t i = 0; i < lights->locals.count; i++) {
        const profile *source = lights->locals.items[i].emitter.profile;
        if (source && source->azimuth_count > 1) axial = false;
    }
    uint32_t polar = divisions_for(lights, true);
    uint32_t around = divisions_for(lights, false);
    for (;;) {
        const layer_size size = {POLAR_STEPS * polar + 1, axial ? 1 : AZIMUTH_STEPS * around};
        const bool fits = (uint64_t)size.columns * size.rows * layers <= MOST_VALUES;
        if (fits || polar * around == 1) return size;
        if (polar > around)
            polar--;
        else
            around--;
    }
}

static uint32_t layer_of(const light_profiles *profiles, const profile *source) {
    uint32_t layer = 0;
    while (layer < profiles->ids.count && profiles->ids.items[layer] != source->item.id) layer++;
    return layer;
}

static void fill_layer(const profile *source, layer_size size, float *values) {
    for (uint32_t row = 0; row < size.rows; row++) {
        float *out = values + (size_t)row * size.columns;
        if (row > 0 && source->azimuth_count == 1) {
            memcpy(out, values, size.columns * sizeof *out);
            continue;
        }
        const float azimuth = 360.0f * (float)row / (float)size.rows;
        for (uint32_t column = 0; column < size.columns; column++)
            out[column] =
                profile_at(source, 180.0f * (float)column / (float)(size.columns - 1), azimuth);
    }
}

static lw_result append_layers(light_profiles *profiles, const light_set *lights, gpu_table *table,
                               lw_error *err) {
    const layer_size size = choose_size(lights, profiles->ids.count);
    const size_t layer_values = (size_t)size.columns * size.rows;
    float *values = array_new(layer_values * profiles->ids.count, sizeof *values);
    if (!values) return FAIL_MEMORY(err);
    for (uint32_t i = 0, layer = 0; i < lights->locals.count; i++) {
        const profile *source = lights->locals.items[i].emitter.profile;
        if (source && layer_of(profiles, source) == layer)
            fill_layer(source, size, values + layer_values * layer++);
    }
    const lw_result result =
        gpu_table_append(table, values, layer_values * profiles->ids.count * sizeof *values, err);
    free(values);
    profiles->columns = size.columns;
    profiles->rows = size.rows;
    profiles->texel_count = table->texels.count;
    return result;
}

static lw_result remake(light_profiles *profiles, const light_set *lights, gpu_table *table,
                        lw_error *err) {
    table->texels.count = profiles->texel_count = 0;
    profiles->ids.count = 0;
    if (!ARRAY_RESERVE(&profiles->ids, lights->locals.count)) return FAIL_MEMORY(err);
    for (uint32_t i = 0; i < lights->locals.count; i++) {
        const profile *source = lights->locals.items[i].emitter.profile;
        if (source && layer_of(profiles, source) == profiles->ids.count)
            profiles->ids.items[profiles->ids.count++] = source->item.id;
    }
    const lw_result result = append_layers(profiles, lights, table, err);
    if (result != LW_OK) profiles->ids.count = 0;
    return result;
}

static bool assign_layers(const light_profiles *profiles, light_set *lights) {
    for (uint32_t i = 0; i < lights->locals.count; i++) {
        local_light *local = &lights->locals.items[i];
        if (!local->emitter.profile) continue;
        local->profile_layer = layer_of(profiles, local->emitter.profile);
        if (local->profile_layer == profiles->ids.count) return false;
    }
    return true;
}

lw_result light_profiles_update(light_profiles *profiles, light_set *lights, gpu_table *table,
                                lw_error *err) {
    table->texels.count = profiles->texel_count;
    if (assign_layers(profiles, lights)) return LW_OK;
    TRY(remake(profiles, lights, table, err));
    assign_layers(profiles, lights);
    return LW_OK;
}
