#include "viewer/viewer.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "common/failure.h"
#include "common/looks.h"
#include "viewer/input.h"
#include "viewer/picture/screenshot.h"
#include "viewer/ui/overlay.h"
#include "viewer/ui/ui.h"
#include "viewer/window.h"

/* Each preview of a bake redraws the scene, which takes time from the bake. */
static const double BAKE_CHECK_SECONDS = 0.4;
static const double FILE_CHECK_SECONDS = 0.1;
static const double SECOND_LOOK_SECONDS = 0.005;

/* Where frames are slow, animation waits until the mouse has rested this long on the panel. */
static const double PANEL_FIRST_SECONDS = 0.4;

typedef struct viewer {
    stage shown;
    input controls;
    panel side;
    picture live;
    reference traced;
    overlay layer;
    GLFWwindow *window;
    GladGLContext gl;
    char title[512];
    uint64_t shown_fingerprint; /* Of the interface that is in the window. */
    double next_bake_check, next_file_check;
} viewer;

/* False while the window cannot be seen. */
static bool follow_window(viewer *app) {
    panel *side = &app->side;
    float scale = 1;
    glfwGetWindowContentScale(app->window, &scale, NULL);
    side->scale = fminf(fmaxf(scale, 1), 4);
    overlay_set_scale(&app->layer, side->scale);
    int width = 0;
    int height = 0;
    glfwGetFramebufferSize(app->window, &width, &height);
    if (width <= 0 || height <= 0 || glfwGetWindowAttrib(app->window, GLFW_ICONIFIED)) return false;
    side->width = width;
    side->height = height;
    lw_frame_desc *frame = &app->shown.frame;
    const uint32_t picture_width = (uint32_t)panel_picture_width(side);
    if (frame->width != picture_width || frame->height != (uint32_t)height) app->shown.dirty = true;
    frame->width = picture_width;
    frame->height = (uint32_t)height;
    return true;
}

static void update_title(viewer *app) {
    const lw_look *model = stage_model(&app->shown);
    char title[sizeof app->title];
    snprintf(title, sizeof title, "%s%s - %s - Lightwarp",
             history_is_unsaved(&app->shown.edits) ? "*" : "", app->shown.name,
             model ? look_title(model) : "no shading");
    if (strcmp(title, app->title) == 0) return;
    memcpy(app->title, title, sizeof title);
    glfwSetWindowTitle(app->window, title);
}

/* Under Wayland, drawing to a hidden window or swapping it can block until it is shown again. */
static void present(viewer *app) {
    const GLint width = (GLint)app->shown.frame.width;
    const GLint height = (GLint)app->shown.frame.height;
    const float split_at = stage_rival(&app->shown) ? app->shown.split_at : 1;
    stage_lend_to_bake(&app->shown);
    picture_show(&app->live, width, height, split_at);
    overlay_draw(&app->layer, app->side.width, app->side.height);
    glfwSwapBuffers(app->window);
    stage_take_back(&app->shown);
}

/* Draws what has changed, and no more. True if that included the scene. */
static bool refresh(viewer *app, double now, float seconds) {
    stage *shown = &app->shown;
    panel_update(&app->side);
    const bool draft =
        picture_is_slow(&app->live) && (input_is_dragging(&app->controls) || shown->reloaded);
    shown->reloaded = false;
    const bool stale = picture_is_stale(&app->live, shown, draft);
    if (stale) picture_draw(&app->live, shown, seconds, draft);
    const bool traced = reference_is_due(&app->traced, now);
    if (stale || traced)
        reference_update(&app->traced, shown, app->live.renderer, app->live.stats.ev100);
    /* A card fits its text a frame late. */
    for (int i = 0; i < 2 && (stale || traced || ui_fingerprint() != app->shown_fingerprint); i++)
        panel_update(&app->side);
    const uint64_t fingerprint = ui_fingerprint();
    if (stale || traced || app->controls.damaged || fingerprint != app->shown_fingerprint)
        present(app);
    app->shown_fingerprint = fingerprint;
    app->controls.damaged = false;
    update_title(app);
    return stale || picture_is_stale(&app->live, shown, draft);
}

