/* The interactive viewer. */
#pragma once

#include "common/open_scene.h"

/* Shows the scene at path, or the demo if that is NULL, until the window is closed. `frame` gives
 * the window's first size, and how to draw. The overrides also apply to files dropped later. */
lw_result viewer_run(lw_context *context, const char *path, const scene_overrides *overrides,
                     lw_frame_desc frame, lw_error *err);
