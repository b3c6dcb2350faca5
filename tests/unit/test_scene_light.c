#include <cglm/struct/affine.h>

#include "scene_fixture.h"

static float lux_at(lw_light_desc desc, vec3s point) {
    lw_light id = {0};
    assert_ok(lw_light_create(scene, &desc, &id, &err));
    const light *made = pool_find(&scene->lights, id.id);
    return luminance(emitter_illuminance(&made->emitter, point, NULL));
}

static lw_light_desc lamp(lw_light_type type, float intensity, lw_light_unit unit) {
    lw_light_desc desc = lw_light_defaults(type);
    desc.intensity = intensity;
    desc.unit = unit;
    return desc;
}

static void units_are_photometric(void **state) {
    (void)state;
    const vec3s below = v3(0, -2, 0);
    assert_near(lux_at(lamp(LW_LIGHT_POINT, 100, LW_UNIT_CANDELA), below), 25, 1e-4);
    assert_near(lux_at(lamp(LW_LIGHT_POINT, 400 * PI, LW_UNIT_LUMENS), below), 25, 1e-4);
    assert_near(lux_at(lamp(LW_LIGHT_SPOT, 100 * PI, LW_UNIT_LUMENS), below), 25, 1e-4);
    assert_near(lux_at(lamp(LW_LIGHT_SUN, 25, LW_UNIT_LUX), below), 25, 1e-4);
    assert_true(isfinite(lux_at(lamp(LW_LIGHT_POINT, 100, LW_UNIT_CANDELA), v3_all(0))));
}

static void ranges_and_cones_fade_the_light(void **state) {
    (void)state;
    lw_light_desc desc = lamp(LW_LIGHT_SPOT, 100, LW_UNIT_CANDELA);
    desc.outer_angle = 90;
    assert_near(lux_at(desc, v3(sqrtf(3), -1, 0)), 25 * 0.25, 1e-4); /* cos^2 60 */
    assert_near(lux_at(desc, v3(1, 0.1f, 0)), 0, 0);
    desc.outer_angle = 1;
    assert_near(lux_at(desc, v3(0, -2, 0)), 25, 0.05);
    desc.outer_angle = 45;
    desc.range = 4;
    assert_near(lux_at(desc, v3(0, -2, 0)), 25 * (15.0 / 16) * (15.0 / 16), 1e-4);
    desc.window = LW_WINDOW_GLTF;
    assert_near(lux_at(desc, v3(0, -2, 0)), 25 * (15.0 / 16), 1e-4);
    assert_near(lux_at(desc, v3(0, -4.1f, 0)), 0, 0);
}

static void colour_temperature_keeps_luminance(void **state) {
    (void)state;
    /* CIE illuminant A is a black body at 2856 K, with x = 0.44757 and y = 0.40745. */
    assert_v3(kelvin_color(2856), 1.845f, 0.826f, 0.233f, 0.005);
    lw_light_desc desc = lamp(LW_LIGHT_SUN, 1, LW_UNIT_LUX);
    for (int kelvin = 1000; kelvin <= 15000; kelvin += 2000) {
        desc.kelvin = (float)kelvin;
        assert_near(lux_at(desc, v3_all(0)), 1, 1e-5);
        assert_true(glms_vec3_min(kelvin_color(desc.kelvin)) >= 0);
    }
}

static void assert_refused(lw_light_desc desc, const char *field) {
    lw_light id = {0};
    assert_fails(lw_light_create(scene, &desc, &id, &err), LW_ERR_ARGUMENT, field);
}

static void bad_lights_name_the_field(void **state) {
    (void)state;
    assert_refused(lamp(LW_LIGHT_SUN, 1, LW_UNIT_LUMENS), "unit");
    assert_refused(lamp(LW_LIGHT_POINT, -1, LW_UNIT_LUMENS), "intensity");
    lw_light_desc desc = lw_light_defaults(LW_LIGHT_SPOT);
    desc.inner_angle = 50;
    assert_refused(desc, "inner_angle");
    desc.direction[1] = 0;
    assert_refused(desc, "direction");
    desc.kelvin = 500;
    assert_refused(desc, "kelvin");
}

static const environment *surround(lw_environment_desc desc) {
    desc.struct_size = sizeof desc;
    assert_ok(lw_scene_set_environment(scene, &desc, &err));
    return &scene->environment;
}

enum { WIDTH = 128, HEIGHT = 64 };

/* Red is 1 + x, green is 1 + y and blue is 1 + z. */
static lw_texture add_gradient(void) {
    static float pixels[HEIGHT][WIDTH][4];
    for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < WIDTH; x++) {
            const float polar = PI * ((float)y + 0.5f) / HEIGHT;
            const float azimuth = 2 * PI * ((float)x + 0.5f) / WIDTH - PI;
            v3_store(pixels[y][x], v3(1 + sinf(polar) * sinf(azimuth), 1 + cosf(polar),
                                      1 - sinf(polar) * cosf(azimuth)));
        }
    }
    return add_texture((lw_image){WIDTH, HEIGHT, LW_PIXEL_RGBA32F, pixels});
}

