/* The gooch and cel models, their outline, and the silhouette term. */
#include "image/lit_sphere.h"

static const vec ALBEDO = {0.7, 0.4, 0.2};
static const vec WARM = {0.3, 0.2, 0.05};
static const vec COOL = {0.02, 0.05, 0.4};

static lw_material paint_sphere(stage *s, const char *shading) {
    s->frame.shading = shading;
    const lw_material material = add_test_sphere(s);
    const lw_material_desc desc = matte(ALBEDO);
    assert_ok(lw_material_set(s->scene, material, &desc, &err));
    return material;
}

static vec gooch(const void *unused, const surface_point *at) {
    (void)unused;
    const vec warm = add(WARM, times(ALBEDO, 0.5));
    const vec cool = add(COOL, times(ALBEDO, 0.25));
    vec sum = mul(ambient_at(&at->lighting->environment, at->n), add(COOL, times(ALBEDO, 0.5)));
    for (uint32_t i = 0; i < at->lighting->light_count; i++) {
        const incoming light = light_at(&at->lighting->lights[i], at->position);
        const double phong =
            dot(at->n, light.l) > 0 ? 0.7 * pow(sat(dot(mirror(at->v, at->n), light.l)), 12) : 0;
        sum = add(sum,
                  mul(light.c, add(mix(cool, warm, (1 + dot(at->n, light.l)) / 2), grey(phong))));
    }
    return sum;
}

static void gooch_goes_from_cool_to_warm(void **state) {
    stage *s = *state;
    const lw_material material = paint_sphere(s, "gooch");
    float color[3];
    store(color, WARM);
    set_numbers(s, material, "gooch", "warm", color, 3);
    store(color, COOL);
    set_numbers(s, material, "gooch", "cool", color, 3);
    set_number(s, material, "gooch", "warm_albedo", 0.5f);
    set_number(s, material, "gooch", "cool_albedo", 0.25f);
    set_number(s, material, "gooch", "highlight", 0.7f);
    set_number(s, material, "gooch", "shininess", 12);
    expect_sphere_under_each_light(s, colorful_cube(), gooch, NULL);
}

enum { RAMP = 256 };

/* Red follows n.l, green the detail, and blue neither. */
static void use_smooth_ramp(stage *s, lw_material material) {
    static float texels[RAMP * RAMP][4];
    for (uint32_t i = 0; i < RAMP * RAMP; i++) {
        const uint32_t row = i / RAMP;
        store(texels[i], (vec){0.2 + (i % RAMP + 0.5) / RAMP, 0.2 + (row + 0.5) / RAMP, 0.5});
    }
    const lw_texture_desc desc = {sizeof desc, .image = {RAMP, RAMP, LW_PIXEL_RGBA32F, texels}};
    lw_value value = {0};
    assert_ok(lw_texture_create(s->scene, &desc, &value.texture, &err));
    assert_ok(lw_param_set(s->scene, material, "cel", "ramp", &value, &err));
}

typedef struct cel_options {
    int detail;
    vec eye;
} cel_options;

static vec cel(const void *given, const surface_point *at) {
    const cel_options *options = given;
    vec reach = grey(0);
    double caught = 0;
    for (uint32_t i = 0; i < at->lighting->light_count; i++) {
        const incoming light = light_at(&at->lighting->lights[i], at->position);
        reach = add(reach, light.c);
        caught += luminance(light.c) * sat(dot(at->n, light.l));
    }
    const double depth = dot(sub(options->eye, at->position), unit(options->eye));
    const double details[] = {0, log(depth / 2) / log(8.0 / 2), 1 - dot(at->n, at->v)};
    const vec tone = {0.2 + caught / fmax(luminance(reach), 1e-9), 0.2 + details[options->detail],
                      0.5};
    return mul(ALBEDO, add(mul(reach, tone), ambient_at(&at->lighting->environment, at->n)));
}

static void cel_looks_up_the_sum_of_the_lights(void **state) {
    stage *s = *state;
    const lw_material material = paint_sphere(s, "cel");
    use_smooth_ramp(s, material);
    set_numbers(s, material, "cel", "depth_range", (const float[]){2, 8}, 2);
    const rig lamps = {"a sun and a lamp",
                       {sun_light((vec){-1, -1, -1}, 300), point_light((vec){-3, 1, 3}, 2000)},
                       2,
                       uniform_surroundings()};
    for (int detail = 0; detail < 3; detail++) {
        set_number(s, material, "cel", "detail", (float)detail);
        expect_sphere(s, &lamps, cel, &(cel_options){detail, vec_of(s->camera.position)});
    }
}

