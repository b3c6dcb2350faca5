/* The order, fusing and inputs of post effects, the two HDR paths, and dither. */
#include "post/cards.h"

enum { SIZE = 32, MIDDLE = SIZE / 2 };
static const lw_material SCENE = {0};
static captured_log messages;

static int open_with_effects(void **state) {
    if (stage_open(state) != 0) return -1;
    stage *s = *state;
    lw_renderer_destroy(s->renderer);
    lw_scene_destroy(s->scene);
    lw_context_destroy(s->context);
    s->renderer = NULL;
    s->scene = NULL;
    const char *const folders[] = {LW_TEST_BUILD_DIR "/tests/effects", LW_TEST_PLUGIN_DIR};
    const lw_context_desc desc = {sizeof desc,
                                  .log = capture_log,
                                  .user = &messages,
                                  .plugin_paths = folders,
                                  .plugin_path_count = 2,
                                  .only_plugin_paths = true};
    assert_ok(lw_context_create(&desc, &s->context, &err));
    restart_renderer(s, 0);
    return 0;
}

/* A card that is exposed to 0.2, over the right half of the picture, 4 m away. */
static lw_object show_card(stage *s) {
    set_size(s, SIZE);
    set_ev100(s, 0);
    set_camera(s, (lw_camera_desc){.position = {0, 0, 4}, .fov_y = 90});
    assert_ok(lw_scene_set_tone_map(s->scene, "linear", &err));
    return place(s, quad_mesh(s), add_material(s, glowing(grey(0.24))),
                 (placement){{5, 0, 0}, .scale = {5, 5, 1}});
}

static void expect_level(stage *s, uint32_t x, vec expected) {
    expect_pixel(capture_display(s), x, MIDDLE, expected, 1.5 / 255, 255);
}

static void hdr_effects_come_first_and_all_share_one_pass(void **state) {
    stage *s = *state;
    show_card(s);
    USE(s, "offset", "gain");
    set_number(s, SCENE, "offset", "amount", 0.1f);
    set_number(s, SCENE, "gain", "amount", 0.5f);
    for (s->frame.msaa = 1; s->frame.msaa <= 4; s->frame.msaa += 3) {
        expect_level(s, 24, grey(srgb_level(0.1) + 25.5));
        assert_true(last_stats(s).screen_passes == 1 && !last_stats(s).single_pass);
    }
    set_number(s, SCENE, "gain", "late", 1);
    expect_level(s, 24, grey(0.5 * (srgb_level(0.2) + 25.5)));
    assert_true(last_stats(s).screen_passes == 1 && last_stats(s).single_pass);
    USE(s, "gain", "offset");
    expect_level(s, 24, grey(0.5 * srgb_level(0.2) + 25.5));
    expect_pixel(capture_luminance(s), 24, MIDDLE, grey(0.24), 0.001, 0);

    const uint32_t programs = last_stats(s).programs;
    set_number(s, SCENE, "offset", "amount", 0.2f);
    expect_level(s, 24, grey(0.5 * srgb_level(0.2) + 51));
    assert_int_equal(last_stats(s).programs, programs);
}

static void passes_read_each_other_and_what_came_before(void **state) {
    stage *s = *state;
    show_card(s);
    USE(s, "offset", "shift");
    set_number(s, SCENE, "offset", "amount", 0.2f);
    const double lit = srgb_level(0.2) + 51;
    expect_level(s, MIDDLE - 3, (vec){lit, lit, 51});
    expect_level(s, MIDDLE - 7, (vec){lit, 51, 51});
    expect_level(s, MIDDLE - 11, grey(51));
    assert_int_equal(last_stats(s).screen_passes, 2);
    set_number(s, SCENE, "shift", "late", 1);
    expect_level(s, MIDDLE - 11, (vec){lit, 51, 51});
}