static void follow_bake_and_files(viewer *app, double now) {
    if (now >= app->next_bake_check) {
        stage_follow_bake(&app->shown);
        app->next_bake_check = app->shown.baking.job ? now + BAKE_CHECK_SECONDS : 0;
    }
    if (now >= app->next_file_check) {
        stage_follow_files(&app->shown, app->live.renderer);
        /* A save counts at the second look, which must not wait for another slow frame. */
        if (picture_is_slow(&app->live)) {
            glfwWaitEventsTimeout(SECOND_LOOK_SECONDS);
            stage_follow_files(&app->shown, app->live.renderer);
        }
        app->next_file_check = now + FILE_CHECK_SECONDS;
    }
}

static void run_loop(viewer *app) {
    const float after_rest = 1.0f / 60;
    const float longest_step = 0.25f; /* A frame that compiled programs must not cause a leap. */
    float seconds = after_rest;
    while (!app->shown.quits) {
        const double start = glfwGetTime();
        frame_timer_poll(&app->gl, &app->live.timer);
        input_fly(&app->controls, app->window, seconds);
        if (app->controls.wants_screenshot) screenshot_take(&app->shown, app->live.renderer);
        app->controls.wants_screenshot = false;
        follow_bake_and_files(app, start);
        if (!picture_is_slow(&app->live) ||
            start > app->controls.panel_used_at + PANEL_FIRST_SECONDS)
            stage_advance(&app->shown, seconds);
        const bool busy = follow_window(app) && refresh(app, start, seconds);
        if (app->shown.wants_save) {
            stage_save(&app->shown);
        } else if (busy) {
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
    lw_result result = lw_renderer_create(app->shown.context, &desc, &app->live.renderer, err);
    if (result == LW_OK && !gladLoadGLContext(&app->gl, glfwGetProcAddress))
        result = FAILURE(err, LW_ERR_GL, "cannot load OpenGL. " GL_INSTALL_HINT);
    if (result != LW_OK) return result;
    app->live.driver = (const char *)app->gl.GetString(GL_RENDERER);
    return overlay_create(&app->gl, &app->layer, err);
}

static lw_result check_term(const stage *shown, lw_error *err) {
    const lw_look *model = stage_model(shown);
    if (!model || !shown->frame.term || term_index(model, shown->frame.term) >= 0) return LW_OK;
    return FAILURE(err, LW_ERR_NOT_FOUND, "%s has no term \"%s\"; 'lightwarp plugins' lists them",
                   model->id, shown->frame.term);
}

lw_result viewer_run(lw_context *context, const char *path, const scene_overrides *overrides,
                     lw_frame_desc frame, journal *problems, lw_error *err) {
    viewer app = {
        .shown = {
            .context = context, .overrides = overrides, .frame = frame, .problems = problems}};
    app.side =
        (panel){.shown = &app.shown, .pages = {&app.shown, &app.live}, .traced = &app.traced};
    app.controls = (input){.shown = &app.shown, .side = &app.side};
    app.live.gl = app.traced.gl = &app.gl;
    lw_result result = stage_open(&app.shown, path, err);
    if (result == LW_OK) result = check_term(&app.shown, err);
    if (result == LW_OK)
        result = window_open(frame.width + PANEL_WIDTH, frame.height, &app.window, err);
    if (result == LW_OK) result = open_graphics(&app, err);
    if (result == LW_OK) {
        ui_open();
        input_attach(&app.controls, app.window);
        run_loop(&app);
        ui_close();
    }
    reference_close(&app.traced);
    picture_destroy(&app.live);
    overlay_destroy(&app.layer);
    lw_renderer_destroy(app.live.renderer);
    window_close(app.window);
    stage_close(&app.shown);
    return result;
}
