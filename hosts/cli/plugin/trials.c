#define _XOPEN_SOURCE 700
#include "cli/plugin/trials.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/plugin/trial_scene.h"
#include "cli/runtime/process.h"
#include "cli/runtime/session.h"
#include "cli/shots/sheet.h"
#include "common/failure.h"

enum {
    LOAD_SECONDS = 10,
    STEP_SECONDS = 60,
    SMALL = 32,
    TILE = 240,
    TIMED_FRAMES = 3,
    MOST_TILES = 64
};
static const char YARDSTICK[] = "frostbite";

typedef struct trial {
    cli_session session;
    const lw_look *look;
    bool wants_sheet;
    sheet_tile tiles[MOST_TILES];
    uint32_t tile_count;
} trial;

static void begin_step(const char *what) {
    printf("  %-26s", what);
    alarm(STEP_SECONDS);
}

static lw_result end_step(lw_result result) {
    puts(result == LW_OK ? "ok" : "FAILED");
    return result;
}

static lw_result capture(const trial *t, uint32_t size, const char *term, lw_pixel_format format,
                         lw_image *out, lw_error *err) {
    const lw_frame_desc frame = {sizeof frame, size, size, .term = term};
    return lw_renderer_capture(t->session.renderer, t->session.scene, &frame, format, out, err);
}

static lw_result draw(const trial *t, uint32_t size, const char *term, lw_error *err) {
    lw_image picture;
    const lw_result result = capture(t, size, term, LW_PIXEL_RGBA8, &picture, err);
    lw_image_free(&picture);
    return result;
}

/* The mean green, over the bottom rows alone if `floor_only`. The `non_finite` term is grey where
 * all is well, so one picture shows both the light and any NaN. */
static lw_result measure(const trial *t, const char *term, bool floor_only, double *mean,
                         lw_error *err) {
    lw_image picture;
    const lw_result result = capture(t, SMALL, term, LW_PIXEL_RGBA32F, &picture, err);
    if (result != LW_OK) return result;
    const float *pixel = picture.pixels;
    uint32_t marked = 0;
    *mean = 0;
    for (uint32_t i = 0; i < SMALL * SMALL; i++, pixel += 4) {
        marked += term && pixel[0] != pixel[1];
        if (!floor_only || i >= SMALL * (SMALL - 4)) *mean += (double)pixel[1] / (SMALL * SMALL);
    }
    lw_image_free(&picture);
    return marked ? FAILURE(err, LW_ERR_PLUGIN,
                            "%s gives NaN or infinity at %u pixels; --term non_finite shows where",
                            t->look->id, marked)
                  : LW_OK;
}

static lw_result add_tile(trial *t, const char *title, lw_error *err) {
    if (!t->wants_sheet || t->tile_count == MOST_TILES) return LW_OK;
    sheet_tile *tile = &t->tiles[t->tile_count++];
    *tile = (sheet_tile){.title = title, .note = t->look->id};
    return capture(t, TILE, NULL, LW_PIXEL_RGBA8, &tile->picture, err);
}

static lw_result try_light(trial *t, uint32_t kind, lw_error *err) {
    const bool baked = kind == TRIAL_BAKED;
    double dark = 0;
    double lit = 0;
    begin_step(TRIAL_NAMES[kind]);
    lw_result result = trial_scene_light(t->session.scene, TRIAL_DARK, true, err);
    if (result == LW_OK) result = measure(t, "non_finite", baked, &dark, err);
    if (result == LW_OK) result = trial_scene_light(t->session.scene, kind, true, err);
    if (result == LW_OK) result = measure(t, "non_finite", baked, &lit, err);
    if (result == LW_OK && fabs(lit - dark) <= 0.01 * dark + 1e-3) {
        result = FAILURE(err, LW_ERR_PLUGIN,
                         "%s looks the same with and without %s light; see its %s stage",
                         t->look->id, TRIAL_NAMES[kind], kind < TRIAL_LAMPS ? "light" : "indirect");
    }
    if (result == LW_OK && t->wants_sheet)
        result = trial_scene_light(t->session.scene, kind, false, err);
    return end_step(result == LW_OK ? add_tile(t, TRIAL_NAMES[kind], err) : result);
}

static uint32_t count_settings(const lw_param *param) {
    uint32_t count = param->type == LW_PARAM_BOOL ? 2 : 0;
    while (param->type == LW_PARAM_ENUM && param->choices[count]) count++;
    return count;
}

static lw_result try_switch(const trial *t, const lw_param *param, lw_error *err) {
    lw_result result = LW_OK;
    double unused = 0;
    for (uint32_t i = 0; result == LW_OK && i < count_settings(param); i++) {
        if ((float)i == param->value[0]) continue;
        alarm(STEP_SECONDS);
        result = lw_param_set(t->session.scene, (lw_material){0}, t->look->id, param->name,
                              &(lw_value){1, {(float)i}}, err);
        if (result != LW_OK) break;
        result = t->look->kind == LW_LOOK_SHADING ? measure(t, "non_finite", false, &unused, err)
                                                  : draw(t, SMALL, NULL, err);
    }
    lw_param_set(t->session.scene, (lw_material){0}, t->look->id, param->name, NULL, NULL);
    return result;
}

