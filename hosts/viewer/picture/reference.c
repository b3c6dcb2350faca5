#include "viewer/picture/reference.h"

#include <math.h>
#include <string.h>

#include "common/failure.h"
#include "viewer/ui/overlay.h"

static const double UPDATE_SECONDS = 0.5;
static const float EXPOSURE_SLACK = 0.25f; /* stops by which unlit materials may be off */

static bool goes_on(void *user, const lw_progress *progress) {
    (void)progress;
    return !atomic_load(&((live_reference *)user)->stop);
}

static void *trace(void *user) {
    live_reference *reference = user;
    reference->result =
        lw_reference_run(reference->tracer, REFERENCE_SAMPLES, goes_on, reference, &reference->err);
    atomic_store(&reference->ended, true);
    return NULL;
}

static void stop_thread(live_reference *reference) {
    atomic_store(&reference->stop, true);
    if (reference->has_thread) pthread_join(reference->thread, NULL);
    reference->has_thread = false;
    atomic_store(&reference->stop, false);
    atomic_store(&reference->ended, false);
}

void reference_close(live_reference *reference) {
    stop_thread(reference);
    lw_reference_destroy(reference->tracer);
    reference->tracer = NULL;
    if (reference->texture) reference->gl->DeleteTextures(1, &reference->texture);
    reference->texture = 0;
}

static bool same_view(const lw_camera_desc *a, const lw_camera_desc *b) {
    bool same = a->fov_y == b->fov_y && a->ortho_height == b->ortho_height;
    for (uint32_t i = 0; i < 3; i++)
        same = same && a->position[i] == b->position[i] && a->target[i] == b->target[i] &&
               a->up[i] == b->up[i];
    return same;
}

static lw_result follow(live_reference *reference, viewer_stage *stage, float ev100,
                        lw_error *err) {
    const lw_reference_desc desc = {sizeof desc, stage->frame.width, stage->frame.height,
                                    .ev100 = ev100};
    const lw_camera_desc camera = stage_camera(stage);
    if (stage->traced_revision != lw_scene_revision(stage->scene)) reference_close(reference);
    if (reference->tracer && same_view(&camera, &reference->camera) &&
        desc.width == reference->desc.width && desc.height == reference->desc.height &&
        fabsf(ev100 - reference->desc.ev100) < EXPOSURE_SLACK)
        return LW_OK;
    stop_thread(reference);
    const lw_result result =
        reference->tracer ? lw_reference_restart(reference->tracer, &desc, &camera, err)
                          : lw_reference_create(stage->scene, &desc, &reference->tracer, err);
    if (result != LW_OK) return result;
    reference->desc = desc;
    reference->camera = camera;
    stage->traced_revision = lw_scene_revision(stage->scene);
    reference->has_thread = pthread_create(&reference->thread, NULL, trace, reference) == 0;
    return reference->has_thread
               ? LW_OK
               : FAILURE(err, LW_ERR_MEMORY, "cannot start a thread for the reference");
}

/* The live picture shows through wherever there are no samples yet. */
static void clear_unsampled(const lw_image *luminance, const lw_image *displayed) {
    for (size_t i = 0; i < (size_t)displayed->width * displayed->height; i++)
        ((uint8_t *)displayed->pixels)[4 * i + 3] =
            ((const float *)luminance->pixels)[4 * i + 3] == 0 ? 0 : UINT8_MAX;
}

static lw_result develop(live_reference *reference, const viewer_stage *stage,
                         lw_renderer *renderer, float ev100, lw_error *err) {
    if (atomic_load(&reference->ended)) {
        stop_thread(reference);
        *err = reference->err;
        if (reference->result != LW_OK) return reference->result;
    }
    reference->samples = lw_reference_samples(reference->tracer);
    lw_image luminance = {0};
    lw_image displayed = {0};
    lw_result result = lw_reference_read(reference->tracer, &luminance, err);
    if (result == LW_OK)
        result = lw_renderer_develop(renderer, stage->scene, &luminance, ev100, &displayed, err);
    if (result == LW_OK) {
        clear_unsampled(&luminance, &displayed);
        overlay_upload(reference->gl, &reference->texture, (int)displayed.width,
                       (int)displayed.height, displayed.pixels);
    }
    lw_image_free(&luminance);
    lw_image_free(&displayed);
    return result;
}

void reference_update(live_reference *reference, viewer_stage *stage, lw_renderer *renderer,
                      float ev100) {
    lw_error err;
    if (stage->split == SPLIT_REFERENCE &&
        (follow(reference, stage, ev100, &err) != LW_OK ||
         develop(reference, stage, renderer, ev100, &err) != LW_OK)) {
        stage_tell(stage, true, "%s", err.message);
        stage->split = SPLIT_NONE;
    }
    if (stage->split != SPLIT_REFERENCE) reference_close(reference);
}

bool reference_is_due(live_reference *reference, double now) {
    if (!reference->has_thread || now < reference->next_update) return false;
    reference->next_update = now + UPDATE_SECONDS;
    return true;
}
