/* Source's model lighting: ambient cube, Half Lambert, Phong and the environment map. */
#include "image/lit_sphere.h"

static const float EV100 = 7;

typedef struct parameters {
    vec albedo;
    bool half_lambert, phong, envmap;
    float exponent, boost, mask, ranges[3], tint[3];
    float envmap_tint[3], contrast, saturation, envmap_fresnel;
} parameters;

/* Of uniform surroundings. Contrast squares the colour, so it acts on exposed values. */
static vec reflection(const parameters *p, const surface_point *at, double fresnel) {
    const double white = 1.2 * exp2((double)EV100);
    vec e = mul(vec_of(at->lighting->environment.luminance), vec_of(p->envmap_tint));
    if (p->phong) return times(e, lerp(1.0, fresnel, p->envmap_fresnel));
    e = mix(e, times(mul(e, e), 1.0 / white), p->contrast);
    return mix(grey(dot(e, (vec){0.299, 0.587, 0.114})), e, p->saturation);
}

static vec source(const void *given, const surface_point *at) {
    const parameters *p = given;
    vec diffuse = ambient_at(&at->lighting->environment, at->n);
    vec lobe = grey(0);
    for (uint32_t i = 0; i < at->lighting->light_count; i++) {
        const incoming light = light_at(&at->lighting->lights[i], at->position);
        const double n_l = dot(at->n, light.l);
        const double r_l = sat(dot(mirror(at->v, at->n), light.l));
        diffuse = add(diffuse, times(light.c, p->half_lambert ? pow(n_l / 2 + 0.5, 2) : sat(n_l)));
        lobe = add(lobe, times(light.c, pow(r_l, p->exponent) * sat(n_l)));
    }
    const double fresnel = fresnel_ranges(p->ranges, dot(at->n, at->v));
    vec sum = mul(p->albedo, diffuse);
    if (p->phong) sum = add(sum, mul(vec_of(p->tint), times(lobe, p->mask * fresnel * p->boost)));
    return p->envmap ? add(sum, reflection(p, at, fresnel)) : sum;
}

static void use(stage *s, lw_material material, const parameters *p) {
    const lw_material_desc desc = matte(p->albedo);
    assert_ok(lw_material_set(s->scene, material, &desc, &err));
    set_number(s, material, "source", "half_lambert", p->half_lambert);
    set_number(s, material, "source", "phong", p->phong);
    set_number(s, material, "source", "envmap", p->envmap);
    if (p->phong) {
        set_number(s, material, "source", "phong_exponent", p->exponent);
        set_number(s, material, "source", "phong_boost", p->boost);
        set_number(s, material, "source", "phong_mask", p->mask);
        set_numbers(s, material, "source", "phong_fresnel_ranges", p->ranges, 3);
        set_numbers(s, material, "source", "phong_tint", p->tint, 3);
    }
    if (p->envmap) {
        set_numbers(s, material, "source", "envmap_tint", p->envmap_tint, 3);
        set_number(s, material, "source", "envmap_contrast", p->contrast);
        set_number(s, material, "source", "envmap_saturation", p->saturation);
        set_number(s, material, "source", "envmap_fresnel", p->envmap_fresnel);
    }
}

static void expect_all(stage *s, lw_environment_desc environment, const parameters *samples,
                       uint32_t count) {
    assert_ok(lw_scene_set_shading(s->scene, "source", &err));
    set_ev100(s, EV100);
    const lw_material material = add_test_sphere(s);
    for (uint32_t i = 0; i < count; i++) {
        use(s, material, &samples[i]);
        expect_sphere_under_each_light(s, environment, source, &samples[i]);
    }
}

static void diffuse_light_is_lambert_or_half_lambert(void **state) {
    const parameters samples[] = {{.albedo = {0.7, 0.4, 0.2}},
                                  {.albedo = {0.3, 0.5, 0.8}, .half_lambert = true}};
    expect_all(*state, colorful_cube(), samples, LW_COUNT(samples));
}

static void phong_is_masked_boosted_tinted_and_follows_the_fresnel_ranges(void **state) {
    const parameters samples[] = {
        {{0.5, 0.3, 0.2}, true, true, false, 15, 1, 1, {1, 1, 1}, {1, 1, 1}},
        {{0.02, 0.03, 0.05}, true, true, false, 60, 4, 0.6f, {0.2f, 0.5f, 1}, {1, 0.6f, 0.3f}},
    };
    expect_all(*state, colorful_cube(), samples, LW_COUNT(samples));
}

static void the_environment_map_is_added_unlit(void **state) {
    const parameters samples[] = {
        {.albedo = {0.1, 0.1, 0.1},
         .half_lambert = true,
         .envmap = true,
         .envmap_tint = {0.9f, 0.5f, 0.7f},
         .saturation = 1},
        {.albedo = {0.1, 0.05, 0.02},
         .half_lambert = true,
         .envmap = true,
         .envmap_tint = {1, 0.8f, 0.6f},
         .contrast = 0.7f,
         .saturation = 0.4f},
        {.albedo = {0.05, 0.1, 0.1},
         .half_lambert = true,
         .phong = true,
         .envmap = true,
         .exponent = 30,
         .boost = 1,
         .mask = 1,
         .ranges = {0.1f, 0.6f, 1},
         .tint = {1, 1, 1},
         .envmap_tint = {0.6f, 0.7f, 0.8f},
         .saturation = 1,
         .envmap_fresnel = 0.8f},
    };
    expect_all(*state, uniform_surroundings(), samples, LW_COUNT(samples));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        STAGE_TEST(diffuse_light_is_lambert_or_half_lambert),
        STAGE_TEST(phong_is_masked_boosted_tinted_and_follows_the_fresnel_ranges),
        STAGE_TEST(the_environment_map_is_added_unlit),
    };
    return RUN_STAGE_TESTS(tests);
}
