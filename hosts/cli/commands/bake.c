#include "cli/commands/bake.h"

#include <math.h>
#include <stdio.h>
#include <unistd.h>

#include "cli/commands/commands.h"
#include "cli/runtime/context.h"
#include "cli/runtime/output.h"
#include "cli/runtime/process.h"
#include "cli/runtime/progress.h"
#include "common/bake_files.h"
#include "common/failure.h"

#define CHECKPOINT_SECONDS 60.0f
#define MANY_LUXELS_ACROSS 1000.0f

typedef struct bake_job {
    const cli_options *options;
    const lw_bake_ranks *ranks;
    char home[PATH_MAX];
    const char *path;
    char checkpoint[PATH_MAX + 16]; /* Empty: none. */
    lw_context *context;
    lw_scene *scene;
    lw_baker *baker;
    double start_ms;
} bake_job;

static lw_result check(const cli_options *options, lw_error *err) {
    if (options->operand || options->output) return LW_OK;
    return FAILURE(err, LW_ERR_ARGUMENT, "SCENE is required, or -o FILE to bake the demo");
}

static lw_result check_outputs(const cli_options *options, const char *path, lw_error *err) {
    static const char *const exported[] = {"scene.glb", "flat.exr", "basis0.exr", "basis1.exr",
                                           "basis2.exr"};
    if (!*path) return FAILURE(err, LW_ERR_FILE, "%s: the path is too long", options->operand);
    lw_result result = output_check(path, err);
    if (result == LW_OK) result = output_check_spares(path, options->operand, err);
    for (uint32_t i = 0; result == LW_OK && options->export_folder && i < LW_COUNT(exported); i++)
        result = output_check_in_folder(options->export_folder, exported[i], options->operand, err);
    return result;
}

static lw_result apply_samples(lw_scene *scene, uint32_t samples, lw_error *err) {
    lw_bake_desc settings = lw_bake_defaults();
    const lw_result result = lw_scene_get_bake_settings(scene, &settings, err);
    if (samples) settings.samples = samples;
    return result == LW_OK ? lw_scene_set_bake_settings(scene, &settings, err) : result;
}

/* A model made in centimetres would bake for hours, with no word of why. */
static void note_great_size(const lw_scene *scene) {
    float min[3];
    float max[3];
    lw_bake_desc settings = lw_bake_defaults();
    if (lw_scene_base(scene) || !lw_scene_bounds(scene, min, max) ||
        lw_scene_get_bake_settings(scene, &settings, NULL) != LW_OK)
        return;
    const float span = fmaxf(fmaxf(max[0] - min[0], max[1] - min[1]), max[2] - min[2]);
    if (span < MANY_LUXELS_ACROSS * settings.luxel_size) return;
    fprintf(stderr,
            "lightwarp: the scene is %.0f m across, with luxels of %g m; if this takes too long, "
            "set \"scale\" or \"luxel_size\" in a scene file\n",
            (double)span, (double)settings.luxel_size);
}

static const char *plural(uint32_t count) {
    return count == 1 ? "" : "s";
}

static void print_summary(const bake_job *job) {
    lw_bake_info info = {.struct_size = sizeof info};
    if (lw_scene_get_bake_info(job->scene, &info, NULL) != LW_OK) return;
    printf("%s: baked in %.1f s", job->path, (process_now_ms() - job->start_ms) / 1e3);
    if (job->ranks->rank_count > 1) printf(" on %u ranks", job->ranks->rank_count);
    printf(", with %.0f MB of memory%s\n", process_peak_rss_mb(),
           job->ranks->rank_count > 1 ? " on rank 0" : "");
    printf("  %u luxels on %u page%s of %ux%u, %u sample%s each\n", info.luxels, info.pages,
           plural(info.pages), info.width, info.height, info.samples, plural(info.samples));
    printf("  %u ambient cube%s, %u reflection probe%s\n", info.volume_samples,
           plural(info.volume_samples), info.probes, plural(info.probes));
    if (!info.luxels) puts("  nothing is static: skinned and animated parts are not baked");
    if (info.skipped_faces)
        printf("  %u face%s with no area skipped\n", info.skipped_faces,
               plural(info.skipped_faces));
}