static void three_lights_and_two_steps_give_two_tones(void **state) {
    stage *s = *state;
    const lw_material material = paint_sphere(s, "cel");
    set_size(s, 128);
    static uint8_t steps[RAMP][4];
    for (uint32_t i = 0; i < RAMP; i++)
        steps[i][0] = steps[i][1] = steps[i][2] = i < 100 ? 89 : 255;
    assert_ok(lw_param_set(s->scene, material, "cel", "ramp",
                           &(lw_value){.texture = add_texture(s, RAMP, 1, steps[0])}, &err));
    const vec directions[3] = {{-1, -1, -1}, {0.2, -1, -0.5}, {-1, 0.3, -0.4}};
    for (uint32_t i = 0; i < 3; i++) add_light(s, sun_light(directions[i], 100 * (float)PI));
    const lw_image picture = capture_luminance(s);
    uint32_t counts[3] = {0};
    for (uint32_t i = 0; i < 128 * 128; i++) {
        const double tone = pixel_at(picture, i % 128, i / 128).x / (300 * ALBEDO.x);
        if (tone > 0) counts[fabs(tone - 0.1) < 0.002 ? 0 : (fabs(tone - 1) < 0.002 ? 1 : 2)]++;
    }
    assert_true(counts[0] > 2000 && counts[1] > 2000);
    assert_true(counts[2] < 300); /* one anti-aliased line across the sphere */
}

static void the_back_light_is_a_band_at_the_edge(void **state) {
    stage *s = *state;
    const lw_material material = paint_sphere(s, "cel");
    set_size(s, 200);
    set_camera(s, (lw_camera_desc){.position = {0, 0, 4}, .ortho_height = 2});
    set_uniform_environment(s, 10);
    set_number(s, material, "cel", "back_light", 2);
    s->frame.term = "back_light";
    const lw_image picture = capture_luminance(s);
    expect_pixel(picture, 2, 100, times(ALBEDO, 20), 0.01,
                 0); /* n.v is 0.3 at 0.954 of the radius */
    expect_pixel(picture, 7, 100, grey(0), 0, 0);
}

/* Of the disk that has as many pixels as are of this colour. */
static double radius_of(lw_image picture, vec color) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < picture.width * picture.height; i++)
        count +=
            colors_agree(pixel_at(picture, i % picture.width, i / picture.width), color, 0.01, 255);
    return sqrt(count / PI);
}

static void the_outline_keeps_its_width_in_pixels(void **state) {
    stage *s = *state;
    set_size(s, 100);
    const lw_material material = add_material(s, matte(ALBEDO));
    place(s, sphere_mesh(s, 32), material, (placement){.scale = {-1, 1, 1}});
    const char *const models[] = {"gooch", "cel"};
    for (uint32_t i = 0; i < 4; i++) {
        s->frame.shading = models[i / 2];
        set_camera(s, (lw_camera_desc){.position = {0, 0, i % 2 ? 6.0f : 15.0f}, .fov_y = 32});
        set_number(s, material, s->frame.shading, "outline", 1);
        set_number(s, material, s->frame.shading, "outline_width", 4);
        set_numbers(s, material, s->frame.shading, "outline_color", (const float[]){1, 0, 0}, 3);
        const double ball = 50 * tan(asin(1 / s->camera.position[2])) / tan(radians(16));
        assert_near(hypot(ball, radius_of(capture_display(s), (vec){255, 0, 0})) - ball, 4, 0.25);
    }
}

static void the_silhouette_is_black_on_white(void **state) {
    stage *s = *state;
    paint_sphere(s, "gooch");
    set_camera(s, (lw_camera_desc){.position = {0, 0, 4}, .ortho_height = 4});
    set_uniform_environment(s, 50);
    s->frame.term = "silhouette";
    const lw_image picture = capture_display(s);
    assert_near(radius_of(picture, grey(0)), 12, 0.1);
    assert_near(hypot(radius_of(picture, grey(255)), radius_of(picture, grey(0))), 48 / sqrt(PI),
                1e-6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        STAGE_TEST(gooch_goes_from_cool_to_warm),
        STAGE_TEST(cel_looks_up_the_sum_of_the_lights),
        STAGE_TEST(three_lights_and_two_steps_give_two_tones),
        STAGE_TEST(the_back_light_is_a_band_at_the_edge),
        STAGE_TEST(the_outline_keeps_its_width_in_pixels),
        STAGE_TEST(the_silhouette_is_black_on_white),
    };
    return RUN_STAGE_TESTS(tests);
}
