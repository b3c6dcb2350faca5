#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include <glad/gl.h>

#include "cli/command.h"
#include "cli/process.h"
#include "cli/session.h"
#include "common/failure.h"
#include "common/looks.h"

enum { WARM_UP_FRAMES = 3, SWITCH_ROUNDS = 3 };

typedef struct bench {
    const session *open;
    GladGLContext gl;
    lw_frame_desc frame;
    GLuint color_buffer;
    lw_frame_stats stats;
    double first_frame_ms, frame_ms, switch_ms, peak_rss_mb;
} bench;

static int compare_times(const void *left, const void *right) {
    const double a = *(const double *)left;
    const double b = *(const double *)right;
    return (a > b) - (a < b);
}

static double median(double *times, uint32_t count) {
    if (count == 0) return NAN;
    qsort(times, count, sizeof *times, compare_times);
    return (times[(count - 1) / 2] + times[count / 2]) / 2;
}

static lw_result create_target(bench *run, lw_error *err) {
    const GladGLContext *gl = &run->gl;
    gl->GenRenderbuffers(1, &run->color_buffer);
    gl->BindRenderbuffer(GL_RENDERBUFFER, run->color_buffer);
    gl->RenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, (GLsizei)run->frame.width,
                            (GLsizei)run->frame.height);
    gl->GenFramebuffers(1, &run->frame.framebuffer);
    gl->BindFramebuffer(GL_FRAMEBUFFER, run->frame.framebuffer);
    gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER,
                                run->color_buffer);
    if (gl->CheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE) return LW_OK;
    return FAILURE(err, LW_ERR_GL, "this device cannot make a %ux%u framebuffer", run->frame.width,
                   run->frame.height);
}

static lw_result time_frame(const bench *run, double *ms, lw_error *err) {
    const double start = process_now_ms();
    lw_scene *scene = run->open->scene;
    lw_result result = lw_scene_set_time(scene, lw_scene_time(scene) + run->frame.delta_time, err);
    if (result == LW_OK) result = lw_renderer_draw(run->open->renderer, scene, &run->frame, err);
    run->gl.Finish();
    *ms = process_now_ms() - start;
    return result;
}

static lw_result time_frames(bench *run, uint32_t count, lw_error *err) {
    double *times = calloc(count, sizeof *times);
    if (!times) return OUT_OF_MEMORY(err);
    lw_result result = time_frame(run, times, err);
    run->first_frame_ms = process_now_ms();
    run->first_frame_ms -= process_start_ms();
    run->frame.delta_time = 1.0f / 60;
    for (int i = 0; result == LW_OK && i < WARM_UP_FRAMES; i++)
        result = time_frame(run, times, err);
    for (uint32_t i = 0; result == LW_OK && i < count; i++)
        result = time_frame(run, &times[i], err);
    run->frame_ms = median(times, count);
    run->peak_rss_mb = process_peak_rss_mb();
    free(times);
    run->stats.struct_size = sizeof run->stats;
    return result == LW_OK ? lw_renderer_stats(run->open->renderer, &run->stats, err) : result;
}

/* Round 0 compiles each model's programs, and is not counted. */
static lw_result time_switches(bench *run, lw_error *err) {
    const uint32_t models = shading_count(run->open->context);
    run->switch_ms = NAN;
    if (models < 2) return LW_OK;
    double *times = calloc((size_t)models * SWITCH_ROUNDS, sizeof *times);
    if (!times) return OUT_OF_MEMORY(err);
    uint32_t count = 0;
    lw_result result = LW_OK;
    for (uint32_t i = 0; result == LW_OK && i < models * (SWITCH_ROUNDS + 1); i++) {
        run->frame.shading = lw_look_at(run->open->context, LW_LOOK_SHADING, i % models)->id;
        result = time_frame(run, &times[count], err);
        if (result == LW_OK && i >= models) count++;
        if (result != LW_ERR_SHADER) continue;
        if (i < models) warn("%s is left out: %s", run->frame.shading, err->message);
        result = LW_OK;
    }
    run->switch_ms = median(times, count);
    free(times);
    return result;
}

static void print_figure(const char *name, double value) {
    if (isfinite(value))
        printf("\"%s\": %.3f, ", name, value);
    else
        printf("\"%s\": null, ", name);
}

static void print_report(const bench *run, uint32_t frames) {
    const lw_frame_stats *stats = &run->stats;
    putchar('{');
    print_figure("first_frame_ms", run->first_frame_ms);
    print_figure("frame_ms_median", run->frame_ms);
    print_figure("switch_ms_median", run->switch_ms);
    print_figure("peak_rss_mb", run->peak_rss_mb);
    print_figure("ev100", stats->ev100);
    printf("\"frames\": %u, \"adapting\": %s, \"single_pass\": %s, \"draw_calls\": %u, "
           "\"instances\": %u, \"triangles\": %u, \"lights\": %u, \"shadow_maps_drawn\": %u, "
           "\"programs\": %u}\n",
           frames, stats->adapting ? "true" : "false", stats->single_pass ? "true" : "false",
           stats->draw_calls, stats->instances, stats->triangles, stats->lights,
           stats->shadow_maps_drawn, stats->programs);
}

static lw_result measure(const session *open, const options *given, lw_error *err) {
    bench run = {.open = open, .frame = options_frame(given, 1)};
    if (!gladLoadGLContext(&run.gl, headless_proc))
        return FAILURE(err, LW_ERR_GL, "cannot load OpenGL. " GL_INSTALL_HINT);
    lw_result result = create_target(&run, err);
    if (result == LW_OK) result = time_frames(&run, given->frames, err);
    if (result == LW_OK) result = time_switches(&run, err);
    if (result == LW_OK) print_report(&run, given->frames);
    run.gl.DeleteFramebuffers(1, &run.frame.framebuffer);
    run.gl.DeleteRenderbuffers(1, &run.color_buffer);
    return result;
}

static lw_result run_bench(const options *given, lw_error *err) {
    return session_run(given, measure, err);
}

const command bench_command = {
    .name = "bench",
    .summary = "time frames and shading switches, and print one line of JSON",
    .details = "Draws frames with no display and waits for each; --msaa defaults to 1. Prints\n"
               "first_frame_ms (from the start of the process), frame_ms_median, peak_rss_mb,\n"
               "switch_ms_median (the first frame after a switch to a model used before), and\n"
               "the counts of the last timed frame. Time advances by 1/60 s a frame.",
    .rules = {"SCENE", DRAWING_OPTIONS | OPTION(FRAMES)},
    .run = run_bench,
};