static lw_result with_scene_name(const cli_options *options, lw_result result, lw_error *err) {
    const lw_error cause = *err;
    return FAILURE(err, result, "%s: %s", options->operand ? options->operand : "the demo",
                   cause.message);
}

static lw_result prepare_baker(bake_job *job, lw_error *err) {
    job->start_ms = process_now_ms();
    lw_result result = lw_baker_create(job->scene, false, &job->baker, err);
    if (result != LW_OK) return with_scene_name(job->options, result, err);
    result = lw_baker_set_ranks(job->baker, job->ranks, err);
    const float seconds = job->options->checkpoint_seconds;
    if (result != LW_OK || isinf(seconds)) return result;
    snprintf(job->checkpoint, sizeof job->checkpoint, "%s.checkpoint", job->path);
    return lw_baker_set_checkpoint(job->baker, job->checkpoint,
                                   seconds > 0 ? seconds : CHECKPOINT_SECONDS, err);
}

static lw_result prepare(bake_job *job, lw_error *err) {
    const cli_options *options = job->options;
    if (!options->output) bake_home(options->operand, job->home);
    job->path = options->output ? options->output : job->home;
    lw_result result = open_context(options, &job->context, err);
    if (result == LW_OK)
        result = open_scene(job->context, options->operand, &options->overrides, &job->scene, err);
    if (result == LW_OK && job->ranks->rank == 0) result = check_outputs(options, job->path, err);
    if (result == LW_OK) result = apply_samples(job->scene, options->samples, err);
    if (result == LW_OK && !options->quiet) note_great_size(job->scene);
    return result == LW_OK ? prepare_baker(job, err) : result;
}

static lw_result run_baker(const bake_job *job, lw_error *err) {
    process_catch_interrupts();
    const lw_result result =
        run_baker_with_progress(job->baker, job->options->quiet, process_interrupted, err);
    if (result == LW_OK) return LW_OK;
    if (result != LW_ERR_CANCELLED) return with_scene_name(job->options, result, err);
    const lw_error cause = *err;
    return FAILURE(err, result, "%s; %s is untouched", cause.message, job->path);
}

static lw_result save(const bake_job *job, lw_error *err) {
    lw_result result = lw_baker_apply(job->baker, job->scene, err);
    if (result == LW_OK) result = lw_scene_save_bake(job->scene, job->path, err);
    if (result != LW_OK) return result;
    if (*job->checkpoint) unlink(job->checkpoint);
    print_summary(job);
    const char *folder = job->options->export_folder;
    if (!folder) return LW_OK;
    result = lw_scene_export_bake(job->scene, folder, err);
    if (result == LW_OK) printf("  exported to %s\n", folder);
    return result;
}

lw_result bake_in_processes(const cli_options *options, const bake_processes *processes,
                            lw_error *err) {
    cli_options own = *options;
    own.quiet = processes->ranks.rank > 0;
    bake_job job = {&own, &processes->ranks};
    lw_result result = prepare(&job, err);
    if (processes->agree) result = processes->agree(job.ranks, result, err);
    if (result == LW_OK) result = run_baker(&job, err);
    if (result == LW_OK && job.ranks->rank == 0) result = save(&job, err);
    lw_baker_destroy(job.baker);
    lw_scene_destroy(job.scene);
    lw_context_destroy(job.context);
    return result;
}

static lw_result run(const cli_options *options, lw_error *err) {
    const bake_processes alone = {.ranks = {.struct_size = sizeof alone.ranks, .rank_count = 1}};
    return bake_in_processes(options, &alone, err);
}

const cli_command bake_command = {
    .name = "bake",
    .summary = "bake lightmaps, ambient cubes and reflections; needs no display",
    .details = "Bakes the scene's light into a file, by default SCENE's name with the extension\n"
               ".lwbake, where the other commands find it. Ctrl-C cancels, and leaves an\n"
               "earlier bake as it was. A long bake that is cancelled or killed resumes from\n"
               "FILE.checkpoint when it is run again.",
    .syntax = {"SCENE", OPTION(OUTPUT) | OPTION(SAMPLES) | OPTION(EXPORT) | OPTION(CHECKPOINT) |
                            OPTION(THREADS) | OPTION(PLUGIN_PATH)},
    .check = check,
    .run = run,
};
