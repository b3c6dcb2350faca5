#include "cli/commands/commands.h"
#include "cli/runtime/output.h"
#include "cli/runtime/progress.h"
#include "cli/runtime/session.h"

enum { DEFAULT_SAMPLES = 256 };

static lw_result check(const cli_options *options, lw_error *err) {
    lw_pixel_format format = LW_PIXEL_RGBA8;
    return lw_image_format_for(options->output, &format, err);
}

/* The exposure that `render` would use. */
static lw_result live_ev100(const cli_session *session, const cli_options *options, float *out,
                            lw_error *err) {
    lw_exposure_desc stated = {.struct_size = sizeof stated};
    lw_result result = lw_scene_get_exposure(session->scene, &stated, err);
    *out = stated.ev100 - stated.compensation;
    if (result != LW_OK || stated.manual) return result;
    const lw_frame_desc frame = options_frame(options, 1);
    lw_frame_stats stats = {.struct_size = sizeof stats};
    lw_image live = {0};
    result =
        lw_renderer_capture(session->renderer, session->scene, &frame, LW_PIXEL_RGBA8, &live, err);
    lw_image_free(&live);
    if (result == LW_OK) result = lw_renderer_get_stats(session->renderer, &stats, err);
    *out = stats.ev100;
    return result;
}

static lw_result save(const cli_session *session, const lw_image *luminance, float ev100,
                      const char *path, lw_error *err) {
    lw_pixel_format format = LW_PIXEL_RGBA8;
    lw_result result = lw_image_format_for(path, &format, err);
    if (result != LW_OK) return result;
    if (format == LW_PIXEL_RGBA32F) return lw_image_save(luminance, path, err);
    lw_image displayed = {0};
    result =
        lw_renderer_develop(session->renderer, session->scene, luminance, ev100, &displayed, err);
    if (result == LW_OK) result = lw_image_save(&displayed, path, err);
    lw_image_free(&displayed);
    return result;
}

static lw_result trace(const cli_session *session, const cli_options *options, lw_error *err) {
    lw_reference_desc desc = {sizeof desc, options->width, options->height, options->diffuse};
    const uint32_t samples = options->samples ? options->samples : DEFAULT_SAMPLES;
    lw_reference *reference = NULL;
    lw_image luminance = {0};
    lw_result result = live_ev100(session, options, &desc.ev100, err);
    if (result == LW_OK) result = lw_reference_create(session->scene, &desc, &reference, err);
    if (result == LW_OK) result = trace_with_progress(reference, samples, err);
    if (result == LW_OK) result = lw_reference_read(reference, &luminance, err);
    lw_reference_destroy(reference);
    if (result == LW_OK) result = save(session, &luminance, desc.ev100, options->output, err);
    lw_image_free(&luminance);
    return result;
}

static lw_result run(const cli_options *options, lw_error *err) {
    const lw_result result = output_check(options->output, err);
    return result == LW_OK ? session_run(options, trace, err) : result;
}

const cli_command reference_command = {
    .name = "reference",
    .summary = "path-trace the same view, as ground truth; needs no display",
    .details = "Path-traces the view with Frostbite's standard material, 256 samples per pixel\n"
               "by default. An .exr or .pfm file holds luminance in cd/m^2. A .png or .jpg file\n"
               "has the live picture's exposure and tone map. Shading models' parameters,\n"
               "occlusion maps, decals, fog, the skybox and post effects are left out.",
    .syntax = {"SCENE",
               OPTION(OUTPUT) | OPTION(SAMPLES) | OPTION(DIFFUSE) | OPTION(TIME) |
                   OPTION(ANIMATION) | OPTION(SIZE) | OPTION(EV100) | OPTION(TONE_MAP) |
                   OPTION(SET) | OPTION(BAKE) | OPTION(DEVICE) | OPTION(THREADS) |
                   OPTION(PLUGIN_PATH),
               OPTION(OUTPUT)},
    .check = check,
    .run = run,
};
