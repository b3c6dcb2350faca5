#include "common/open_scene.h"

#include <stdlib.h>
#include <string.h>

#include "common/failure.h"
#include "demo/demo.h"

/* A material's own value would win over the scene's, so those are removed. */
static lw_result override_param(const lw_context *context, lw_scene *scene,
                                const param_override *param, lw_error *err) {
    lw_material material = {0};
    lw_result result = lw_param_parse(scene, material, param->look, param->name, param->value, err);
    if (result != LW_OK || lw_look_find(context, param->look)->kind != LW_LOOK_SHADING)
        return result;
    while (result == LW_OK && (material = lw_material_next(scene, material)).id)
        result = lw_param_set(scene, material, param->look, param->name, NULL, err);
    return result;
}

static lw_result start_animation(lw_scene *scene, const scene_overrides *overrides, lw_error *err) {
    const bool model_alone = !lw_scene_path(scene) && !lw_scene_base(scene);
    const lw_object lone = model_alone ? lw_object_next(scene, (lw_object){0}) : (lw_object){0};
    const char *name = overrides->animation;
    if (name && !lone.id)
        return FAILURE(err, LW_ERR_ARGUMENT,
                       "--animation is for a model file alone; in a scene file, give the object an "
                       "\"animation\"");
    lw_object_desc placed = {.struct_size = sizeof placed};
    lw_model_info info = {.struct_size = sizeof info};
    lw_object_get(scene, lone, &placed, NULL);
    lw_model_get_info(scene, placed.model, &info, NULL);
    if (!name && !(overrides->plays && info.animation_count)) return LW_OK;
    lw_play_desc desc = lw_play_defaults();
    if (name && lw_model_find_animation(scene, placed.model, name, &desc.index, NULL) != LW_OK) {
        if (strlen(name) < 10 && !name[strspn(name, "0123456789")])
            desc.index = (uint32_t)strtoul(name, NULL, 10);
        else
            desc.name = name;
    }
    return lw_object_play(scene, lone, &desc, err);
}

static lw_result replace_effects(lw_scene *scene, const scene_overrides *overrides, lw_error *err) {
    const char *ids[LW_MAX_EFFECTS];
    for (uint32_t i = 0; i < LW_MAX_EFFECTS; i++) ids[i] = overrides->effects[i];
    return lw_scene_set_effects(scene, ids, overrides->effect_count, err);
}

static lw_result apply_overrides(const lw_context *context, lw_scene *scene,
                                 const scene_overrides *overrides, lw_error *err) {
    lw_result result = LW_OK;
    if (overrides->shading) result = lw_scene_set_shading(scene, overrides->shading, err);
    if (result == LW_OK && overrides->tone_map)
        result = lw_scene_set_tone_map(scene, overrides->tone_map, err);
    if (result == LW_OK && overrides->replaces_effects)
        result = replace_effects(scene, overrides, err);
    if (result == LW_OK && overrides->manual_exposure) {
        const lw_exposure_desc exposure = {
            .struct_size = sizeof exposure, .manual = true, .ev100 = overrides->ev100};
        result = lw_scene_set_exposure(scene, &exposure, err);
    }
    for (uint32_t i = 0; result == LW_OK && i < overrides->param_count; i++)
        result = override_param(context, scene, &overrides->params[i], err);
    return result;
}

lw_result open_scene(lw_context *context, const char *path, const scene_overrides *overrides,
                     lw_scene **out, lw_error *err) {
    lw_result result = lw_scene_load_with_base(context, path, &demo_base, out, err);
    if (result == LW_OK) result = apply_overrides(context, *out, overrides, err);
    if (result == LW_OK) result = start_animation(*out, overrides, err);
    if (result == LW_OK) result = lw_scene_set_time(*out, overrides->time, err);
    if (result != LW_OK) {
        lw_scene_destroy(*out);
        *out = NULL;
    }
    return result;
}
