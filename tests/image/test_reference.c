/* The path tracer against closed forms and plain numerical integration. */
#include "image/shapes.h"
#include "image/standard_model.h"

static const vec UP = {0, 1, 0};

/* The mean of a picture, which stays in the stage's first place. */
static vec trace(stage *s, uint32_t size, uint32_t samples, lw_diffuse_model diffuse) {
    const lw_reference_desc desc = {sizeof desc, size, size, diffuse, 7};
    lw_reference *reference = NULL;
    assert_ok(lw_reference_create(s->scene, &desc, &reference, &err));
    assert_ok(lw_reference_run(reference, samples, NULL, NULL, &err));
    lw_image_free(&s->pictures[0]);
    assert_ok(lw_reference_read(reference, &s->pictures[0], &err));
    lw_reference_destroy(reference);
    vec sum = grey(0);
    for (uint32_t i = 0; i < size * size; i++)
        sum = add(sum, pixel_at(s->pictures[0], i % size, i / size));
    return times(sum, 1.0 / (size * size));
}

static void look_at_origin(stage *s, vec from) {
    lw_camera_desc camera = {.ortho_height = 1e-4f};
    store(camera.position, from);
    set_camera(s, camera);
}

static void expect_origin(stage *s, vec expected, lw_diffuse_model diffuse) {
    const vec actual = trace(s, 2, 4096, diffuse);
    assert_near(largest(sub(actual, expected)), 0, 0.015 * largest(expected));
}

static void a_furnace_gives_the_integrated_albedo(void **state) {
    stage *s = *state;
    for (uint32_t i = 0; i < 12; i++) {
        stage_reset(state);
        lw_material_desc look = lw_material_defaults();
        look.metallic = (float)(i % 2);
        look.roughness = 0.5f * (float)(i / 2 % 3);
        const double n_v = i < 6 ? 0.9 : 0.3;
        add_floor(s, add_material(s, look), 1);
        set_uniform_environment(s, 1);
        look_at_origin(s, (vec){sqrt(1 - n_v * n_v), n_v, 0});
        const standard m = standard_of(&look);
        const vec dfg = integrate_dfg(n_v, look.roughness);
        expect_origin(s, add(add(times(m.f0, dfg.x), grey(m.f90 * dfg.y)), times(m.albedo, dfg.z)),
                      LW_DIFFUSE_DISNEY);
    }
}

/* From the origin. A flat light faces -X, and a tube lies along X. */
static bool meets(const lw_light_desc *light, vec l) {
    const vec center = vec_of(light->position);
    if (light->type == LW_LIGHT_SUN)
        return -dot(l, unit(vec_of(light->direction))) > cos(radians(light->angular_diameter / 2));
    if (light->type == LW_LIGHT_DISK || light->type == LW_LIGHT_RECTANGLE) {
        const vec on = sub(times(l, center.x / l.x), center);
        return l.x > 0 && (light->type == LW_LIGHT_DISK
                               ? length(on) < light->radius
                               : fabs(on.z) < light->width / 2 && fabs(on.y) < light->height / 2);
    }
    const double half = light->type == LW_LIGHT_TUBE ? light->length / 2 : 0;
    const double nearest = (dot(center, l) * l.x - center.x) / (1 - l.x * l.x);
    const vec ball = add(center, (vec){fmax(-half, fmin(nearest, half)), 0, 0});
    return hit_sphere((ray){grey(0), l}, ball, light->radius) < INFINITY;
}

static vec integrate_light(const lw_light_desc *light, const standard *m, vec v) {
    enum { DIRECTIONS = 100000 };
    vec sum = grey(0);
    for (int i = 0; i < DIRECTIONS; i++) {
        const double u = (i + 0.5) / DIRECTIONS;
        const double turn = PI * i * (sqrt(5.0) - 1);
        const vec l = {sqrt(u) * cos(turn), sqrt(1 - u), sqrt(u) * sin(turn)};
        if (meets(light, l)) sum = add(sum, standard_brdf(m, UP, v, l));
    }
    const double shown =
        light->type == LW_LIGHT_SUN ? PI * pow(sin(radians(light->angular_diameter / 2)), 2) : 1;
    return times(sum, light->intensity / shown * PI / DIRECTIONS);
}

