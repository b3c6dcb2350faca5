#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include <glad/gl.h>

#include "cli/commands/commands.h"
#include "cli/runtime/output.h"
#include "cli/runtime/process.h"
#include "cli/runtime/session.h"
#include "cli/shots/sway.h"
#include "common/failure.h"
#include "common/looks.h"

enum { WARM_UP_FRAMES = 3, SWITCH_ROUNDS = 3 };

typedef struct bench_state {
    const cli_session *session;
    GladGLContext gl;
    lw_frame_desc frame;
    GLuint color_buffer;
    lw_frame_stats stats;
    scene_sway *sway; /* NULL while all stands still */
    double first_frame_ms, frame_ms, frame_cpu_ms, peak_rss_mb;
    double switch_ms, prepared_switch_ms, after_switch_ms;
} bench_state;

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

static lw_result create_target(bench_state *bench, lw_error *err) {
    const GladGLContext *gl = &bench->gl;
    gl->GenRenderbuffers(1, &bench->color_buffer);
    gl->BindRenderbuffer(GL_RENDERBUFFER, bench->color_buffer);
    gl->RenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, (GLsizei)bench->frame.width,
                            (GLsizei)bench->frame.height);
    gl->GenFramebuffers(1, &bench->frame.framebuffer);
    gl->BindFramebuffer(GL_FRAMEBUFFER, bench->frame.framebuffer);
    gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER,
                                bench->color_buffer);
    if (gl->CheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE) return LW_OK;
    return FAILURE(err, LW_ERR_GL, "this device cannot make a %ux%u framebuffer",
                   bench->frame.width, bench->frame.height);
}

static lw_result time_frame(const bench_state *bench, double *ms, lw_error *err) {
    const double start = process_now_ms();
    lw_scene *scene = bench->session->scene;
    lw_result result =
        lw_scene_set_time(scene, lw_scene_time(scene) + bench->frame.delta_time, err);
    if (result == LW_OK && bench->sway) result = sway_step(bench->sway, scene, err);
    if (result == LW_OK)
        result = lw_renderer_draw(bench->session->renderer, scene, &bench->frame, err);
    bench->gl.Finish();
    *ms = process_now_ms() - start;
    return result;
}

static lw_result time_frames(bench_state *bench, uint32_t count, lw_error *err) {
    double *times = calloc(count, sizeof *times);
    if (!times) return OUT_OF_MEMORY(err);
    lw_result result = time_frame(bench, times, err);
    bench->first_frame_ms = process_now_ms();
    bench->first_frame_ms -= process_start_ms();
    bench->frame.delta_time = 1.0f / 60;
    for (int i = 0; result == LW_OK && i < WARM_UP_FRAMES; i++)
        result = time_frame(bench, times, err);
    const double cpu_before = process_cpu_ms();
    for (uint32_t i = 0; result == LW_OK && i < count; i++)
        result = time_frame(bench, &times[i], err);
    bench->frame_cpu_ms = (process_cpu_ms() - cpu_before) / count;
    bench->frame_ms = median(times, count);
    bench->peak_rss_mb = process_peak_rss_mb();
    free(times);
    bench->stats.struct_size = sizeof bench->stats;
    return result == LW_OK ? lw_renderer_get_stats(bench->session->renderer, &bench->stats, err)
                           : result;
}

/* Times the first frame after a switch, and the next. */
static lw_result time_switch(bench_state *bench, uint32_t shading, bool prepare, double *first,
                             double *next, lw_error *err) {
    const cli_session *session = bench->session;
    bench->frame.shading = lw_look_at(session->context, LW_LOOK_SHADING, shading)->id;
    lw_result result =
        prepare ? lw_renderer_prepare(session->renderer, session->scene, &bench->frame, err)
                : LW_OK;
    bench->gl.Finish();
    if (result == LW_OK) result = time_frame(bench, first, err);
    return result == LW_OK ? time_frame(bench, next, err) : result;
}

