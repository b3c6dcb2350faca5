#include "render/variant.h"

#include <stdlib.h>

#include "base/hash.h"

bool param_is_constant(const lw_param *param) {
    return param->type == LW_PARAM_BOOL || param->type == LW_PARAM_ENUM;
}

bool param_has_flag(const lw_param *param) {
    return param->type == LW_PARAM_TEXTURE || (param->flags & LW_PARAM_DERIVED);
}

lw_result tuned_look_set(tuned_look *out, const look *owner, const lw_scene *scene,
                         const material *surface, lw_error *err) {
    tuned_look_free(out);
    if (!owner) return LW_OK;
    param_values values;
    params_resolve(owner, scene, surface, &values);
    const uint32_t count = owner->info.param_count;
    out->numbers = array_copy(values.numbers, count, sizeof values.numbers[0]);
    out->textures = array_copy(values.textures, count, sizeof(const texture *));
    if (!out->numbers || !out->textures) return FAIL_MEMORY(err);

    float constants[MAX_PARAMS] = {0};
    for (uint32_t i = 0; i < count; i++) {
        const lw_param *param = owner->info.params[i];
        if (param_is_constant(param)) constants[i] = values.numbers[i][0];
        if (param_has_flag(param)) out->stated |= values.stated & (uint64_t)1 << i;
    }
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
    return hash_bytes(hash_bytes(0, looks, sizeof looks), &wanted->key, sizeof wanted->key) | 1U;
}
