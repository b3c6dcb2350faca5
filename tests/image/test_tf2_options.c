/* Each option of tf2 against its equation. test_tf2.c has equations 1 and 2 themselves. */
#include "image/lit_sphere.h"

enum { RAMP_TEXELS = 2 };
static const vec ALBEDO = {0.2, 0.6, 0.3};
static const vec BLACK = {0, 0, 0};
static const float RANGES[3] = {0.3f, 0.7f, 1};
static const double MASK = 0.6, EXPONENT = 12, RIM_EXPONENT = 3, RIM_MASK = 0.9, RIM_BOOST = 2;

static void number(stage *s, const char *name, double value) {
    set_number(s, (lw_material){0}, "tf2", name, (float)value);
}

static void numbers(stage *s, const char *name, vec value, uint32_t count) {
    float stored[3];
    store(stored, value);
    set_numbers(s, (lw_material){0}, "tf2", name, stored, count);
}

static void set(stage *s, const char *name, const lw_value *value) {
    assert_ok(lw_param_set(s->scene, (lw_material){0}, "tf2", name, value, &err));
}

static void choose(stage *s, const char *name, const char *choice) {
    set(s, name, &(lw_value){.text = choice});
}

static void paint(stage *s, const char *name, uint32_t width, uint32_t height,
                  const uint8_t *rgba) {
    set(s, name, &(lw_value){.texture = add_texture(s, width, height, rgba)});
}

static void state_parameters(stage *s) {
    assert_ok(lw_scene_set_shading(s->scene, "tf2", &err));
    paint(s, "lightwarp", RAMP_TEXELS, 1, (const uint8_t[]){51, 51, 51, 255, 153, 153, 153, 255});
    number(s, "specular_mask", MASK);
    number(s, "specular_exponent", EXPONENT);
    numbers(s, "fresnel_ranges", vec_of(RANGES), 3);
    number(s, "rim_exponent", RIM_EXPONENT);
    number(s, "rim_mask", RIM_MASK);
    number(s, "rim_boost", RIM_BOOST);
}

static void use_material(stage *s, lw_material material, lw_material_desc desc) {
    assert_ok(lw_material_set(s->scene, material, &desc, &err));
}

static lw_material set_up(stage *s, vec albedo) {
    state_parameters(s);
    const lw_material material = add_test_sphere(s);
    use_material(s, material, matte(albedo));
    return material;
}

/* Under a sun in front, and a blue one that grazes. */
static void expect(stage *s, equation model, const void *parameters) {
    lw_light_desc back = sun_light((vec){-1, -0.8, 0.5}, 600);
    store(back.color, (vec){0.4, 0.6, 1});
    const rig suns = {
        "two suns", {sun_light((vec){0.3, -0.5, -1.5}, 500), back}, 2, colorful_cube()};
    expect_sphere(s, &suns, model, parameters);
}

/* The symbols of equations 1 and 2 at one point, for a test to change as its option does. */
typedef struct symbols {
    vec k_d;
    double alpha, beta, gamma;
    double k_s, k_spec, f_r, k_r;
    double (*highlight)(const surface_point *at, vec l); /* NULL: Phong */
} symbols;

static symbols stated(const surface_point *at, vec albedo) {
    const double f_r = pow(1 - dot(at->n, at->v), 4);
    return (symbols){albedo, 0.5, 0.5, 1, MASK, EXPONENT, f_r, RIM_MASK, NULL};
}

static double ramp(double u) {
    return 2 * lerp(0.2, 0.6, sat(u * RAMP_TEXELS - 0.5));
}

static vec equation_1(symbols p, const surface_point *at) {
    vec sum = ambient_at(&at->lighting->environment, at->n);
    for (uint32_t i = 0; i < at->lighting->light_count; i++) {
        const incoming light = light_at(&at->lighting->lights[i], at->position);
        const double u = pow(fmax(p.alpha * dot(at->n, light.l) + p.beta, 0), p.gamma);
        sum = add(sum, times(light.c, ramp(u)));
    }
    return mul(p.k_d, sum);
}

static vec paper(symbols p, const surface_point *at) {
    const double f_s = fresnel_ranges(RANGES, dot(at->n, at->v));
    const vec behind = ambient_at(&at->lighting->environment, times(at->v, -1));
    vec sum = add(equation_1(p, at), times(behind, sat(at->n.y) * p.f_r * p.k_r * RIM_BOOST));
    for (uint32_t i = 0; i < at->lighting->light_count; i++) {
        const incoming light = light_at(&at->lighting->lights[i], at->position);
        const double v_r = sat(dot(at->v, mirror(light.l, at->n)));
        const double lobe = p.highlight ? p.highlight(at, light.l) : pow(v_r, p.k_spec);
        const double rim = p.f_r * p.k_r * pow(v_r, RIM_EXPONENT);
        sum = add(sum, times(light.c, p.k_s * fmax(f_s * lobe, rim)));
    }
    return sum;
}

