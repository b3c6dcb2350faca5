/* Saving, and asking before anything would lose unsaved edits. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "viewer/stage/stage.h"

bool stage_file_has_changed(const stage *shown) {
    const uint64_t stamp = file_stamp(shown->path);
    return shown->is_scene_file && stamp && stamp != shown->path_stamp;
}

void stage_save_path(const stage *shown, char out[PATH_MAX]) {
    if (shown->is_scene_file && !stage_file_has_changed(shown)) {
        memcpy(out, shown->path, PATH_MAX);
        return;
    }
    const char *source = shown->path[0] ? shown->path : "demo";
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
static void take_bake_along(stage *shown, const char *path) {
    char home[PATH_MAX];
    bake_home(path, home);
    if (!shown->baking.loaded[0] || shown->baking.job || access(home, F_OK) == 0) return;
    lw_error err;
    if (lw_scene_save_bake(shown->scene, home, &err) == LW_OK)
        memcpy(shown->baking.loaded, home, sizeof home);
    else
        stage_tell(shown, true, "saved, but without its bake: %s", err.message);
}

bool stage_save(stage *shown) {
    shown->wants_save = false;
    history_seal(&shown->edits);
    if (shown->frame.shading && !mixes_models(shown->scene)) stage_adopt_shading(shown);
    char path[PATH_MAX];
    stage_save_path(shown, path);
    lw_error err;
    if (lw_scene_save(shown->scene, path, &err) != LW_OK) {
        stage_tell(shown, true, "not saved: %s", err.message);
        return false;
    }
    const bool is_new = strcmp(path, shown->path) != 0;
    if (is_new && shown->is_scene_file)
        stage_tell(shown, true, "%s has changed on disk and is left as it is; your edits are in %s",
                   shown->name, path);
    else
        stage_tell(shown, false, "Saved %s%s", path,
                   shown->frame.shading ? ", with its own mix of shading models" : "");
    shown->path_stamp = file_stamp(path);
    if (is_new) take_bake_along(shown, path);
    history_mark_saved(&shown->edits);
    shown->is_scene_file = shown->holds_overrides = true;
    stage_settle_at(shown, path);
    return true;
}

void stage_request_save(stage *shown) {
    shown->wants_save = true;
    stage_tell(shown, false, "Saving...");
}

static void go_ahead(stage *shown, stage_wish wish) {
    if (wish == WISH_QUIT) shown->quits = true;
    if (wish == WISH_RELOAD) stage_reload(shown);
    if (wish != WISH_OPEN) return;
    lw_error err;
    stage_clear_message(shown);
    if (stage_open(shown, shown->next_path, &err) != LW_OK)
        stage_tell(shown, true, "%s", err.message);
    stage_drop_missing_term(shown);
}

void stage_request(stage *shown, stage_wish wish) {
    if (shown->wants_save && wish != WISH_RELOAD) stage_save(shown);
    if (history_is_unsaved(&shown->edits))
        shown->question = wish;
    else
        go_ahead(shown, wish);
}

void stage_drop(stage *shown, const char *path) {
    snprintf(shown->next_path, sizeof shown->next_path, "%s", path);
    stage_request(shown, WISH_OPEN);
}

void stage_answer(stage *shown, stage_reply reply) {
    const stage_wish wish = shown->question;
    shown->question = WISH_NONE;
    if (reply == REPLY_DISCARD || (reply == REPLY_SAVE && stage_save(shown))) go_ahead(shown, wish);
}
