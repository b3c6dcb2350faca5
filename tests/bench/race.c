#include "bench/race.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { WARM_UP_FRAMES = 2 };

runner runner_create(const stage *shared, const char *name, lw_scene *scene) {
    runner made = {name, scene, .frame = {.struct_size = sizeof made.frame}};
    const lw_renderer_desc desc = {.struct_size = sizeof desc, .load_gl = headless_proc};
    assert_ok(lw_renderer_create(shared->context, &desc, &made.renderer, &err));
    return made;
}

void runner_destroy(runner *each) {
    lw_renderer_destroy(each->renderer);
    lw_scene_destroy(each->scene);
}

static double now_ms(clockid_t source) {
    struct timespec now;
    clock_gettime(source, &now);
    return 1e3 * (double)now.tv_sec + 1e-6 * (double)now.tv_nsec;
}

static int compare_times(const void *left, const void *right) {
    const double a = *(const double *)left;
    const double b = *(const double *)right;
    return (a > b) - (a < b);
}

/* Of the times, each over its `base` if that is given. */
static double median(const double *times, const double *base, uint32_t count) {
    double values[MOST_RACE_FRAMES];
    for (uint32_t i = 0; i < count; i++) values[i] = base ? times[i] / base[i] : times[i];
    qsort(values, count, sizeof *values, compare_times);
    return values[count / 2];
}

static void time_frame(runner *each, const GladGLContext *gl, uint32_t slot) {
    const double start = now_ms(CLOCK_MONOTONIC);
    const double used = now_ms(CLOCK_PROCESS_CPUTIME_ID);
    const double time = lw_scene_time(each->scene) + each->frame.delta_time;
    assert_ok(lw_scene_set_time(each->scene, time, &err));
    if (each->before_frame) each->before_frame(each->user, each->scene);
    assert_ok(lw_renderer_draw(each->renderer, each->scene, &each->frame, &err));
    gl->Finish();
    each->elapsed_ms[slot] = now_ms(CLOCK_MONOTONIC) - start;
    each->processor_ms[slot] = now_ms(CLOCK_PROCESS_CPUTIME_ID) - used;
}

void race(runner *runners, uint32_t count, uint32_t frames) {
    GladGLContext gl;
    assert_true(gladLoadGLContext(&gl, headless_proc));
    assert_in_range(frames, 1, MOST_RACE_FRAMES);
    GLuint color = 0;
    GLuint framebuffer = 0;
    gl.GenRenderbuffers(1, &color);
    gl.BindRenderbuffer(GL_RENDERBUFFER, color);
    gl.RenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, RACE_WIDTH, RACE_HEIGHT);
    gl.GenFramebuffers(1, &framebuffer);
    gl.BindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    gl.FramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, color);
    for (uint32_t i = 0; i < count; i++) {
        lw_frame_desc *frame = &runners[i].frame;
        frame->width = RACE_WIDTH;
        frame->height = RACE_HEIGHT;
        frame->framebuffer = framebuffer;
        frame->delta_time = 1.0f / 60;
    }
    for (uint32_t step = 0; step < WARM_UP_FRAMES + frames; step++) {
        for (uint32_t i = 0; i < count; i++)
            time_frame(&runners[i], &gl, step < WARM_UP_FRAMES ? 0 : step - WARM_UP_FRAMES);
    }
    for (uint32_t i = 0; i < count; i++) {
        const runner *each = &runners[i];
        printf("  %-22s elapsed %6.1f ms x%.2f, processor %6.1f ms x%.2f\n", each->name,
               median(each->elapsed_ms, NULL, frames),
               median(each->elapsed_ms, runners->elapsed_ms, frames),
               median(each->processor_ms, NULL, frames),
               median(each->processor_ms, runners->processor_ms, frames));
    }
    (void)fflush(stdout);
    gl.DeleteFramebuffers(1, &framebuffer);
    gl.DeleteRenderbuffers(1, &color);
}