static vec plain(const void *albedo, const surface_point *at) {
    return paper(stated(at, *(const vec *)albedo), at);
}

static void defaults_leave_a_small_moving_sphere_alone(void **state) {
    stage *s = *state;
    set_up(s, ALBEDO);
    const lw_object sphere = lw_object_next(s->scene, (lw_object){0});
    lw_object_desc desc = {.struct_size = sizeof desc};
    assert_ok(lw_object_get(s->scene, sphere, &desc, &err));
    desc.mobility = LW_MOBILITY_MOVING;
    assert_ok(lw_object_set(s->scene, sphere, &desc, &err));
    set_size(s, 16);
    expect(s, plain, &ALBEDO);
}

static vec game_lobe(const surface_point *at, double exponent) {
    vec sum = BLACK;
    for (uint32_t i = 0; i < at->lighting->light_count; i++) {
        const incoming light = light_at(&at->lighting->lights[i], at->position);
        const double lobe = pow(sat(dot(mirror(at->v, at->n), light.l)), exponent);
        sum = add(sum, times(light.c, lobe * sat(dot(at->n, light.l))));
    }
    return sum;
}

static vec game(const void *tint, const surface_point *at) {
    const symbols p = stated(at, ALBEDO);
    const double q = p.k_r * p.f_r;
    const vec a = times(game_lobe(at, EXPONENT), MASK * fresnel_ranges(RANGES, dot(at->n, at->v)));
    const vec b = times(game_lobe(at, RIM_EXPONENT), q);
    const vec rim =
        times(ambient_at(&at->lighting->environment, at->v), RIM_BOOST * sat(q * at->n.y));
    const vec specular = add((vec){fmax(a.x, b.x), fmax(a.y, b.y), fmax(a.z, b.z)}, rim);
    return add(equation_1(p, at), mul(specular, *(const vec *)tint));
}

static void the_game_variant_and_its_tints(void **state) {
    stage *s = *state;
    set_up(s, ALBEDO);
    choose(s, "variant", "game");
    const vec white = grey(1);
    expect(s, game, &white);
    const vec warm = {2, 1, 0.5};
    numbers(s, "specular_tint", warm, 3);
    number(s, "albedo_tint", 1);
    paint(s, "specular_exponent_texture", 1, 1, (const uint8_t[]){0, 204, 0, 255});
    const vec tint = mul(warm, mix(white, ALBEDO, 0.8));
    expect(s, game, &tint);
}

static double smooth_step(double x) {
    return sat(x) * sat(x) * (3 - 2 * sat(x));
}

static vec painted(const void *unused, const surface_point *at) {
    (void)unused;
    const vec team = mul((vec){0.9, 0.1, 0.2}, mix(ALBEDO, grey(1), 0.25));
    const vec shade = mix((vec){0.1, 0.2, 0.4}, grey(1), smooth_step((at->position.y + 1) / 1.6));
    symbols p = stated(at, mul(mix(ALBEDO, team, 0.75 * 0.8), shade));
    p.alpha = 0.4;
    p.beta = 0.55;
    p.gamma = 2;
    return paper(p, at);
}

static void team_tint_gradient_and_the_lambert_term(void **state) {
    stage *s = *state;
    set_up(s, ALBEDO);
    numbers(s, "team_color", (vec){0.9, 0.1, 0.2}, 3);
    number(s, "team_color_over_base", 0.25);
    number(s, "team_mask", 0.75);
    paint(s, "team_mask_texture", 1, 1, (const uint8_t[]){204, 0, 0, 0});
    number(s, "gradient", 1);
    numbers(s, "gradient_color", (vec){0.1, 0.2, 0.4}, 3);
    number(s, "gradient_height", 0.8);
    number(s, "lambert_scale", 0.4);
    number(s, "lambert_bias", 0.55);
    number(s, "lambert_exponent", 2);
    expect(s, painted, NULL);
}

/* `reads` holds what the textures give for k_s, k_spec and k_r. */
static vec masked(const void *reads, const surface_point *at) {
    const vec *read = reads;
    symbols p = stated(at, BLACK);
    p.k_s *= read->x;
    p.k_spec = 1 + 149 * read->y;
    p.k_r *= read->z;
    return paper(p, at);
}

