/* From luminance to the displayed picture: exposure, tone maps and sRGB. */
#include "image/shapes.h"

/* Exposed colours, where 1 is white. */
static const vec SWATCHES[16] = {
    {0, 0, 0},       {0.002, 0.002, 0.002}, {0.02, 0.02, 0.02}, {0.18, 0.18, 0.18},
    {0.5, 0.5, 0.5}, {0.8, 0.8, 0.8},       {1, 1, 1},          {2.5, 2.5, 2.5},
    {30, 30, 30},    {0.6, 0.1, 0.05},      {0.1, 0.5, 0.2},    {0.05, 0.1, 0.9},
    {3, 1, 0.2},     {0.3, 4, 6},           {12, 0.5, 0.5},     {0.05, 0.03, 0.01}};

/* A 4 x 4 chart that fills the picture, 4 pixels to a swatch. */
static void add_chart(stage *s, double white) {
    set_size(s, 16);
    set_camera(s, (lw_camera_desc){.position = {0, 0, 5}, .ortho_height = 8});
    const lw_mesh quad = quad_mesh(s);
    for (uint32_t i = 0; i < LW_COUNT(SWATCHES); i++) {
        const uint32_t row = i / 4;
        place(s, quad, add_material(s, glowing(times(SWATCHES[i], white))),
              (placement){.position = {2 * (float)(i % 4) - 3, 3 - 2 * (float)row, 0}});
    }
}

static void expect_chart(stage *s, vec (*tone_map)(vec), double gain) {
    const lw_image picture = capture_display(s);
    for (uint32_t i = 0; i < LW_COUNT(SWATCHES); i++) {
        const vec mapped = tone_map(times(SWATCHES[i], gain));
        const vec expected = {srgb_level(mapped.x), srgb_level(mapped.y), srgb_level(mapped.z)};
        expect_pixel(picture, 4 * (i % 4) + 1, 4 * (i / 4) + 1, expected, 1.0 / 255.0, 255.0);
    }
}

static vec unchanged(vec color) {
    return color;
}

/* Khronos PBR Neutral, with the specification's constants. */
static vec pbr_neutral(vec color) {
    const double f90 = 0.04;
    const double knee = 0.8 - f90;
    const double darkest = fmin(color.x, fmin(color.y, color.z));
    const double offset = darkest <= 2 * f90 ? darkest - darkest * darkest / (4 * f90) : f90;
    const vec shifted = sub(color, grey(offset));
    const double peak = largest(shifted);
    if (peak <= knee) return shifted;
    const double compressed = 1 - pow(1 - knee, 2) / (peak + 1 - 2 * knee);
    const double kept = 1 / (0.15 * (peak - compressed) + 1);
    return mix(grey(compressed), times(shifted, compressed / peak), kept);
}

static double aces_curve(double x) {
    return (x * (x + 0.0245786) - 0.000090537) / (x * (0.983729 * x + 0.4329510) + 0.238081);
}

/* Stephen Hill's fit of the ACES rendering and sRGB output transforms. */
static vec aces_fit(vec color) {
    const vec fitted = {aces_curve(dot(color, (vec){0.59719, 0.35458, 0.04823})),
                        aces_curve(dot(color, (vec){0.07600, 0.90834, 0.01566})),
                        aces_curve(dot(color, (vec){0.02840, 0.13383, 0.83777}))};
    return (vec){dot(fitted, (vec){1.60475, -0.53108, -0.07367}),
                 dot(fitted, (vec){-0.10208, 1.10813, -0.00605}),
                 dot(fitted, (vec){-0.00327, -0.07276, 1.07602})};
}

/* The fit, after the gain that leaves 18% grey as it is. */
static vec aces_keeping_grey(vec color) {
    double gain = 1;
    for (int i = 0; i < 50; i++) gain *= sqrt(0.18 / aces_fit(grey(0.18 * gain)).y);
    return aces_fit(times(color, gain));
}

static void expect_tone_map(stage *s, const char *id, vec (*tone_map)(vec)) {
    add_chart(s, 1.2 * 128);
    set_ev100(s, 7);
    assert_ok(lw_scene_set_tone_map(s->scene, id, &err));
    expect_chart(s, tone_map, 1);
}

static void linear_clips_and_encodes_as_srgb(void **state) {
    expect_tone_map(*state, "linear", unchanged);
}

static void neutral_is_khronos_pbr_neutral(void **state) {
    expect_tone_map(*state, "neutral", pbr_neutral);
}

static void aces_is_the_fitted_transform(void **state) {
    expect_tone_map(*state, "aces", aces_keeping_grey);
}

