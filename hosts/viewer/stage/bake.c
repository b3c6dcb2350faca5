/* Baking the stage's scene in the background. */
#include <stdio.h>
#include <string.h>

#include "viewer/stage/stage.h"

static bool has_bake(const viewer_stage *stage) {
    lw_bake_info info = {.struct_size = sizeof info};
    return lw_scene_get_bake_info(stage->scene, &info, NULL) == LW_OK;
}

bool stage_cancel_bake(viewer_stage *stage) {
    if (!stage->baking.job || bake_job_poll(stage->baking.job).cancelled) return false;
    bake_job_cancel(stage->baking.job);
    return true;
}

void stage_toggle_bake(viewer_stage *stage) {
    stage_baking *baking = &stage->baking;
    if (baking->job) {
        bake_job_cancel(baking->job);
        return;
    }
    /* Previews replace the earlier bake, so a cancelled run has to read it back from its file. */
    baking->previews = baking->loaded[0] || !has_bake(stage);
    lw_error err;
    if (bake_job_start(stage->scene, baking->previews, &baking->job, &err) != LW_OK)
        stage_tell(stage, true, "%s", err.message);
}

static void restore_earlier_bake(viewer_stage *stage) {
    stage_baking *baking = &stage->baking;
    if (!baking->previews) return;
    if (baking->loaded[0] && lw_scene_load_bake(stage->scene, baking->loaded, NULL) == LW_OK)
        return;
    baking->loaded[0] = 0;
    lw_scene_clear_bake(stage->scene);
}

static void save_bake(viewer_stage *stage) {
    stage_baking *baking = &stage->baking;
    const bool is_demo = !stage->path[0];
    lw_error err;
    bake_home(is_demo ? NULL : stage->path, baking->loaded);
    const bool saved = lw_scene_save_bake(stage->scene, baking->loaded, &err) == LW_OK;
    if (is_demo)
        stage_clear_message(stage);
    else if (saved)
        stage_tell(stage, false, "baked, and saved as %s", baking->loaded);
    else
        stage_tell(stage, true, "baked, but not saved: %s", err.message);
    if (!saved) baking->loaded[0] = 0;
}

static void show_progress(viewer_stage *stage, const bake_job_state *state) {
    snprintf(stage->baking.line, sizeof stage->baking.line,
             state->cancelled ? "cancelling: %s" : "baking: %s (Esc cancels)", state->words);
    stage->baking.done = state->done;
}

static void apply_newest(viewer_stage *stage, bake_job_state *state) {
    if (!state->cancelled && state->result == LW_OK)
        state->result = bake_job_apply(stage->baking.job, stage->scene, &state->err);
}

static void conclude(void *user, bake_job_state state) {
    viewer_stage *stage = user;
    apply_newest(stage, &state);
    stage->baking.line[0] = 0;
    stage->dirty = true;
    if (state.cancelled || state.result != LW_OK) restore_earlier_bake(stage);
    if (state.cancelled)
        stage_tell(stage, false, "the bake was cancelled");
    else if (state.result != LW_OK)
        stage_tell(stage, true, "%s", state.err.message);
    else
        save_bake(stage);
}

static void drop_job(viewer_stage *stage) {
    bake_job_destroy(stage->baking.job);
    stage->baking.job = NULL;
}

void stage_follow_bake(viewer_stage *stage) {
    stage_baking *baking = &stage->baking;
    /* The first picture comes first. */
    if (baking->wanted && !baking->job && !stage->fresh) stage_toggle_bake(stage);
    if (baking->job || !stage->fresh) baking->wanted = false;
    if (!baking->job) return;
    bake_job_state state = bake_job_poll(baking->job);
    if (!state.ended) apply_newest(stage, &state);
    if (!state.ended && state.result == LW_OK) {
        show_progress(stage, &state);
        return;
    }
    conclude(stage, state);
    drop_job(stage);
}

void stage_lend_to_bake(viewer_stage *stage) {
    if (stage->baking.job) bake_job_watch(stage->baking.job, conclude, stage);
}

void stage_take_back(viewer_stage *stage) {
    if (stage->baking.job && bake_job_unwatch(stage->baking.job)) drop_job(stage);
}

void stage_cycle_bake_view(viewer_stage *stage) {
    const char *term = stage->frame.term ? stage->frame.term : "";
    if (strcmp(term, "volume") == 0)
        stage->frame.term = NULL;
    else
        stage->frame.term = strcmp(term, "luxels") == 0 ? "volume" : "luxels";
    if (stage->frame.term && !stage->baking.job && !has_bake(stage))
        stage_tell(stage, false, "there is no bake yet: B makes one");
    stage->dirty = true;
}
