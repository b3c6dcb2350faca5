/* Baking the stage's scene in the background. */
#include <stdio.h>
#include <string.h>

#include "viewer/stage/stage.h"

static bool has_bake(const stage *shown) {
    lw_bake_info info = {.struct_size = sizeof info};
    return lw_scene_get_bake_info(shown->scene, &info, NULL) == LW_OK;
}

bool stage_cancel_bake(stage *shown) {
    if (!shown->baking.job || bake_job_poll(shown->baking.job).cancelled) return false;
    bake_job_cancel(shown->baking.job);
    return true;
}

void stage_toggle_bake(stage *shown) {
    stage_baking *baking = &shown->baking;
    if (baking->job) {
        bake_job_cancel(baking->job);
        return;
    }
    /* Previews replace the earlier bake, so a cancelled run has to read it back from its file. */
    baking->previews = baking->loaded[0] || !has_bake(shown);
    lw_error err;
    if (bake_job_start(shown->scene, baking->previews, &baking->job, &err) != LW_OK)
        stage_tell(shown, true, "%s", err.message);
}

static void restore_earlier_bake(stage *shown) {
    stage_baking *baking = &shown->baking;
    if (!baking->previews) return;
    if (baking->loaded[0] && lw_scene_load_bake(shown->scene, baking->loaded, NULL) == LW_OK)
        return;
    baking->loaded[0] = 0;
    lw_scene_clear_bake(shown->scene);
}

static void save_bake(stage *shown) {
    stage_baking *baking = &shown->baking;
    const bool is_demo = !shown->path[0];
    lw_error err;
    bake_home(is_demo ? NULL : shown->path, baking->loaded);
    const bool saved = lw_scene_save_bake(shown->scene, baking->loaded, &err) == LW_OK;
    if (is_demo)
        stage_clear_message(shown);
    else if (saved)
        stage_tell(shown, false, "baked, and saved as %s", baking->loaded);
    else
        stage_tell(shown, true, "baked, but not saved: %s", err.message);
    if (!saved) baking->loaded[0] = 0;
}

static void show_progress(stage *shown, const bake_job_state *state) {
    snprintf(shown->baking.line, sizeof shown->baking.line,
             state->cancelled ? "cancelling: %s" : "baking: %s (Esc cancels)", state->words);
    shown->baking.done = state->done;
}

static void apply_newest(stage *shown, bake_job_state *state) {
    if (!state->cancelled && state->result == LW_OK)
        state->result = bake_job_apply(shown->baking.job, shown->scene, &state->err);
}

static void conclude(void *user, bake_job_state state) {
    stage *shown = user;
    apply_newest(shown, &state);
    shown->baking.line[0] = 0;
    shown->dirty = true;
    if (state.cancelled || state.result != LW_OK) restore_earlier_bake(shown);
    if (state.cancelled)
        stage_tell(shown, false, "the bake was cancelled");
    else if (state.result != LW_OK)
        stage_tell(shown, true, "%s", state.err.message);
    else
        save_bake(shown);
}

static void drop_job(stage *shown) {
    bake_job_destroy(shown->baking.job);
    shown->baking.job = NULL;
}

void stage_follow_bake(stage *shown) {
    stage_baking *baking = &shown->baking;
    /* The first picture comes first. */
    if (baking->wanted && !baking->job && !shown->fresh) stage_toggle_bake(shown);
    if (baking->job || !shown->fresh) baking->wanted = false;
    if (!baking->job) return;
    bake_job_state state = bake_job_poll(baking->job);
    if (!state.ended) apply_newest(shown, &state);
    if (!state.ended && state.result == LW_OK) {
        show_progress(shown, &state);
        return;
    }
    conclude(shown, state);
    drop_job(shown);
}

void stage_lend_to_bake(stage *shown) {
    if (shown->baking.job) bake_job_watch(shown->baking.job, conclude, shown);
}

void stage_take_back(stage *shown) {
    if (shown->baking.job && bake_job_unwatch(shown->baking.job)) drop_job(shown);
}

void stage_cycle_bake_view(stage *shown) {
    const char *term = shown->frame.term ? shown->frame.term : "";
    if (strcmp(term, "volume") == 0)
        shown->frame.term = NULL;
    else
        shown->frame.term = strcmp(term, "luxels") == 0 ? "volume" : "luxels";
    if (shown->frame.term && !shown->baking.job && !has_bake(shown))
        stage_tell(shown, false, "there is no bake yet: B makes one");
    shown->dirty = true;
}