static void check_lights(stage *s, lw_light_desc light, uint32_t copies) {
    lw_material_desc look = lw_material_defaults();
    store(look.base_color, (vec){0.8, 0.5, 0.2});
    look.metallic = 0.5f;
    const standard m = standard_of(&look);
    const vec v = unit((vec){-1, 1, -0.2});
    stage_reset((void **)&s);
    add_floor(s, add_material(s, look), 10);
    look_at_origin(s, v);
    for (uint32_t i = 0; i < copies; i++) add_light(s, light);
    const incoming in = light_at(&light, grey(0));
    const bool has_size = light.type == LW_LIGHT_SUN || light.unit == LW_UNIT_LUMINANCE;
    const vec one = has_size ? integrate_light(&light, &m, v)
                             : times(mul(in.c, standard_brdf(&m, UP, v, in.l)), PI * in.l.y);
    expect_origin(s, times(one, copies), LW_DIFFUSE_DISNEY);
}

static void direct_light_is_the_integral_of_the_brdf(void **state) {
    static const vec places[] = {{1, 1, 0.2}, {0.1, 0.35, 0.1}, {0.6, 0.1, 0.4}, {1.2, 0.15, 0}};
    for (lw_light_type type = LW_LIGHT_SPHERE; type <= LW_LIGHT_TUBE; type++) {
        for (uint32_t i = 0; i < LW_COUNT(places); i++) {
            lw_light_desc light = lw_light_defaults(type);
            store(light.position, places[i]);
            store(light.direction, (vec){-1, 0, 0});
            light.unit = LW_UNIT_LUMINANCE;
            light.radius = 0.3f;
            light.height = 0.6f;
            check_lights(*state, light, 1);
        }
    }
    lw_light_desc sun = sun_light((vec){-1, -1, 0}, 10);
    sun.angular_diameter = 20;
    check_lights(*state, sun, 1);
    check_lights(*state, spot_light(places[0], (vec){0.4, 0, 0}, 10, 5, 30), 1);
    check_lights(*state, point_light(places[0], 10), 1);
    check_lights(*state, point_light(places[0], 10), 13); /* enough to be picked from a tree */
}

/* Inside a closed Lambertian surface, even emission E becomes E / (1 - albedo). */
static void a_glowing_sphere_gives_the_whole_series(void **state) {
    stage *s = *state;
    lw_material_desc look = matte(grey(0.8));
    store(look.emissive, grey(1));
    look.double_sided = true;
    place(s, sphere_mesh(s, 16), add_material(s, look), (placement){.scale = {5, 5, 5}});
    assert_near(trace(s, 8, 256, LW_DIFFUSE_LAMBERT).x, 5, 0.1);
}

static void the_camera_sees_veils_shapes_and_unlit_surfaces(void **state) {
    stage *s = *state;
    look_at_origin(s, (vec){0, 0, 4});
    lw_material_desc unlit = matte(grey(0.5));
    unlit.unlit = true;
    place(s, quad_mesh(s), add_material(s, unlit), (placement){0});
    place(s, quad_mesh(s), add_material(s, matte(grey(0))), (placement){{0, 0, 3}, {0, 180, 0}});
    expect_origin(s, grey(0.5 * 1.2 * 128), LW_DIFFUSE_DISNEY);

    lw_light_desc lamp = lw_light_defaults(LW_LIGHT_SPHERE);
    lamp.unit = LW_UNIT_LUMINANCE;
    lamp.visible = true;
    add_light(s, lamp);
    lw_material_desc veil = glowing(grey(400));
    veil.alpha_mode = LW_ALPHA_BLEND;
    veil.base_color[3] = 0.25f;
    place(s, quad_mesh(s), add_material(s, veil), (placement){{0, 0, 1}});
    expect_origin(s, grey(0.75 * 1000 + 0.25 * 400), LW_DIFFUSE_DISNEY);
}

