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

typedef struct viewer_state {
    viewer_stage stage;
    viewer_input input;
    viewer_panel panel;
    live_picture picture;
    live_reference reference;
    ui_overlay overlay;
    GLFWwindow *window;
    GladGLContext gl;
    char title[512];
    uint64_t shown_fingerprint; /* Of the interface that is in the window. */
    double next_bake_check, next_file_check;
} viewer_state;

/* False while the window cannot be seen. */
static bool follow_window(viewer_state *viewer) {
    viewer_panel *panel = &viewer->panel;
    float scale = 1;
    glfwGetWindowContentScale(viewer->window, &scale, NULL);
    panel->scale = fminf(fmaxf(scale, 1), 4);
    overlay_set_scale(&viewer->overlay, panel->scale);
    int width = 0;
    int height = 0;
    glfwGetFramebufferSize(viewer->window, &width, &height);
    if (width <= 0 || height <= 0 || glfwGetWindowAttrib(viewer->window, GLFW_ICONIFIED))
        return false;
    panel->width = width;
    panel->height = height;
    lw_frame_desc *frame = &viewer->stage.frame;
    const uint32_t picture_width = (uint32_t)panel_picture_width(panel);
    if (frame->width != picture_width || frame->height != (uint32_t)height)
        viewer->stage.dirty = true;
    frame->width = picture_width;
    frame->height = (uint32_t)height;
    return true;
}

static void update_title(viewer_state *viewer) {
    const lw_look *shading = stage_shading(&viewer->stage);
    char title[sizeof viewer->title];
    snprintf(title, sizeof title, "%s%s - %s - Lightwarp",
             history_is_unsaved(&viewer->stage.history) ? "*" : "", viewer->stage.name,
             shading ? look_title(shading) : "no shading");
    if (strcmp(title, viewer->title) == 0) return;
    memcpy(viewer->title, title, sizeof title);
    glfwSetWindowTitle(viewer->window, title);
}

/* Under Wayland, drawing to a hidden window or swapping it can block until it is shown again. */
static void present(viewer_state *viewer) {
    const GLint width = (GLint)viewer->stage.frame.width;
    const GLint height = (GLint)viewer->stage.frame.height;
    const float split_at = stage_rival(&viewer->stage) ? viewer->stage.split_at : 1;
    stage_lend_to_bake(&viewer->stage);
    picture_show(&viewer->picture, width, height, split_at);
    overlay_draw(&viewer->overlay, viewer->panel.width, viewer->panel.height);
    glfwSwapBuffers(viewer->window);
    stage_take_back(&viewer->stage);
}

/* Draws what has changed, and no more. True if that included the scene. */
static bool refresh(viewer_state *viewer, double now, float seconds) {
    viewer_stage *stage = &viewer->stage;
    panel_update(&viewer->panel);
    const bool draft =
        picture_is_slow(&viewer->picture) && (input_is_dragging(&viewer->input) || stage->reloaded);
    stage->reloaded = false;
    const bool stale = picture_is_stale(&viewer->picture, stage, draft);
    if (stale) picture_draw(&viewer->picture, stage, seconds, draft);
    const bool reference_due = reference_is_due(&viewer->reference, now);
    if (stale || reference_due)
        reference_update(&viewer->reference, stage, viewer->picture.renderer,
                         viewer->picture.stats.ev100);
    /* A card fits its text a frame late. */
    for (int i = 0;
         i < 2 && (stale || reference_due || ui_fingerprint() != viewer->shown_fingerprint); i++)
        panel_update(&viewer->panel);
    const uint64_t fingerprint = ui_fingerprint();
    if (stale || reference_due || viewer->input.damaged || fingerprint != viewer->shown_fingerprint)
        present(viewer);
    viewer->shown_fingerprint = fingerprint;
    viewer->input.damaged = false;
    update_title(viewer);
    return stale || picture_is_stale(&viewer->picture, stage, draft);
}

