#include "viewer/split.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "common/failure.h"

enum { SAMPLES = 4096 };
static const double REDRAW_SECONDS = 0.5;
static const float EXPOSURE_SLACK = 0.25f; /* stops by which unlit materials may be off */

static bool goes_on(void *user, const lw_bake_progress *progress) {
    (void)progress;
    return !atomic_load(&((split *)user)->stop);
}

static void *trace(void *user) {
    split *screen = user;
    screen->result = lw_reference_run(screen->reference, SAMPLES, goes_on, screen, &screen->err);
    atomic_store(&screen->ended, true);
    return NULL;
}

static void stop_thread(split *screen) {
    atomic_store(&screen->stop, true);
    if (screen->has_thread) pthread_join(screen->thread, NULL);
    screen->has_thread = false;
    atomic_store(&screen->stop, false);
    atomic_store(&screen->ended, false);
}

void split_close(split *screen) {
    stop_thread(screen);
    lw_reference_destroy(screen->reference);
    screen->reference = NULL;
}

static bool same_view(const lw_camera_desc *a, const lw_camera_desc *b) {
    bool same = a->fov_y == b->fov_y && a->ortho_height == b->ortho_height;
    for (uint32_t i = 0; i < 3; i++)
        same = same && a->position[i] == b->position[i] && a->target[i] == b->target[i] &&
               a->up[i] == b->up[i];
    return same;
}

static lw_result follow(split *screen, stage *shown, float ev100, lw_error *err) {
    const lw_reference_desc desc = {sizeof desc, shown->frame.width, shown->frame.height,
                                    .ev100 = ev100};
    const lw_camera_desc camera = stage_camera(shown);
    if (shown->traced_revision != lw_scene_revision(shown->scene)) split_close(screen);
    if (screen->reference && same_view(&camera, &screen->camera) &&
        desc.width == screen->desc.width && desc.height == screen->desc.height &&
        fabsf(ev100 - screen->desc.ev100) < EXPOSURE_SLACK)
        return LW_OK;
    stop_thread(screen);
    const lw_result result =
        screen->reference ? lw_reference_restart(screen->reference, &desc, &camera, err)
                          : lw_reference_create(shown->scene, &desc, &screen->reference, err);
    if (result != LW_OK) return result;
    screen->desc = desc;
    screen->camera = camera;
    shown->traced_revision = lw_scene_revision(shown->scene);
    screen->has_thread = pthread_create(&screen->thread, NULL, trace, screen) == 0;
    return screen->has_thread
               ? LW_OK
               : FAILURE(err, LW_ERR_MEMORY, "cannot start a thread for the reference");
}

/* The live picture shows through wherever there are no samples yet. */
static void keep_right_half(const lw_image *luminance, const lw_image *displayed) {
    const uint32_t middle = displayed->width / 2;
    for (size_t i = 0; i < (size_t)displayed->width * displayed->height; i++) {
        uint8_t *pixel = (uint8_t *)displayed->pixels + 4 * i;
        const size_t x = i % displayed->width;
        if (x < middle || ((const float *)luminance->pixels)[4 * i + 3] == 0) memset(pixel, 0, 4);
        if (x == middle) memset(pixel, UINT8_MAX, 4);
    }
}

static lw_result show(split *screen, stage *shown, lw_renderer *renderer, const overlay *layer,
                      float ev100, lw_error *err) {
    if (atomic_load(&screen->ended)) {
        stop_thread(screen);
        *err = screen->err;
        if (screen->result != LW_OK) return screen->result;
    }
    snprintf(shown->split_line, sizeof shown->split_line, "right: reference, %u of %d samples",
             lw_reference_samples(screen->reference), SAMPLES);
    lw_image luminance = {0};
    lw_image displayed = {0};
    lw_result result = lw_reference_read(screen->reference, &luminance, err);
    if (result == LW_OK)
        result = lw_renderer_develop(renderer, shown->scene, &luminance, ev100, &displayed, err);
    if (result == LW_OK) {
        keep_right_half(&luminance, &displayed);
        overlay_draw(layer, &displayed, 0, 0);
    }
    lw_image_free(&luminance);
    lw_image_free(&displayed);
    return result;
}

void split_draw(split *screen, stage *shown, lw_renderer *renderer, const overlay *layer,
                float ev100) {
    lw_error err;
    if (shown->split && (follow(screen, shown, ev100, &err) != LW_OK ||
                         show(screen, shown, renderer, layer, ev100, &err) != LW_OK)) {
        stage_tell(shown, true, "%s", err.message);
        shown->split = false;
    }
    if (!shown->split) split_close(screen);
}

bool split_is_due(split *screen, double now) {
    if (!screen->has_thread || now < screen->next_redraw) return false;
    screen->next_redraw = now + REDRAW_SECONDS;
    return true;
}
