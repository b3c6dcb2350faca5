/* A turntable or an animation, as numbered frames. */
#pragma once

#include "cli/runtime/session.h"

/* Whether the options ask `render` for one. */
bool sequence_wanted(const cli_options *options);

/* Refuses an output with no place for the number. */
lw_result sequence_check(const cli_options *options, lw_error *err);

/* Draws and writes each frame as `frame` and `format` say. Ctrl-C stops it between two. */
lw_result sequence_render(const cli_session *session, const cli_options *options,
                          const lw_frame_desc *frame, lw_pixel_format format, lw_error *err);
