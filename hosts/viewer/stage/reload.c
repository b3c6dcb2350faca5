/* Follows changes to the plugins and to the scene's files. */
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "viewer/stage/stage.h"

static uint64_t add_file(uint64_t stamp, const char *path) {
    struct stat status = {0};
    if (stat(path, &status) != 0) return stamp;
    const int64_t facts[] = {status.st_size, status.st_ctim.tv_sec, status.st_ctim.tv_nsec};
    for (uint32_t k = 0; k < LW_COUNT(facts); k++)
        stamp = (stamp ^ (uint64_t)facts[k]) * 0x100000001b3U;
    return stamp;
}

uint64_t file_stamp(const char *path) {
    return add_file(0, path);
}

uint64_t stage_files_stamp(const viewer_stage *stage) {
    uint64_t stamp = file_stamp(stage->path); /* A first save makes a file that was never read. */
    for (uint32_t i = 0; i < stage->overrides->param_count; i++)
        stamp = add_file(stamp, stage->overrides->params[i].value); /* It may name a texture. */
    const char *path = NULL;
    for (uint32_t i = 0; (path = lw_scene_file_at(stage->scene, i)); i++)
        stamp = add_file(stamp, path);
    return stamp;
}

static const char *material_name(const lw_scene *scene, lw_material material) {
    const char *name = setting_read(scene, SETTING_MATERIAL, material.id).material.name;
    return name ? name : "";
}

static lw_material material_named(const lw_scene *scene, const char *name) {
    for (lw_material each = {0}; *name && (each = lw_material_next(scene, each)).id;)
        if (strcmp(material_name(scene, each), name) == 0) return each;
    return (lw_material){0};
}

void stage_reload(viewer_stage *stage) {
    char path[sizeof stage->path];
    memcpy(path, stage->path, sizeof path);
    const lw_camera_desc camera = stage_camera(stage);
    bool moved = false;
    for (uint32_t i = 0; i < 3; i++) {
        moved |= camera.position[i] != stage->home_camera.position[i] ||
                 camera.target[i] != stage->home_camera.target[i];
    }
    const float brightness = stage_brightness(stage);
    const double time = lw_scene_time(stage->scene);
    const bool paused = stage->paused;
    char selected[2 * ID_CAPACITY];
    snprintf(selected, sizeof selected, "%s",
             material_name(stage->scene, stage->selected.material));
    lw_error err;
    stage_clear_message(stage);
    if (stage_open(stage, path, &err) != LW_OK) {
        stage_tell(stage, true, "%s", err.message);
        return;
    }
    if (moved) stage_set_camera(stage, &camera);
    stage_set_brightness(stage, brightness);
    lw_scene_set_time(stage->scene, time, NULL);
    stage->paused = paused;
    stage->selected.material = material_named(stage->scene, selected);
}

static void follow_plugins(viewer_stage *stage, lw_renderer *renderer) {
    uint32_t reloaded = 0;
    lw_error err;
    const lw_result result = lw_plugins_reload(stage->context, renderer, &reloaded, &err);
    if (reloaded) {
        stage_clear_message(stage);
        if (stage->frame.shading && !stage_shading(stage)) stage->frame.shading = NULL;
        stage_drop_missing_term(stage);
        stage->reloaded = true;
        stage->dirty = true;
    }
    if (result != LW_OK) stage_tell(stage, true, "%s", err.message);
}

void stage_follow_files(viewer_stage *stage, lw_renderer *renderer) {
    follow_plugins(stage, renderer);
    /* A file that is still changing is still being written. */
    const uint64_t stamp = stage_files_stamp(stage);
    const bool settled = stamp == stage->files_seen;
    stage->files_seen = stamp;
    if (!settled || stamp == stage->files_loaded || stage->question) return;
    stage->files_loaded = stamp;
    stage_request(stage, WISH_RELOAD);
}
