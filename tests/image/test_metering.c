/* Automatic exposure against closed forms, on glowing cards of known luminance. */
#include <glad/gl.h>

#include "image/shapes.h"

enum { STRIPES = 8 };

static void set_exposure(stage *s, lw_exposure_desc desc) {
    assert_ok(lw_scene_set_exposure(s->scene, &desc, &err));
}

static void look_at_x(stage *s, float x) {
    set_camera(
        s, (lw_camera_desc){.position = {x, 0, 5}, .target = {x, 0, 0}, .ortho_height = STRIPES});
}

static void add_card(stage *s, float x, float width, double luminance) {
    place(s, quad_mesh(s), add_material(s, glowing(grey(luminance))),
          (placement){{x, 0, 0}, .scale = {width / 2, STRIPES, 1}});
}

static void start(stage *s) {
    set_size(s, 8);
    look_at_x(s, 0);
    set_exposure(s, lw_exposure_defaults());
}

/* Eighths of the picture, of 2^0.1, 2^1.1 ... 2^7.1 cd/m^2. */
static void add_stripes(stage *s) {
    start(s);
    for (uint32_t i = 0; i < STRIPES; i++) add_card(s, (float)i - 3.5f, 1, exp2(i + 0.1));
}

/* Shade to the left of x = 4, and 6 stops more to the right. */
static void add_shade_and_sun(stage *s) {
    start(s);
    add_card(s, -6, 20, 16);
    add_card(s, 14, 20, 1024);
}

static double draw(stage *s, float delta_time) {
    s->frame.delta_time = delta_time;
    capture_display(s);
    return last_stats(s).ev100;
}

/* The EV100 that exposes 2^stops to `level`. */
static double ev100_for(double stops, double level) {
    return stops - log2(1.2 * level);
}

static lw_histogram histogram_of(const stage *s) {
    lw_histogram seen = {.struct_size = sizeof seen};
    assert_ok(lw_renderer_get_histogram(s->renderer, &seen, &err));
    return seen;
}

static void one_picture_at_1_and_100000_lux(void **state) {
    stage *s = *state;
    set_exposure(s, lw_exposure_defaults());
    set_camera(s, (lw_camera_desc){.position = {0, 1.5f, 4}, .target = {0, 1, 0}, .fov_y = 50});
    const lw_material clay = add_material(s, matte((vec){0.5, 0.4, 0.3}));
    add_floor(s, clay, 8);
    place(s, sphere_mesh(s, 12), clay, (placement){.position = {0, 1, 0}});
    const lw_light sun = add_light(s, sun_light((vec){-1, -2, -1}, 1));
    set_uniform_environment(s, 0.05f);
    const lw_image dim = capture_display(s);
    const float dim_ev100 = last_stats(s).ev100;
    const lw_light_desc noon = sun_light((vec){-1, -2, -1}, 100000);
    assert_ok(lw_light_set(s->scene, sun, &noon, &err));
    set_uniform_environment(s, 5000);
    assert_near(largest_difference(dim, capture_display(s)), 0, 1);
    assert_near(last_stats(s).ev100 - dim_ev100, log2(100000), 0.005);
}

static void the_band_is_exposed_to_its_level(void **state) {
    stage *s = *state;
    add_stripes(s);
    lw_exposure_desc desc = lw_exposure_defaults();
    desc.highlight_stops = 0;
    set_exposure(s, desc);
    const double default_band = (0.1 * 3 + 0.125 * (4 + 5 + 6) + 0.075 * 7) / 0.55 + 0.1;
    assert_near(draw(s, 0), ev100_for(default_band, 0.28), 0.002);
    desc.low_percentile = 0;
    desc.high_percentile = 25;
    desc.level = 0.18f;
    set_exposure(s, desc);
    assert_near(draw(s, 0), ev100_for(0.6, 0.18), 0.002);
    desc.high_percentile = 100;
    set_exposure(s, desc);
    assert_near(draw(s, 0), ev100_for(3.6, 0.18), 0.002);
}

