#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "cli/command.h"
#include "cli/output.h"
#include "cli/process.h"
#include "cli/progress.h"
#include "cli/session.h"
#include "common/bake_files.h"
#include "common/failure.h"

static lw_result check(const options *given, lw_error *err) {
    if (given->operand || given->output) return LW_OK;
    return FAILURE(err, LW_ERR_ARGUMENT, "SCENE is required, or -o FILE to bake the demo");
}

static lw_result check_outputs(const options *given, const char *path, lw_error *err) {
    static const char *const exported[] = {"scene.glb", "flat.exr", "basis0.exr", "basis1.exr",
                                           "basis2.exr"};
    if (!*path) return FAILURE(err, LW_ERR_FILE, "%s: the path is too long", given->operand);
    lw_result result = output_check(path, err);
    if (result == LW_OK) result = output_check_spares(path, given->operand, err);
    for (uint32_t i = 0; result == LW_OK && given->export_folder && i < LW_COUNT(exported); i++)
        result = output_check_in_folder(given->export_folder, exported[i], given->operand, err);
    return result;
}

static lw_result apply_samples(lw_scene *scene, uint32_t samples, lw_error *err) {
    lw_bake_desc settings = lw_bake_defaults();
    const lw_result result = lw_scene_get_bake_settings(scene, &settings, err);
    if (samples) settings.samples = samples;
    return result == LW_OK ? lw_scene_set_bake_settings(scene, &settings, err) : result;
}

static const char *plural(uint32_t count) {
    return count == 1 ? "" : "s";
}

static void print_summary(const lw_scene *scene, const char *path, double seconds) {
    lw_bake_info info = {.struct_size = sizeof info};
    if (lw_scene_get_bake_info(scene, &info, NULL) != LW_OK) return;
    printf("%s: baked in %.1f s, with %.0f MB of memory\n", path, seconds, process_peak_rss_mb());
    printf("  %u luxels on %u page%s of %ux%u, %u sample%s each\n", info.luxels, info.pages,
           plural(info.pages), info.width, info.height, info.samples, plural(info.samples));
    printf("  %u ambient cube%s, %u reflection probe%s\n", info.volume_samples,
           plural(info.volume_samples), info.probes, plural(info.probes));
    if (info.skipped_faces)
        printf("  %u face%s with no area skipped\n", info.skipped_faces,
               plural(info.skipped_faces));
}

static lw_result bake_and_save(lw_scene *scene, const options *given, const char *path,
                               lw_error *err) {
    const double start = process_now_ms();
    process_catch_interrupts();
    lw_result result = bake_with_progress(scene, process_interrupted, err);
    if (process_interrupted())
        return FAILURE(err, LW_ERR_CANCELLED, "the bake was cancelled; %s is untouched", path);
    if (result != LW_OK) {
        const lw_error cause = *err;
        return FAILURE(err, result, "%s: %s", given->operand ? given->operand : "the demo",
                       cause.message);
    }
    result = lw_scene_save_bake(scene, path, err);
    if (result != LW_OK) return result;
    print_summary(scene, path, (process_now_ms() - start) / 1e3);
    if (!given->export_folder) return LW_OK;
    result = lw_scene_export_bake(scene, given->export_folder, err);
    if (result == LW_OK) printf("  exported to %s\n", given->export_folder);
    return result;
}

static lw_result run(const options *given, lw_error *err) {
    char home[PATH_MAX] = "";
    if (!given->output) bake_home(given->operand, home);
    const char *path = given->output ? given->output : home;
    lw_context *context = NULL;
    lw_scene *scene = NULL;
    lw_result result = open_context(given, &context, err);
    if (result == LW_OK)
        result = open_scene(context, given->operand, &given->overrides, &scene, err);
    if (result == LW_OK) result = check_outputs(given, path, err);
    if (result == LW_OK) result = apply_samples(scene, given->samples, err);
    if (result == LW_OK) result = bake_and_save(scene, given, path, err);
    lw_scene_destroy(scene);
    lw_context_destroy(context);
    return result;
}

const command bake_command = {
    .name = "bake",
    .summary = "bake lightmaps, ambient cubes and reflections; needs no display",
    .details = "Bakes the scene's light into a file, by default SCENE's name with the extension\n"
               ".lwbake, where the other commands find it. Ctrl-C cancels, and leaves an\n"
               "earlier bake as it was.",
    .rules = {"SCENE", OPTION(OUTPUT) | OPTION(SAMPLES) | OPTION(EXPORT) | OPTION(THREADS) |
                           OPTION(PLUGIN_PATH)},
    .check = check,
    .run = run,
};
