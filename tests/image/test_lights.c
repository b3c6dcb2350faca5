/* Photometric units, and many lights at once, on a floor that is plain Lambert. */
#include "image/shapes.h"

static const double ALBEDO = 0.6;

static void add_lambert_floor(stage *s) {
    assert_ok(lw_scene_set_shading(s->scene, "source", &err));
    const lw_material material = add_material(s, matte(grey(ALBEDO)));
    set_number(s, material, "source", "half_lambert", 0);
    set_number(s, material, "source", "phong", 0);
    set_number(s, material, "source", "envmap", 0);
    add_floor(s, material, 60);
}

static void a_100_candela_lamp_gives_25_lux_at_2_metres(void **state) {
    stage *s = *state;
    add_lambert_floor(s);
    add_light(s, point_light((vec){0, 2, 0}, 100));
    set_size(s, 9);
    set_camera(s, (lw_camera_desc){.position = {0, 3, 3}, .fov_y = 10});
    expect_pixel(capture_luminance(s), 4, 4, grey(ALBEDO * 25 / PI), 0.002, 0);
}

/* The same spread of points in 0..1 on every run. */
static double scatter(uint32_t index, double prime) {
    return fmod((index + 1) * sqrt(prime), 1.0);
}

static lw_light_desc scattered_light(uint32_t i) {
    const vec position = {24 * scatter(i, 2) - 12, 0.4 + scatter(i, 3), 8 - 28 * scatter(i, 5)};
    const vec target = add(position, (vec){scatter(i, 7) - 0.5, -0.6, scatter(i, 11) - 0.5});
    lw_light_desc light =
        i % 3 == 0 ? spot_light(position, target, 200, 20, 55) : point_light(position, 80);
    light.range = (float)(1.6 + 2.5 * scatter(i, 13));
    light.window = i % 2 == 0 ? LW_WINDOW_GLTF : LW_WINDOW_FROSTBITE;
    light.color[i % 5 % 3] = 0.3f;
    return light;
}

static void expect_floor(stage *s, const lw_light_desc *lights, uint32_t count) {
    const lw_image picture = capture_luminance(s);
    uint32_t lit = 0;
    for (uint32_t pixel = 0; pixel < picture.width * picture.height; pixel++) {
        const uint32_t x = pixel % picture.width;
        const uint32_t y = pixel / picture.width;
        const ray path = camera_ray(&s->camera, picture.width, x, y);
        const vec point =
            add(path.origin, times(path.direction, -path.origin.y / path.direction.y));
        vec sum = grey(0);
        for (uint32_t i = 0; i < count; i++) {
            const incoming light = light_at(&lights[i], point);
            sum = add(sum, times(light.c, ALBEDO * light.l.y));
        }
        expect_pixel(picture, x, y, sum, 0.02, 1.0);
        lit += sum.y > 1.0;
    }
    assert_true(lit > picture.width * picture.height / 2);
}

static void three_hundred_ranged_lights_add_up(void **state) {
    stage *s = *state;
    add_lambert_floor(s);
    lw_light_desc lights[300];
    for (uint32_t i = 0; i < LW_COUNT(lights); i++) add_light(s, lights[i] = scattered_light(i));
    set_size(s, 96);
    const lw_camera_desc cameras[] = {
        {.position = {1, 9, 9}, .target = {0, 0, -1}, .fov_y = 50},
        {.position = {0, 1.2f, 0}, .target = {0.3f, 0, -1}, .fov_y = 70}, /* among them */
        {.position = {6, 20, 10}, .target = {0, 0, -5}, .ortho_height = 20},
    };
    for (uint32_t i = 0; i < LW_COUNT(cameras); i++) {
        set_camera(s, cameras[i]);
        expect_floor(s, lights, LW_COUNT(lights));
    }
}

static void three_hundred_lights_reach_one_pixel(void **state) {
    stage *s = *state;
    add_lambert_floor(s);
    lw_light_desc lights[300];
    for (uint32_t i = 0; i < LW_COUNT(lights); i++) {
        lights[i] = point_light((vec){scatter(i, 2), 1 + scatter(i, 3), scatter(i, 5)}, 2);
        lights[i].range = i % 10 == 0 ? 0 : 8;
        add_light(s, lights[i]);
    }
    set_size(s, 16);
    set_camera(s, (lw_camera_desc){.position = {0, 4, 3}, .fov_y = 40});
    expect_floor(s, lights, LW_COUNT(lights));
    assert_int_equal(last_stats(s).lights, 300);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        STAGE_TEST(a_100_candela_lamp_gives_25_lux_at_2_metres),
        STAGE_TEST(three_hundred_ranged_lights_add_up),
        STAGE_TEST(three_hundred_lights_reach_one_pixel),
    };
    return RUN_STAGE_TESTS(tests);
}