static void effects_read_depth_normals_and_motion(void **state) {
    stage *s = *state;
    show_card(s);
    USE(s, "geometry");
    for (s->frame.msaa = 4; s->frame.msaa > 0; s->frame.msaa /= 4) {
        expect_level(s, 24, grey(0.4 * 255));
        expect_level(s, 4, grey(255));
    }
    assert_ok(lw_param_parse(s->scene, SCENE, "geometry", "show", "normal", &err));
    expect_level(s, MIDDLE, (vec){127.5, 127.5, 255});

    assert_ok(lw_param_parse(s->scene, SCENE, "geometry", "show", "motion", &err));
    s->frame.delta_time = 0.1f;
    set_camera(s, (lw_camera_desc){.position = {0.8f, 0, 4}, .target = {0.8f, 0, 0}, .fov_y = 90});
    expect_level(s, 24, (vec){0.6 * 255, 127.5, 0}); /* 0.8 m of a view 8 m wide */
    assert_true(last_stats(s).adapting);
    expect_level(s, 24, (vec){127.5, 127.5, 0});
    assert_false(last_stats(s).adapting);
}

static void a_broken_effect_is_switched_off_alone(void **state) {
    stage *s = *state;
    show_card(s);
    USE(s, "broken", "offset");
    set_number(s, SCENE, "offset", "amount", 0.1f);
    messages = (captured_log){0};
    expect_level(s, 24, grey(srgb_level(0.2) + 25.5));
    expect_level(s, 24, grey(srgb_level(0.2) + 25.5));
    assert_int_equal(messages.warnings, 1);
    assert_contains(messages.lines, "broken.glsl:2");

    assert_fails(lw_scene_set_effects(s->scene, (const char *const[]){"gian"}, 1, &err),
                 LW_ERR_NOT_FOUND, "gain");
    assert_fails(lw_scene_set_effects(s->scene, (const char *const[]){"gain", "gain"}, 2, &err),
                 LW_ERR_ARGUMENT, "twice");
    assert_string_equal(lw_scene_effect_at(s->scene, 1), "offset");
}

static void a_nan_leaves_its_pixel_as_it_was(void **state) {
    stage *s = *state;
    show_card(s);
    USE(s, "offset", "poison");
    set_number(s, SCENE, "offset", "amount", 0.2f);
    expect_level(s, 4, grey(51));
    expect_level(s, 24, grey(0.5 * (srgb_level(0.2) + 51)));
}

static void a_shading_models_nan_spoils_only_its_pixel(void **state) {
    stage *s = *state;
    show_card(s);
    USE(s, "bloom");
    assert_ok(lw_scene_set_shading(s->scene, "spoiled", &err));
    assert_ok(lw_scene_set_exposure(s->scene, &(lw_exposure_desc){sizeof(lw_exposure_desc)}, &err));
    tune(s, "spoiled", "amount", 0);
    const lw_image clean = capture_display(s);
    const float ev100 = last_stats(s).ev100;
    assert_true(pixel_at(clean, 25, 15).y > 50);
    s->frame.delta_time = 1;
    for (int frame = 0; frame < 3; frame++) {
        tune(s, "spoiled", "amount", frame == 0);
        assert_true(largest_difference(clean, capture_display(s)) <= 1);
        assert_near(last_stats(s).ev100, ev100, 0.01);
    }

    tune(s, "spoiled", "amount", 1);
    s->frame.term = "non_finite";
    const lw_image marked = capture_display(s);
    for (uint32_t i = 0; i < SIZE * SIZE; i++) {
        const vec color = pixel_at(marked, i % SIZE, i / SIZE);
        assert_int_equal(color.x > color.y + 100, i == 15 * SIZE + 24);
    }
}

static void the_two_paths_agree(void **state) {
    stage *s = *state;
    set_size(s, 64);
    set_ev100(s, 5);
    set_camera(s,
               (lw_camera_desc){.position = {0, 0, 1.6f}, .fov_y = 50}); /* it fills the picture */
    lw_material_desc paint = lw_material_defaults();
    store(paint.base_color, (vec){0.8, 0.3, 0.1});
    place(s, sphere_mesh(s, 32), add_material(s, paint), (placement){0});
    add_light(s, sun_light((vec){-1, -1, -1}, 400));
    set_uniform_environment(s, 3);
    const lw_look *tone_map = NULL;
    for (uint32_t i = 0; (tone_map = lw_look_at(s->context, LW_LOOK_TONE_MAP, i)); i++) {
        assert_ok(lw_scene_set_tone_map(s->scene, tone_map->id, &err));
        s->frame.msaa = i == 0 ? 4 : 1;
        s->frame.force_hdr = false;
        const lw_image direct = capture_display(s);
        assert_true(last_stats(s).single_pass);
        s->frame.force_hdr = true;
        assert_true(largest_difference(direct, capture_display(s)) <= 2);
        assert_false(last_stats(s).single_pass);
    }
}

