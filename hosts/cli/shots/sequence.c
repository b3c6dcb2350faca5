#include "cli/shots/sequence.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "cli/runtime/output.h"
#include "cli/runtime/process.h"
#include "cli/runtime/progress.h"
#include "cli/shots/turntable.h"
#include "common/failure.h"

enum { TURN_SECONDS = 4, METERED_FRAMES = 8, METERED_EDGE = 96 };

typedef struct frame_sequence {
    const cli_session *session;
    const cli_options *options;
    lw_frame_desc frame;
    lw_pixel_format format;
    uint32_t count;
    bool turns;
    lw_camera_desc camera; /* at the start of the turn */
} frame_sequence;

static const char *file_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

bool sequence_wanted(const cli_options *options) {
    return (options->given & SEQUENCE_OPTIONS) || strstr(file_name(options->output), "##");
}

lw_result sequence_check(const cli_options *options, lw_error *err) {
    if (strchr(file_name(options->output), '#')) return LW_OK;
    return FAILURE(err, LW_ERR_ARGUMENT,
                   "%s: a sequence needs # in the name for the frame's number, as in frame_###.png",
                   options->output);
}

static lw_result frame_path(const char *pattern, uint32_t index, char out[PATH_MAX],
                            lw_error *err) {
    const char *end = strrchr(pattern, '#') + 1;
    const char *start = end;
    while (start > pattern && start[-1] == '#') start--;
    if (snprintf(out, PATH_MAX, "%.*s%0*u%s", (int)(start - pattern), pattern, (int)(end - start),
                 index, end) >= PATH_MAX)
        return FAILURE(err, LW_ERR_FILE, "%s: the path is too long", pattern);
    return LW_OK;
}

/* Of the longest animation that plays; 0 with none. */
static double cycle_seconds(const lw_scene *scene) {
    double longest = 0;
    for (lw_object id = {0}; (id = lw_object_next(scene, id)).id;) {
        lw_object_desc desc = {.struct_size = sizeof desc};
        lw_playback state = {.struct_size = sizeof state};
        lw_animation_info clip = {.struct_size = sizeof clip};
        lw_object_get(scene, id, &desc, NULL);
        lw_object_get_playback(scene, id, &state, NULL);
        if (desc.hidden || state.index < 0 || state.speed == 0) continue;
        lw_model_get_animation(scene, desc.model, (uint32_t)state.index, &clip, NULL);
        longest = fmax(longest, clip.duration / fabsf(state.speed));
    }
    return longest;
}

/* By default, a turn lasts whole cycles of the animation, so that the film loops. */
static lw_result count_frames(frame_sequence *sequence, lw_error *err) {
    sequence->count = sequence->options->frames;
    if (sequence->options->given & OPTION(FRAMES)) return LW_OK;
    double seconds = cycle_seconds(sequence->session->scene);
    if (sequence->turns)
        seconds = seconds > 0 ? seconds * ceil(TURN_SECONDS / seconds) : TURN_SECONDS;
    if (seconds == 0)
        return FAILURE(err, LW_ERR_ARGUMENT,
                       "nothing in the scene plays an animation; give --turntable, or --frames N");
    const double count = fmax(1, round(seconds * sequence->options->fps));
    if (count > MAX_FRAMES)
        return FAILURE(err, LW_ERR_ARGUMENT, "the animation lasts %g frames; give --frames N",
                       count);
    sequence->count = (uint32_t)count;
    return LW_OK;
}

static lw_result draw(const frame_sequence *sequence, double index, const lw_frame_desc *frame,
                      lw_image *out, lw_error *err) {
    lw_scene *scene = sequence->session->scene;
    lw_result result = lw_scene_set_time(
        scene, sequence->options->overrides.time + index / sequence->options->fps, err);
    if (result == LW_OK && sequence->turns) {
        const lw_camera_desc camera = turntable_view(&sequence->camera, index / sequence->count);
        result = lw_scene_set_camera(scene, &camera, err);
    }
    return result == LW_OK ? lw_renderer_capture(sequence->session->renderer, scene, frame,
                                                 sequence->format, out, err)
                           : result;
}