static void textures_match_the_live_picture(void **state) {
    stage *s = *state;
    lw_material_desc look = lw_material_defaults();
    look.metallic = look.roughness = 1;
    look.base_color_texture.texture =
        add_texture(s, 2, 1, (const uint8_t[]){250, 90, 30, 255, 90, 160, 220, 255});
    look.metallic_roughness_texture.texture =
        add_texture(s, 1, 1, (const uint8_t[]){0, 150, 90, 255});
    look.normal_texture.texture = add_texture(s, 1, 1, (const uint8_t[]){160, 170, 243, 255});
    place(s, quad_mesh(s), add_material(s, look), (placement){.scale = {2, 2, 2}});
    add_light(s, sun_light((vec){-1, -2, -2}, 300));
    trace(s, 64, 4, LW_DIFFUSE_DISNEY);
    const vec traced[2] = {pixel_at(s->pictures[0], 20, 10), pixel_at(s->pictures[0], 50, 40)};
    const lw_image live = capture_luminance(s);
    expect_pixel(live, 20, 10, traced[0], 0.02, 0);
    expect_pixel(live, 50, 40, traced[1], 0.02, 0);

    lw_image developed = {0};
    assert_ok(lw_scene_set_tone_map(s->scene, "neutral", &err));
    assert_ok(lw_renderer_develop(s->renderer, s->scene, &live, 7, &developed, &err));
    assert_near(largest_difference(developed, capture_display(s)), 0, 1);
    lw_image_free(&developed);
}

static bool refuse(void *user, const lw_progress *progress) {
    (void)user;
    (void)progress;
    return false;
}

static lw_reference *reference_of_ball(uint32_t threads) {
    const lw_context_desc setup = {.struct_size = sizeof setup, .threads = threads};
    stage own = {0};
    assert_ok(lw_context_create(&setup, &own.context, &err));
    assert_ok(lw_scene_create(own.context, &own.scene, &err));
    const lw_material paint = add_material(&own, lw_material_defaults());
    place(&own, sphere_mesh(&own, 8), paint, (placement){{0, 1, 0}});
    add_floor(&own, paint, 2);
    set_uniform_environment(&own, 1);
    const lw_reference_desc desc = {sizeof desc, 31, 20};
    lw_reference *reference = NULL;
    assert_ok(lw_reference_create(own.scene, &desc, &reference, &err));
    lw_scene_destroy(own.scene);
    lw_context_destroy(own.context);
    return reference;
}

static void threads_and_interruptions_change_nothing(void **state) {
    (void)state;
    lw_reference *references[2] = {reference_of_ball(1), reference_of_ball(5)};
    assert_ok(lw_reference_run(references[1], 3, NULL, NULL, &err));
    assert_int_equal(lw_reference_run(references[1], 9, refuse, NULL, NULL), LW_ERR_CANCELLED);
    assert_int_equal(lw_reference_samples(references[1]), 3);
    lw_image pictures[2];
    for (uint32_t i = 0; i < 2; i++) {
        assert_ok(lw_reference_run(references[i], 16, NULL, NULL, &err));
        assert_ok(lw_reference_read(references[i], &pictures[i], &err));
        lw_reference_destroy(references[i]);
    }
    assert_true(pixel_at(pictures[0], 15, 10).x > 0);
    assert_near(largest_difference(pictures[0], pictures[1]), 0, 0);
    for (uint32_t i = 0; i < 2; i++) lw_image_free(&pictures[i]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        STAGE_TEST(a_furnace_gives_the_integrated_albedo),
        STAGE_TEST(direct_light_is_the_integral_of_the_brdf),
        STAGE_TEST(a_glowing_sphere_gives_the_whole_series),
        STAGE_TEST(the_camera_sees_veils_shapes_and_unlit_surfaces),
        STAGE_TEST(textures_match_the_live_picture),
        STAGE_TEST(threads_and_interruptions_change_nothing),
    };
    return RUN_STAGE_TESTS(tests);
}
