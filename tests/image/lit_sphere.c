#include "image/lit_sphere.h"

enum { RINGS = 48 };
static const double TOLERANCE = 0.02;
static const double RIM_COSINE = 0.15;
/* Values under this share of the mean are held to the tolerance of that level, since the relative
 * error of any sampled function grows without bound near its zero. */
static const double DARK_SHARE = 0.02;

lw_material add_test_sphere(stage *s) {
    set_camera(s, (lw_camera_desc){.position = {1.2f, 0.9f, 3.7f}, .fov_y = 31});
    set_size(s, 48);
    const lw_material material = add_material(s, lw_material_defaults());
    place(s, sphere_mesh(s, RINGS), material, (placement){0});
    return material;
}

lw_environment_desc colorful_cube(void) {
    return (lw_environment_desc){
        .type = LW_ENVIRONMENT_AMBIENT_CUBE,
        .ambient_cube = {
            {40, 10, 8}, {8, 35, 12}, {30, 40, 70}, {12, 8, 5}, {20, 20, 10}, {60, 15, 50}}};
}

lw_environment_desc uniform_surroundings(void) {
    return (lw_environment_desc){.type = LW_ENVIRONMENT_UNIFORM, .luminance = {90, 60, 35}};
}

static void apply(stage *s, const rig *lighting) {
    for (lw_light old; (old = lw_light_next(s->scene, (lw_light){0})).id;) {
        assert_ok(lw_light_destroy(s->scene, old, &err));
    }
    for (uint32_t i = 0; i < lighting->light_count; i++) add_light(s, lighting->lights[i]);
    lw_environment_desc environment = lighting->environment;
    environment.struct_size = sizeof environment;
    assert_ok(lw_scene_set_environment(s->scene, &environment, &err));
}

static bool surface_at(const stage *s, uint32_t x, uint32_t y, surface_point *out) {
    const ray path = camera_ray(&s->camera, s->frame.width, x, y);
    const double distance = hit_sphere_mesh(path, RINGS);
    if (isinf(distance)) return false;
    out->position = add(path.origin, times(path.direction, distance));
    out->n = unit(out->position);
    out->v = times(path.direction, -1.0);
    return dot(out->n, out->v) > RIM_COSINE;
}

static double mean_luminance(lw_image picture) {
    const uint32_t count = picture.width * picture.height;
    double sum = 0;
    for (uint32_t i = 0; i < count; i++) {
        sum += luminance(pixel_at(picture, i % picture.width, i / picture.width));
    }
    return sum / count;
}

void expect_sphere(stage *s, const rig *lighting, equation model, const void *parameters) {
    apply(s, lighting);
    const lw_image picture = capture_luminance(s);
    const double dark = DARK_SHARE * mean_luminance(picture);
    assert_true(dark > 0 && isfinite(dark));
    uint32_t compared = 0;
    double worst = 0;
    for (uint32_t i = 0; i < picture.width * picture.height; i++) {
        const uint32_t x = i % picture.width;
        const uint32_t y = i / picture.width;
        surface_point at = {.lighting = lighting};
        if (!surface_at(s, x, y, &at)) continue;
        const vec expected = model(parameters, &at);
        const vec actual = pixel_at(picture, x, y);
        if (!colors_agree(actual, expected, TOLERANCE, dark)) {
            print_error("under %s, where n.v is %.3f:\n", lighting->name, dot(at.n, at.v));
            expect_pixel(picture, x, y, expected, TOLERANCE, dark);
        }
        worst = fmax(worst, largest(sub(actual, expected)) / fmax(largest(expected), dark));
        compared++;
    }
    assert_true(compared > picture.width * picture.height / 2);
    print_message("    %-16s worst error %.2f%%\n", lighting->name, 100 * worst);
}

static lw_light_desc tinted(lw_light_desc light, float red, float green, float blue) {
    memcpy(light.color, (const float[]){red, green, blue}, sizeof light.color);
    return light;
}

static lw_light_desc in_lumens(lw_light_desc light) {
    light.unit = LW_UNIT_LUMENS;
    return light;
}

static lw_light_desc ranged(lw_light_desc light, float range, lw_light_window window) {
    light.range = range;
    light.window = window;
    return light;
}

void expect_sphere_under_each_light(stage *s, lw_environment_desc environment, equation model,
                                    const void *parameters) {
    const lw_light_desc sun = tinted(sun_light((vec){1, -2, -1.5}, 500), 1, 0.9f, 0.7f);
    const lw_light_desc back = tinted(sun_light((vec){-1, -0.6, 0.9}, 300), 0.5f, 0.7f, 1);
    const lw_light_desc point = in_lumens(point_light((vec){2.5, 0.5, 2}, 25000));
    const lw_light_desc spot =
        in_lumens(spot_light((vec){-0.5, 2, 3}, (vec){0.4, 0, 0}, 12000, 6, 19));
    const lw_light_desc lamp = tinted(point_light((vec){0, -1.2, 2.2}, 900), 1, 0.4f, 0.2f);
    const lw_light_desc squared = ranged(lamp, 2.6f, LW_WINDOW_FROSTBITE);
    const lw_light_desc plain = ranged(point, 3.3f, LW_WINDOW_GLTF);
    const rig rigs[] = {
        {"a sun", {sun}, 1, environment},
        {"a point light", {point}, 1, environment},
        {"a spot", {spot}, 1, environment},
        {"range windows", {squared, plain}, 2, environment},
        {"six lights", {sun, back, point, spot, squared, plain}, 6, environment},
    };
    for (uint32_t i = 0; i < LW_COUNT(rigs); i++) expect_sphere(s, &rigs[i], model, parameters);
}