static lw_result mean_ev100(const frame_sequence *sequence, float *out, lw_error *err) {
    lw_frame_desc small = sequence->frame;
    const double shrink = fmin(1, METERED_EDGE / fmax(small.width, small.height));
    small.width = (uint32_t)ceil(small.width * shrink);
    small.height = (uint32_t)ceil(small.height * shrink);
    const uint32_t samples = sequence->count < METERED_FRAMES ? sequence->count : METERED_FRAMES;
    lw_result result = LW_OK;
    *out = 0;
    for (uint32_t i = 0; result == LW_OK && i < samples && !process_interrupted(); i++) {
        lw_image unused = {0};
        lw_frame_stats stats = {.struct_size = sizeof stats};
        const uint32_t index = i * sequence->count / samples;
        result = draw(sequence, index, &small, &unused, err);
        lw_image_free(&unused);
        if (result == LW_OK)
            result = lw_renderer_get_stats(sequence->session->renderer, &stats, err);
        *out += stats.ev100 / (float)samples;
    }
    return result;
}

/* A meter that followed each frame would flicker, and one that adapted would jump where the film
 * loops. So it is read along the whole film, and then locked. */
static lw_result lock_exposure(const frame_sequence *sequence, lw_error *err) {
    lw_scene *scene = sequence->session->scene;
    lw_exposure_desc exposure = lw_exposure_defaults();
    lw_result result = lw_scene_get_exposure(scene, &exposure, err);
    if (result != LW_OK || exposure.manual || sequence->format != LW_PIXEL_RGBA8) return result;
    float metered = 0;
    result = mean_ev100(sequence, &metered, err);
    /* Compensation is in that mean, and applies to a manual exposure again: at 0, it shows alone.
     */
    float compensated = -exposure.compensation;
    exposure.manual = true;
    exposure.ev100 = 0;
    if (result == LW_OK) result = lw_scene_set_exposure(scene, &exposure, err);
    if (result == LW_OK && lw_volume_next(scene, (lw_volume){0}).id)
        result = mean_ev100(sequence, &compensated, err);
    exposure.ev100 = fminf(fmaxf(metered - compensated, -LW_MAX_STOPS), LW_MAX_STOPS);
    return result == LW_OK ? lw_scene_set_exposure(scene, &exposure, err) : result;
}

/* What follows from frame to frame, such as motion blur, is in the first as in all the others. */
static lw_result lead_in(const frame_sequence *sequence, lw_error *err) {
    lw_image unused = {0};
    const lw_result result = draw(sequence, -1, &sequence->frame, &unused, err);
    lw_image_free(&unused);
    return result;
}

static lw_result write_frame(void *user, uint32_t index, lw_error *err) {
    const frame_sequence *sequence = user;
    if (process_interrupted())
        return FAILURE(err, LW_ERR_CANCELLED, "cancelled; %u of %u frames were written", index,
                       sequence->count);
    char path[PATH_MAX];
    lw_image image = {0};
    lw_frame_desc frame = sequence->frame;
    frame.delta_time = (float)(1 / sequence->options->fps);
    lw_result result = frame_path(sequence->options->output, index, path, err);
    if (result == LW_OK) result = draw(sequence, index, &frame, &image, err);
    if (result == LW_OK) result = lw_image_save(&image, path, err);
    lw_image_free(&image);
    return result;
}

lw_result sequence_render(const cli_session *session, const cli_options *options,
                          const lw_frame_desc *frame, lw_pixel_format format, lw_error *err) {
    frame_sequence sequence = {session, options, *frame, format,
                               .turns = options->given & OPTION(TURNTABLE)};
    lw_result result = count_frames(&sequence, err);
    for (uint32_t i = 0; result == LW_OK && i < sequence.count; i++) {
        char path[PATH_MAX];
        result = frame_path(options->output, i, path, err);
        if (result == LW_OK) result = output_check(path, err);
    }
    if (result == LW_OK && sequence.turns)
        result = turntable_start(session->scene, (float)frame->width / (float)frame->height,
                                 &sequence.camera, err);
    process_catch_interrupts();
    if (result == LW_OK) result = lock_exposure(&sequence, err);
    if (result == LW_OK && !process_interrupted()) result = lead_in(&sequence, err);
    return result == LW_OK ? frames_with_progress(sequence.count, write_frame, &sequence, err)
                           : result;
}
