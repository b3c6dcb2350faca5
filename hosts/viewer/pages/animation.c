/* The clock, and what each object plays. */
#include "viewer/controls/rows.h"
#include "viewer/pages/pages.h"

static lw_animation_info clip_at(const lw_scene *scene, lw_model model, int32_t index) {
    lw_animation_info clip = {.struct_size = sizeof clip, .name = ""};
    if (index >= 0) lw_model_get_animation(scene, model, (uint32_t)index, &clip, NULL);
    return clip;
}

static caption caption_of_clip(const lw_scene *scene, lw_model model, int32_t index) {
    return caption_of_thing(index < 0 ? "None: at rest" : clip_at(scene, model, index).name,
                            "Animation", (uint32_t)index + 1);
}

static bool can_play(const lw_scene *scene, lw_object object) {
    return stage_animation_count(scene, object) > 0;
}

static bool clip_row(const lw_scene *scene, lw_object object, lw_model model,
                     lw_playback *playback) {
    const int32_t before = playback->index;
    ui_row("Animation", "N fades every object to its next one.");
    if (!ui_begin_list(caption_of_clip(scene, model, before).text)) return false;
    const int32_t count = (int32_t)stage_animation_count(scene, object);
    for (int32_t i = -1; i < count; i++)
        if (ui_option(caption_of_clip(scene, model, i).text, i == before)) playback->index = i;
    ui_end_list();
    if (before < 0) {
        playback->speed = 1;
        playback->loop = true;
    }
    return playback->index != before;
}

static void playback_rows(viewer_stage *stage, lw_object object) {
    const lw_model model = setting_read(stage->scene, SETTING_OBJECT, object.id).object.model;
    setting playing = setting_read(stage->scene, SETTING_PLAYBACK, object.id);
    lw_playback *playback = &playing.playback;
    bool changed = clip_row(stage->scene, object, model, playback);
    if (playback->index >= 0) {
        float position = (float)playback->position;
        const float duration = clip_at(stage->scene, model, playback->index).duration;
        if (row_number("Position", &position, (ui_range){0, 0.9999f * duration, .unit = "s"},
                       "Drag it to scrub, which pauses.")) {
            lw_object_seek(stage->scene, object, position, NULL);
            stage->paused = true;
        }
        changed |= row_number("Speed", &playback->speed, (ui_range){-2, 4, .unit = "×"},
                              "1 is as it was made; below 0 it runs backwards.");
        changed |= row_check("Loop", &playback->loop, "Else it holds its last pose.");
    }
    if (changed) stage_edit(stage, &playing);
}

void page_animation(page_state *state) {
    viewer_stage *stage = state->stage;
    const bool moves = lw_scene_is_playing(stage->scene);
    if (ui_button(stage->paused || !moves ? "Play" : "Pause", moves ? UI_NORMAL : UI_DISABLED, 0,
                  1))
        stage_toggle_pause(stage);
    ui_gap();
    float time = (float)lw_scene_time(stage->scene);
    if (row_number("Scene time", &time, (ui_range){0, FLT_MAX, .unit = "s"},
                   "The clock that animations and plugins follow. It is not saved.")) {
        lw_scene_set_time(stage->scene, time, NULL);
        stage->paused = moves;
    }
    lw_object actor = stage->selected.object;
    for (lw_object each = {0};
         !can_play(stage->scene, actor) && (each = lw_object_next(stage->scene, each)).id;)
        actor = each;
    if (!can_play(stage->scene, actor)) {
        ui_text(UI_DIM, "Nothing here has an animation.");
        return;
    }
    ui_heading("Playback");
    if (row_object(stage, can_play, &actor, NULL)) {
        stage->selected.object = actor;
        stage->selected.material = lw_object_material_at(stage->scene, actor, 0);
    }
    playback_rows(stage, actor);
}
