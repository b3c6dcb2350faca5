/* Film grain, the depth unsharp mask, motion blur and FXAA, alone and in a changing chain. */
#include "post/cards.h"

enum { SIZE = 128, MIDDLE = SIZE / 2 };

/* Of the difference between two pictures' green, in 8-bit levels. */
typedef struct spread {
    double mean, deviation;
    double likeness; /* the correlation of neighbours in a row */
} spread;

static spread spread_between(lw_image a, lw_image b) {
    double sum = 0;
    double squares = 0;
    double products = 0;
    double last = 0;
    for (uint32_t i = 0; i < SIZE * SIZE; i++) {
        const double change = pixel_at(a, i % SIZE, i / SIZE).y - pixel_at(b, i % SIZE, i / SIZE).y;
        sum += change;
        squares += change * change;
        products += change * last;
        last = change;
    }
    return (spread){sum / (SIZE * SIZE), sqrt(squares / (SIZE * SIZE)), products / squares};
}

static spread grain_on(stage *s, double level) {
    const lw_object wall = add_card(s, (card){MIDDLE, MIDDLE, 200, 200, grey(level)});
    s->frame.no_effects = true;
    const lw_image plain = capture_display(s);
    s->frame.no_effects = false;
    const spread grain = spread_between(capture_display(s), plain);
    assert_ok(lw_object_destroy(s->scene, wall, &err));
    return grain;
}

static void grain_has_no_mean_and_the_stated_deviation(void **state) {
    stage *s = *state;
    face_cards(s, SIZE);
    USE(s, "film_grain");
    tune(s, "film_grain", "strength", 10.0 / 255);
    tune(s, "film_grain", "size", 1);
    const double error_of_mean = 10.0 / SIZE;
    for (int response = 0; response <= 1; response++) {
        tune(s, "film_grain", "response", response);
        const spread grain = grain_on(s, 0.02);
        const double level = srgb_level(0.02) / 255;
        assert_near(grain.mean, 0, 3 * error_of_mean);
        assert_near(grain.deviation, response ? 20 * sqrt(level * (1 - level)) : 10, 0.2);
        assert_near(grain.likeness, 0, 0.03);
    }
    tune(s, "film_grain", "response", 0);
    assert_near(grain_on(s, 0.001).mean, 0, 3 * error_of_mean); /* where clipping would lift it */
    tune(s, "film_grain", "size", 3);
    const spread coarse = grain_on(s, 0.2);
    assert_near(coarse.deviation, 10, 0.5);
    assert_true(coarse.likeness > 0.7);
}

static void grain_follows_the_scenes_time(void **state) {
    stage *s = *state;
    face_cards(s, SIZE);
    add_card(s, (card){MIDDLE, MIDDLE, 200, 200, grey(0.214)});
    USE(s, "film_grain");
    tune(s, "film_grain", "strength", 10.0 / 255);
    const lw_image first = capture_display(s);
    assert_ok(lw_scene_set_time(s->scene, 0.01, &err));
    assert_near(largest_difference(first, capture_display(s)), 0, 0);
    assert_ok(lw_scene_set_time(s->scene, 1.0 / 24, &err));
    assert_near(spread_between(first, capture_display(s)).deviation, 10 * sqrt(2), 0.5);
}

/* A card over the left half, in front of a wall twice as far away. */
static void unsharp_darkens_only_behind_an_edge_at_any_scale(void **state) {
    stage *s = *state;
    face_cards(s, SIZE);
    USE(s, "depth_unsharp");
    tune(s, "depth_unsharp", "radius", 0.125);
    tune(s, "depth_unsharp", "strength", 0.5);
    tune(s, "depth_unsharp", "gap", 1);
    const double level = srgb_level(0.5);
    for (int power = -1; power <= 3; power += 2) {
        const double depth = 3 * pow(10, power);
        const lw_object front = add_card(s, (card){0, MIDDLE, SIZE, 200, grey(0.5), depth});
        const lw_object wall = add_card(s, (card){MIDDLE, MIDDLE, 200, 200, grey(0.5), 2 * depth});
        const lw_image picture = capture_display(s);
        for (uint32_t x = 0; x < SIZE; x++) {
            /* The share of a kernel (1 - t^2)^2, 16 pixels in radius, that lies on the card. */
            const double t = sat((x + 0.5 - MIDDLE) / 16);
            const double share = 0.5 - 15.0 / 16 * (t - 2 * pow(t, 3) / 3 + pow(t, 5) / 5);
            const double shade = x < MIDDLE ? 0 : 0.5 * (1 - exp(-2 * share));
            expect_pixel(picture, x, MIDDLE, grey(level * (1 - shade)),
                         (shade > 0 ? 3.0 : 1.0) / 255, 255);
        }
        assert_ok(lw_object_destroy(s->scene, front, &err));
        assert_ok(lw_object_destroy(s->scene, wall, &err));
    }
}

static void unsharp_leaves_the_sky_and_a_floor_alone(void **state) {
    stage *s = *state;
    face_cards(s, SIZE);
    set_uniform_environment(s, 0.6f);
    place(s, quad_mesh(s), add_material(s, glowing(grey(0.4))),
          (placement){{0, -1, 0}, {-90, 0, 0}, {20, 20, 1}});
    add_card(s, (card){MIDDLE, 25, 30, 30, grey(0.2)});
    const lw_image plain = capture_display(s);
    USE(s, "depth_unsharp");
    tune(s, "depth_unsharp", "radius", 0.1);
    assert_true(largest_difference(plain, capture_display(s)) <= 1);
}

