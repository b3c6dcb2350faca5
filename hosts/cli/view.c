#include "cli/command.h"
#include "cli/session.h"
#include "viewer/viewer.h"

static lw_result run(const options *given, lw_error *err) {
    scene_overrides overrides = given->overrides;
    overrides.plays = true;
    lw_context *context = NULL;
    options live = *given;
    live.reloadable = true;
    lw_result result = open_context(&live, &context, err);
    if (result == LW_OK)
        result = viewer_run(context, given->operand, &overrides, options_frame(given, 4), err);
    lw_context_destroy(context);
    return result;
}

const command view_command = {
    .name = "view",
    .summary = "open the viewer; Tab switches the shading",
    .details = "Opens a window on the scene. Tab switches the shading, dragging orbits, and\n"
               "H shows or hides the list of keys. Drop a file on the window to open it.\n"
               "Space pauses, and N fades to the next animation.\n"
               "B bakes the light in the background. --msaa defaults to 4.",
    .rules = {"SCENE", DRAWING_OPTIONS | OPTION(TERM)},
    .run = run,
};