static void masks_come_from_textures_and_alpha_channels(void **state) {
    stage *s = *state;
    const lw_material material = set_up(s, BLACK);
    set(s, "specular_exponent", NULL);
    paint(s, "specular_mask_texture", 1, 1, (const uint8_t[]){204, 0, 0, 0});
    paint(s, "specular_exponent_texture", 1, 1, (const uint8_t[]){51, 0, 0, 102});
    paint(s, "rim_mask_texture", 1, 1, (const uint8_t[]){153, 0, 0, 0});
    number(s, "rim_exponent", 5 * RIM_EXPONENT);
    paint(s, "rim_exponent_texture", 1, 1, (const uint8_t[]){51, 0, 0, 0});
    expect(s, masked, &(vec){0.8, 0.2, 0.6});

    lw_material_desc desc = matte(BLACK);
    desc.base_color_texture.texture = add_texture(s, 1, 1, (const uint8_t[]){0, 0, 0, 153});
    desc.normal_texture.texture = add_texture(s, 1, 1, (const uint8_t[]){128, 128, 255, 51});
    desc.normal_scale = 0;
    use_material(s, material, desc);
    choose(s, "specular_mask_source", "normal_alpha");
    choose(s, "specular_exponent_source", "base_alpha");
    choose(s, "rim_mask_source", "exponent_alpha");
    expect(s, masked, &(vec){0.8 * 0.2, 0.2 * 0.6, 0.6 * 0.4});
}

static vec blurred(const void *variance, const surface_point *at) {
    symbols p = stated(at, BLACK);
    p.k_spec = 1 / (1 / EXPONENT + 4 * *(const double *)variance);
    p.k_s *= (p.k_spec + 1) / (EXPONENT + 1);
    p.k_r = 0;
    return paper(p, at);
}

static void specvar_follows_the_length_of_the_filtered_normal(void **state) {
    stage *s = *state;
    const lw_material material = set_up(s, BLACK);
    lw_material_desc desc = matte(BLACK);
    desc.normal_texture.texture = add_texture(s, 1, 1, (const uint8_t[]){128, 128, 247, 255});
    desc.normal_scale = 0;
    use_material(s, material, desc);
    number(s, "rim_mask", 0);
    const double mean_length = 247 / 127.5 - 1;
    expect(s, blurred, &(double){(0.994 - mean_length) / mean_length});
    number(s, "specvar", 0);
    expect(s, blurred, &(double){0});
}

/* Columns lean left and right by turns, one to a pixel, so the normal changes by twice its lean. */
static void specvar_follows_the_change_of_the_normal_across_a_pixel(void **state) {
    stage *s = *state;
    state_parameters(s);
    set_size(s, 8);
    set_camera(s, (lw_camera_desc){.position = {0, 0, 4}, .ortho_height = 2});
    uint8_t ridges[8][4];
    for (uint32_t x = 0; x < 8; x++) {
        memcpy(ridges[x], (const uint8_t[]){x % 2 ? 153 : 102, 128, 253, 255}, 4);
    }
    lw_material_desc desc = matte(BLACK);
    desc.normal_texture.texture = add_texture(s, 8, 1, (const uint8_t *)ridges);
    place(s, quad_mesh(s), add_material(s, desc), (placement){0});
    const rig sun = {"a sun", {sun_light((vec){0, 0, -1}, 500)}, 1, {0}};
    add_light(s, sun.lights[0]);
    const surface_point at = {BLACK, unit((vec){0.2, 1 / 255.0, 251 / 255.0}), {0, 0, 1}, &sun};
    const double variance = pow(2 * at.n.x, 2) / 12;
    expect_pixel(capture_luminance(s), 3, 3, blurred(&variance, &at), 0.02, 0);
}

static vec horizontal(vec n) {
    return unit(cross((vec){0, 1, 0}, n));
}

static vec turned(vec p, double degrees) {
    const double angle = atan2(p.y, p.x) - radians(degrees);
    return times((vec){cos(angle), sin(angle), 0}, hypot(p.x, p.y));
}

/* Phong for the normal whose slope from the half vector has been through `reshape`. */
static double reshaped_phong(const surface_point *at, vec l, vec (*reshape)(vec slope)) {
    const vec h = unit(add(l, at->v));
    const vec b = unit(cross(h, horizontal(at->n)));
    const vec t = cross(b, h);
    const vec p =
        reshape(times((vec){dot(at->n, t), dot(at->n, b), 0}, 1 / fmax(dot(at->n, h), 1e-3)));
    const vec n = unit(add(h, add(times(t, p.x), times(b, p.y))));
    return pow(sat(dot(at->v, mirror(l, n))), EXPONENT);
}

