/* The user's edits to the scene, and what they apply to. */
#include "viewer/stage/stage.h"

bool stage_edit(viewer_stage *stage, setting *change) {
    lw_error err;
    setting before = setting_read_again(stage->scene, change);
    if (history_reserve(&stage->history, &err) != LW_OK ||
        setting_write(stage->scene, change, &err) != LW_OK) {
        stage_tell(stage, true, "%s", err.message);
        return false;
    }
    before.id = change->id;
    history_record(&stage->history, &before, change);
    if (change->kind == SETTING_EXPOSURE) stage->home_compensation = change->exposure.compensation;
    stage_clear_message(stage);
    return true;
}

void stage_edit_from_text(viewer_stage *stage, const setting *param, const char *text) {
    lw_error err;
    const setting before = setting_read_again(stage->scene, param);
    if (history_reserve(&stage->history, &err) != LW_OK ||
        lw_param_parse(stage->scene, (lw_material){param->id}, param->look, param->param, text,
                       &err) != LW_OK) {
        stage_tell(stage, true, "%s", err.message);
        return;
    }
    const setting after = setting_read_again(stage->scene, param);
    history_record(&stage->history, &before, &after);
    stage_clear_message(stage);
}

void stage_travel(viewer_stage *stage, int direction) {
    lw_error err;
    const float brightness = stage_brightness(stage);
    stage_clear_message(stage);
    if (history_travel(&stage->history, stage->scene, direction, &err) != LW_OK)
        stage_tell(stage, true, "%s", err.message);
    /* An exposure that has come back is the scene's own. */
    if (stage_brightness(stage) != brightness) stage->home_compensation += stage_brightness(stage);
    stage_drop_missing_term(stage);
}

void stage_adopt_shading(viewer_stage *stage) {
    setting choice = setting_read(stage->scene, SETTING_SHADING, 0);
    const bool is_already = stage_shading(stage) == lw_scene_look(stage->scene, LW_LOOK_SHADING);
    setting_set_text(&choice, stage->frame.shading);
    if (is_already || stage_edit(stage, &choice)) stage_pick_shading(stage, 0);
}

bool stage_select_at(viewer_stage *stage, float x, float y) {
    lw_ray ray;
    lw_hit hit = {.struct_size = sizeof hit};
    lw_error err;
    if (lw_scene_camera_ray(stage->scene, stage_aspect(stage), x, y, &ray, &err) != LW_OK ||
        lw_scene_pick(stage->scene, &ray, &hit, &err) != LW_OK)
        stage_tell(stage, true, "%s", err.message);
    stage->selected.object = hit.object;
    stage->selected.material = hit.material;
    return hit.object.id != 0;
}