/* Round 0 prepares each model, and in the later ones each has been used before. */
static lw_result time_switches(bench_state *bench, lw_error *err) {
    const uint32_t shadings = shading_count(bench->session->context);
    if (shadings < 2) return LW_OK;
    const uint32_t switches = shadings * (SWITCH_ROUNDS + 1);
    double *firsts = calloc((size_t)2 * switches, sizeof *firsts);
    if (!firsts) return OUT_OF_MEMORY(err);
    double *nexts = firsts + switches;
    uint32_t count = 0;
    uint32_t prepared = 0;
    lw_result result = LW_OK;
    for (uint32_t i = 0; result == LW_OK && i < switches; i++) {
        result = time_switch(bench, i % shadings, i < shadings, &firsts[count], &nexts[count], err);
        count += result == LW_OK;
        if (i < shadings) prepared = count;
        if (result != LW_ERR_SHADER) continue;
        if (i < shadings) warn("%s is left out: %s", bench->frame.shading, err->message);
        result = LW_OK;
    }
    bench->prepared_switch_ms = median(firsts, prepared);
    bench->switch_ms = median(firsts + prepared, count - prepared);
    bench->after_switch_ms = median(nexts, count);
    free(firsts);
    return result;
}

static void print_figure(const char *name, double value) {
    if (isfinite(value))
        printf("\"%s\": %.3f, ", name, value);
    else
        printf("\"%s\": null, ", name);
}

static void print_report(const bench_state *bench, uint32_t frames) {
    const lw_frame_stats *stats = &bench->stats;
    putchar('{');
    print_figure("first_frame_ms", bench->first_frame_ms);
    print_figure("frame_ms_median", bench->frame_ms);
    print_figure("frame_cpu_ms_mean", bench->frame_cpu_ms);
    print_figure("switch_ms_median", bench->switch_ms);
    print_figure("prepared_switch_ms_median", bench->prepared_switch_ms);
    print_figure("after_switch_ms_median", bench->after_switch_ms);
    print_figure("peak_rss_mb", bench->peak_rss_mb);
    print_figure("ev100", stats->ev100);
    printf("\"frames\": %u, \"adapting\": %s, \"single_pass\": %s, \"draw_calls\": %u, "
           "\"instances\": %u, \"triangles\": %u, \"lights\": %u, \"shadow_maps_drawn\": %u, "
           "\"programs\": %u, \"renderer\": ",
           frames, stats->adapting ? "true" : "false", stats->single_pass ? "true" : "false",
           stats->draw_calls, stats->instances, stats->triangles, stats->lights,
           stats->shadow_maps_drawn, stats->programs);
    output_json_string(headless_device_of(bench->session->gl)->name);
    puts("}");
}

static lw_result measure(const cli_session *session, const cli_options *options, lw_error *err) {
    bench_state bench = {.session = session, .frame = options_frame(options, 1)};
    bench.switch_ms = bench.prepared_switch_ms = bench.after_switch_ms = NAN;
    if (!gladLoadGLContext(&bench.gl, headless_proc))
        return FAILURE(err, LW_ERR_GL, "cannot load OpenGL. " GL_INSTALL_HINT);
    lw_result result = create_target(&bench, err);
    if (result == LW_OK && (options->given & OPTION(MOVING)))
        result = sway_start(session->scene, (float)bench.frame.width / (float)bench.frame.height,
                            &bench.sway, err);
    if (result == LW_OK) result = time_frames(&bench, options->frames, err);
    if (result == LW_OK && !(options->given & OPTION(NO_SWITCH)))
        result = time_switches(&bench, err);
    if (result == LW_OK) print_report(&bench, options->frames);
    sway_free(bench.sway);
    bench.gl.DeleteFramebuffers(1, &bench.frame.framebuffer);
    bench.gl.DeleteRenderbuffers(1, &bench.color_buffer);
    return result;
}

static lw_result run_bench(const cli_options *options, lw_error *err) {
    return session_run(options, measure, err);
}

const cli_command bench_command = {
    .name = "bench",
    .summary = "time frames and shading switches, and print one line of JSON",
    .details = "Draws frames with no display and waits for each; --msaa defaults to 1. Prints\n"
               "first_frame_ms (from the start of the process), frame_ms_median, peak_rss_mb,\n"
               "switch_ms_median (the first frame after a switch to a model used before),\n"
               "prepared_switch_ms_median (to one only prepared), after_switch_ms_median (the\n"
               "frame after either), the counts of the last timed frame, and renderer (the\n"
               "driver's name). Time advances by 1/60 s a frame.",
    .syntax = {"SCENE", HEADLESS_OPTIONS | OPTION(FRAMES) | OPTION(MOVING) | OPTION(NO_SWITCH)},
    .run = run_bench,
};
