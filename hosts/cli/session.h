/* What commands set up before they work: the plugins, and for most a scene and a renderer. */
#pragma once

#include "cli/options.h"
#include "common/headless.h"

/* Prints a warning on standard error. */
__attribute__((format(printf, 1, 2))) void warn(const char *format, ...);

/* Loads the plugins, with warnings on standard error and the user's cache folder. */
lw_result open_context(const options *given, lw_context **out, lw_error *err);

typedef struct session {
    lw_context *context;
    lw_scene *scene;
    lw_renderer *renderer;
    headless *gl;
} session;

typedef lw_result session_work(const session *open, const options *given, lw_error *err);

/* Sets up to draw with no display, does the work, and cleans up. */
lw_result session_run(const options *given, session_work *work, lw_error *err);