static void highlights_pull_only_so_far(void **state) {
    stage *s = *state;
    add_stripes(s);
    lw_exposure_desc desc = lw_exposure_defaults();
    desc.low_percentile = 0;
    desc.high_percentile = 25;
    set_exposure(s, desc);
    assert_near(draw(s, 0), ev100_for(0.6, 0.28) + 1.5, 0.002);
    desc.highlight_stops = 10;
    const float percentiles[] = {100, 70, 5};
    const double expected[] = {ev100_for(7.1, 1), ev100_for(5.1, 1), ev100_for(0.6, 0.28)};
    for (uint32_t i = 0; i < LW_COUNT(percentiles); i++) {
        desc.highlight_percentile = percentiles[i];
        set_exposure(s, desc);
        assert_near(draw(s, 0), expected[i], 0.002);
    }
}

static void limits_come_before_compensation(void **state) {
    stage *s = *state;
    add_shade_and_sun(s);
    lw_exposure_desc desc = lw_exposure_defaults();
    desc.min_ev100 = 7;
    desc.max_ev100 = 9;
    desc.compensation = 0.5f;
    set_exposure(s, desc);
    assert_near(draw(s, 0), 6.5, 1e-5);
    look_at_x(s, 10);
    assert_near(draw(s, 0), 8.5, 1e-5);
    assert_near(histogram_of(s).metered_ev100, ev100_for(10, 0.28), 0.002);
    assert_near(histogram_of(s).goal_ev100, 8.5, 1e-5);
}

static void the_histogram_is_in_absolute_luminance(void **state) {
    stage *s = *state;
    add_stripes(s);
    const double ev100 = draw(s, 0);
    const lw_histogram seen = histogram_of(s);
    double expected[LW_HISTOGRAM_BINS] = {0};
    for (uint32_t i = 0; i < STRIPES; i++)
        expected[(uint32_t)((i + 0.1 - seen.first_stop) / seen.stops_per_bin)] = 1.0 / STRIPES;
    for (uint32_t i = 0; i < LW_HISTOGRAM_BINS; i++) assert_near(seen.shares[i], expected[i], 1e-6);
    assert_false(seen.empty);
    assert_near(seen.ev100, ev100, 0);
    set_ev100(s, 3);
    draw(s, 0);
    assert_true(histogram_of(s).empty);
    assert_near(histogram_of(s).goal_ev100, 3, 0);
}

/* After a second's rest a reading is due, so the frame that shows the change starts the clock. */
static void expect_exponential(stage *s, float x, double stops, double speed, uint32_t rate) {
    const double from = draw(s, 1);
    look_at_x(s, x);
    assert_near(draw(s, 1.0f / (float)rate), from, 0);
    for (uint32_t i = 1; i <= rate / 3; i++) {
        assert_near(draw(s, 1.0f / (float)rate), from + stops * (1 - exp(-speed * i / rate)),
                    0.005);
    }
    assert_true(last_stats(s).adapting);
    assert_near(histogram_of(s).goal_ev100, from + stops, 0.005);
    draw(s, 100);
    assert_false(last_stats(s).adapting);
}

static void each_direction_has_its_speed_at_any_frame_rate(void **state) {
    stage *s = *state;
    add_shade_and_sun(s);
    lw_exposure_desc desc = lw_exposure_defaults();
    desc.speed_up = 5;
    desc.speed_down = 1;
    set_exposure(s, desc);
    draw(s, 0);
    for (uint32_t rate = 15; rate <= 240; rate *= 4) {
        expect_exponential(s, 10, 6, 5, rate);
        expect_exponential(s, 0, -6, 1, rate);
    }
}

enum { WALK_MARKS = 30 }; /* fifteenths of a second */

static void walk_into_the_sun(stage *s, uint32_t rate, double curve[WALK_MARKS]) {
    look_at_x(s, 0);
    double last = draw(s, 0);
    const uint32_t per_mark = rate / 15;
    for (uint32_t i = 1; i <= WALK_MARKS * per_mark; i++) {
        look_at_x(s, fminf(8.0f * (float)i / (float)rate, 10));
        const double ev100 = draw(s, 1.0f / (float)rate);
        assert_true(ev100 >= last - 1e-4);
        assert_true(ev100 - last <= 6 * 3.0 / rate); /* the whole gap, at the default speed */
        curve[(i - 1) / per_mark] = last = ev100;
    }
}

static void a_walk_into_the_sun_is_one_curve_at_any_frame_rate(void **state) {
    stage *s = *state;
    add_shade_and_sun(s);
    double slow[WALK_MARKS];
    double fast[WALK_MARKS];
    walk_into_the_sun(s, 15, slow);
    assert_near(slow[WALK_MARKS - 1], ev100_for(10, 0.28), 0.2);
    for (uint32_t rate = 60; rate <= 240; rate *= 4) {
        walk_into_the_sun(s, rate, fast);
        for (uint32_t i = 0; i < WALK_MARKS; i++) assert_near(fast[i], slow[i], 0.01);
    }
}

