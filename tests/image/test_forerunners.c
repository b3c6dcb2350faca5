/* The gooch and cel models, their outline, and the silhouette term. */
#include "image/lit_sphere.h"

static const vec ALBEDO = {0.7, 0.4, 0.2};
static const vec WARM = {0.3, 0.2, 0.05};
static const vec COOL = {0.02, 0.05, 0.4};

static lw_material paint_sphere(stage *s, const char *shading) {
    s->frame.shading = shading;
    const lw_material material = add_test_sphere(s);
    set_number(s, material, shading, "outline", 0);
    const lw_material_desc desc = matte(ALBEDO);
    assert_ok(lw_material_set(s->scene, material, &desc, &err));
    return material;
}

static vec gooch(const void *unused, const surface_point *at) {
    (void)unused;
    const vec warm = add(WARM, times(ALBEDO, 0.5));
    const vec cool = add(COOL, times(ALBEDO, 0.25));
    vec sum =
        mul(ambient_at(&at->lighting->environment, at->n), mix(cool, warm, 0.3 + 0.2 * at->n.y));
    for (uint32_t i = 0; i < at->lighting->light_count; i++) {
        const incoming light = light_at(&at->lighting->lights[i], at->position);
        const double phong =
            0.7 * sat(4 * dot(at->n, light.l)) * pow(sat(dot(mirror(at->v, at->n), light.l)), 12);
        sum = add(sum,
                  mul(light.c, add(mix(cool, warm, (1 + dot(at->n, light.l)) / 2), grey(phong))));
    }
    return sum;
}

static void set_tones(stage *s, lw_material material, float alpha, float beta) {
    float color[3];
    store(color, WARM);
    set_numbers(s, material, "gooch", "warm", color, 3);
    store(color, COOL);
    set_numbers(s, material, "gooch", "cool", color, 3);
    set_number(s, material, "gooch", "cool_albedo", alpha);
    set_number(s, material, "gooch", "warm_albedo", beta);
}

static void gooch_goes_from_cool_to_warm(void **state) {
    stage *s = *state;
    const lw_material material = paint_sphere(s, "gooch");
    set_tones(s, material, 0.25f, 0.5f);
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
    const char *const tables[] = {"ramp", "depth_ramps", "angle_ramps"};
    for (uint32_t i = 0; i < LW_COUNT(tables); i++)
        assert_ok(lw_param_set(s->scene, material, "cel", tables[i], &value, &err));
}

typedef struct cel_options {
    int detail;
    vec eye;
} cel_options;

/* The lamps are points, further from the sphere's centre than the corners of its box. */
static vec cel(const void *given, const surface_point *at) {
    const cel_options *options = given;
    vec color = grey(0);
    vec flow = grey(0);
    double caught = 0;
    for (uint32_t i = 0; i < at->lighting->light_count; i++) {
        const lw_light_desc *light = &at->lighting->lights[i];
        const incoming middle = light_at(light, grey(0));
        color = add(color, middle.c);
        flow = add(flow, times(middle.l, luminance(middle.c)));
        caught += luminance(middle.c) * sat(dot(at->n, light_at(light, at->position).l));
    }
    const double full = (luminance(color) + length(flow)) / 2;
    const double depth = dot(sub(options->eye, at->position), unit(options->eye));
    const double rows[] = {0.5, log(depth / 2) / log(8.0 / 2), 1 - dot(at->n, at->v)};
    const vec tone = {0.2 + sat(caught / full), 0.2 + rows[options->detail], 0.5};
    const vec direct = times(mul(color, tone), full / luminance(color));
    return mul(ALBEDO, add(direct, ambient_at(&at->lighting->environment, at->n)));
}

static void cel_looks_up_the_sum_of_the_lights(void **state) {
    stage *s = *state;
    const lw_material material = paint_sphere(s, "cel");
    set_size(s, 128); /* the shader averages the ramp over a pixel, and the equation does not */
    use_smooth_ramp(s, material);
    set_numbers(s, material, "cel", "depth_range", (const float[]){2, 8}, 2);
    lw_light_desc lamp = point_light((vec){-3, 1, 3}, 2000);
    store(lamp.color, (vec){1, 0.5, 0.2});
    const rig lamps = {
        "a sun and a lamp", {sun_light((vec){-1, -1, -1}, 300), lamp}, 2, uniform_surroundings()};
    for (int detail = 0; detail < 3; detail++) {
        set_number(s, material, "cel", "detail", (float)detail);
        expect_sphere(s, &lamps, cel, &(cel_options){detail, vec_of(s->camera.position)});
    }
}

static void expect_two_tones(lw_image picture) {
    const uint32_t count = picture.width * picture.height;
    double lit = 0;
    for (uint32_t i = 0; i < count; i++)
        lit = fmax(lit, pixel_at(picture, i % picture.width, i / picture.width).x);
    uint32_t counts[3] = {0};
    for (uint32_t i = 0; i < count; i++) {
        const double tone = pixel_at(picture, i % picture.width, i / picture.width).x / lit;
        if (tone > 0) counts[tone > 0.998 ? 0 : (fabs(tone - 0.1) < 0.002 ? 1 : 2)]++;
    }
    assert_true(counts[0] > count / 16 && counts[1] > count / 16);
    /* Only the anti-aliased line between them is neither. */
    assert_in_range(counts[2], picture.width / 4, 2 * picture.width);
}