static void manual_exposure_halves_with_each_stop(void **state) {
    stage *s = *state;
    add_chart(s, 1.2 * 4096);
    for (int stops = -3; stops <= 3; stops += 3) {
        set_ev100(s, (float)(12 + stops));
        expect_chart(s, unchanged, exp2(-stops));
        assert_near(last_stats(s).ev100, 12 + stops, 1e-4);
    }
    const lw_exposure_desc brighter = {sizeof brighter, true, 12, 1.5f};
    assert_ok(lw_scene_set_exposure(s->scene, &brighter, &err));
    expect_chart(s, unchanged, exp2(1.5));
}

static void captured_luminance_ignores_exposure_and_tone_map(void **state) {
    stage *s = *state;
    const double white = 50000; /* the brightest swatch is far past half floats */
    add_chart(s, white);
    assert_ok(lw_scene_set_tone_map(s->scene, "neutral", &err));
    for (int ev100 = 10; ev100 <= 18; ev100 += 4) {
        set_ev100(s, (float)ev100);
        const lw_image picture = capture_luminance(s);
        for (uint32_t i = 0; i < LW_COUNT(SWATCHES); i++) {
            expect_pixel(picture, 4 * (i % 4) + 1, 4 * (i / 4) + 1, times(SWATCHES[i], white),
                         0.002, 1);
        }
    }
}

static void use_automatic_exposure(stage *s) {
    const lw_exposure_desc automatic = {.struct_size = sizeof automatic};
    assert_ok(lw_scene_set_exposure(s->scene, &automatic, &err));
}

static lw_light add_lamplit_scene(stage *s) {
    use_automatic_exposure(s);
    set_camera(s, (lw_camera_desc){.position = {0, 3, 4}, .target = {0, 0.5f, 0}, .fov_y = 40});
    const lw_material material = add_material(s, matte((vec){0.5, 0.4, 0.3}));
    add_floor(s, material, 8);
    place(s, sphere_mesh(s, 16), material, (placement){.position = {0, 1, 0}});
    return add_light(s, point_light((vec){1, 5, 3}, 1));
}

static void automatic_exposure_gives_one_picture_at_1_and_10000_candela(void **state) {
    stage *s = *state;
    const lw_light lamp = add_lamplit_scene(s);
    const lw_image dim = capture_display(s);
    const float dim_ev100 = last_stats(s).ev100;
    const lw_light_desc strong = point_light((vec){1, 5, 3}, 10000);
    assert_ok(lw_light_set(s->scene, lamp, &strong, &err));
    const lw_image bright = capture_display(s);
    assert_near(last_stats(s).ev100 - dim_ev100, log2(10000), 0.03);
    assert_near(largest_difference(dim, bright), 0, 2);
    assert_in_range((uint32_t)pixel_at(dim, 32, 24).y, 80, 230); /* neither murky nor blown out */
}

static void automatic_exposure_ignores_the_shading_model(void **state) {
    stage *s = *state;
    add_lamplit_scene(s);
    set_uniform_environment(s, 0.002f);
    capture_display(s);
    const float ev100 = last_stats(s).ev100;
    const lw_look *shading = NULL;
    for (uint32_t i = 0; (shading = lw_look_at(s->context, LW_LOOK_SHADING, i)); i++) {
        assert_ok(lw_scene_set_shading(s->scene, shading->id, &err));
        capture_display(s);
        assert_near(last_stats(s).ev100, ev100, 1e-3);
    }
}

static void automatic_exposure_adapts_over_time_and_settles(void **state) {
    stage *s = *state;
    const lw_light lamp = add_lamplit_scene(s);
    capture_display(s);
    const float before = last_stats(s).ev100;
    const lw_light_desc stronger = point_light((vec){1, 5, 3}, 16);
    assert_ok(lw_light_set(s->scene, lamp, &stronger, &err));
    s->frame.delta_time = 0.05f;
    capture_display(s);
    assert_true(last_stats(s).adapting && last_stats(s).ev100 < before + 2);
    for (int frame = 0; frame < 400 && last_stats(s).adapting; frame++) capture_display(s);
    assert_false(last_stats(s).adapting);
    assert_near(last_stats(s).ev100, before + 4, 0.1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        STAGE_TEST(linear_clips_and_encodes_as_srgb),
        STAGE_TEST(neutral_is_khronos_pbr_neutral),
        STAGE_TEST(aces_is_the_fitted_transform),
        STAGE_TEST(manual_exposure_halves_with_each_stop),
        STAGE_TEST(captured_luminance_ignores_exposure_and_tone_map),
        STAGE_TEST(automatic_exposure_gives_one_picture_at_1_and_10000_candela),
        STAGE_TEST(automatic_exposure_ignores_the_shading_model),
        STAGE_TEST(automatic_exposure_adapts_over_time_and_settles),
    };
    return RUN_STAGE_TESTS(tests);
}