/* An edge blurred over n pixels is a ramp v, and the sum of v (1 - v) along it is n / 6. */
static double streak_after(stage *s, float metres_per_second, float seconds) {
    const float x = -metres_per_second * seconds;
    set_camera(s, (lw_camera_desc){.position = {x, 0, 0}, .target = {x, 0, -1}, .fov_y = 90});
    capture_display(s);
    set_camera(s, (lw_camera_desc){.target = {0, 0, -1}, .fov_y = 90});
    s->frame.delta_time = seconds;
    const lw_image picture = capture_display(s);
    double sum = 0;
    for (uint32_t i = 0; i < SIZE; i++)
        sum += light_shown(picture, i, MIDDLE) * (1 - light_shown(picture, i, MIDDLE));
    return 6 * sum;
}

static void blur_is_as_long_as_the_motion_while_the_shutter_is_open(void **state) {
    stage *s = *state;
    face_cards(s, SIZE);
    add_card(s, (card){0, MIDDLE, SIZE, 200, grey(1)});
    add_card(s, (card){SIZE, MIDDLE, SIZE, 200, grey(0)});
    USE(s, "motion_blur");
    tune(s, "motion_blur", "max_length", 0.15);
    /* 16 pixels a metre, for a 48th of a second. */
    assert_near(streak_after(s, 48, 1.0f / 30), 16, 0.5);
    assert_near(streak_after(s, 48, 1.0f / 240), 16, 0.5);
    assert_near(streak_after(s, 96, 1.0f / 60), 0.15 * SIZE, 0.5);
    tune(s, "motion_blur", "shutter_angle", 90);
    assert_near(streak_after(s, 48, 1.0f / 60), 8, 0.5);
    assert_near(streak_after(s, 0, 1.0f / 60), 0, 0.05);
}

/* The root mean square, against a picture that is four times as fine each way. */
static double error_against(lw_image picture, lw_image fine) {
    double squares = 0;
    for (uint32_t i = 0; i < picture.width * picture.height; i++) {
        const uint32_t x = i % picture.width;
        const uint32_t y = i / picture.width;
        double mean = 0;
        for (uint32_t k = 0; k < 16; k++)
            mean += pixel_at(fine, 4 * x + k % 4, 4 * y + k / 4).y / 16;
        squares += pow(pixel_at(picture, x, y).y - mean, 2);
    }
    return sqrt(squares / (picture.width * picture.height));
}

static void fxaa_comes_nearer_to_a_supersampled_edge(void **state) {
    stage *s = *state;
    face_cards(s, 64);
    USE(s, "fxaa");
    static const double turns[] = {4, -11, 27};
    for (uint32_t i = 0; i < LW_COUNT(turns); i++) {
        const lw_object square = add_card(s, (card){32, 32, 44, 44, grey(0.8), .turn = turns[i]});
        s->frame.no_effects = true;
        set_size(s, 256);
        const lw_image fine = capture_display(s);
        set_size(s, 64);
        const double jagged = error_against(capture_display(s), fine);
        s->frame.no_effects = false;
        assert_true(error_against(capture_display(s), fine) < 0.6 * jagged);
        assert_ok(lw_object_destroy(s->scene, square, &err));
    }
}

static void tone_map_grade_and_grain_are_one_pass(void **state) {
    stage *s = *state;
    face_cards(s, 32);
    add_card(s, (card){16, 16, 64, 64, grey(0.4)});
    assert_ok(
        lw_param_parse(s->scene, (lw_material){0}, "color_correction", "lut", "afternoon", &err));
    USE(s, "color_correction", "film_grain");
    for (uint32_t i = 0; i < 4; i++) {
        s->frame.force_hdr = i % 2 == 1;
        s->frame.msaa = i < 2 ? 1 : 4;
        capture_display(s);
        assert_int_equal(last_stats(s).screen_passes, 1);
    }
    USE(s, "bloom", "color_correction", "film_grain");
    s->frame.msaa = 1;
    capture_display(s);
    assert_int_equal(last_stats(s).screen_passes, 1);
}

static void the_chain_may_change_between_frames(void **state) {
    stage *s = *state;
    face_cards(s, 32);
    add_card(s, (card){16, 16, 20, 20, grey(0.4), .turn = 10});
    tune(s, "film_grain", "strength", 0.1);
    const lw_image plain = capture_display(s);
    USE(s, "fxaa", "film_grain");
    const lw_image first = capture_display(s);
    assert_true(largest_difference(plain, first) > 10);
    USE(s, "film_grain", "fxaa");
    assert_true(largest_difference(first, capture_display(s)) > 10);
    assert_ok(lw_scene_set_effects(s->scene, NULL, 0, &err));
    assert_near(largest_difference(plain, capture_display(s)), 0, 0);

    USE(s, "fxaa", "film_grain");
    const lw_image before = capture_display(s);
    USE(s, "fxaa", "bloom", "depth_unsharp", "film_grain");
    assert_true(largest_difference(before, capture_display(s)) > 1);
    const uint32_t programs = last_stats(s).programs;
    USE(s, "fxaa", "film_grain");
    assert_near(largest_difference(before, capture_display(s)), 0, 0);
    assert_int_equal(last_stats(s).programs, programs);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        STAGE_TEST(grain_has_no_mean_and_the_stated_deviation),
        STAGE_TEST(grain_follows_the_scenes_time),
        STAGE_TEST(unsharp_darkens_only_behind_an_edge_at_any_scale),
        STAGE_TEST(unsharp_leaves_the_sky_and_a_floor_alone),
        STAGE_TEST(blur_is_as_long_as_the_motion_while_the_shutter_is_open),
        STAGE_TEST(fxaa_comes_nearer_to_a_supersampled_edge),
        STAGE_TEST(tone_map_grade_and_grain_are_one_pass),
        STAGE_TEST(the_chain_may_change_between_frames),
    };
    return RUN_STAGE_TESTS(tests);
}