static void three_lights_and_two_steps_give_two_tones(void **state) {
    stage *s = *state;
    const lw_material material = paint_sphere(s, "cel");
    set_size(s, 128);
    const uint8_t steps[] = {89, 89, 89, 255, 255, 255, 255, 255}; /* 0.1 and 1, decoded */
    assert_ok(lw_param_set(s->scene, material, "cel", "ramp",
                           &(lw_value){.texture = add_texture(s, 2, 1, steps)}, &err));
    add_light(s, sun_light((vec){-1, -1, -1}, 300));
    add_light(s, point_light((vec){0, 3, 1}, 2000));
    lw_light_desc red = point_light((vec){3, -1, 1}, 1500);
    store(red.color, (vec){1, 0.3, 0.2});
    add_light(s, red);
    expect_two_tones(capture_luminance(s));
}

static void the_back_light_is_a_band_at_the_edge(void **state) {
    stage *s = *state;
    const lw_material material = paint_sphere(s, "cel");
    set_size(s, 200);
    set_camera(s, (lw_camera_desc){.position = {0, 0, 4}, .ortho_height = 2});
    add_light(s, sun_light((vec){-1, 0, 0}, 100));
    set_number(s, material, "cel", "detail", 2);
    /* On the unlit side, n.v is 3/8 at 0.927 of the radius. */
    const lw_image picture = capture_luminance(s);
    expect_pixel(picture, 9, 100, pixel_at(picture, 80, 100), 0.001, 0);
    assert_true(pixel_at(picture, 5, 100).x > 5 * pixel_at(picture, 9, 100).x);
}

static void cel_bands_an_ambient_cube(void **state) {
    stage *s = *state;
    paint_sphere(s, "cel");
    lw_environment_desc sky = colorful_cube();
    sky.struct_size = sizeof sky;
    assert_ok(lw_scene_set_environment(s->scene, &sky, &err));
    set_camera(s, (lw_camera_desc){.position = {0, 0, 4}, .ortho_height = 2});
    const lw_image picture = capture_luminance(s);
    expect_pixel(picture, 20, 3, pixel_at(picture, 27, 6), 0.001, 0);
    expect_pixel(picture, 20, 44, pixel_at(picture, 27, 32), 0.001, 0);
    assert_true(pixel_at(picture, 20, 3).y > 1.3 * pixel_at(picture, 20, 44).y);
}

static void a_shadow_leaves_only_the_ambient_light(void **state) {
    stage *s = *state;
    const lw_material material = add_material(s, matte(ALBEDO));
    set_size(s, 32);
    set_camera(s, (lw_camera_desc){.position = {0, 0, 4}, .ortho_height = 4});
    set_uniform_environment(s, 5);
    place(s, quad_mesh(s), material, (placement){.scale = {3, 3, 1}});
    place(s, quad_mesh(s), material, (placement){{4, 0, 3}});
    lw_light_desc sun = sun_light((vec){-1, 0, -1}, 300);
    sun.shadows = true;
    add_light(s, sun);
    set_tones(s, material, 0, 0);
    const char *const models[] = {"gooch", "cel"};
    for (uint32_t i = 0; i < LW_COUNT(models); i++) {
        s->frame.shading = models[i];
        const lw_image picture = capture_luminance(s);
        const vec in_shade = i ? ALBEDO : mix(COOL, WARM, 0.3);
        expect_pixel(picture, 24, 16, times(in_shade, 5), 0.01, 0);
        assert_true(pixel_at(picture, 8, 16).x > 5 * pixel_at(picture, 24, 16).x);
    }
}

static uint32_t count_across(lw_image picture, vec color) {
    uint32_t count = 0;
    for (uint32_t x = 0; x < picture.width; x++)
        count += colors_agree(pixel_at(picture, x, picture.height / 2), color, 0.01, 255);
    return count;
}

/* Of the disk that has as many pixels as are of this colour. */
static double radius_of(lw_image picture, vec color) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < picture.width * picture.height; i++)
        count +=
            colors_agree(pixel_at(picture, i % picture.width, i / picture.width), color, 0.01, 255);
    return sqrt(count / PI);
}

static void ink(stage *s, lw_material material, const char *shading) {
    s->frame.shading = shading;
    set_size(s, 100);
    set_number(s, material, shading, "outline", 1);
    set_number(s, material, shading, "outline_width", 4);
    set_numbers(s, material, shading, "outline_color", (const float[]){1, 0, 0}, 3);
}

/* Along the middle row, which crosses the line twice. */
static uint32_t count_ink(stage *s) {
    return count_across(capture_display(s), (vec){255, 0, 0});
}

