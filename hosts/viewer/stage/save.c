/* Saving, and asking before anything would lose unsaved edits. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "viewer/stage/stage.h"

bool stage_file_has_changed(const viewer_stage *stage) {
    const uint64_t stamp = file_stamp(stage->path);
    return stage->is_scene_file && stamp && stamp != stage->path_stamp;
}

void stage_save_path(const viewer_stage *stage, char out[PATH_MAX]) {
    if (stage->is_scene_file && !stage_file_has_changed(stage)) {
        memcpy(out, stage->path, PATH_MAX);
        return;
    }
    const char *source = stage->path[0] ? stage->path : "demo";
    const char *dot = strrchr(source, '.');
    const size_t stem = dot && !strchr(dot, '/') ? (size_t)(dot - source) : strlen(source);
    const int length = (int)(stem < PATH_MAX - 32 ? stem : PATH_MAX - 32);
    snprintf(out, PATH_MAX, "%.*s.json", length, source);
    for (int number = 2; access(out, F_OK) == 0; number++)
        snprintf(out, PATH_MAX, "%.*s-%d.json", length, source, number);
}

static bool mixes_models(const lw_scene *scene) {
    for (lw_material each = {0}; (each = lw_material_next(scene, each)).id;)
        if (setting_read(scene, SETTING_MATERIAL, each.id).text[0]) return true;
    for (lw_object each = {0}; (each = lw_object_next(scene, each)).id;)
        if (setting_read(scene, SETTING_OBJECT, each.id).text[0]) return true;
    return false;
}

/* The bake is looked for under the scene's name, so a new name needs a copy. */
static void take_bake_along(viewer_stage *stage, const char *path) {
    char home[PATH_MAX];
    bake_home(path, home);
    if (!stage->baking.loaded[0] || stage->baking.job || access(home, F_OK) == 0) return;
    lw_error err;
    if (lw_scene_save_bake(stage->scene, home, &err) == LW_OK)
        memcpy(stage->baking.loaded, home, sizeof home);
    else
        stage_tell(stage, true, "saved, but without its bake: %s", err.message);
}

bool stage_save(viewer_stage *stage) {
    stage->wants_save = false;
    history_seal(&stage->history);
    if (stage->frame.shading && !mixes_models(stage->scene)) stage_adopt_shading(stage);
    char path[PATH_MAX];
    stage_save_path(stage, path);
    lw_error err;
    if (lw_scene_save(stage->scene, path, &err) != LW_OK) {
        stage_tell(stage, true, "not saved: %s", err.message);
        return false;
    }
    const bool is_new = strcmp(path, stage->path) != 0;
    if (is_new && stage->is_scene_file)
        stage_tell(stage, true, "%s has changed on disk and is left as it is; your edits are in %s",
                   stage->name, path);
    else
        stage_tell(stage, false, "Saved %s%s", path,
                   stage->frame.shading ? ", with its own mix of shading models" : "");
    stage->path_stamp = file_stamp(path);
    if (is_new) take_bake_along(stage, path);
    history_mark_saved(&stage->history);
    stage->is_scene_file = stage->holds_overrides = true;
    stage_settle_at(stage, path);
    return true;
}

void stage_request_save(viewer_stage *stage) {
    stage->wants_save = true;
    stage_tell(stage, false, "Saving...");
}

static void go_ahead(viewer_stage *stage, stage_wish wish) {
    if (wish == WISH_QUIT) stage->quits = true;
    if (wish == WISH_RELOAD) stage_reload(stage);
    if (wish != WISH_OPEN) return;
    lw_error err;
    stage_clear_message(stage);
    if (stage_open(stage, stage->next_path, &err) != LW_OK)
        stage_tell(stage, true, "%s", err.message);
    stage_drop_missing_term(stage);
}

void stage_request(viewer_stage *stage, stage_wish wish) {
    if (stage->wants_save && wish != WISH_RELOAD) stage_save(stage);
    if (history_is_unsaved(&stage->history))
        stage->question = wish;
    else
        go_ahead(stage, wish);
}

void stage_drop(viewer_stage *stage, const char *path) {
    snprintf(stage->next_path, sizeof stage->next_path, "%s", path);
    stage_request(stage, WISH_OPEN);
}

void stage_answer(viewer_stage *stage, stage_reply reply) {
    const stage_wish wish = stage->question;
    stage->question = WISH_NONE;
    if (reply == REPLY_DISCARD || (reply == REPLY_SAVE && stage_save(stage))) go_ahead(stage, wish);
}