static void each_scene_starts_settled(void **state) {
    stage *s = *state;
    for (int stops = 12; stops >= -4; stops -= 8) {
        stage_reset(state);
        start(s);
        add_card(s, 0, 20, exp2(stops));
        assert_near(draw(s, 0.01f), ev100_for(stops, 0.28), 0.002);
        assert_false(last_stats(s).adapting);
    }
}

static void the_first_light_after_an_empty_start_is_settled_too(void **state) {
    stage *s = *state;
    start(s);
    draw(s, 0.2f);
    add_card(s, 0, 20, 4096);
    draw(s, 0.2f);
    assert_near(draw(s, 0.01f), ev100_for(12, 0.28), 0.002);
}

static void automatic_exposure_takes_over_from_manual(void **state) {
    stage *s = *state;
    add_shade_and_sun(s);
    set_ev100(s, 2);
    draw(s, 0.1f);
    set_exposure(s, lw_exposure_defaults());
    assert_near(draw(s, 0.1f), 2, 0);
    assert_near(draw(s, 0.1f), 2 + (ev100_for(4, 0.28) - 2) * (1 - exp(-0.3)), 0.002);
}

/* A GPU whose fences signal only at the fourth time of asking. */
static struct {
    uint32_t polls, early_maps;
    bool ready;
} slow_gpu;

static GLenum GLAD_API_PTR poll_slowly(GLsync fence, GLbitfield flags, GLuint64 timeout) {
    (void)fence;
    (void)flags;
    assert_int_equal(timeout, 0);
    slow_gpu.ready = ++slow_gpu.polls % 4 == 0;
    return slow_gpu.ready ? GL_ALREADY_SIGNALED : GL_TIMEOUT_EXPIRED;
}

static void *GLAD_API_PTR map_and_count(GLenum target, GLenum access) {
    slow_gpu.early_maps += !slow_gpu.ready;
    slow_gpu.ready = false;
    return ((PFNGLMAPBUFFERPROC)headless_proc("glMapBuffer"))(target, access);
}

static lw_gl_proc load_slow_gl(const char *name) {
    if (strcmp(name, "glClientWaitSync") == 0) return (lw_gl_proc)poll_slowly;
    return strcmp(name, "glMapBuffer") == 0 ? (lw_gl_proc)map_and_count : headless_proc(name);
}

static void late_readings_are_not_waited_for_and_cost_no_pace(void **state) {
    stage *s = *state;
    lw_renderer_destroy(s->renderer);
    const lw_renderer_desc desc = {sizeof desc, .load_gl = load_slow_gl};
    assert_ok(lw_renderer_create(s->context, &desc, &s->renderer, &err));
    add_shade_and_sun(s);
    const double from = draw(s, 0);
    slow_gpu.early_maps = 0;
    draw(s, 1);
    look_at_x(s, 10);
    double last = draw(s, 1.0f / 30);
    for (uint32_t i = 1; i <= 24; i++) {
        const double ev100 = draw(s, 1.0f / 30);
        assert_true(i < 4 ? ev100 == from : ev100 > last);
        assert_true(ev100 - last < 1); /* the readings' delay alone is worth 2 stops */
        last = ev100;
    }
    assert_near(last, from + 6 * (1 - exp(-3 * 0.8)), 0.01);
    assert_int_equal(slow_gpu.early_maps, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        STAGE_TEST(one_picture_at_1_and_100000_lux),
        STAGE_TEST(the_band_is_exposed_to_its_level),
        STAGE_TEST(highlights_pull_only_so_far),
        STAGE_TEST(limits_come_before_compensation),
        STAGE_TEST(the_histogram_is_in_absolute_luminance),
        STAGE_TEST(each_direction_has_its_speed_at_any_frame_rate),
        STAGE_TEST(a_walk_into_the_sun_is_one_curve_at_any_frame_rate),
        STAGE_TEST(each_scene_starts_settled),
        STAGE_TEST(the_first_light_after_an_empty_start_is_settled_too),
        STAGE_TEST(automatic_exposure_takes_over_from_manual),
        STAGE_TEST(late_readings_are_not_waited_for_and_cost_no_pace),
    };
    return RUN_STAGE_TESTS(tests);
}
