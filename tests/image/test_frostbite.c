/* The standard material of "Moving Frostbite to Physically Based Rendering", sections 3.1 and 4.9.
 */
#include "image/lit_sphere.h"
#include "image/standard_model.h"

typedef struct parameters {
    standard material;
    vec dfg[65]; /* by n.v */
} parameters;

/* The specular part holds only where the surroundings are uniform, or f0 is zero. */
static vec indirect(const parameters *p, const surface_point *at) {
    const standard *m = &p->material;
    const double n_v = dot(at->n, at->v);
    const int below = (int)fmin(n_v * 64.0, 63.0);
    const vec dfg = mix(p->dfg[below], p->dfg[below + 1], n_v * 64.0 - below);
    const double lean =
        m->alpha * ((1.02341 * m->alpha - 1.51174) * n_v - 0.511705 * m->alpha + 0.755868);
    const vec ambient = ambient_at(&at->lighting->environment, unit(mix(at->n, at->v, sat(lean))));
    return mul(ambient,
               add(times(m->albedo, dfg.z), add(times(m->f0, dfg.x), grey(m->f90 * dfg.y))));
}

static vec frostbite(const void *given, const surface_point *at) {
    const parameters *p = given;
    vec sum = indirect(p, at);
    for (uint32_t i = 0; i < at->lighting->light_count; i++) {
        const incoming light = light_at(&at->lighting->lights[i], at->position);
        const double n_l = dot(at->n, light.l);
        if (n_l <= 0) continue;
        sum = add(
            sum, mul(standard_brdf(&p->material, at->n, at->v, light.l), times(light.c, PI * n_l)));
    }
    return sum;
}

typedef struct sample {
    vec base;
    float metallic, roughness, reflectance;
} sample;

static const sample SAMPLES[] = {
    {{0.8, 0.2, 0.1}, 0, 0.3f, 0.5f},    /* plastic */
    {{0.6, 0.6, 0.5}, 0, 1.0f, 0.35f},   /* plaster */
    {{1.0, 0.77, 0.34}, 1, 0.4f, 0.5f},  /* gold */
    {{0.2, 0.4, 0.7}, 0.5f, 0.6f, 1.0f}, /* half metal */
    {{0.1, 0.3, 0.1}, 0, 0.5f, 0.15f},   /* f0 so low that f90 falls too */
};

static parameters use(stage *s, lw_material material, sample given) {
    lw_material_desc desc = matte(given.base);
    desc.metallic = given.metallic;
    desc.roughness = given.roughness;
    desc.reflectance = given.reflectance;
    assert_ok(lw_material_set(s->scene, material, &desc, &err));
    parameters p = {.material = standard_of(&desc)};
    for (uint32_t i = 1; i < LW_COUNT(p.dfg); i++)
        p.dfg[i] = integrate_dfg(i / 64.0, desc.roughness);
    return p;
}

static void the_reference_gives_the_known_dfg_values(void **state) {
    (void)state;
    const vec dfg = integrate_dfg(0.5, 0.5);
    assert_near(dfg.x, 0.835, 0.002);
    assert_near(dfg.y, 0.022, 0.001);
    assert_near(dfg.z, 0.822, 0.001);
}

static void direct_light_follows_the_brdf(void **state) {
    stage *s = *state;
    const lw_material material = add_test_sphere(s);
    for (uint32_t i = 0; i < LW_COUNT(SAMPLES); i++) {
        const parameters p = use(s, material, SAMPLES[i]);
        expect_sphere_under_each_light(s, (lw_environment_desc){0}, frostbite, &p);
    }
}

static void uniform_surroundings_give_the_integral_of_the_brdf(void **state) {
    stage *s = *state;
    const lw_material material = add_test_sphere(s);
    const rig furnace = {.name = "a uniform sky", .environment = uniform_surroundings()};
    for (uint32_t i = 0; i < LW_COUNT(SAMPLES); i++) {
        const parameters p = use(s, material, SAMPLES[i]);
        expect_sphere(s, &furnace, frostbite, &p);
    }
}