static vec stretch(vec slope) {
    return turned(mul(turned(slope, 30), (vec){0.5, 2, 0}), -30);
}

static vec stylize(vec slope) {
    const vec p = turned(sub(slope, (vec){0.1, -0.05, 0}), 25);
    const vec split = {fabs(p.x) - 0.2, fabs(p.y), 0};
    return times(split, lerp(1, largest(split) / length(split), 0.7));
}

static double brushed(const surface_point *at, vec l) {
    return reshaped_phong(at, l, stretch);
}

static double cartoon(const surface_point *at, vec l) {
    const double lobe = reshaped_phong(at, l, stylize);
    return lerp(lobe, smooth_step((lobe - 0.45) / 0.1), 0.3);
}

static vec shaped(const void *given, const surface_point *at) {
    symbols p = stated(at, ALBEDO);
    p.highlight = ((const symbols *)given)->highlight;
    return paper(p, at);
}

static void anisotropic_highlights(void **state) {
    stage *s = *state;
    set_up(s, ALBEDO);
    number(s, "anisotropic", 1);
    number(s, "anisotropy", 0);
    expect(s, plain, &ALBEDO);
    number(s, "anisotropy", 0.5);
    number(s, "anisotropy_rotation", 30);
    expect(s, shaped, &(symbols){.highlight = brushed});
}

static void stylized_highlights(void **state) {
    stage *s = *state;
    set_up(s, ALBEDO);
    number(s, "stylized_highlight", 1);
    numbers(s, "highlight_translation", (vec){0.1, -0.05, 0}, 2);
    number(s, "highlight_rotation", 25);
    numbers(s, "highlight_split", (vec){0.2, 0, 0}, 2);
    number(s, "highlight_squareness", 0.7);
    number(s, "highlight_hardness", 0.3);
    expect(s, shaped, &(symbols){.highlight = cartoon});
}

/* The albedo's saturation is 2/3, and its hue 135 degrees: the middle of the second row of four. */
static vec hue_warped(const void *unused, const surface_point *at) {
    (void)unused;
    vec sum = plain(&ALBEDO, at);
    for (uint32_t i = 0; i < at->lighting->light_count; i++) {
        const incoming light = light_at(&at->lighting->lights[i], at->position);
        const double w = ramp(0.5 * dot(at->n, light.l) + 0.5);
        const vec change = times(sub(times((vec){0.2, 0.8, 0.4}, 2), grey(w)), 2.0 / 3);
        sum = add(sum, mul(ALBEDO, mul(light.c, change)));
    }
    return sum;
}

static void the_hue_warp_is_indexed_by_the_albedo(void **state) {
    stage *s = *state;
    set_up(s, ALBEDO);
    number(s, "hue_warp", 1);
    const uint8_t rows[4][4] = {{255, 0, 0, 255}, {51, 204, 102, 255}, {0, 0, 255, 255}, {0}};
    paint(s, "hue_warp_texture", 1, 4, (const uint8_t *)rows);
    expect(s, hue_warped, NULL);
}

/* The warp where n.l is `cosine`, read at the middle of the sphere. */
static vec seen_warp(stage *s, double cosine) {
    const vec direction = {-sqrt(1 - cosine * cosine), 0, -cosine};
    const lw_light sun = add_light(s, sun_light(direction, (float)(100 * PI)));
    const vec seen = times(pixel_at(capture_luminance(s), 16, 16), 0.01);
    assert_ok(lw_light_destroy(s->scene, sun, &err));
    return (vec){seen.x / ALBEDO.x, seen.y / ALBEDO.y, seen.z / ALBEDO.z};
}

static void the_built_in_warps_have_their_three_regions(void **state) {
    stage *s = *state;
    set_up(s, ALBEDO);
    set_camera(s, (lw_camera_desc){.position = {0, 0, 4}, .fov_y = 31});
    set_size(s, 33);
    set(s, "lightwarp", NULL);
    number(s, "specular_mask", 0);
    const vec shadow = seen_warp(s, -0.5);
    const vec terminator = seen_warp(s, 0.11);
    assert_true(shadow.x > 0.02 && shadow.z > 2 * shadow.x);
    assert_true(terminator.x > 2 * terminator.y && terminator.y > terminator.z);
    assert_true(colors_agree(seen_warp(s, 0.8), grey(1), 0.05, 0));
    number(s, "hue_warp", 1);
    const vec green = seen_warp(s, 0.11);
    assert_true(green.y > green.x && green.y > green.z);
}