static void a_linear_sky_gives_two_thirds_of_its_slope(void **state) {
    (void)state;
    const lw_texture image = add_gradient();
    const float turns[] = {0, 90, -37};
    for (uint32_t i = 0; i < LW_COUNT(turns); i++) {
        const environment *sky = surround((lw_environment_desc){
            .type = LW_ENVIRONMENT_IMAGE, .image = image, .scale = 3, .rotation = turns[i]});
        const mat4s to_image = glms_rotate_y(glms_mat4_identity(), glm_rad(-turns[i]));
        for (int face = 0; face < 6; face++) {
            vec3s axis = v3_all(0);
            axis.raw[face / 2] = face % 2 ? -1 : 1;
            const vec3s d = transform_direction(&to_image, axis);
            assert_v3(sky->ambient_cube[face], 3 + 2 * d.x, 3 + 2 * d.y, 3 + 2 * d.z, 0.002);
            const double tolerance = face / 2 == 1 ? 0.08 : 0.005; /* half a texel at a pole */
            assert_v3(environment_radiance(sky, axis), 3 + 3 * d.x, 3 + 3 * d.y, 3 + 3 * d.z,
                      tolerance);
        }
    }
    assert_fails(lw_texture_destroy(scene, image, &err), LW_ERR_IN_USE, "environment");
    surround((lw_environment_desc){.type = LW_ENVIRONMENT_NONE});
    assert_ok(lw_texture_destroy(scene, image, &err));
}

static void one_srgb_texel_is_a_uniform_sky(void **state) {
    (void)state;
    const environment *sky =
        surround((lw_environment_desc){.type = LW_ENVIRONMENT_IMAGE, .image = add_texel()});
    for (int face = 0; face < 6; face++) assert_near(sky->ambient_cube[face].x, 0.50289, 1e-5);
}

static void broken_texels_are_repaired(void **state) {
    (void)state;
    float pixels[] = {8, INFINITY, 8, 1, NAN, -3, -INFINITY, 1};
    const lw_texture image = add_texture((lw_image){1, 2, LW_PIXEL_RGBA32F, pixels});
    const environment *sky =
        surround((lw_environment_desc){.type = LW_ENVIRONMENT_IMAGE, .image = image});
    assert_contains(messages.lines, "3 values");
    assert_v3(sky->ambient_cube[2], 8, 8, 8, 1e-5);
    assert_v3(sky->ambient_cube[3], 0, 0, 0, 1e-5);
    assert_v3(sky->ambient_cube[4], 4, 4, 4, 1e-5);
}

static void ambient_cubes_blend_by_squares(void **state) {
    (void)state;
    const environment *sky = surround((lw_environment_desc){
        .type = LW_ENVIRONMENT_AMBIENT_CUBE, .ambient_cube = {{100, 0, 0}, [5] = {0, 0, 100}}});
    assert_v3(environment_radiance(sky, v3(0.6f, 0, -0.8f)), 36, 0, 64, 1e-4);
    sky = surround((lw_environment_desc){.type = LW_ENVIRONMENT_UNIFORM, .luminance = {1, 2, 3}});
    assert_v3(environment_radiance(sky, v3(0.6f, 0, -0.8f)), 1, 2, 3, 1e-5);
}

static void the_sky_has_the_stated_mean_and_glows_at_the_sun(void **state) {
    (void)state;
    const environment *sky = surround((lw_environment_desc){
        .type = LW_ENVIRONMENT_SKY, .scale = 5000, .sun_direction = {-1, -1, 0}});
    enum { SAMPLES = 20000 };
    double sum = 0;
    for (int i = 0; i < SAMPLES; i++) { /* a Fibonacci spiral over the upper hemisphere */
        const float y = ((float)i + 0.5f) / SAMPLES;
        const float ring = sqrtf(1 - y * y);
        const float azimuth = 2.3999632f * (float)i;
        sum +=
            luminance(environment_radiance(sky, v3(ring * cosf(azimuth), y, ring * sinf(azimuth))));
    }
    assert_near(sum / SAMPLES, 5000, 10);
    assert_true(luminance(environment_radiance(sky, v3_unit(v3(1, 1, 0)))) >
                2 * luminance(environment_radiance(sky, v3_unit(v3(-1, 1, 0)))));
    assert_true(sky->ambient_cube[2].z > sky->ambient_cube[2].x);
    assert_true(sky->ambient_cube[3].z < sky->ambient_cube[3].x);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SCENE_TEST(units_are_photometric),
        SCENE_TEST(ranges_and_cones_fade_the_light),
        SCENE_TEST(colour_temperature_keeps_luminance),
        SCENE_TEST(bad_lights_name_the_field),
        SCENE_TEST(a_linear_sky_gives_two_thirds_of_its_slope),
        SCENE_TEST(one_srgb_texel_is_a_uniform_sky),
        SCENE_TEST(broken_texels_are_repaired),
        SCENE_TEST(ambient_cubes_blend_by_squares),
        SCENE_TEST(the_sky_has_the_stated_mean_and_glows_at_the_sun),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