static const uint8_t OCCLUSION = 100;

/* For a metal, whose indirect light is all specular. */
static vec occluded_metal(const void *given, const surface_point *at) {
    const parameters *p = given;
    const double open = OCCLUSION / 255.0;
    const double power = exp2(-16 * p->material.alpha - 1);
    return times(indirect(p, at), sat(pow(dot(at->n, at->v) + open, power) - 1 + open));
}

static void occlusion_dims_reflections_by_angle_and_roughness(void **state) {
    stage *s = *state;
    const lw_material material = add_test_sphere(s);
    const parameters gold = use(s, material, SAMPLES[2]);
    lw_material_desc desc = {.struct_size = sizeof desc};
    assert_ok(lw_material_get(s->scene, material, &desc, &err));
    desc.occlusion_texture.texture = add_texture(s, 1, 1, (const uint8_t[]){OCCLUSION, 0, 0, 255});
    assert_ok(lw_material_set(s->scene, material, &desc, &err));
    const rig furnace = {.name = "a uniform sky", .environment = uniform_surroundings()};
    expect_sphere(s, &furnace, occluded_metal, &gold);
}

static void the_ambient_cube_is_read_along_the_dominant_direction(void **state) {
    stage *s = *state;
    const lw_material material = add_test_sphere(s);
    const rig cube = {.name = "an ambient cube", .environment = colorful_cube()};
    const float roughnesses[] = {0.2f, 0.7f, 1.0f};
    for (uint32_t i = 0; i < LW_COUNT(roughnesses); i++) {
        const parameters p = use(s, material, (sample){{0.7, 0.6, 0.5}, 0, roughnesses[i], 0});
        expect_sphere(s, &cube, frostbite, &p);
    }
}

static void multiscatter_gives_a_white_metal_all_its_energy(void **state) {
    stage *s = *state;
    const lw_material material = add_test_sphere(s);
    set_uniform_environment(s, 50);
    set_number(s, material, "frostbite", "multiscatter", 1);
    for (int step = 0; step <= 5; step++) {
        use(s, material, (sample){grey(1), 1, 0.2f * (float)step, 0.5f});
        const lw_image picture = capture_luminance(s);
        for (uint32_t x = 0; x < picture.width; x++)
            expect_pixel(picture, x, picture.height / 2, grey(50), 0.02, 0);
    }
}

/* The ratio of the most to the least light that the picture holds, as the sun creeps by. */
static double flicker(stage *s) {
    double least = INFINITY;
    double most = 0;
    for (int step = 0; step < 8; step++) {
        const lw_light sun = add_light(s, sun_light((vec){-0.3 - 0.02 * step, -0.4, -1}, 100));
        const lw_image picture = capture_luminance(s);
        double sum = 0;
        for (uint32_t i = 0; i < picture.width * picture.height; i++)
            sum += pixel_at(picture, i % picture.width, i / picture.width).y;
        least = fmin(least, sum);
        most = fmax(most, sum);
        assert_ok(lw_light_destroy(s->scene, sun, &err));
    }
    return most / least;
}

static void antialiasing_steadies_a_tiny_highlight(void **state) {
    stage *s = *state;
    const lw_material material = add_test_sphere(s);
    use(s, material, (sample){grey(1), 1, 0.06f, 0.5f});
    assert_true(flicker(s) > 3);
    set_number(s, material, "frostbite", "specular_antialiasing", 1);
    assert_true(flicker(s) < 1.5);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_reference_gives_the_known_dfg_values),
        STAGE_TEST(direct_light_follows_the_brdf),
        STAGE_TEST(uniform_surroundings_give_the_integral_of_the_brdf),
        STAGE_TEST(occlusion_dims_reflections_by_angle_and_roughness),
        STAGE_TEST(the_ambient_cube_is_read_along_the_dominant_direction),
        STAGE_TEST(multiscatter_gives_a_white_metal_all_its_energy),
        STAGE_TEST(antialiasing_steadies_a_tiny_highlight),
    };
    return RUN_STAGE_TESTS(tests);
}
