#include "cli/commands/commands.h"
#include "cli/runtime/context.h"

static lw_result run(const cli_options *options, lw_error *err) {
    const lw_mitsuba_desc desc = {sizeof desc, options->width, options->height, options->samples};
    lw_context *context = NULL;
    lw_scene *scene = NULL;
    lw_result result = open_context(options, &context, err);
    if (result == LW_OK)
        result = open_scene(context, options->operand, &options->overrides, &scene, err);
    if (result == LW_OK) result = lw_scene_export_mitsuba(scene, &desc, options->output, err);
    lw_scene_destroy(scene);
    lw_context_destroy(context);
    return result;
}

const cli_command export_mitsuba_command = {
    .name = "export-mitsuba",
    .summary = "write the scene for Mitsuba 3 to render",
    .details = "Writes scene.xml, with its meshes and images, into the folder that -o names:\n"
               "posed geometry, constant materials, lights, environment and camera. Mitsuba's\n"
               "pixels are then in cd/m^2. What it cannot express gets a warning.",
    .syntax = {"SCENE",
               OPTION(OUTPUT_FOLDER) | OPTION(SIZE) | OPTION(SAMPLES) | OPTION(TIME) |
                   OPTION(ANIMATION) | OPTION(THREADS) | OPTION(PLUGIN_PATH),
               OPTION(OUTPUT_FOLDER)},
    .run = run,
};
