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

/* headless_open_device, with a warning if the default falls back on software beside a GPU. */
lw_result open_device(const char *choice, headless **out, lw_error *err);

typedef lw_result session_work(const session *open, const options *given, lw_error *err);

/* Sets up to draw with no display, does the work, and cleans up. */
lw_result session_run(const options *given, session_work *work, lw_error *err);
