#include "viewer/viewer.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "common/failure.h"
#include "common/looks.h"
#include "viewer/hud.h"
#include "viewer/input.h"
#include "viewer/screenshot.h"
#include "viewer/split.h"
#include "viewer/window.h"

/* Each change of the progress redraws the scene, which takes time from the bake. */
static const double BAKE_CHECK_SECONDS = 0.4;
static const double FILE_CHECK_SECONDS = 0.1;

typedef struct viewer {
    stage shown;
    input controls;
    hud labels;
    split screen;
    GLFWwindow *window;
    GladGLContext gl;
    lw_renderer *renderer;
    char title[512];
    uint64_t drawn_revision;
    bool adapting;
} viewer;

/* False while the window cannot be seen. */
static bool follow_window_size(viewer *app) {
    int width = 0;
    int height = 0;
    glfwGetFramebufferSize(app->window, &width, &height);
    if (width <= 0 || height <= 0 || glfwGetWindowAttrib(app->window, GLFW_ICONIFIED)) return false;
    lw_frame_desc *frame = &app->shown.frame;
    if (frame->width != (uint32_t)width || frame->height != (uint32_t)height)
        app->shown.dirty = true;
    frame->width = (uint32_t)width;
    frame->height = (uint32_t)height;
    return true;
}

static void update_title(viewer *app) {
    const lw_look *model = stage_model(&app->shown);
    char title[sizeof app->title];
    snprintf(title, sizeof title, "%s - %s - Lightwarp", app->shown.name,
             model ? look_title(model) : "no shading");
    if (strcmp(title, app->title) == 0) return;
    memcpy(app->title, title, sizeof title);
    glfwSetWindowTitle(app->window, title);
}

/* A look that cannot be drawn shows its error, and the user can move on to the next. */
static void draw(viewer *app, float seconds) {
    stage *shown = &app->shown;
    lw_error err;
    lw_frame_stats stats = {.struct_size = sizeof stats};
    shown->frame.delta_time = shown->fresh ? 0 : seconds;
    if (lw_renderer_draw(app->renderer, shown->scene, &shown->frame, &err) == LW_OK) {
        lw_renderer_stats(app->renderer, &stats, NULL);
        shown->fresh = false;
    } else {
        app->gl.ClearBufferfv(GL_COLOR, 0, (const float[]){0.15f, 0.15f, 0.16f, 1});
        stage_tell(shown, true, "%s", err.message);
    }
    split_draw(&app->screen, shown, app->renderer, &app->labels.layer, stats.ev100);
    float scale = 1;
    glfwGetWindowContentScale(app->window, &scale, NULL);
    hud_draw(&app->labels, shown, app->controls.hide_keys, scale);
    glfwSwapBuffers(app->window);
    update_title(app);
    app->adapting = stats.adapting;
    app->drawn_revision = lw_scene_revision(shown->scene);
    shown->dirty = false;
}

static bool is_out_of_date(const viewer *app) {
    return app->shown.dirty || app->adapting ||
           app->drawn_revision != lw_scene_revision(app->shown.scene);
}

static void run_loop(viewer *app) {
    const float after_rest = 1.0f / 60;
    const float longest_step = 0.25f; /* A frame that compiled programs must not cause a leap. */
    float seconds = after_rest;
    double next_bake_check = 0;
    double next_file_check = 0;
    while (!glfwWindowShouldClose(app->window)) {
        const double start = glfwGetTime();
        input_fly(&app->controls, app->window, seconds);
        if (app->controls.wants_screenshot) screenshot_take(&app->shown, app->renderer);
        app->controls.wants_screenshot = false;
        if (start >= next_bake_check) {
            stage_follow_bake(&app->shown);
            next_bake_check = app->shown.baking.job ? start + BAKE_CHECK_SECONDS : 0;
        }
        if (split_is_due(&app->screen, start)) app->shown.dirty = true;
        if (start >= next_file_check) {
            stage_follow_files(&app->shown, app->renderer);
            next_file_check = start + FILE_CHECK_SECONDS;
        }
        stage_advance(&app->shown, seconds);
        if (follow_window_size(app) && is_out_of_date(app)) {
            draw(app, seconds);
            glfwPollEvents();
            seconds = fminf(fmaxf((float)(glfwGetTime() - start), 1e-4f), longest_step);
        } else {
            glfwWaitEventsTimeout(FILE_CHECK_SECONDS);
            seconds = after_rest;
        }
    }
}

static lw_result open_graphics(viewer *app, lw_error *err) {
    const lw_renderer_desc desc = {.struct_size = sizeof desc, .load_gl = glfwGetProcAddress};
    lw_result result = lw_renderer_create(app->shown.context, &desc, &app->renderer, err);
    if (result == LW_OK && !gladLoadGLContext(&app->gl, glfwGetProcAddress))
        result = FAILURE(err, LW_ERR_GL, "cannot load OpenGL. " GL_INSTALL_HINT);
    return result == LW_OK ? hud_create(&app->gl, &app->labels, err) : result;
}

static lw_result check_term(const stage *shown, lw_error *err) {
    const lw_look *model = stage_model(shown);
    if (!model || !shown->frame.term || term_index(model, shown->frame.term) >= 0) return LW_OK;
    return FAILURE(err, LW_ERR_NOT_FOUND, "%s has no term \"%s\"; 'lightwarp plugins' lists them",
                   model->id, shown->frame.term);
}

lw_result viewer_run(lw_context *context, const char *path, const scene_overrides *overrides,
                     lw_frame_desc frame, lw_error *err) {
    viewer app = {.shown = {.context = context, .overrides = overrides, .frame = frame}};
    app.controls.shown = &app.shown;
    lw_result result = stage_open(&app.shown, path, err);
    if (result == LW_OK) result = check_term(&app.shown, err);
    if (result == LW_OK) result = window_open(frame.width, frame.height, &app.window, err);
    if (result == LW_OK) result = open_graphics(&app, err);
    if (result == LW_OK) {
        input_attach(&app.controls, app.window);
        run_loop(&app);
    }
    split_close(&app.screen);
    hud_destroy(&app.labels);
    lw_renderer_destroy(app.renderer);
    window_close(app.window);
    stage_close(&app.shown);
    return result;
}
