#include "viewer/stage/setting.h"

#include <stdio.h>
#include <string.h>

void setting_set_text(setting *change, const char *text) {
    snprintf(change->text, sizeof change->text, "%s", text ? text : "");
}

static const char *text_of(const setting *change) {
    return change->text[0] ? change->text : NULL;
}

bool setting_same_place(const setting *a, const setting *b) {
    return a->kind == b->kind && a->id == b->id && strcmp(a->look, b->look) == 0 &&
           strcmp(a->param, b->param) == 0;
}

static void take_text(setting *into, const char **text) {
    setting_set_text(into, *text);
    *text = NULL;
}

static void read_look(const lw_scene *scene, lw_look_kind kind, setting *into) {
    const lw_look *look = lw_scene_look(scene, kind);
    setting_set_text(into, look ? look->id : NULL);
}

static void read_effects(const lw_scene *scene, effect_chain *into) {
    const char *id = NULL;
    for (into->count = 0; (id = lw_scene_effect_at(scene, into->count)); into->count++)
        snprintf(into->ids[into->count], ID_CAPACITY, "%s", id);
}

setting setting_read(const lw_scene *scene, setting_kind kind, uint64_t id) {
    setting now;
    memset(&now, 0, sizeof now);
    now.kind = kind;
    now.id = id;
    switch (kind) {
    case SETTING_PARAM: break;
    case SETTING_SHADING: read_look(scene, LW_LOOK_SHADING, &now); break;
    case SETTING_TONE_MAP: read_look(scene, LW_LOOK_TONE_MAP, &now); break;
    case SETTING_EFFECTS: read_effects(scene, &now.effects); break;
    case SETTING_EXPOSURE:
        now.exposure.struct_size = sizeof now.exposure;
        lw_scene_get_exposure(scene, &now.exposure, NULL);
        break;
    case SETTING_ENVIRONMENT:
        now.environment.struct_size = sizeof now.environment;
        lw_scene_get_environment(scene, &now.environment, NULL);
        break;
    case SETTING_BAKE:
        now.bake.struct_size = sizeof now.bake;
        lw_scene_get_bake_settings(scene, &now.bake, NULL);
        break;
    case SETTING_MATERIAL:
        now.material.struct_size = sizeof now.material;
        lw_material_get(scene, (lw_material){id}, &now.material, NULL);
        take_text(&now, &now.material.shading);
        break;
    case SETTING_OBJECT:
        now.object.struct_size = sizeof now.object;
        lw_object_get(scene, (lw_object){id}, &now.object, NULL);
        take_text(&now, &now.object.shading);
        break;
    case SETTING_PLAYBACK:
        now.playback.struct_size = sizeof now.playback;
        lw_object_get_playback(scene, (lw_object){id}, &now.playback, NULL);
        break;
    case SETTING_LIGHT:
        now.light.struct_size = sizeof now.light;
        now.absent = lw_light_get(scene, (lw_light){id}, &now.light, NULL) != LW_OK;
        take_text(&now, &now.light.name);
        break;
    }
    return now;
}

setting setting_read_param(const lw_scene *scene, lw_material material, const char *look,
                           const char *param) {
    setting now = setting_read(scene, SETTING_PARAM, material.id);
    snprintf(now.look, sizeof now.look, "%s", look);
    snprintf(now.param, sizeof now.param, "%s", param);
    lw_param_get(scene, material, look, param, &now.value, NULL, NULL);
    take_text(&now, &now.value.text);
    now.absent = !lw_param_is_set(scene, material, look, param);
    return now;
}

setting setting_read_again(const lw_scene *scene, const setting *other) {
    return other->kind == SETTING_PARAM
               ? setting_read_param(scene, (lw_material){other->id}, other->look, other->param)
               : setting_read(scene, other->kind, other->id);
}

static lw_result write_param(lw_scene *scene, const setting *change, lw_error *err) {
    const lw_value value = change->text[0] ? (lw_value){.text = change->text} : change->value;
    return lw_param_set(scene, (lw_material){change->id}, change->look, change->param,
                        change->absent ? NULL : &value, err);
}

static lw_result write_effects(lw_scene *scene, const effect_chain *chain, lw_error *err) {
    const char *ids[LW_MAX_EFFECTS];
    for (uint32_t i = 0; i < LW_MAX_EFFECTS; i++) ids[i] = chain->ids[i];
    return lw_scene_set_effects(scene, ids, chain->count, err);
}

/* The name is the scene's own string, which the last edit may have moved. */
static lw_result write_material(lw_scene *scene, const setting *change, lw_error *err) {
    lw_material_desc desc = change->material;
    desc.name = setting_read_again(scene, change).material.name;
    desc.shading = text_of(change);
    return lw_material_set(scene, (lw_material){change->id}, &desc, err);
}

static lw_result write_object(lw_scene *scene, const setting *change, lw_error *err) {
    const setting now = setting_read_again(scene, change);
    lw_object_desc desc = change->object;
    desc.name = now.object.name;
    desc.probe = now.object.probe;
    desc.shading = text_of(change);
    return lw_object_set(scene, (lw_object){change->id}, &desc, err);
}

static lw_result write_playback(lw_scene *scene, const setting *change, lw_error *err) {
    const lw_object object = {change->id};
    if (change->playback.index < 0) return lw_object_stop(scene, object, 0, err);
    const lw_playback now = setting_read_again(scene, change).playback;
    lw_play_desc desc = lw_play_defaults();
    desc.index = (uint32_t)change->playback.index;
    desc.speed = change->playback.speed;
    desc.loop = change->playback.loop;
    if (now.index == change->playback.index) desc.start = now.position;
    return lw_object_play(scene, object, &desc, err);
}

static lw_result write_light(lw_scene *scene, setting *change, lw_error *err) {
    lw_light light = {change->id};
    if (change->absent) return lw_light_destroy(scene, light, err);
    lw_light_desc desc = change->light;
    desc.name = text_of(change);
    if (!setting_read_again(scene, change).absent) return lw_light_set(scene, light, &desc, err);
    const lw_result result = lw_light_create(scene, &desc, &light, err);
    if (result == LW_OK) change->id = light.id;
    return result;
}

lw_result setting_write(lw_scene *scene, setting *change, lw_error *err) {
    switch (change->kind) {
    case SETTING_PARAM: return write_param(scene, change, err);
    case SETTING_SHADING: return lw_scene_set_shading(scene, text_of(change), err);
    case SETTING_TONE_MAP: return lw_scene_set_tone_map(scene, text_of(change), err);
    case SETTING_EFFECTS: return write_effects(scene, &change->effects, err);
    case SETTING_EXPOSURE: return lw_scene_set_exposure(scene, &change->exposure, err);
    case SETTING_ENVIRONMENT: return lw_scene_set_environment(scene, &change->environment, err);
    case SETTING_BAKE: return lw_scene_set_bake_settings(scene, &change->bake, err);
    case SETTING_MATERIAL: return write_material(scene, change, err);
    case SETTING_OBJECT: return write_object(scene, change, err);
    case SETTING_PLAYBACK: return write_playback(scene, change, err);
    case SETTING_LIGHT: break;
    }
    return write_light(scene, change, err);
}
