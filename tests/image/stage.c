#include "image/stage.h"

#include <stdlib.h>

int stage_open(void **state) {
    stage *s = calloc(1, sizeof *s);
    *state = s;
    if (!s) return -1;
    assert_ok(headless_open(&s->gl, &err));
    s->context = test_context(LW_TEST_PLUGIN_DIR, NULL);
    restart_renderer(s, 0);
    return 0;
}

int stage_close(void **state) {
    stage *s = *state;
    if (!s) return 0;
    for (uint32_t i = 0; i < LW_COUNT(s->pictures); i++) lw_image_free(&s->pictures[i]);
    lw_renderer_destroy(s->renderer);
    lw_scene_destroy(s->scene);
    lw_context_destroy(s->context);
    headless_close(s->gl);
    free(s);
    return 0;
}

int stage_reset(void **state) {
    stage *s = *state;
    lw_scene_destroy(s->scene);
    assert_ok(lw_scene_create(s->context, &s->scene, &err));
    assert_ok(lw_scene_set_shading(s->scene, "frostbite", &err));
    assert_ok(lw_scene_set_tone_map(s->scene, "linear", &err));
    s->frame = (lw_frame_desc){.struct_size = sizeof s->frame, .width = 64, .height = 64};
    set_camera(s, (lw_camera_desc){.position = {0, 0, 4}, .fov_y = 32});
    set_ev100(s, 7);
    return 0;
}

void use_renderer(stage *s, lw_renderer_desc desc) {
    desc.struct_size = sizeof desc;
    lw_renderer_destroy(s->renderer);
    assert_ok(lw_renderer_create(s->context, &desc, &s->renderer, &err));
}

void restart_renderer(stage *s, uint32_t shadow_texels) {
    use_renderer(s, (lw_renderer_desc){.shadow_texels = shadow_texels, .load_gl = headless_proc});
}

void set_size(stage *s, uint32_t size) {
    s->frame.width = s->frame.height = size;
}

void set_camera(stage *s, lw_camera_desc camera) {
    camera.struct_size = sizeof camera;
    s->camera = camera;
    assert_ok(lw_scene_set_camera(s->scene, &camera, &err));
}

void set_ev100(stage *s, float ev100) {
    const lw_exposure_desc desc = {.struct_size = sizeof desc, .manual = true, .ev100 = ev100};
    assert_ok(lw_scene_set_exposure(s->scene, &desc, &err));
}

void set_uniform_environment(stage *s, float level) {
    const lw_environment_desc desc = {.struct_size = sizeof desc,
                                      .type = LW_ENVIRONMENT_UNIFORM,
                                      .luminance = {level, level, level}};
    assert_ok(lw_scene_set_environment(s->scene, &desc, &err));
}

lw_light add_light(stage *s, lw_light_desc light) {
    lw_light id = {0};
    assert_ok(lw_light_create(s->scene, &light, &id, &err));
    return id;
}

lw_light_desc sun_light(vec direction, float lux) {
    lw_light_desc light = lw_light_defaults(LW_LIGHT_SUN);
    store(light.direction, direction);
    light.intensity = lux;
    light.angular_diameter = 0;
    light.shadows = false;
    return light;
}

lw_light_desc point_light(vec position, float candela) {
    lw_light_desc light = lw_light_defaults(LW_LIGHT_POINT);
    store(light.position, position);
    light.intensity = candela;
    light.unit = LW_UNIT_CANDELA;
    light.shadows = false;
    return light;
}

lw_light_desc spot_light(vec position, vec target, float candela, float inner, float outer) {
    lw_light_desc light = point_light(position, candela);
    light.type = LW_LIGHT_SPOT;
    store(light.direction, sub(target, position));
    light.inner_angle = inner;
    light.outer_angle = outer;
    return light;
}

lw_material_desc matte(vec color) {
    lw_material_desc desc = lw_material_defaults();
    store(desc.base_color, color);
    desc.roughness = 1;
    desc.reflectance = 0;
    return desc;
}

lw_material_desc glowing(vec emissive) {
    lw_material_desc desc = matte(grey(0));
    store(desc.emissive, emissive);
    return desc;
}

lw_material add_material(stage *s, lw_material_desc desc) {
    lw_material id = {0};
    assert_ok(lw_material_create(s->scene, &desc, &id, &err));
    return id;
}

void set_numbers(stage *s, lw_material material, const char *id, const char *name,
                 const float *numbers, uint32_t count) {
    lw_value value = {.count = count};
    memcpy(value.numbers, numbers, count * sizeof *numbers);
    assert_ok(lw_param_set(s->scene, material, id, name, &value, &err));
}

void set_number(stage *s, lw_material material, const char *id, const char *name, float number) {
    set_numbers(s, material, id, name, &number, 1);
}

static lw_image capture(stage *s, lw_pixel_format format) {
    lw_image *picture = &s->pictures[s->picture_count++ % LW_COUNT(s->pictures)];
    lw_image_free(picture);
    assert_ok(lw_renderer_capture(s->renderer, s->scene, &s->frame, format, picture, &err));
    return *picture;
}

lw_image capture_luminance(stage *s) {
    return capture(s, LW_PIXEL_RGBA32F);
}

lw_image capture_display(stage *s) {
    return capture(s, LW_PIXEL_RGBA8);
}

lw_frame_stats last_stats(const stage *s) {
    lw_frame_stats stats = {.struct_size = sizeof stats};
    assert_ok(lw_renderer_get_stats(s->renderer, &stats, &err));
    return stats;
}

vec pixel_at(lw_image image, uint32_t x, uint32_t y) {
    const size_t first = 4 * ((size_t)y * image.width + x);
    if (image.format == LW_PIXEL_RGBA32F) return vec_of((const float *)image.pixels + first);
    const uint8_t *bytes = (const uint8_t *)image.pixels + first;
    return (vec){bytes[0], bytes[1], bytes[2]};
}

double largest_difference(lw_image a, lw_image b) {
    double worst = 0;
    for (uint32_t y = 0; y < a.height; y++) {
        for (uint32_t x = 0; x < a.width; x++) {
            const vec difference = sub(pixel_at(a, x, y), pixel_at(b, x, y));
            assert_true(isfinite(length(difference)));
            worst = fmax(worst, largest(difference));
        }
    }
    return worst;
}

bool colors_agree(vec actual, vec expected, double fraction, double least) {
    return fabs(actual.x - expected.x) <= fraction * fmax(expected.x, least) &&
           fabs(actual.y - expected.y) <= fraction * fmax(expected.y, least) &&
           fabs(actual.z - expected.z) <= fraction * fmax(expected.z, least);
}

void expect_pixel(lw_image image, uint32_t x, uint32_t y, vec expected, double fraction,
                  double least) {
    const vec actual = pixel_at(image, x, y);
    if (colors_agree(actual, expected, fraction, least)) return;
    fail_msg("pixel %u, %u is %.5g %.5g %.5g, not %.5g %.5g %.5g", x, y, actual.x, actual.y,
             actual.z, expected.x, expected.y, expected.z);
}