/* Seen head on, a point above a sphere's centre lies radius - y inside its outline. */
static void an_even_rim_is_as_wide_on_a_large_sphere_as_on_a_small_one(void **state) {
    stage *s = *state;
    state_parameters(s);
    set_size(s, 128);
    set_camera(s, (lw_camera_desc){.position = {0, 0, 4}, .ortho_height = 2});
    set_uniform_environment(s, 50);
    number(s, "even_rim", 1);
    number(s, "rim_width", 0.2);
    const lw_material black = add_material(s, matte(BLACK));
    const float radii[] = {0.5f, 1};
    for (uint32_t i = 0; i < LW_COUNT(radii); i++) {
        const float radius = radii[i];
        /* Finely divided, since the turning of the normal is constant across a facet. */
        place(s, sphere_mesh(s, 256), black, (placement){.scale = {radius, radius, radius}});
        const lw_image picture = capture_luminance(s);
        for (uint32_t row = (uint32_t)(64 * (1 - radius)) + 2; row < 56; row++) {
            const double y = 1 - (row + 0.5) / 64;
            const double f_r = pow(sat(1 - (radius - y) / 0.2), 2);
            const vec rim = grey(50 * RIM_BOOST * RIM_MASK * f_r * y / radius);
            expect_pixel(picture, 64, row, rim, 0.02, 50);
        }
    }
}

static double median_of_nine(const double values[9]) {
    for (int i = 0; i < 9; i++) {
        int below = 0;
        int above = 0;
        for (int j = 0; j < 9; j++) {
            below += values[j] < values[i];
            above += values[j] > values[i];
        }
        if (below <= 4 && above <= 4) return values[i];
    }
    return NAN;
}

/* With a brush of 0 all nine samples are the mirrored view. */
static vec reflecting(const void *brush, const surface_point *at) {
    const vec r = mirror(at->v, at->n);
    const vec across = times(horizontal(r), tan(radians(*(const double *)brush)));
    double channels[3][9];
    for (int i = 0; i < 9; i++) {
        const int row = i / 3;
        const vec offset = add(times(across, i % 3 - 1), times(cross(r, across), row - 1));
        const vec seen = ambient_at(&at->lighting->environment, unit(add(r, offset)));
        channels[0][i] = seen.x;
        channels[1][i] = seen.y;
        channels[2][i] = seen.z;
    }
    const vec median = {median_of_nine(channels[0]), median_of_nine(channels[1]),
                        median_of_nine(channels[2])};
    const double weight = MASK * lerp(1, fresnel_ranges(RANGES, dot(at->n, at->v)), 0.5);
    return add(plain(&BLACK, at), mul(median, times((vec){1, 0.8, 0.6}, weight)));
}

static void the_environment_map_plain_and_painterly(void **state) {
    stage *s = *state;
    set_up(s, BLACK);
    number(s, "envmap", 1);
    numbers(s, "envmap_tint", (vec){1, 0.8, 0.6}, 3);
    number(s, "envmap_fresnel", 0.5);
    expect(s, reflecting, &(double){0});
    number(s, "painterly_envmap", 1);
    number(s, "envmap_brush", 30);
    expect(s, reflecting, &(double){30});
}

int main(void) {
    const struct CMUnitTest tests[] = {
        STAGE_TEST(defaults_leave_a_small_moving_sphere_alone),
        STAGE_TEST(the_game_variant_and_its_tints),
        STAGE_TEST(team_tint_gradient_and_the_lambert_term),
        STAGE_TEST(masks_come_from_textures_and_alpha_channels),
        STAGE_TEST(specvar_follows_the_length_of_the_filtered_normal),
        STAGE_TEST(specvar_follows_the_change_of_the_normal_across_a_pixel),
        STAGE_TEST(anisotropic_highlights),
        STAGE_TEST(stylized_highlights),
        STAGE_TEST(the_hue_warp_is_indexed_by_the_albedo),
        STAGE_TEST(the_built_in_warps_have_their_three_regions),
        STAGE_TEST(an_even_rim_is_as_wide_on_a_large_sphere_as_on_a_small_one),
        STAGE_TEST(the_environment_map_plain_and_painterly),
    };
    return RUN_STAGE_TESTS(tests);
}
