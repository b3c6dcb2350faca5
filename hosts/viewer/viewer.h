/* The interactive viewer. */
#pragma once

#include "common/open_scene.h"
#include "viewer/stage/journal.h"

/* Shows the scene at path, or the demo if that is NULL, until the window is closed. `frame` gives
 * the picture's first size, and how to draw. The overrides also apply to files dropped later. The
 * panel lists `journal`, and adds to them. */
lw_result viewer_run(lw_context *context, const char *path, const scene_overrides *overrides,
                     lw_frame_desc frame, problem_journal *journal, lw_error *err);
