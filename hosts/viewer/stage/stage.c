#include "viewer/stage/stage.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "common/looks.h"
#include "viewer/stage/camera.h"

void stage_tell(viewer_stage *stage, bool is_error, const char *format, ...) {
    char text[sizeof stage->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (strcmp(text, stage->message) == 0) return;
    if (is_error) fprintf(stderr, "lightwarp: %s\n", text);
    if (is_error && stage->journal) journal_add(stage->journal, text);
    memcpy(stage->message, text, sizeof text);
    stage->message_is_error = is_error;
    stage->message_number++;
}

void stage_clear_message(viewer_stage *stage) {
    stage_tell(stage, false, "%s", "");
}

float stage_aspect(const viewer_stage *stage) {
    return (float)stage->frame.width / (float)stage->frame.height;
}

static lw_exposure_desc exposure_of(const viewer_stage *stage) {
    lw_exposure_desc exposure = {.struct_size = sizeof exposure};
    lw_scene_get_exposure(stage->scene, &exposure, NULL);
    return exposure;
}

const lw_look *stage_shading(const viewer_stage *stage) {
    return stage->frame.shading ? lw_look_find(stage->context, stage->frame.shading)
                                : lw_scene_look(stage->scene, LW_LOOK_SHADING);
}

void stage_drop_missing_term(viewer_stage *stage) {
    const lw_look *shading = stage_shading(stage);
    if (stage->frame.term && (!shading || term_index(shading, stage->frame.term) < 0))
        stage->frame.term = NULL;
}

void stage_close(viewer_stage *stage) {
    bake_job_destroy(stage->baking.job);
    stage->baking = (stage_baking){0};
    history_clear(&stage->history);
    stage->selected = (stage_selection){0};
    lw_scene_destroy(stage->scene);
    stage->scene = NULL;
}

/* Whether the path is that of the scene that the command line opened, and that is still open. */
static bool is_open(const viewer_stage *stage, const char *path) {
    return !stage->replaced && path && strcmp(path, stage->path) == 0;
}

/* A file that --bake names is for the first scene alone. */
static const char *bake_choice(const viewer_stage *stage, const char *path) {
    const char *choice = stage->overrides->bake;
    return !stage->scene || is_open(stage, path) || (choice && strcmp(choice, "none") == 0) ? choice
                                                                                            : NULL;
}

void stage_settle_at(viewer_stage *stage, const char *path) {
    snprintf(stage->path, sizeof stage->path, "%s", path ? path : "");
    const char *slash = path ? strrchr(path, '/') : NULL;
    snprintf(stage->name, sizeof stage->name, "%s", slash ? slash + 1 : path ? path : "demo");
    stage->files_loaded = stage->files_seen = stage_files_stamp(stage);
    stage->home_camera = stage_camera(stage);
    stage->home_compensation = exposure_of(stage).compensation;
}

lw_result stage_open(viewer_stage *stage, const char *path, lw_error *err) {
    lw_scene *scene = NULL;
    bake_search found;
    const bool holds_overrides = stage->holds_overrides && path && strcmp(path, stage->path) == 0;
    scene_overrides overrides = holds_overrides ? (scene_overrides){0} : *stage->overrides;
    if (stage->scene && !is_open(stage, path))
        overrides.animation = NULL; /* It was for the first file. */
    const uint64_t path_stamp = path ? file_stamp(path) : 0;
    lw_result result = open_scene(stage->context, path, &overrides, &scene, err);
    if (result == LW_OK) result = find_bake(scene, path, bake_choice(stage, path), &found, err);
    if (result != LW_OK) {
        lw_scene_destroy(scene);
        return result;
    }
    stage->replaced = stage->scene && !is_open(stage, path);
    stage_close(stage);
    stage->scene = scene;
    stage->path_stamp = path_stamp;
    stage->holds_overrides = holds_overrides;
    stage->baking.wanted = found.demo_needs_bake;
    memcpy(stage->baking.loaded, found.loaded, sizeof found.loaded);
    if (found.warning[0]) stage_tell(stage, true, "warning: %s", found.warning);
    stage->is_scene_file = lw_scene_path(scene) != NULL;
    stage_settle_at(stage, path);
    stage->paused = false;
    stage->fresh = stage->dirty = true;
    return LW_OK;
}

static const char *keep(char copy[ID_CAPACITY], const char *name) {
    if (name) snprintf(copy, ID_CAPACITY, "%s", name);
    return name ? copy : NULL;
}

void stage_show_shading(viewer_stage *stage, const char *id) {
    stage->frame.shading = keep(stage->shading, id);
    stage_drop_missing_term(stage);
    stage->dirty = true;
}

void stage_show_term(viewer_stage *stage, const char *term) {
    stage->frame.term = keep(stage->term, term);
    stage->dirty = true;
}

void stage_pick_shading(viewer_stage *stage, uint32_t number) {
    const lw_look *shading =
        number ? lw_look_at(stage->context, LW_LOOK_SHADING, number - 1) : NULL;
    if (shading || !number) stage_show_shading(stage, shading ? shading->id : NULL);
}

void stage_cycle_shading(viewer_stage *stage, int step) {
    const int count = (int)shading_count(stage->context);
    const lw_look *current = stage_shading(stage);
    for (int i = 0; i < count; i++)
        if (lw_look_at(stage->context, LW_LOOK_SHADING, (uint32_t)i) == current)
            stage_pick_shading(stage, (uint32_t)((i + step + count) % count) + 1);
}

void stage_cycle_term(viewer_stage *stage, int step) {
    const lw_look *shading = stage_shading(stage);
    if (!shading) return;
    int count = 0;
    while (term_at(shading, (uint32_t)count)) count++;
    /* The place after the last term is the whole picture. */
    const int current = stage->frame.term ? term_index(shading, stage->frame.term) : count;
    stage_show_term(stage,
                    term_at(shading, (uint32_t)((current + step + count + 1) % (count + 1))));
}

void stage_toggle_effects(viewer_stage *stage) {
    if (!stage->frame.no_effects && !lw_scene_effect_at(stage->scene, 0)) {
        stage_tell(stage, false, "This scene has no post effects");
        return;
    }
    stage->frame.no_effects = !stage->frame.no_effects;
    stage->dirty = true;
}

void stage_split(viewer_stage *stage, stage_split_kind kind, const char *rival) {
    if (stage->split == SPLIT_NONE) stage->split_at = 0.5f;
    stage->split = kind;
    keep(stage->rival, rival);
    if (kind == SPLIT_REFERENCE) stage->paused = true;
    stage->dirty = true;
}

void stage_toggle_split(viewer_stage *stage, stage_split_kind kind) {
    const lw_look *shading = stage_shading(stage);
    stage_split(stage, stage->split == kind ? SPLIT_NONE : kind, shading ? shading->id : NULL);
    if (stage->split == SPLIT_SHADING) stage_tell(stage, false, "Tab changes the left side");
}

const lw_look *stage_rival(const viewer_stage *stage) {
    return stage->split == SPLIT_SHADING ? lw_look_find(stage->context, stage->rival) : NULL;
}

/* After an edit that the reference needs no new snapshot for. */
static void keep_snapshot(viewer_stage *stage, uint64_t revision_before) {
    if (stage->traced_revision == revision_before)
        stage->traced_revision = lw_scene_revision(stage->scene);
}

float stage_brightness(const viewer_stage *stage) {
    return exposure_of(stage).compensation - stage->home_compensation;
}

void stage_set_brightness(viewer_stage *stage, float stops) {
    lw_error err;
    lw_exposure_desc exposure = exposure_of(stage);
    exposure.compensation = stage->home_compensation + fminf(fmaxf(stops, -16), 16);
    const uint64_t before = lw_scene_revision(stage->scene);
    if (lw_scene_set_exposure(stage->scene, &exposure, &err) != LW_OK)
        stage_tell(stage, true, "%s", err.message);
    keep_snapshot(stage, before);
}

lw_camera_desc stage_camera(const viewer_stage *stage) {
    lw_camera_desc camera = {.struct_size = sizeof camera};
    lw_scene_get_camera(stage->scene, stage_aspect(stage), &camera, NULL);
    return camera;
}

void stage_set_camera(viewer_stage *stage, const lw_camera_desc *camera) {
    lw_error err;
    const uint64_t before = lw_scene_revision(stage->scene);
    if (lw_scene_set_camera(stage->scene, camera, &err) != LW_OK)
        stage_tell(stage, true, "%s", err.message);
    keep_snapshot(stage, before);
}

void stage_frame_scene(viewer_stage *stage) {
    float min[3];
    float max[3];
    if (!lw_scene_bounds(stage->scene, min, max)) return;
    lw_camera_desc camera = stage_camera(stage);
    camera_frame(&camera, min, max, stage_aspect(stage));
    stage_set_camera(stage, &camera);
}

float stage_fly_speed(const viewer_stage *stage) {
    float min[3];
    float max[3];
    lw_scene_bounds(stage->scene, min, max);
    const float span = hypotf(hypotf(max[0] - min[0], max[1] - min[1]), max[2] - min[2]);
    const lw_camera_desc camera = stage_camera(stage);
    return fmaxf(0.6f * camera_distance(&camera), 0.005f * span);
}
