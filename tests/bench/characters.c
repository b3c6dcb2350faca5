/* Times 100 animated characters and 100 still ones, frame by frame in turn, and prints the ratio.
 * The still crowd is frozen in the poses that the other starts from, and keeps its shadow maps. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include <glad/gl.h>

#include "image/shapes.h"

enum { SIDE = 10, WIDTH = 1280, HEIGHT = 720, WARM_UP_FRAMES = 2, FRAMES = 9 };
static const float SPACING = 2.5f;

typedef struct viewpoint {
    const char *name;
    lw_camera_desc camera;
    bool no_shadows;
} viewpoint;

static const viewpoint VIEWS[] = {
    {"from above", {.position = {0, 15, 27}, .target = {0, 0, 2}}},
    {"at eye level", {.position = {0, 3, 18}, .target = {0, 1, 0}}},
    {"from above, no shadows", {.position = {0, 15, 27}, .target = {0, 0, 2}}, true}};

static stage make_crowd(const stage *shared, char *const *words, float speed) {
    stage s = {.context = shared->context};
    const lw_renderer_desc drawing = {.struct_size = sizeof drawing, .load_gl = headless_proc};
    assert_ok(lw_renderer_create(s.context, &drawing, &s.renderer, &err));
    assert_ok(lw_scene_create(s.context, &s.scene, &err));
    assert_ok(lw_scene_set_shading(s.scene, words[3], &err));
    add_floor(&s, add_material(&s, matte(grey(0.6))), 16);
    lw_light_desc sun = sun_light((vec){-1, -2, -1}, 60000);
    sun.shadows = true;
    add_light(&s, sun);
    set_uniform_environment(&s, 3000);
    set_ev100(&s, 14);
    lw_object_desc desc = {.struct_size = sizeof desc};
    assert_ok(lw_model_load(s.scene, words[1], &desc.model, &err));
    lw_play_desc play = lw_play_defaults();
    play.name = words[2];
    play.speed = speed;
    for (int row = 0; row < SIDE; row++) {
        for (int column = 0; column < SIDE; column++) {
            const float at[3] = {SPACING * ((float)column - 4.5f), 0,
                                 SPACING * ((float)row - 4.5f)};
            lw_transform(at, NULL, NULL, desc.transform);
            lw_object placed;
            play.start += 0.37;
            assert_ok(lw_object_create(s.scene, &desc, &placed, &err));
            assert_ok(lw_object_play(s.scene, placed, &play, &err));
        }
    }
    return s;
}

static GLuint make_target(const GladGLContext *gl) {
    GLuint color = 0;
    GLuint framebuffer = 0;
    gl->GenRenderbuffers(1, &color);
    gl->BindRenderbuffer(GL_RENDERBUFFER, color);
    gl->RenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, WIDTH, HEIGHT);
    gl->GenFramebuffers(1, &framebuffer);
    gl->BindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, color);
    return framebuffer;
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

static void report(const char *clock_name, double times[2][FRAMES]) {
    for (int i = 0; i < 2; i++) qsort(times[i], FRAMES, sizeof(double), compare_times);
    const double still = times[0][FRAMES / 2];
    const double animated = times[1][FRAMES / 2];
    printf("  %s: still %.0f ms, animated %.0f ms, ratio %.2f\n", clock_name, still, animated,
           animated / still);
}

static void measure(stage crowds[2], const GladGLContext *gl, const lw_frame_desc *frame) {
    double elapsed[2][FRAMES];
    double processor[2][FRAMES];
    for (int step = -WARM_UP_FRAMES; step < FRAMES; step++) {
        for (int i = 0; i < 2; i++) {
            lw_scene *scene = crowds[i].scene;
            const double start = now_ms(CLOCK_MONOTONIC);
            const double used = now_ms(CLOCK_PROCESS_CPUTIME_ID);
            assert_ok(lw_scene_set_time(scene, lw_scene_time(scene) + frame->delta_time, &err));
            assert_ok(lw_renderer_draw(crowds[i].renderer, scene, frame, &err));
            gl->Finish();
            if (step < 0) continue;
            elapsed[i][step] = now_ms(CLOCK_MONOTONIC) - start;
            processor[i][step] = now_ms(CLOCK_PROCESS_CPUTIME_ID) - used;
        }
    }
    report("elapsed", elapsed);
    report("processor", processor);
}

int main(int count, char **words) {
    if (count != 4) {
        fputs("Usage: bench_characters MODEL ANIMATION SHADING\n", stderr);
        return 2;
    }
    void *shared = NULL;
    GladGLContext gl;
    if (stage_open(&shared) != 0 || !gladLoadGLContext(&gl, headless_proc)) return 1;
    stage crowds[2] = {make_crowd(shared, words, 0), make_crowd(shared, words, 1)};
    lw_frame_desc frame = {.struct_size = sizeof frame,
                           .framebuffer = make_target(&gl),
                           .width = WIDTH,
                           .height = HEIGHT,
                           .msaa = 1,
                           .delta_time = 1.0f / 60};
    for (uint32_t v = 0; v < LW_COUNT(VIEWS); v++) {
        puts(VIEWS[v].name);
        for (int i = 0; i < 2; i++) set_camera(&crowds[i], VIEWS[v].camera);
        frame.no_shadows = VIEWS[v].no_shadows;
        measure(crowds, &gl, &frame);
        fflush(stdout);
    }
    for (int i = 0; i < 2; i++) {
        lw_renderer_destroy(crowds[i].renderer);
        lw_scene_destroy(crowds[i].scene);
    }
    return stage_close(&shared);
}
