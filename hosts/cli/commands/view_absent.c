/* Stands in for view.c in a build without the viewer. */
#include "cli/commands/commands.h"
#include "common/failure.h"

static lw_result run(const cli_options *options, lw_error *err) {
    (void)options;
    return FAILURE(err, LW_ERR_NOT_FOUND,
                   "this build has no viewer; build with -DLIGHTWARP_VIEWER=ON, or use render");
}

const cli_command view_command = {
    .name = "view",
    .summary = "not in this build",
    .details = "This program was built without its viewer.",
    .syntax = {"SCENE", DRAWING_OPTIONS | OPTION(TERM)},
    .run = run,
};