static void follow_bake_and_files(viewer_state *viewer, double now) {
    if (now >= viewer->next_bake_check) {
        stage_follow_bake(&viewer->stage);
        viewer->next_bake_check = viewer->stage.baking.job ? now + BAKE_CHECK_SECONDS : 0;
    }
    if (now >= viewer->next_file_check) {
        stage_follow_files(&viewer->stage, viewer->picture.renderer);
        /* A save counts at the second look, which must not wait for another slow frame. */
        if (picture_is_slow(&viewer->picture)) {
            glfwWaitEventsTimeout(SECOND_LOOK_SECONDS);
            stage_follow_files(&viewer->stage, viewer->picture.renderer);
        }
        viewer->next_file_check = now + FILE_CHECK_SECONDS;
    }
}

static void run_loop(viewer_state *viewer) {
    const float after_rest = 1.0f / 60;
    const float longest_step = 0.25f; /* A frame that compiled programs must not cause a leap. */
    float seconds = after_rest;
    while (!viewer->stage.quits) {
        const double start = glfwGetTime();
        frame_timer_poll(&viewer->gl, &viewer->picture.timer);
        input_fly(&viewer->input, viewer->window, seconds);
        if (viewer->input.wants_screenshot)
            screenshot_take(&viewer->stage, viewer->picture.renderer);
        viewer->input.wants_screenshot = false;
        follow_bake_and_files(viewer, start);
        if (!picture_is_slow(&viewer->picture) ||
            start > viewer->input.panel_used_at + PANEL_FIRST_SECONDS)
            stage_advance(&viewer->stage, seconds);
        const bool busy = follow_window(viewer) && refresh(viewer, start, seconds);
        if (viewer->stage.wants_save) {
            stage_save(&viewer->stage);
        } else if (busy) {
            glfwPollEvents();
            seconds = fminf(fmaxf((float)(glfwGetTime() - start), 1e-4f), longest_step);
        } else {
            glfwWaitEventsTimeout(FILE_CHECK_SECONDS);
            seconds = after_rest;
        }
    }
}

static lw_result open_graphics(viewer_state *viewer, lw_error *err) {
    const lw_renderer_desc desc = {
        .struct_size = sizeof desc, .load_gl = glfwGetProcAddress, .no_state_restore = true};
    lw_result result =
        lw_renderer_create(viewer->stage.context, &desc, &viewer->picture.renderer, err);
    if (result == LW_OK && !gladLoadGLContext(&viewer->gl, glfwGetProcAddress))
        result = FAILURE(err, LW_ERR_GL, "cannot load OpenGL. " GL_INSTALL_HINT);
    if (result != LW_OK) return result;
    viewer->picture.driver = (const char *)viewer->gl.GetString(GL_RENDERER);
    return overlay_create(&viewer->gl, &viewer->overlay, err);
}

static lw_result check_term(const viewer_stage *stage, lw_error *err) {
    const lw_look *shading = stage_shading(stage);
    if (!shading || !stage->frame.term || term_index(shading, stage->frame.term) >= 0) return LW_OK;
    return FAILURE(err, LW_ERR_NOT_FOUND, "%s has no term \"%s\"; 'lightwarp plugins' lists them",
                   shading->id, stage->frame.term);
}

lw_result viewer_run(lw_context *context, const char *path, const scene_overrides *overrides,
                     lw_frame_desc frame, problem_journal *journal, lw_error *err) {
    viewer_state viewer = {
        .stage = {.context = context, .overrides = overrides, .frame = frame, .journal = journal}};
    viewer.panel = (viewer_panel){.stage = &viewer.stage,
                                  .pages = {&viewer.stage, &viewer.picture},
                                  .reference = &viewer.reference};
    viewer.input = (viewer_input){.stage = &viewer.stage, .panel = &viewer.panel};
    viewer.picture.gl = viewer.reference.gl = &viewer.gl;
    lw_result result = stage_open(&viewer.stage, path, err);
    if (result == LW_OK) result = check_term(&viewer.stage, err);
    if (result == LW_OK)
        result = window_open(frame.width + PANEL_WIDTH, frame.height, &viewer.window, err);
    if (result == LW_OK) result = open_graphics(&viewer, err);
    if (result == LW_OK) {
        ui_open();
        input_attach(&viewer.input, viewer.window);
        run_loop(&viewer);
        ui_close();
    }
    reference_close(&viewer.reference);
    picture_destroy(&viewer.picture);
    overlay_destroy(&viewer.overlay);
    lw_renderer_destroy(viewer.picture.renderer);
    window_close(viewer.window);
    stage_close(&viewer.stage);
    return result;
}
