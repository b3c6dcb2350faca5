#include "render/programs/variant.h"

#include <stdlib.h>

#include "base/hash.h"

bool param_is_constant(const lw_param *param) {
    return param->type == LW_PARAM_BOOL || param->type == LW_PARAM_ENUM;
}

bool param_has_flag(const lw_param *param) {
    return param_takes_texture(param) || (param->flags & LW_PARAM_DERIVED);
}

/* Its sizes, and a bit each for a shaper, a cube and unit domains: see color_table.glsl. */
static void describe_table(const texture *stated, float numbers[4]) {
    const table_shape shape = stated ? stated->table : (table_shape){0};
    numbers[0] = (float)shape.shaper_size;
    numbers[1] = (float)shape.cube_size;
    numbers[2] = (float)((shape.shaper_size ? 1 : 0) + (shape.cube_size ? 2 : 0) +
                         (shape.unit_domains ? 4 : 0));
}

bool param_is_lookup(const lw_param *param) {
    return (param->flags & LW_PARAM_LOOKUP) || param->type == LW_PARAM_TABLE;
}

static bool read_alike(const look *owner, const param_values *values, uint32_t a, uint32_t b) {
    const lw_param *first = owner->info.params[a];
    const lw_param *second = owner->info.params[b];
    if (!param_takes_texture(first) || values->textures[a] != values->textures[b]) return false;
    if (!values->textures[a] && owner->default_textures[a] != owner->default_textures[b])
        return false;
    const bool both_white = !values->textures[a] && !owner->default_textures[a];
    return both_white || (param_is_lookup(first) == param_is_lookup(second) &&
                          !((first->flags ^ second->flags) & LW_PARAM_SRGB));
}

static uint8_t sampler_of(const look *owner, const param_values *values, uint32_t index) {
    if (!param_takes_texture(owner->info.params[index])) return (uint8_t)index;
    uint8_t first = 0;
    while (first < index && !read_alike(owner, values, first, index)) first++;
    return first;
}

lw_result tuned_look_set(tuned_look *out, const look *owner, const lw_scene *scene,
                         const material *source, lw_error *err) {
    if (!owner || out->look_revision != owner->revision) tuned_look_free(out);
    if (!owner) return LW_OK;
    const uint32_t count = owner->info.param_count;
    if (!out->numbers) out->numbers = array_new(count, sizeof *out->numbers);
    if (!out->textures) out->textures = array_new(count, sizeof(const texture *));
    if (!out->numbers || !out->textures) return FAIL_MEMORY(err);
    param_values values;
    params_resolve(owner, scene, source, &values);

    float constants[MAX_PARAMS] = {0};
    out->stated = 0;
    for (uint32_t i = 0; i < count; i++) {
        const lw_param *param = owner->info.params[i];
        if (param_is_constant(param)) constants[i] = values.numbers[i][0];
        if (param_has_flag(param)) out->stated |= values.stated & (uint64_t)1 << i;
        if (param->type == LW_PARAM_TABLE) {
            describe_table(values.textures[i], values.numbers[i]);
            constants[i] = values.numbers[i][2];
        }
        memcpy(out->numbers[i], values.numbers[i], sizeof values.numbers[i]);
        out->textures[i] = values.textures[i];
        out->samplers[i] = sampler_of(owner, &values, i);
    }
    out->look_revision = owner->revision;
    out->look = owner;
    const uint64_t hash = hash_bytes(owner->revision, &out->stated, sizeof out->stated);
    out->constants_hash =
        hash_bytes(hash_bytes(hash, out->samplers, count), constants, count * sizeof *constants);
    return LW_OK;
}

void tuned_look_free(tuned_look *tuned) {
    free(tuned->numbers);
    free(tuned->textures);
    *tuned = (tuned_look){0};
}

const tuned_look *variant_look(const variant *wanted, uint32_t index) {
    if (index < 2) return index == 0 ? wanted->shading : wanted->tone_map;
    return index - 2 < wanted->effect_count ? wanted->effects[index - 2] : NULL;
}

uint64_t variant_hash(const variant *wanted) {
    const uint64_t parts[3] = {(uintptr_t)wanted->program,
                               wanted->shading ? wanted->shading->constants_hash : 0,
                               wanted->tone_map ? wanted->tone_map->constants_hash : 0};
    uint64_t hash = hash_bytes(wanted->hdr_effect_count, parts, sizeof parts);
    for (uint32_t i = 0; i < wanted->effect_count; i++) {
        const uint64_t effect[2] = {wanted->effects[i]->constants_hash,
                                    wanted->effects[i]->first_param};
        hash = hash_bytes(hash, effect, sizeof effect);
    }
    if (wanted->function) hash = hash_text(hash, wanted->function);
    return hash_bytes(hash, &wanted->key, sizeof wanted->key) | 1U;
}
