#include "viewer/stage/stage.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "common/looks.h"
#include "viewer/stage/camera.h"

void stage_tell(stage *shown, bool is_error, const char *format, ...) {
    char text[sizeof shown->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (strcmp(text, shown->message) == 0) return;
    if (is_error) fprintf(stderr, "lightwarp: %s\n", text);
    if (is_error && shown->problems) journal_add(shown->problems, text);
    memcpy(shown->message, text, sizeof text);
    shown->message_is_error = is_error;
    shown->message_number++;
}

void stage_clear_message(stage *shown) {
    stage_tell(shown, false, "%s", "");
}

float stage_aspect(const stage *shown) {
    return (float)shown->frame.width / (float)shown->frame.height;
}

static lw_exposure_desc exposure_of(const stage *shown) {
    lw_exposure_desc exposure = {.struct_size = sizeof exposure};
    lw_scene_get_exposure(shown->scene, &exposure, NULL);
    return exposure;
}

const lw_look *stage_model(const stage *shown) {
    return shown->frame.shading ? lw_look_find(shown->context, shown->frame.shading)
                                : lw_scene_look(shown->scene, LW_LOOK_SHADING);
}

void stage_drop_missing_term(stage *shown) {
    const lw_look *model = stage_model(shown);
    if (shown->frame.term && (!model || term_index(model, shown->frame.term) < 0))
        shown->frame.term = NULL;
}

void stage_close(stage *shown) {
    bake_job_destroy(shown->baking.job);
    shown->baking = (stage_baking){0};
    history_clear(&shown->edits);
    shown->selected = (stage_selection){0};
    lw_scene_destroy(shown->scene);
    shown->scene = NULL;
}

/* Whether the path is that of the scene that the command line opened, and that is still open. */
static bool is_open(const stage *shown, const char *path) {
    return !shown->replaced && path && strcmp(path, shown->path) == 0;
}

/* A file that --bake names is for the first scene alone. */
static const char *bake_choice(const stage *shown, const char *path) {
    const char *choice = shown->overrides->bake;
    return !shown->scene || is_open(shown, path) || (choice && strcmp(choice, "none") == 0) ? choice
                                                                                            : NULL;
}

void stage_settle_at(stage *shown, const char *path) {
    snprintf(shown->path, sizeof shown->path, "%s", path ? path : "");
    const char *slash = path ? strrchr(path, '/') : NULL;
    snprintf(shown->name, sizeof shown->name, "%s", slash ? slash + 1 : path ? path : "demo");
    shown->files_loaded = shown->files_seen = stage_files_stamp(shown);
    shown->home_camera = stage_camera(shown);
    shown->home_compensation = exposure_of(shown).compensation;
}

lw_result stage_open(stage *shown, const char *path, lw_error *err) {
    lw_scene *scene = NULL;
    bake_search found;
    const bool holds_overrides = shown->holds_overrides && path && strcmp(path, shown->path) == 0;
    scene_overrides overrides = holds_overrides ? (scene_overrides){0} : *shown->overrides;
    if (shown->scene && !is_open(shown, path))
        overrides.animation = NULL; /* It was for the first file. */
    const uint64_t path_stamp = path ? file_stamp(path) : 0;
    lw_result result = open_scene(shown->context, path, &overrides, &scene, err);
    if (result == LW_OK) result = find_bake(scene, path, bake_choice(shown, path), &found, err);
    if (result != LW_OK) {
        lw_scene_destroy(scene);
        return result;
    }
    shown->replaced = shown->scene && !is_open(shown, path);
    stage_close(shown);
    shown->scene = scene;
    shown->path_stamp = path_stamp;
    shown->holds_overrides = holds_overrides;
    shown->baking.wanted = found.demo_needs_bake;
    memcpy(shown->baking.loaded, found.loaded, sizeof found.loaded);
    if (found.warning[0]) stage_tell(shown, true, "warning: %s", found.warning);
    shown->is_scene_file = lw_scene_path(scene) != NULL;
    stage_settle_at(shown, path);
    shown->paused = false;
    shown->fresh = shown->dirty = true;
    return LW_OK;
}

static const char *keep(char copy[ID_CAPACITY], const char *name) {
    if (name) snprintf(copy, ID_CAPACITY, "%s", name);
    return name ? copy : NULL;
}

void stage_show_shading(stage *shown, const char *id) {
    shown->frame.shading = keep(shown->shading, id);
    stage_drop_missing_term(shown);
    shown->dirty = true;
}

void stage_show_term(stage *shown, const char *term) {
    shown->frame.term = keep(shown->term, term);
    shown->dirty = true;
}

void stage_pick_shading(stage *shown, uint32_t number) {
    const lw_look *model = number ? lw_look_at(shown->context, LW_LOOK_SHADING, number - 1) : NULL;
    if (model || !number) stage_show_shading(shown, model ? model->id : NULL);
}

void stage_cycle_shading(stage *shown, int step) {
    const int count = (int)shading_count(shown->context);
    const lw_look *current = stage_model(shown);
    for (int i = 0; i < count; i++)
        if (lw_look_at(shown->context, LW_LOOK_SHADING, (uint32_t)i) == current)
            stage_pick_shading(shown, (uint32_t)((i + step + count) % count) + 1);
}

void stage_cycle_term(stage *shown, int step) {
    const lw_look *model = stage_model(shown);
    if (!model) return;
    int count = 0;
    while (term_at(model, (uint32_t)count)) count++;
    /* The place after the last term is the whole picture. */
    const int current = shown->frame.term ? term_index(model, shown->frame.term) : count;
    stage_show_term(shown, term_at(model, (uint32_t)((current + step + count + 1) % (count + 1))));
}

void stage_toggle_effects(stage *shown) {
    if (!shown->frame.no_effects && !lw_scene_effect_at(shown->scene, 0)) {
        stage_tell(shown, false, "This scene has no post effects");
        return;
    }
    shown->frame.no_effects = !shown->frame.no_effects;
    shown->dirty = true;
}

void stage_split(stage *shown, stage_split_kind kind, const char *rival) {
    if (shown->split == SPLIT_NONE) shown->split_at = 0.5f;
    shown->split = kind;
    keep(shown->rival, rival);
    if (kind == SPLIT_REFERENCE) shown->paused = true;
    shown->dirty = true;
}

void stage_toggle_split(stage *shown, stage_split_kind kind) {
    const lw_look *model = stage_model(shown);
    stage_split(shown, shown->split == kind ? SPLIT_NONE : kind, model ? model->id : NULL);
    if (shown->split == SPLIT_MODEL) stage_tell(shown, false, "Tab changes the left side");
}

const lw_look *stage_rival(const stage *shown) {
    return shown->split == SPLIT_MODEL ? lw_look_find(shown->context, shown->rival) : NULL;
}

/* After an edit that the reference needs no new snapshot for. */
static void keep_snapshot(stage *shown, uint64_t revision_before) {
    if (shown->traced_revision == revision_before)
        shown->traced_revision = lw_scene_revision(shown->scene);
}

float stage_brightness(const stage *shown) {
    return exposure_of(shown).compensation - shown->home_compensation;
}

void stage_set_brightness(stage *shown, float stops) {
    lw_error err;
    lw_exposure_desc exposure = exposure_of(shown);
    exposure.compensation = shown->home_compensation + fminf(fmaxf(stops, -16), 16);
    const uint64_t before = lw_scene_revision(shown->scene);
    if (lw_scene_set_exposure(shown->scene, &exposure, &err) != LW_OK)
        stage_tell(shown, true, "%s", err.message);
    keep_snapshot(shown, before);
}

lw_camera_desc stage_camera(const stage *shown) {
    lw_camera_desc camera = {.struct_size = sizeof camera};
    lw_scene_get_camera(shown->scene, stage_aspect(shown), &camera, NULL);
    return camera;
}

void stage_set_camera(stage *shown, const lw_camera_desc *camera) {
    lw_error err;
    const uint64_t before = lw_scene_revision(shown->scene);
    if (lw_scene_set_camera(shown->scene, camera, &err) != LW_OK)
        stage_tell(shown, true, "%s", err.message);
    keep_snapshot(shown, before);
}

void stage_frame_scene(stage *shown) {
    float min[3];
    float max[3];
    if (!lw_scene_bounds(shown->scene, min, max)) return;
    lw_camera_desc camera = stage_camera(shown);
    camera_frame(&camera, min, max, stage_aspect(shown));
    stage_set_camera(shown, &camera);
}

float stage_fly_speed(const stage *shown) {
    float min[3];
    float max[3];
    lw_scene_bounds(shown->scene, min, max);
    const float span = hypotf(hypotf(max[0] - min[0], max[1] - min[1]), max[2] - min[2]);
    const lw_camera_desc camera = stage_camera(shown);
    return fmaxf(0.6f * camera_distance(&camera), 0.005f * span);
}
