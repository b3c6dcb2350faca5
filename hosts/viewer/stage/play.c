/* The viewer's clock, and its choice of animation. */
#include <stdio.h>

#include "viewer/stage/stage.h"

static const float FADE_SECONDS = 0.3f;

typedef struct actor {
    lw_object object;
    lw_model model;
    uint32_t animation_count;
    lw_playback state;
} actor;

uint32_t stage_animation_count(const lw_scene *scene, lw_object object) {
    lw_object_desc desc = {.struct_size = sizeof desc};
    lw_model_info info = {.struct_size = sizeof info};
    lw_object_get(scene, object, &desc, NULL);
    lw_model_get_info(scene, desc.model, &info, NULL);
    return desc.hidden || desc.mobility == LW_MOBILITY_STATIC ? 0 : info.animation_count;
}

/* Moves on to the next visible object that can play. Start from {0}. */
static bool next_actor(const lw_scene *scene, actor *at) {
    while ((at->object = lw_object_next(scene, at->object)).id) {
        at->animation_count = stage_animation_count(scene, at->object);
        if (!at->animation_count) continue;
        at->model = setting_read(scene, SETTING_OBJECT, at->object.id).object.model;
        at->state.struct_size = sizeof at->state;
        return lw_object_get_playback(scene, at->object, &at->state, NULL) == LW_OK;
    }
    return false;
}

void stage_advance(viewer_stage *stage, float seconds) {
    if (stage->paused || stage->fresh || !lw_scene_is_playing(stage->scene)) return;
    lw_error err;
    if (lw_scene_set_time(stage->scene, lw_scene_time(stage->scene) + seconds, &err) == LW_OK)
        return;
    stage->paused = true;
    stage_tell(stage, true, "%s", err.message);
}

void stage_toggle_pause(viewer_stage *stage) {
    stage->paused = !stage->paused && lw_scene_is_playing(stage->scene);
}

void stage_cycle_animation(viewer_stage *stage, int step) {
    actor at = {0};
    if (!next_actor(stage->scene, &at)) {
        stage_tell(stage, false, "Nothing here has an animation");
        return;
    }
    do {
        const int count = (int)at.animation_count;
        const int current = at.state.index < 0 && step < 0 ? 0 : at.state.index;
        lw_play_desc next = lw_play_defaults();
        next.index = (uint32_t)((current + step + count) % count);
        next.fade = FADE_SECONDS;
        if (at.state.index >= 0) next.loop = at.state.loop;
        lw_error err;
        if (lw_object_play(stage->scene, at.object, &next, &err) != LW_OK)
            stage_tell(stage, true, "%s", err.message);
    } while (next_actor(stage->scene, &at));
    stage->paused = false;
}

bool stage_animation_label(const viewer_stage *stage, char *out, size_t size) {
    for (actor at = {0}; next_actor(stage->scene, &at);) {
        if (at.state.index < 0) continue;
        lw_animation_info clip = {.struct_size = sizeof clip, .name = ""};
        lw_model_get_animation(stage->scene, at.model, (uint32_t)at.state.index, &clip, NULL);
        snprintf(out, size, "%s (%d of %u)%s", *clip.name ? clip.name : "Animation",
                 at.state.index + 1, at.animation_count, stage->paused ? ", paused" : "");
        return true;
    }
    return false;
}
