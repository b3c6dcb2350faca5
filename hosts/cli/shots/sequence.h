/* A turntable or an animation, as numbered frames. */
#pragma once

#include "cli/runtime/session.h"

/* Whether the options ask `render` for one. */
bool sequence_wanted(const options *given);

/* Refuses an output with no place for the number. */
lw_result sequence_check(const options *given, lw_error *err);

/* Draws and writes each frame as `frame` and `format` say. Ctrl-C stops it between two. */
lw_result sequence_render(const session *open, const options *given, const lw_frame_desc *frame,
                          lw_pixel_format format, lw_error *err);
