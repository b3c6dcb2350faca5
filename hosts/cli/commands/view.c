#include "cli/commands/commands.h"
#include "cli/runtime/context.h"
#include "viewer/viewer.h"

static void note_warning(void *journal, const char *message) {
    journal_add(journal, message);
}

static lw_result run(const cli_options *options, lw_error *err) {
    scene_overrides overrides = options->overrides;
    overrides.plays = true;
    lw_context *context = NULL;
    cli_options live = *options;
    live.reloadable = true;
    problem_journal journal = {.lock = PTHREAD_MUTEX_INITIALIZER};
    live.listener = &(warning_listener){note_warning, &journal};
    lw_result result = open_context(&live, &context, err);
    if (result == LW_OK)
        result = viewer_run(context, options->operand, &overrides, options_frame(options, 4),
                            &journal, err);
    lw_context_destroy(context);
    return result;
}

const cli_command view_command = {
    .name = "view",
    .summary = "open the viewer; Tab switches the shading",
    .details = "Opens a window on the scene, with a panel that edits it. Tab switches the\n"
               "shading, dragging orbits, a click selects, and Ctrl+S saves. F1 lists the keys,\n"
               "and H hides the panel. Drop a file on the window to open it.\n"
               "--size is the picture's, without the panel. --msaa defaults to 4.",
    .syntax = {"SCENE", DRAWING_OPTIONS | OPTION(TERM)},
    .run = run,
};
