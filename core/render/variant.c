#include "render/variant.h"

#include <stdlib.h>

#include "base/hash.h"

bool param_is_constant(const lw_param *param) {
    return param->type == LW_PARAM_BOOL || param->type == LW_PARAM_ENUM;
}

bool param_has_flag(const lw_param *param) {
    return param_takes_texture(param) || (param->flags & LW_PARAM_DERIVED);
}

/* Its sizes, and a bit each for a shaper, a cube and unit domains: see shaders/table.glsl. */
static void describe_table(const texture *stated, float numbers[4]) {
    const table_shape shape = stated ? stated->table : (table_shape){0};
    numbers[0] = (float)shape.shaper_size;
    numbers[1] = (float)shape.cube_size;
    numbers[2] = (float)((shape.shaper_size ? 1 : 0) + (shape.cube_size ? 2 : 0) +
                         (shape.unit_domains ? 4 : 0));
}

lw_result tuned_look_set(tuned_look *out, const look *owner, const lw_scene *scene,
                         const material *surface, lw_error *err) {
    if (!owner || out->look_revision != owner->revision) tuned_look_free(out);
    if (!owner) return LW_OK;
    const uint32_t count = owner->info.param_count;
    if (!out->numbers) out->numbers = array_new(count, sizeof *out->numbers);
    if (!out->textures) out->textures = array_new(count, sizeof(const texture *));
    if (!out->numbers || !out->textures) return FAIL_MEMORY(err);
    param_values values;
    params_resolve(owner, scene, surface, &values);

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
    }
    out->look_revision = owner->revision;
    out->look = owner;
    out->constants_hash = hash_bytes(hash_bytes(owner->revision, &out->stated, sizeof out->stated),
                                     constants, count * sizeof *constants);
    return LW_OK;
}

void tuned_look_free(tuned_look *tuned) {
    free(tuned->numbers);
    free(tuned->textures);
    *tuned = (tuned_look){0};
}

uint64_t variant_hash(const variant *wanted) {
    const uint64_t looks[2] = {wanted->shading ? wanted->shading->constants_hash : 0,
                               wanted->tone_map ? wanted->tone_map->constants_hash : 0};
    uint64_t hash = hash_bytes(wanted->hdr_effect_count, looks, sizeof looks);
    for (uint32_t i = 0; i < wanted->effect_count; i++) {
        const uint64_t effect[2] = {wanted->effects[i]->constants_hash,
                                    wanted->effects[i]->first_param};
        hash = hash_bytes(hash, effect, sizeof effect);
    }
    if (wanted->function) hash = hash_text(hash, wanted->function);
    return hash_bytes(hash, &wanted->key, sizeof wanted->key) | 1U;
}
