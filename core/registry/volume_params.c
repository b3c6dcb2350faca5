/* Volumes' values for the parameters of effects and tone maps, and what they blend to. */
#include "registry/schema_private.h"
#include "scene/edit.h"
#include "scene/volumes.h"

/* NULL if it can blend. */
static const char *obstacle(const lw_look *owner, const lw_param *param) {
    if (owner->kind == LW_LOOK_SHADING)
        return "a shading model's parameter cannot blend; volumes are for effects and tone maps";
    switch (param->type) {
    case LW_PARAM_BOOL: return "a bool cannot blend";
    case LW_PARAM_ENUM: return "an enum cannot blend";
    case LW_PARAM_TEXTURE: return "a texture cannot blend";
    case LW_PARAM_TABLE: return "a table cannot blend; give it to the effect, and blend its weight";
    default: return NULL;
    }
}

static lw_result read_blendable(const lw_scene *scene, const lw_look *owner, const lw_param *param,
                                const lw_value *value, float numbers[4], lw_error *err) {
    const char *why_not = obstacle(owner, param);
    if (why_not) return FAIL(err, LW_ERR_ARGUMENT, "%s", why_not);
    if ((param->flags & LW_PARAM_DERIVED) && !values_find(&scene->values, owner->id, param->name)) {
        return FAIL(err, LW_ERR_ARGUMENT,
                    "its default is derived and cannot blend; give the scene a value first");
    }
    return param_read(param, value, numbers, err);
}

lw_result lw_volume_param_set(lw_scene *scene, lw_volume volume_id, const char *id,
                              const char *name, const lw_value *value, lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(id, err);
    REQUIRE(name, err);
    lw_value earlier = {0};
    TRY(lw_volume_param_get(scene, volume_id, id, name, &earlier, err));
    if (!value && earlier.count) return volume_store_value(scene, volume_id, id, name, NULL, err);
    const lw_param *param = NULL;
    TRY(params_find(scene->context, id, name, &param, err));
    if (!value) return LW_OK;
    lw_value canonical = {.count = param_width(param)};
    const lw_result result = read_blendable(scene, lw_look_find(scene->context, id), param, value,
                                            canonical.numbers, err);
    if (result != LW_OK) {
        error_prefix(err, "%s.%s", id, name);
        return result;
    }
    return volume_store_value(scene, volume_id, id, name, &canonical, err);
}

void param_blend(const lw_look *owner, const lw_param *param, const lw_scene *scene, vec3s eye,
                 float numbers[4]) {
    if (obstacle(owner, param)) return;
    for (uint32_t i = 0; i < scene->volume_order.count; i++) {
        const look_volume *volume = scene->volume_order.items[i];
        const lw_value *stored = values_find(&volume->values, owner->id, param->name);
        float own[4] = {0.0f};
        if (!stored || param_read(param, stored, own, NULL) != LW_OK) continue;
        const float influence = volume_influence(volume, eye, scene->time);
        /* This form is exact at both ends. */
        for (uint32_t k = 0; k < param_width(param); k++)
            numbers[k] = param_clamp(param, (1.0f - influence) * numbers[k] + influence * own[k]);
    }
    if (param->type == LW_PARAM_INT) numbers[0] = roundf(numbers[0]);
}

lw_result lw_param_get_blended(const lw_scene *scene, const float position[3], const char *id,
                               const char *name, lw_value *out, lw_error *err) {
    REQUIRE(position, err);
    TRY(check_coordinates(position, 3, "position", err));
    TRY(lw_param_get(scene, (lw_material){0}, id, name, out, NULL, err));
    const lw_look *owner = lw_look_find(scene->context, id);
    param_blend(owner, param_named(owner, name), scene, v3_load(position), out->numbers);
    return LW_OK;
}
