/* Equations 1 and 2 of "Illustrative Rendering in Team Fortress 2". */
#include "image/lit_sphere.h"

enum { WARP_TEXELS = 8 };
static const uint8_t WARP[WARP_TEXELS][4] = {
    {20, 25, 45, 255},  {25, 30, 55, 255},    {35, 35, 60, 255},    {75, 45, 50, 255},
    {100, 90, 85, 255}, {115, 112, 110, 255}, {128, 128, 125, 255}, {140, 140, 140, 255}};

typedef struct parameters {
    vec albedo;
    float specular_mask, specular_exponent, ranges[3];
    float rim_exponent, rim_mask, rim_boost;
} parameters;

static vec warp_texel(double index) {
    const uint8_t *texel = WARP[(int)fmin(fmax(index, 0), WARP_TEXELS - 1)];
    return times((vec){texel[0], texel[1], texel[2]}, 1.0 / 255.0);
}

/* A clamped bilinear lookup, with no sRGB decoding, doubled. */
static vec warp(double u) {
    const double at = u * WARP_TEXELS - 0.5;
    return times(mix(warp_texel(floor(at)), warp_texel(floor(at) + 1), at - floor(at)), 2.0);
}

static vec view_independent(const void *given, const surface_point *at) {
    const parameters *p = given;
    vec sum = ambient_at(&at->lighting->environment, at->n);
    for (uint32_t i = 0; i < at->lighting->light_count; i++) {
        const incoming light = light_at(&at->lighting->lights[i], at->position);
        sum = add(sum, mul(light.c, warp(0.5 * dot(at->n, light.l) + 0.5)));
    }
    return mul(p->albedo, sum);
}

static vec view_dependent(const void *given, const surface_point *at) {
    const parameters *p = given;
    const double n_v = dot(at->n, at->v);
    const double f_s = fresnel_ranges(p->ranges, n_v);
    const double rim = pow(1.0 - n_v, 4.0) * p->rim_mask;
    const vec behind = ambient_at(&at->lighting->environment, times(at->v, -1.0));
    vec sum = times(behind, sat(at->n.y) * rim * p->rim_boost);
    for (uint32_t i = 0; i < at->lighting->light_count; i++) {
        const incoming light = light_at(&at->lighting->lights[i], at->position);
        const double v_r = sat(dot(at->v, mirror(light.l, at->n)));
        const double lobe =
            fmax(f_s * pow(v_r, p->specular_exponent), rim * pow(v_r, p->rim_exponent));
        sum = add(sum, times(light.c, p->specular_mask * lobe));
    }
    return sum;
}

static vec tf2(const void *given, const surface_point *at) {
    return add(view_independent(given, at), view_dependent(given, at));
}

static lw_material set_up(stage *s) {
    assert_ok(lw_scene_set_shading(s->scene, "tf2", &err));
    const lw_value value = {.texture = add_texture(s, WARP_TEXELS, 1, (const uint8_t *)WARP)};
    assert_ok(lw_param_set(s->scene, (lw_material){0}, "tf2", "lightwarp", &value, &err));
    return add_test_sphere(s);
}

static void use(stage *s, lw_material material, const parameters *p) {
    const lw_material_desc desc = matte(p->albedo);
    assert_ok(lw_material_set(s->scene, material, &desc, &err));
    set_number(s, material, "tf2", "specular_mask", p->specular_mask);
    set_number(s, material, "tf2", "specular_exponent", p->specular_exponent);
    set_numbers(s, material, "tf2", "fresnel_ranges", p->ranges, 3);
    set_number(s, material, "tf2", "rim_exponent", p->rim_exponent);
    set_number(s, material, "tf2", "rim_mask", p->rim_mask);
    set_number(s, material, "tf2", "rim_boost", p->rim_boost);
}

static void the_picture_is_the_sum_of_both_equations(void **state) {
    stage *s = *state;
    const lw_material material = set_up(s);
    const parameters samples[] = {
        {{0.7, 0.3, 0.2}, 0, 10, {1, 1, 1}, 4, 0, 0},
        {{0.6, 0.5, 0.4}, 0.5f, 20, {1, 1, 1}, 4, 1, 1},
        {{0.1, 0.2, 0.4}, 1, 60, {0.2f, 0.7f, 1}, 2, 0.6f, 3},
    };
    for (uint32_t i = 0; i < LW_COUNT(samples); i++) {
        use(s, material, &samples[i]);
        expect_sphere_under_each_light(s, colorful_cube(), tf2, &samples[i]);
    }
}

/* On black, nothing hides an error in the highlights or the rim. */
static void equation_2_holds_alone(void **state) {
    stage *s = *state;
    const parameters black = {{0, 0, 0}, 0.8f, 25, {0.1f, 0.3f, 0.6f}, 3, 1, 2};
    use(s, set_up(s), &black);
    expect_sphere_under_each_light(s, (lw_environment_desc){0}, view_dependent, &black);
    const rig cube = {.name = "an ambient cube", .environment = colorful_cube()};
    expect_sphere(s, &cube, view_dependent, &black);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        STAGE_TEST(the_picture_is_the_sum_of_both_equations),
        STAGE_TEST(equation_2_holds_alone),
    };
    return RUN_STAGE_TESTS(tests);
}
