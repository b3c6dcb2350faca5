/* The standard material of "Moving Frostbite to Physically Based Rendering", sections 3.1 and 4.9.
 */
#include "image/lit_sphere.h"

typedef struct standard {
    vec albedo, f0;
    double f90, roughness, alpha;
} standard;

static double schlick(double f0, double f90, double cosine) {
    return lerp(f0, f90, pow(1.0 - cosine, 5.0));
}

static double smith_lambda(double cosine, double alpha) {
    return (sqrt(1.0 + alpha * alpha * (1.0 / (cosine * cosine) - 1.0)) - 1.0) / 2.0;
}

static double height_correlated_g(double n_v, double n_l, double alpha) {
    return 1.0 / (1.0 + smith_lambda(n_v, alpha) + smith_lambda(n_l, alpha));
}

static double ggx(double n_h, double alpha) {
    return alpha * alpha / (PI * pow(n_h * n_h * (alpha * alpha - 1.0) + 1.0, 2.0));
}

static double disney(double n_v, double n_l, double l_h, double roughness) {
    const double f90 = roughness / 2.0 + 2.0 * roughness * l_h * l_h;
    return schlick(1, f90, n_l) * schlick(1, f90, n_v) * lerp(1.0, 1.0 / 1.51, roughness);
}

static vec brdf(const standard *m, vec n, vec v, vec l) {
    const vec h = unit(add(v, l));
    const double n_v = dot(n, v);
    const double n_l = dot(n, l);
    const vec fresnel = mix(m->f0, grey(m->f90), pow(1.0 - dot(l, h), 5.0));
    const double facets =
        ggx(dot(n, h), m->alpha) * height_correlated_g(n_v, n_l, m->alpha) / (4.0 * n_v * n_l);
    return add(times(fresnel, facets),
               times(m->albedo, disney(n_v, n_l, dot(l, h), m->roughness) / PI));
}

/* What a white sky gives: the specular's parts in f0 and in f90, and the diffuse factor. */
static vec integrate_dfg(double n_v, double roughness) {
    enum { SAMPLES = 4181 }; /* a Fibonacci lattice */
    const double alpha = roughness * roughness;
    const vec v = {sqrt(1.0 - n_v * n_v), 0, n_v};
    vec sum = grey(0);
    for (int i = 0; i < SAMPLES; i++) {
        const double u = (i + 0.5) / SAMPLES;
        const double azimuth = PI * i * (sqrt(5.0) - 1.0);
        const vec around = {cos(azimuth), sin(azimuth), 0};
        const double n_h = sqrt((1.0 - u) / (1.0 + (alpha * alpha - 1.0) * u));
        const vec h = add(times(around, sqrt(1.0 - n_h * n_h)), (vec){0, 0, n_h});
        const double n_l = mirror(v, h).z;
        if (n_l > 0) {
            const double weight = height_correlated_g(n_v, n_l, alpha) * dot(v, h) / (n_h * n_v);
            sum.x += weight * schlick(1, 0, dot(v, h));
            sum.y += weight * schlick(0, 1, dot(v, h));
        }
        const vec l = add(times(around, sqrt(u)), (vec){0, 0, sqrt(1.0 - u)});
        sum.z += disney(n_v, l.z, dot(l, unit(add(l, v))), roughness);
    }
    return times(sum, 1.0 / SAMPLES);
}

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
        sum = add(sum, mul(brdf(&p->material, at->n, at->v, light.l), times(light.c, PI * n_l)));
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
    const vec f0 = mix(grey(0.16 * pow(given.reflectance, 2.0)), given.base, given.metallic);
    parameters p = {.material = {.albedo = times(given.base, 1.0 - given.metallic),
                                 .f0 = f0,
                                 .f90 = sat(16.5 * (f0.x + f0.y + f0.z)),
                                 .roughness = given.roughness,
                                 .alpha = pow(given.roughness, 2.0)}};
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

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_reference_gives_the_known_dfg_values),
        STAGE_TEST(direct_light_follows_the_brdf),
        STAGE_TEST(uniform_surroundings_give_the_integral_of_the_brdf),
        STAGE_TEST(the_ambient_cube_is_read_along_the_dominant_direction),
    };
    return RUN_STAGE_TESTS(tests);
}
