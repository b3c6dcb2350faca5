/* What commands that draw set up before they work: the plugins, a scene and a renderer. */
#pragma once

#include "cli/runtime/context.h"
#include "common/headless.h"

typedef struct cli_session {
    lw_context *context;
    lw_scene *scene;
    lw_renderer *renderer;
    headless *gl;
} cli_session;

/* headless_open_device, with a warning if the default falls back on software beside a GPU. */
lw_result open_device(const char *choice, headless **out, lw_error *err);

typedef lw_result session_work(const cli_session *session, const cli_options *options,
                               lw_error *err);

/* Sets up to draw with no display, does the work, and cleans up. */
lw_result session_run(const cli_options *options, session_work *work, lw_error *err);
