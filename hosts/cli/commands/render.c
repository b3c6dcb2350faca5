#include "cli/commands/commands.h"
#include "cli/runtime/output.h"
#include "cli/runtime/session.h"
#include "cli/shots/sequence.h"

static lw_result check(const cli_options *options, lw_error *err) {
    lw_pixel_format format = LW_PIXEL_RGBA8;
    const lw_result result = lw_image_format_for(options->output, &format, err);
    return result == LW_OK && sequence_wanted(options) ? sequence_check(options, err) : result;
}

static lw_result render(const cli_session *session, const cli_options *options, lw_error *err) {
    lw_pixel_format format = LW_PIXEL_RGBA8;
    lw_result result = lw_image_format_for(options->output, &format, err);
    /* Luminance files are for measuring, so their edges are not blended unless asked. */
    const lw_frame_desc frame = options_frame(options, format == LW_PIXEL_RGBA8 ? 4 : 1);
    if (result == LW_OK && sequence_wanted(options))
        return sequence_render(session, options, &frame, format, err);
    lw_image image = {0};
    if (result == LW_OK)
        result =
            lw_renderer_capture(session->renderer, session->scene, &frame, format, &image, err);
    if (result == LW_OK) result = lw_image_save(&image, options->output, err);
    lw_image_free(&image);
    return result;
}

static lw_result run(const cli_options *options, lw_error *err) {
    const lw_result result = output_check(options->output, err);
    cli_options own = *options;
    own.overrides.plays |= sequence_wanted(options);
    return result == LW_OK ? session_run(&own, render, err) : result;
}

const cli_command render_command = {
    .name = "render",
    .summary = "draw a frame or a sequence into files; needs no display",
    .details = "Draws one frame, with the exposure settled. A .png or .jpg file holds the\n"
               "displayed picture, with 4 samples per pixel by default. An .exr or .pfm file\n"
               "holds the scene's luminance in cd/m^2, with 1.\n\n"
               "With ## in the name, as in -o walk_###.png, it writes numbered frames: one\n"
               "cycle of the animation, or with --turntable one turn, all at one exposure.",
    .syntax = {"SCENE", HEADLESS_OPTIONS | SEQUENCE_OPTIONS | OPTION(OUTPUT) | OPTION(TERM),
               OPTION(OUTPUT)},
    .check = check,
    .run = run,
};
