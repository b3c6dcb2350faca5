/* What commands that draw set up before they work: the plugins, a scene and a renderer. */
#pragma once

#include "cli/runtime/context.h"
#include "common/headless.h"

typedef struct session {
    lw_context *context;
    lw_scene *scene;
    lw_renderer *renderer;
    headless *gl;
} session;

typedef lw_result session_work(const session *open, const options *given, lw_error *err);

/* Sets up to draw with no display, does the work, and cleans up. */
lw_result session_run(const options *given, session_work *work, lw_error *err);
