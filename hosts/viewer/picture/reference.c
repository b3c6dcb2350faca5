#include "viewer/picture/reference.h"

#include <math.h>
#include <string.h>

#include "common/failure.h"
#include "viewer/ui/overlay.h"

static const double UPDATE_SECONDS = 0.5;
static const float EXPOSURE_SLACK = 0.25f; /* stops by which unlit materials may be off */

static bool goes_on(void *user, const lw_progress *progress) {
    (void)progress;
    return !atomic_load(&((reference *)user)->stop);
}

static void *trace(void *user) {
    reference *traced = user;
    traced->result =
        lw_reference_run(traced->tracer, REFERENCE_SAMPLES, goes_on, traced, &traced->err);
    atomic_store(&traced->ended, true);
    return NULL;
}

static void stop_thread(reference *traced) {
    atomic_store(&traced->stop, true);
    if (traced->has_thread) pthread_join(traced->thread, NULL);
    traced->has_thread = false;
    atomic_store(&traced->stop, false);
    atomic_store(&traced->ended, false);
}

void reference_close(reference *traced) {
    stop_thread(traced);
    lw_reference_destroy(traced->tracer);
    traced->tracer = NULL;
    if (traced->texture) traced->gl->DeleteTextures(1, &traced->texture);
    traced->texture = 0;
}

static bool same_view(const lw_camera_desc *a, const lw_camera_desc *b) {
    bool same = a->fov_y == b->fov_y && a->ortho_height == b->ortho_height;
    for (uint32_t i = 0; i < 3; i++)
        same = same && a->position[i] == b->position[i] && a->target[i] == b->target[i] &&
               a->up[i] == b->up[i];
    return same;
}

static lw_result follow(reference *traced, stage *shown, float ev100, lw_error *err) {
    const lw_reference_desc desc = {sizeof desc, shown->frame.width, shown->frame.height,
                                    .ev100 = ev100};
    const lw_camera_desc camera = stage_camera(shown);
    if (shown->traced_revision != lw_scene_revision(shown->scene)) reference_close(traced);
    if (traced->tracer && same_view(&camera, &traced->camera) && desc.width == traced->desc.width &&
        desc.height == traced->desc.height && fabsf(ev100 - traced->desc.ev100) < EXPOSURE_SLACK)
        return LW_OK;
    stop_thread(traced);
    const lw_result result = traced->tracer
                                 ? lw_reference_restart(traced->tracer, &desc, &camera, err)
                                 : lw_reference_create(shown->scene, &desc, &traced->tracer, err);
    if (result != LW_OK) return result;
    traced->desc = desc;
    traced->camera = camera;
    shown->traced_revision = lw_scene_revision(shown->scene);
    traced->has_thread = pthread_create(&traced->thread, NULL, trace, traced) == 0;
    return traced->has_thread
               ? LW_OK
               : FAILURE(err, LW_ERR_MEMORY, "cannot start a thread for the reference");
}

/* The live picture shows through wherever there are no samples yet. */
static void clear_unsampled(const lw_image *luminance, const lw_image *displayed) {
    for (size_t i = 0; i < (size_t)displayed->width * displayed->height; i++)
        ((uint8_t *)displayed->pixels)[4 * i + 3] =
            ((const float *)luminance->pixels)[4 * i + 3] == 0 ? 0 : UINT8_MAX;
}

static lw_result develop(reference *traced, const stage *shown, lw_renderer *renderer, float ev100,
                         lw_error *err) {
    if (atomic_load(&traced->ended)) {
        stop_thread(traced);
        *err = traced->err;
        if (traced->result != LW_OK) return traced->result;
    }
    traced->samples = lw_reference_samples(traced->tracer);
    lw_image luminance = {0};
    lw_image displayed = {0};
    lw_result result = lw_reference_read(traced->tracer, &luminance, err);
    if (result == LW_OK)
        result = lw_renderer_develop(renderer, shown->scene, &luminance, ev100, &displayed, err);
    if (result == LW_OK) {
        clear_unsampled(&luminance, &displayed);
        overlay_upload(traced->gl, &traced->texture, (int)displayed.width, (int)displayed.height,
                       displayed.pixels);
    }
    lw_image_free(&luminance);
    lw_image_free(&displayed);
    return result;
}

void reference_update(reference *traced, stage *shown, lw_renderer *renderer, float ev100) {
    lw_error err;
    if (shown->split == SPLIT_REFERENCE &&
        (follow(traced, shown, ev100, &err) != LW_OK ||
         develop(traced, shown, renderer, ev100, &err) != LW_OK)) {
        stage_tell(shown, true, "%s", err.message);
        shown->split = SPLIT_NONE;
    }
    if (shown->split != SPLIT_REFERENCE) reference_close(traced);
}

bool reference_is_due(reference *traced, double now) {
    if (!traced->has_thread || now < traced->next_update) return false;
    traced->next_update = now + UPDATE_SECONDS;
    return true;
}
