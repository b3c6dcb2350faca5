/* Setting parameters, and working out the values in effect. */
#include "registry/schema_private.h"
#include "scene/edit.h"

static void take_default(const lw_param *param, const material *the_material, float numbers[4]) {
    memcpy(numbers, param->value, sizeof param->value);
    if (!the_material || param->default_from == LW_NEUTRAL_NONE) return;
    const lw_material_desc *desc = &the_material->desc;
    const float *const neutral[] = {[LW_NEUTRAL_BASE_COLOR] = desc->base_color,
                                    [LW_NEUTRAL_METALLIC] = &desc->metallic,
                                    [LW_NEUTRAL_ROUGHNESS] = &desc->roughness,
                                    [LW_NEUTRAL_REFLECTANCE] = &desc->reflectance};
    for (uint32_t i = 0; i < param_width(param); i++)
        numbers[i] = param_clamp(param, neutral[param->default_from][i]);
}

/* Fills in the numbers, and gives the stored value that they came from; NULL for the default. */
static const lw_value *resolve(const char *id, const lw_param *param, const lw_scene *scene,
                               const material *the_material, float numbers[4]) {
    take_default(param, the_material, numbers);
    const value_bag *const bags[] = {the_material ? &the_material->values : NULL,
                                     scene ? &scene->values : NULL};
    for (uint32_t i = 0; i < LW_COUNT(bags); i++) {
        const lw_value *stored = bags[i] ? values_find(bags[i], id, param->name) : NULL;
        if (stored && param_read(param, stored, numbers, NULL) == LW_OK) return stored;
    }
    return NULL;
}

void params_resolve(const look *owner, const lw_scene *scene, const material *the_material,
                    param_values *out) {
    memset(out, 0, sizeof *out);
    for (uint32_t i = 0; i < owner->info.param_count; i++) {
        const lw_value *stored =
            resolve(owner->info.id, owner->info.params[i], scene, the_material, out->numbers[i]);
        if (!stored) continue;
        out->stated |= UINT64_C(1) << i;
        if (scene) out->textures[i] = pool_find(&scene->textures, stored->texture.id);
    }
}

lw_result params_find(const lw_context *context, const char *id, const char *name,
                      const lw_param **out, lw_error *err) {
    const look *owner = NULL;
    TRY(registry_find_any(context, id, &owner, err));
    const lw_look *info = &owner->info;
    *out = param_named(info, name);
    if (*out) return LW_OK;
    if (info->param_count == 0) {
        return FAIL(err, LW_ERR_NOT_FOUND, "%s has no parameter \"%.80s\", nor any other", id,
                    name);
    }
    const char *names[MAX_PARAMS];
    for (uint32_t i = 0; i < info->param_count; i++) names[i] = info->params[i]->name;
    return FAIL(err, LW_ERR_NOT_FOUND, "%s has no parameter \"%.80s\"; the nearest is \"%s\"", id,
                name, text_nearest(name, names, info->param_count));
}

static lw_value value_from(const lw_param *param, const float numbers[4], const lw_value *stored) {
    lw_value value = {.count = param_width(param)};
    memcpy(value.numbers, numbers, sizeof value.numbers);
    if (param->type == LW_PARAM_ENUM) value.text = param->choices[(uint32_t)numbers[0]];
    if (stored) value.texture = stored->texture;
    return value;
}

static lw_result check_table(const lw_scene *scene, const lw_param *param, const lw_value *value,
                             lw_error *err) {
    const texture *given = pool_find(&scene->textures, value->texture.id);
    if (!given || texture_is_table(given) == (param->type == LW_PARAM_TABLE)) return LW_OK;
    return FAIL(err, LW_ERR_ARGUMENT, "expected %s",
                param->type == LW_PARAM_TABLE ? "a colour table, not an image"
                                              : "an image, not a colour table");
}

static lw_result store(lw_scene *scene, lw_material material_id, const char *id, const char *name,
                       const lw_value *value, lw_error *err) {
    const lw_look *owner = lw_look_find(scene->context, id);
    if (material_id.id || !owner || owner->kind == LW_LOOK_SHADING)
        return scene_store_value(scene, material_id, id, name, value, err);
    return scene_store_post_value(scene, id, name, value, err);
}

lw_result lw_param_set(lw_scene *scene, lw_material material_id, const char *id, const char *name,
                       const lw_value *value, lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(id, err);
    REQUIRE(name, err);
    const lw_param *param = NULL;
    TRY(params_find(scene->context, id, name, &param, err));
    if (!value) return store(scene, material_id, id, name, NULL, err);

    float numbers[4] = {0.0f};
    lw_result result = param_read(param, value, numbers, err);
    if (result == LW_OK) result = check_table(scene, param, value, err);
    if (result != LW_OK) {
        error_prefix(err, "%s.%s", id, name);
        return result;
    }
    /* A choice is stored with its text, which holds if the plugin reorders its choices. */
    const lw_value canonical = value_from(param, numbers, value);
    return store(scene, material_id, id, name, &canonical, err);
}

lw_result lw_param_get(const lw_scene *scene, lw_material material_id, const char *id,
                       const char *name, lw_value *out, bool *stated, lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(id, err);
    REQUIRE(name, err);
    REQUIRE(out, err);
    const material *the_material = NULL;
    if (material_id.id) FIND(the_material, &scene->materials, material_id.id, "material", err);
    const lw_param *param = NULL;
    TRY(params_find(scene->context, id, name, &param, err));
    float numbers[4];
    const lw_value *stored = resolve(id, param, scene, the_material, numbers);
    *out = value_from(param, numbers, stored);
    if (stated) *stated = stored != NULL;
    return LW_OK;
}