static lw_result try_switches_and_terms(const trial *t, lw_error *err) {
    begin_step("every switch and term");
    lw_result result = LW_OK;
    for (uint32_t i = 0; result == LW_OK && i < t->look->param_count; i++)
        result = try_switch(t, t->look->params[i], err);
    for (uint32_t i = 0; result == LW_OK && i < t->look->term_count; i++) {
        alarm(STEP_SECONDS);
        result = draw(t, SMALL, t->look->terms[i], err);
    }
    return end_step(result);
}

/* The light that leaves the scene under the sun, and the least time of a few frames. */
static lw_result weigh(const trial *t, double *energy, double *milliseconds, lw_error *err) {
    lw_result result = measure(t, NULL, false, energy, err);
    *milliseconds = INFINITY;
    for (uint32_t i = 0; result == LW_OK && i <= TIMED_FRAMES; i++) {
        const double start = process_now_ms();
        result = draw(t, TILE, NULL, err);
        *milliseconds = fmin(*milliseconds, process_now_ms() - start);
    }
    return result;
}

static lw_result use_look(const trial *t, bool on, lw_error *err) {
    const char *id = t->look->id;
    if (t->look->kind == LW_LOOK_SHADING)
        return lw_scene_set_shading(t->session.scene, on ? id : YARDSTICK, err);
    if (t->look->kind == LW_LOOK_TONE_MAP)
        return lw_scene_set_tone_map(t->session.scene, on ? id : NULL, err);
    return lw_scene_set_effects(t->session.scene, &id, on, err);
}

static lw_result compare_with_yardstick(const trial *t, lw_error *err) {
    const bool shading = t->look->kind == LW_LOOK_SHADING;
    if (shading && !lw_look_find(t->session.context, YARDSTICK)) return LW_OK;
    double energy[2] = {0};
    double milliseconds[2] = {0};
    begin_step(shading ? "against frostbite" : "against a plain frame");
    lw_result result = LW_OK;
    for (uint32_t on = 0; result == LW_OK && on < 2; on++) {
        result = use_look(t, on, err);
        if (result == LW_OK) result = weigh(t, &energy[on], &milliseconds[on], err);
    }
    if (result != LW_OK) return end_step(result);
    if (shading) printf("energy x%.2f, ", energy[1] / energy[0]);
    printf("cost x%.2f\n", milliseconds[1] / milliseconds[0]);
    return LW_OK;
}

static lw_result try_look(trial *t, lw_error *err) {
    const lw_look *look = t->look;
    printf("%s: %u parameters\n", look->id, look->param_count);
    for (uint32_t i = 0; i < look->param_count; i++) {
        if (!*look->params[i]->help)
            warn("%s.%s has no help text", look->id, look->params[i]->name);
    }
    begin_step("compiling");
    lw_result result = end_step(lw_renderer_check_look(t->session.renderer, look->id, err));
    if (result == LW_OK) result = trial_scene_create(t->session.context, &t->session.scene, err);
    if (result == LW_OK) result = use_look(t, true, err);
    for (uint32_t kind = 0; result == LW_OK && look->kind == LW_LOOK_SHADING && kind < TRIAL_KINDS;
         kind++)
        result = try_light(t, kind, err);
    if (result == LW_OK) result = trial_scene_light(t->session.scene, LW_LIGHT_SUN, false, err);
    if (result == LW_OK) result = try_switches_and_terms(t, err);
    if (result == LW_OK) result = compare_with_yardstick(t, err);
    if (result == LW_OK && look->kind != LW_LOOK_SHADING) result = add_tile(t, look->title, err);
    lw_scene_destroy(t->session.scene);
    t->session.scene = NULL;
    return result;
}

static lw_result try_looks(trial *t, const char *path, const char *device, lw_error *err) {
    const lw_renderer_desc desc = {sizeof desc, 256, headless_proc};
    lw_result result = LW_OK;
    for (lw_look_kind kind = LW_LOOK_SHADING; kind <= LW_LOOK_EFFECT; kind++) {
        for (uint32_t i = 0; result == LW_OK && (t->look = lw_look_at(t->session.context, kind, i));
             i++) {
            if (strcmp(t->look->plugin_path, path) != 0) continue;
            alarm(STEP_SECONDS);
            if (!t->session.gl) result = open_device(device, &t->session.gl, err);
            if (result == LW_OK && !t->session.renderer)
                result = lw_renderer_create(t->session.context, &desc, &t->session.renderer, err);
            if (result == LW_OK) result = try_look(t, err);
        }
    }
    return result;
}

lw_result trials_run(const cli_options *options, lw_error *err) {
    trial t = {.wants_sheet = options->output};
    char *path = realpath(options->operand, NULL);
    if (!path) return FAILURE(err, LW_ERR_FILE, "%s: there is no such plugin", options->operand);
    char *name = strrchr(path, '/');
    if (strcmp(name, "/plugin.json") == 0) *name = '\0';
    begin_step("ABI, sizes and schema");
    alarm(LOAD_SECONDS);
    lw_result result = open_context(options, &t.session.context, err);
    if (result == LW_OK) result = lw_plugin_load(t.session.context, path, err);
    if (end_step(result) == LW_OK) result = try_looks(&t, path, options->device, err);
    if (result == LW_OK && t.tile_count)
        result = sheet_save(t.tiles, t.tile_count, options->output, err);
    for (uint32_t i = 0; i < t.tile_count; i++) lw_image_free(&t.tiles[i].picture);
    if (result == LW_OK) begin_step("unloading");
    lw_renderer_destroy(t.session.renderer);
    headless_close(t.session.gl);
    lw_context_destroy(t.session.context);
    free(path);
    return result == LW_OK ? end_step(result) : result;
}
