/* The user's edits to the scene, and what they apply to. */
#include "viewer/stage/stage.h"

bool stage_edit(stage *shown, setting *change) {
    lw_error err;
    setting before = setting_read_again(shown->scene, change);
    if (history_reserve(&shown->edits, &err) != LW_OK ||
        setting_write(shown->scene, change, &err) != LW_OK) {
        stage_tell(shown, true, "%s", err.message);
        return false;
    }
    before.id = change->id;
    history_record(&shown->edits, &before, change);
    if (change->kind == SETTING_EXPOSURE) shown->home_compensation = change->exposure.compensation;
    stage_clear_message(shown);
    return true;
}

void stage_edit_from_text(stage *shown, const setting *param, const char *text) {
    lw_error err;
    const setting before = setting_read_again(shown->scene, param);
    if (history_reserve(&shown->edits, &err) != LW_OK ||
        lw_param_parse(shown->scene, (lw_material){param->id}, param->look, param->param, text,
                       &err) != LW_OK) {
        stage_tell(shown, true, "%s", err.message);
        return;
    }
    const setting after = setting_read_again(shown->scene, param);
    history_record(&shown->edits, &before, &after);
    stage_clear_message(shown);
}

void stage_travel(stage *shown, int direction) {
    lw_error err;
    const float brightness = stage_brightness(shown);
    stage_clear_message(shown);
    if (history_travel(&shown->edits, shown->scene, direction, &err) != LW_OK)
        stage_tell(shown, true, "%s", err.message);
    /* An exposure that has come back is the scene's own. */
    if (stage_brightness(shown) != brightness) shown->home_compensation += stage_brightness(shown);
    stage_drop_missing_term(shown);
}

void stage_adopt_shading(stage *shown) {
    setting shading = setting_read(shown->scene, SETTING_SHADING, 0);
    const bool is_already = stage_model(shown) == lw_scene_look(shown->scene, LW_LOOK_SHADING);
    setting_set_text(&shading, shown->frame.shading);
    if (is_already || stage_edit(shown, &shading)) stage_pick_shading(shown, 0);
}

bool stage_select_at(stage *shown, float x, float y) {
    lw_ray ray;
    lw_hit hit = {.struct_size = sizeof hit};
    lw_error err;
    if (lw_scene_camera_ray(shown->scene, stage_aspect(shown), x, y, &ray, &err) != LW_OK ||
        lw_scene_pick(shown->scene, &ray, &hit, &err) != LW_OK)
        stage_tell(shown, true, "%s", err.message);
    shown->selected.object = hit.object;
    shown->selected.material = hit.material;
    return hit.object.id != 0;
}