static void dither_keeps_what_lies_between_two_levels(void **state) {
    stage *s = *state;
    show_card(s);
    const lw_image picture = capture_display(s);
    double sum = 0;
    for (uint32_t i = 0; i < SIZE * MIDDLE; i++) {
        const double level = pixel_at(picture, MIDDLE + i % MIDDLE, i / MIDDLE).x;
        assert_near(level, srgb_level(0.2), 1);
        assert_near(pixel_at(picture, i % MIDDLE, i / MIDDLE).x, 0, 0);
        sum += level;
    }
    assert_near(sum / (SIZE * MIDDLE), srgb_level(0.2), 0.05);
}

/* Its influence is 1 at x = 0, and a half at x = 1. */
static lw_volume add_point_volume(stage *s, lw_volume_desc desc) {
    desc.position[2] = 4;
    desc.fade_distance = 2;
    lw_volume made;
    assert_ok(lw_volume_create(s->scene, &desc, &made, &err));
    return made;
}

static void step_to(stage *s, float x) {
    set_camera(s, (lw_camera_desc){.position = {x, 0, 4}, .target = {x, 0, 0}, .fov_y = 90});
}

static void volumes_blend_effects_as_the_camera_moves(void **state) {
    stage *s = *state;
    show_card(s);
    USE(s, "gain");
    capture_display(s);
    const uint32_t programs = last_stats(s).programs;
    const lw_volume zone = add_point_volume(s, lw_volume_defaults(LW_VOLUME_POINT));
    assert_ok(lw_volume_param_set(s->scene, zone, "gain", "amount", &(lw_value){1, {3}}, &err));
    for (int x = 0; x <= 2; x++) {
        step_to(s, (float)x);
        expect_level(s, MIDDLE + 4, grey(srgb_level(0.2 * (3 - x))));
    }
    assert_int_equal(last_stats(s).programs, programs);
    const lw_value one = {1, {1}};
    assert_fails(lw_volume_param_set(s->scene, zone, "gain", "late", &one, &err), LW_ERR_ARGUMENT,
                 "gain.late", "a bool cannot blend");
    assert_fails(lw_volume_param_set(s->scene, zone, "gain", "show", &one, &err), LW_ERR_ARGUMENT,
                 "gain.show", "an enum cannot blend");
    assert_fails(lw_volume_param_set(s->scene, zone, "color_correction", "lut", &one, &err),
                 LW_ERR_ARGUMENT, "a table cannot blend", "weight");
}

static void volumes_blend_exposure_limits_and_compensation(void **state) {
    stage *s = *state;
    show_card(s);
    const lw_exposure_desc automatic = lw_exposure_defaults();
    assert_ok(lw_scene_set_exposure(s->scene, &automatic, &err));
    lw_volume_desc desc = lw_volume_defaults(LW_VOLUME_POINT);
    desc.has_limits = desc.has_compensation = true;
    desc.min_ev100 = 4;
    desc.compensation = 1;
    add_point_volume(s, desc);
    const double metered = log2(0.24 / (1.2 * 0.28));
    for (int x = 0; x <= 2; x++) {
        step_to(s, (float)x);
        capture_display(s);
        assert_near(last_stats(s).ev100, metered + (1 - x / 2.0) * (4 - metered - 1), 0.002);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        STAGE_TEST(hdr_effects_come_first_and_all_share_one_pass),
        STAGE_TEST(passes_read_each_other_and_what_came_before),
        STAGE_TEST(effects_read_depth_normals_and_motion),
        STAGE_TEST(a_broken_effect_is_switched_off_alone),
        STAGE_TEST(a_nan_leaves_its_pixel_as_it_was),
        STAGE_TEST(a_shading_models_nan_spoils_only_its_pixel),
        STAGE_TEST(volumes_blend_effects_as_the_camera_moves),
        STAGE_TEST(volumes_blend_exposure_limits_and_compensation),
        STAGE_TEST(the_two_paths_agree),
        STAGE_TEST(dither_keeps_what_lies_between_two_levels),
    };
    return cmocka_run_group_tests(tests, open_with_effects, stage_close);
}