static void the_outline_keeps_its_width_in_pixels(void **state) {
    stage *s = *state;
    const lw_material material = add_material(s, matte(ALBEDO));
    place(s, sphere_mesh(s, 32), material, (placement){.scale = {-1, 1, 1}});
    const lw_camera_desc cameras[] = {{.position = {0, 0, 6}, .fov_y = 32},
                                      {.position = {0, 0, 15}, .fov_y = 32},
                                      {.position = {0, 0, 5}, .target = {4, 0, 0}, .fov_y = 110},
                                      {.position = {0, 0, 6}, .ortho_height = 5}};
    for (uint32_t i = 0; i < 2 * LW_COUNT(cameras); i++) {
        ink(s, material, i % 2 ? "cel" : "gooch");
        set_camera(s, cameras[i / 2]);
        assert_in_range(count_ink(s), 7, 9);
        if (s->camera.fov_y != 32) continue;
        const double ball = 50 * tan(asin(1.0 / s->camera.position[2])) / tan(radians(16));
        assert_near(hypot(ball, radius_of(capture_display(s), (vec){255, 0, 0})) - ball, 4, 0.25);
    }
}

/* From -1 to 1, with flat faces, all on one joint. */
static lw_mesh cube_mesh(stage *s) {
    static const uint8_t corners[36] = {0, 2, 3, 0, 3, 1, 4, 5, 7, 4, 7, 6, 0, 1, 5, 0, 5, 4,
                                        2, 6, 7, 2, 7, 3, 0, 4, 6, 0, 6, 2, 1, 3, 7, 1, 7, 5};
    float positions[36][3];
    float weights[36][4] = {{0}};
    const uint16_t joints[36][4] = {{0}};
    for (uint32_t i = 0; i < 36; i++) {
        for (uint32_t k = 0; k < 3; k++) positions[i][k] = corners[i] & 1U << k ? 1.0f : -1.0f;
        weights[i][0] = 1;
    }
    const lw_mesh_desc desc = {sizeof desc, 36, .positions = positions[0], .joints = joints[0],
                               .weights = weights[0]};
    lw_mesh mesh = {0};
    assert_ok(lw_mesh_create(s->scene, &desc, &mesh, &err));
    return mesh;
}

/* Face on, a cube that swelled along its normals would show no line at all. */
static void expect_a_whole_frame_round_a_cube(stage *s, lw_material material) {
    ink(s, material, "gooch");
    set_camera(s, (lw_camera_desc){.position = {0, 0, 6}, .ortho_height = 4});
    const lw_image picture = capture_display(s);
    uint32_t inked = 0;
    for (uint32_t i = 0; i < 100 * 100; i++)
        inked += colors_agree(pixel_at(picture, i % 100, i / 100), (vec){255, 0, 0}, 0.01, 255);
    assert_int_equal(inked, 58 * 58 - 50 * 50);
}

static void the_outline_closes_round_hard_edges(void **state) {
    stage *s = *state;
    const lw_material material = add_material(s, matte(ALBEDO));
    place(s, cube_mesh(s), material, (placement){.scale = {1, -1, 1}});
    expect_a_whole_frame_round_a_cube(s, material);
}

static void the_outline_follows_a_skin(void **state) {
    stage *s = *state;
    const lw_material material = add_material(s, matte(ALBEDO));
    const lw_node_desc nodes[] = {{sizeof *nodes, -1, .scale = {1, 1, 1}},
                                  {sizeof *nodes, -1, .translation = {0.4f, 0, 0},
                                   .rotation = {0, sqrtf(0.5f), 0, sqrtf(0.5f)},
                                   .scale = {1, 1, 1}}};
    const lw_part_desc part = {sizeof part, 0, cube_mesh(s), material, .skinned = true};
    const lw_skin_desc skin = {sizeof skin, 1, (const uint32_t[]){1}};
    const lw_model_desc model = {sizeof model,  2, 1, 1, .nodes = nodes, .parts = &part,
                                 .skins = &skin};
    lw_object_desc desc = {.struct_size = sizeof desc};
    assert_ok(lw_model_create(s->scene, &model, &desc.model, &err));
    assert_ok(lw_object_create(s->scene, &desc, &(lw_object){0}, &err));
    expect_a_whole_frame_round_a_cube(s, material);

    /* Being skinned, it moves, so a wall behind it gives way to its silhouette. */
    set_number(s, material, "gooch", "outline", 0);
    place(s, quad_mesh(s), material, (placement){{0, 0, -3}, .scale = {9, 9, 1}});
    s->frame.term = "silhouette";
    const lw_image picture = capture_display(s);
    assert_int_equal(count_across(picture, grey(0)), 50);
    assert_true(pixel_at(picture, 5, 50).x > 200);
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
        STAGE_TEST(cel_bands_an_ambient_cube),
        STAGE_TEST(a_shadow_leaves_only_the_ambient_light),
        STAGE_TEST(the_outline_keeps_its_width_in_pixels),
        STAGE_TEST(the_outline_closes_round_hard_edges),
        STAGE_TEST(the_outline_follows_a_skin),
        STAGE_TEST(the_silhouette_is_black_on_white),
    };
    return RUN_STAGE_TESTS(tests);
}
