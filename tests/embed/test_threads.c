/* Several renderers in one process, and a bake beside the drawing. */
#include <pthread.h>
#include <stdatomic.h>

#include "embed/host.h"

static lw_object add_ball(stage *s, vec color) {
    add_floor(s, add_material(s, matte(grey(0.7))), 2);
    lw_light_desc sun = sun_light((vec){1, -1, -1}, 400);
    sun.shadows = true;
    add_light(s, sun);
    set_camera(s, (lw_camera_desc){.position = {0, 3, 5}});
    set_size(s, 32);
    return place(s, sphere_mesh(s, 6), add_material(s, matte(color)),
                 (placement){.position = {0, 1, 0}});
}

static void renderers_that_share_a_scene_each_follow_it(void **state) {
    stage *s = *state;
    const lw_object ball = add_ball(s, grey(0.5));
    stage other = {.context = s->context, .scene = s->scene, .frame = s->frame};
    restart_renderer(s, 256);
    restart_renderer(&other, 256);
    const lw_image first = capture_display(&other);
    float moved[16];
    for (int step = 1; step <= 3; step++) { /* the other sleeps through these */
        lw_transform((const float[]){-0.3f * (float)step, 1, 0}, NULL, NULL, moved);
        assert_ok(lw_object_move(s->scene, ball, moved, &err));
        capture_display(s);
    }
    const lw_image last = capture_display(&other);
    assert_true(largest_difference(first, last) > 50);
    lw_renderer_destroy(other.renderer);
    assert_near(largest_difference(capture_display(s), last), 0, 0);
    for (uint32_t i = 0; i < other.picture_count; i++) lw_image_free(&other.pictures[i]);
}

/* cmocka's assertions belong to the main thread, so a worker only reports. */
typedef struct worker {
    stage own;
    lw_image picture;
    lw_baker *baker;
    lw_result result;
    atomic_bool finished;
} worker;

static void *draw_alone(void *user) {
    worker *job = user;
    stage *s = &job->own;
    const lw_renderer_desc desc = {sizeof desc, 256, headless_proc};
    job->result = headless_open(&s->gl, NULL);
    if (job->result == LW_OK)
        job->result = lw_renderer_create(s->context, &desc, &s->renderer, NULL);
    for (int i = 0; i < 20 && job->result == LW_OK; i++) {
        lw_image_free(&job->picture);
        job->result = lw_renderer_capture(s->renderer, s->scene, &s->frame, LW_PIXEL_RGBA8,
                                          &job->picture, NULL);
    }
    lw_renderer_destroy(s->renderer);
    s->renderer = NULL;
    headless_close(s->gl);
    return NULL;
}

static void contexts_draw_on_threads_of_their_own(void **state) {
    (void)state;
    static worker jobs[2];
    pthread_t threads[2];
    for (int i = 0; i < 2; i++) {
        void *own = &jobs[i].own;
        jobs[i].own.context = test_context(LW_TEST_PLUGIN_DIR, NULL);
        stage_reset(&own);
        add_ball(own, (vec){i, 1 - i, 0});
    }
    for (int i = 0; i < 2; i++)
        assert_int_equal(pthread_create(&threads[i], NULL, draw_alone, &jobs[i]), 0);
    for (int i = 0; i < 2; i++) assert_int_equal(pthread_join(threads[i], NULL), 0);
    for (int i = 0; i < 2; i++) {
        stage *s = &jobs[i].own;
        assert_int_equal(jobs[i].result, LW_OK);
        restart_renderer(s, 256);
        assert_near(largest_difference(jobs[i].picture, capture_display(s)), 0, 0);
        lw_image_free(&jobs[i].picture);
        lw_image_free(&s->pictures[0]);
        lw_renderer_destroy(s->renderer);
        lw_scene_destroy(s->scene);
        lw_context_destroy(s->context);
    }
}

static void *bake_alone(void *user) {
    worker *job = user;
    job->result = lw_baker_run(job->baker, NULL, NULL, NULL);
    atomic_store(&job->finished, true);
    return NULL;
}

static void a_bake_runs_while_the_scene_changes_and_is_drawn(void **state) {
    stage *s = *state;
    add_ball(s, (vec){1, 0.2, 0.2});
    const lw_bake_desc quick = {sizeof quick, .luxel_size = 0.4f, .samples = 16, .bounces = 2};
    assert_ok(lw_scene_set_bake_settings(s->scene, &quick, &err));
    const lw_image unbaked = capture_display(s);
    assert_ok(lw_scene_bake(s->scene, NULL, NULL, &err));
    lw_image expected;
    assert_ok(
        lw_renderer_capture(s->renderer, s->scene, &s->frame, LW_PIXEL_RGBA8, &expected, &err));
    assert_true(largest_difference(unbaked, expected) > 10);
    lw_scene_clear_bake(s->scene);

    static worker job;
    pthread_t thread;
    assert_ok(lw_baker_create(s->scene, true, &job.baker, &err));
    assert_int_equal(pthread_create(&thread, NULL, bake_alone, &job), 0);
    for (bool last = false; !last;) {
        last = atomic_load(&job.finished);
        const lw_mesh passing = quad_mesh(s);
        const lw_result applied = lw_baker_apply(job.baker, s->scene, NULL);
        assert_true(applied == LW_OK || applied == LW_ERR_NOT_FOUND);
        capture_display(s);
        assert_ok(lw_mesh_destroy(s->scene, passing, &err));
    }
    assert_int_equal(pthread_join(thread, NULL), 0);
    assert_int_equal(job.result, LW_OK);
    lw_baker_destroy(job.baker);
    assert_near(largest_difference(capture_display(s), expected), 0, 0);
    lw_image_free(&expected);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        HOST_TEST(renderers_that_share_a_scene_each_follow_it),
        HOST_TEST(contexts_draw_on_threads_of_their_own),
        HOST_TEST(a_bake_runs_while_the_scene_changes_and_is_drawn),
    };
    return RUN_HOST_TESTS(tests);
}
