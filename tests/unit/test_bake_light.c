/* Lightmaps against closed forms. */
#include "unit/lightmap_fixture.h"

enum { RINGS = 24, COLUMNS = 2 * RINGS + 1, SPHERE_VERTICES = (RINGS + 1) * COLUMNS };

static void add_sphere(bool inward, lw_material_desc look, vec3s center, float radius) {
    static vec3s positions[SPHERE_VERTICES];
    static vec3s normals[SPHERE_VERTICES];
    static uint32_t indices[6 * SPHERE_VERTICES];
    uint32_t count = 0;
    for (uint32_t i = 0; i < SPHERE_VERTICES; i++) {
        const uint32_t ring = i / COLUMNS;
        const vec3s out = direction_at(cosf(PI * (float)ring / RINGS),
                                       (float)(i % COLUMNS % (COLUMNS - 1)) / (COLUMNS - 1));
        positions[i] = v3_madd(center, out, radius);
        normals[i] = v3_scale(out, inward ? -1 : 1);
        if (ring == RINGS || i % COLUMNS == COLUMNS - 1) continue;
        const uint32_t corners[6] = {0, COLUMNS, 1, 1, COLUMNS, COLUMNS + 1};
        for (uint32_t k = 0; k < 6; k++) indices[count++] = i + corners[inward ? 5 - k : k];
    }
    const lw_mesh_desc desc = {sizeof desc,
                               SPHERE_VERTICES,
                               "sphere",
                               (const float *)positions,
                               (const float *)normals,
                               .indices = indices,
                               .index_count = count};
    add_object((lw_object_desc){.mesh = add_mesh(desc), .material = add_material(look)});
}

/* Inside a unit sphere whose lamp gives 1 directly. */
static void check_sphere(float albedo, lw_light_mode mode, uint32_t bounces, float expected) {
    add_sphere(true, gray(albedo), v3_all(0), 1);
    add_lamp(v3_all(0), PI, mode);
    lw_bake_desc settings = quick_settings(0.15f, 16);
    settings.bounces = bounces;
    bake_with(settings);
    for (uint32_t i = 0; i < 200; i++) {
        const vec3s direction = sample_sphere(sample_square(i, 1));
        assert_within(lightmap_along(v3_all(0), direction, LIGHTMAP_FLAT), expected, 0.03);
    }
}

static void a_baked_lamp_gives_the_whole_series(void **state) {
    (void)state;
    check_sphere(0.8f, LW_MODE_BAKED, 64, 1 / (1 - 0.8f));
}

static void a_mixed_lamp_only_bounces(void **state) {
    (void)state;
    check_sphere(0.5f, LW_MODE_MIXED, 64, 1);
}

static void a_dynamic_lamp_gives_nothing(void **state) {
    (void)state;
    check_sphere(0.5f, LW_MODE_DYNAMIC, 64, 0);
}

static void no_bounces_is_direct_light(void **state) {
    (void)state;
    check_sphere(0.5f, LW_MODE_BAKED, 0, 1);
}

static void bounces_are_counted(void **state) {
    (void)state;
    check_sphere(0.5f, LW_MODE_BAKED, 2, 1.75f);
}

/* The form factor from a point to a parallel square centred over it. */
static float square_form_factor(float half, float height) {
    const float sine = half / hypotf(half, height);
    return 4 / PI * sine * atanf(sine);
}

static void the_sky_lights_what_a_roof_leaves_open(void **state) {
    (void)state;
    add_ground(1, 0);
    add_object(ceiling_desc(1, 1, gray(0)));
    add_white_sky();
    bake_with(quick_settings(0.1f, 256));
    assert_within(ground_light(0, 0), 1 - square_form_factor(1, 1), 0.03);
}

static void what_casts_no_shadow_blocks_neither_sun_nor_sky(void **state) {
    (void)state;
    add_ground(1, 0);
    lw_object_desc ghost = ceiling_desc(1, 1, gray(0));
    ghost.no_shadows = true;
    add_object(ghost);
    lw_material_desc glass = gray(0);
    glass.alpha_mode = LW_ALPHA_BLEND;
    add_object(ceiling_desc(1, 0.5f, glass));
    add_white_sky();
    add_sun(v3(0, -1, 0), 0.5f);
    bake_with(quick_settings(0.25f, 16));
    assert_within(ground_light(0, 0), 2, 0.01);
}

static void check_panel(float half, float height, lw_alpha_mode alpha_mode) {
    add_ground(0.5f, 0);
    lw_material_desc look = gray(0);
    v3_store(look.emissive, v3_all(100));
    look.alpha_mode = alpha_mode;
    add_object(ceiling_desc(half, height, look));
    bake_with(quick_settings(0.1f, 64));
    assert_within(ground_light(0, 0), 100 * square_form_factor(half, height), 0.03);
}

static void a_tiny_emitter_is_not_noisy(void **state) {
    (void)state;
    check_panel(0.01f, 2, LW_ALPHA_OPAQUE);
}

static void a_near_emitter_is_counted_once(void **state) {
    (void)state;
    check_panel(1, 0.5f, LW_ALPHA_OPAQUE);
}

static void a_blended_emitter_gives_light(void **state) {
    (void)state;
    check_panel(0.3f, 2, LW_ALPHA_BLEND);
}

static void a_spot_in_an_emissive_texture_is_found(void **state) {
    (void)state;
    enum { SIDE = 15 };
    uint8_t pixels[SIDE][SIDE][4] = {0};
    memset(pixels[SIDE / 2][SIDE / 2], 255, 4);
    lw_material_desc look = gray(0);
    v3_store(look.emissive, v3_all(100));
    look.emissive_texture.texture = add_texture((lw_image){SIDE, SIDE, LW_PIXEL_RGBA8, pixels});
    add_ground(0.5f, 0);
    add_object(ceiling_desc(0.5f, 2, look));
    bake_with(quick_settings(0.1f, 128));
    assert_within(ground_light(0, 0), 100 * square_form_factor(0.5f / SIDE, 2), 0.05);
}

/* No ray aims at a tile that only reflects, and half the luxels' rays all miss it. */
static void a_small_lit_patch_leaves_no_blotches(void **state) {
    (void)state;
    const float half = 0.2f;
    const float height = 3.0f;
    const float gap = 0.5f;
    add_ground(4.0f, 0.0f);
    add_object(ceiling_desc(half, height, gray(0.8f)));
    add_lamp(v3(0, height - gap, 0), 1000.0f, LW_MODE_MIXED);
    bake_with(quick_settings(0.1f, 128));
    const float solid_angle = 4.0f * asinf(half * half / (half * half + gap * gap));
    const float candela = 0.8f * 1000.0f * solid_angle / PI;
    float squares = 0.0f;
    for (uint32_t i = 0; i < 400; i++) {
        const vec2s at = glms_vec2_subs(glms_vec2_scale(sample_square(i, 1), 4.0f), 2.0f);
        const float cosine_by_distance = height / (height * height + glms_vec2_norm2(at));
        const float expected = candela * cosine_by_distance * cosine_by_distance / PI;
        const float error = ground_light(at.x, at.y) / expected - 1.0f;
        squares += error * error;
    }
    /* With 0.6 hits a luxel, the 25 luxels of the first filter leave a noise of a quarter. */
    assert_near(sqrtf(squares / 400), 0.0f, 0.1f);
}

static void a_sun_in_a_panorama_is_not_noisy(void **state) {
    (void)state;
    enum { WIDTH = 256, HEIGHT = 128, ROW = 30 };
    static vec4s pixels[HEIGHT][WIDTH];
    pixels[ROW][40] = glms_vec4_broadcast(1e4f);
    const lw_environment_desc sky = {
        sizeof sky, LW_ENVIRONMENT_IMAGE, .scale = 2, .rotation = 70,
        .image = add_texture((lw_image){WIDTH, HEIGHT, LW_PIXEL_RGBA32F, pixels})};
    assert_ok(lw_scene_set_environment(scene, &sky, &err));
    add_ground(1, 0);
    bake_with(quick_settings(0.2f, 128));
    const float angle = PI * (ROW + 0.5f) / HEIGHT;
    const float solid_angle = sinf(angle) * (PI / HEIGHT) * (2 * PI / WIDTH);
    for (int i = -4; i <= 4; i++) {
        assert_within(ground_light(0.2f * (float)i, 0), 2e4f * solid_angle * cosf(angle) / PI,
                      0.04);
    }
}

static void light_passes_through_cut_outs(void **state) {
    (void)state;
    uint8_t pixels[2][4] = {{0, 0, 0, 0}, {0, 0, 0, 255}};
    lw_material_desc look = gray(0);
    look.alpha_mode = LW_ALPHA_MASK;
    look.base_color_texture.texture = add_texture((lw_image){2, 1, LW_PIXEL_RGBA8, pixels});
    add_ground(1, 0);
    add_object(ceiling_desc(1, 1, look));
    add_sun(v3(0, -1, 0), 0.5f);
    bake_with(quick_settings(0.1f, 4));
    assert_within(ground_light(-0.2f, 0), 1, 0.01);
    assert_near(ground_light(0.2f, 0), 0, 0);
}

static void a_wide_sun_has_a_penumbra(void **state) {
    (void)state;
    add_ground(1, 0);
    add_quad(v3(0, 2, -2), v3(2, 0, 0), v3(0, 0, 4), gray(0));
    add_sun(v3(0, -1, 0), 20);
    bake_with(quick_settings(0.05f, 4));
    /* The segment of a disk beyond half of its radius. */
    float mean = 0;
    for (int i = -10; i < 10; i++) mean += ground_light(tanf(glm_rad(10)), 0.05f * (float)i) / 20;
    assert_near(mean, 1.0 / 3 - sqrt(3) / (4 * GLM_PI), 0.02);
}

static void a_bulb_lets_its_lamp_out(void **state) {
    (void)state;
    lw_material_desc look = gray(0);
    v3_store(look.emissive, v3_all(1e-3f));
    add_sphere(false, look, v3(0, 2, 0), 0.1f);
    add_ground(0.5f, 0);
    add_lamp(v3(0, 2, 0), 4 * PI, LW_MODE_BAKED);
    bake_with(quick_settings(0.1f, 4));
    assert_within(ground_light(0, 0), 1, 0.01);
}

static void many_ranged_lamps_add_up(void **state) {
    (void)state;
    add_ground(1, 0);
    float expected = 0;
    for (uint32_t i = 0; i < 40; i++) {
        const vec2s place = sample_square(i, 3);
        const vec3s position = v3(6 * place.x - 3, 1, 6 * place.y - 3);
        const lw_light id = add_lamp(position, PI, LW_MODE_BAKED);
        lw_light_desc desc = {sizeof desc};
        assert_ok(lw_light_get(scene, id, &desc, &err));
        desc.range = 2;
        desc.shadows = false;
        assert_ok(lw_light_set(scene, id, &desc, &err));
        const float distance = v3_length(position);
        expected += powf(saturate(1 - powf(distance / 2, 4)), 2) / powf(distance, 3);
    }
    bake_with(quick_settings(0.05f, 4));
    assert_within(ground_light(0, 0), expected, 0.01);
}

static void the_basis_maps_follow_the_light(void **state) {
    (void)state;
    add_ground(1, 0);
    const vec3s to_sun = v3_unit(v3(0.3f, 1, -0.4f));
    add_sun(v3_scale(to_sun, -1), 0);
    bake_with(quick_settings(0.25f, 4));
    const vec3s local = v3(to_sun.x, -to_sun.z, to_sun.y);
    const vec3s basis[3] = {
        {{0.8165f, 0, 0.5774f}}, {{-0.4082f, 0.7071f, 0.5774f}}, {{-0.4082f, -0.7071f, 0.5774f}}};
    for (uint32_t i = 0; i < 3; i++) {
        assert_near(ground_layer(0, 0, LIGHTMAP_BASIS0 + i), sqrtf(3) * v3_dot(local, basis[i]),
                    0.01);
    }
}

static void gathered_light_has_a_direction_too(void **state) {
    (void)state;
    add_ground(1, 0);
    add_quad(v3(-1, 0, 2), v3(0, 0, -4), v3(0, 4, 0), gray(0));
    add_white_sky();
    bake_with(quick_settings(0.25f, 128));
    float layers[LIGHTMAP_LAYERS];
    for (uint32_t i = 0; i < LIGHTMAP_LAYERS; i++) layers[i] = ground_layer(-0.5f, 0, i);
    assert_within((layers[1] + layers[2] + layers[3]) / 3, layers[0], 0.01);
    assert_true(layers[1] > 1.5f * layers[2]);
    assert_within(layers[2], layers[3], 0.1);
}

/* The gather sorts its rays by this. */
static void a_run_of_samples_fills_every_cell(void **state) {
    (void)state;
    for (uint32_t first = 0; first < 1024; first += 64) {
        uint64_t filled = 0;
        for (uint32_t i = first; i < first + 64; i++) {
            const vec2s u = sample_square(i, sample_hash(first));
            filled |= UINT64_C(1) << (16 * (uint32_t)(4 * u.x) + (uint32_t)(16 * u.y));
        }
        assert_true(filled == UINT64_MAX);
    }
}

static void the_errors_of_neighbours_cancel(void **state) {
    (void)state;
    /* So far off that it hides the same share of the sky from all of the ground. */
    lw_object_desc roof = ceiling_desc(500, 500, gray(0));
    roof.luxel_size = 1000;
    add_object(roof);
    add_ground(2.5f, 0);
    add_white_sky();
    lw_bake_desc settings = quick_settings(0.1f, 16);
    settings.no_filter = true;
    v3_store(settings.volume_spacing, v3_all(1000));
    bake_with(settings);
    const float open_sky = 1 - 4 / (PI * sqrtf(2)) * atanf(1 / sqrtf(2));
    float squares = 0;
    float squared_sums = 0;
    for (uint32_t block = 0; block < 64; block++) {
        float sum = 0;
        for (uint32_t i = 0; i < 16; i++) {
            const uint32_t x = 12 + block % 8 * 4 + i % 4;
            const uint32_t y = 12 + block / 8 * 4 + i / 4;
            const float error = lightmap_texel(0, LIGHTMAP_FLAT, x, y).x - open_sky;
            squares += error * error;
            sum += error;
        }
        squared_sums += sum * sum;
    }
    /* With independent errors the two would be equal. */
    assert_true(squares > 0 && squared_sums < 0.5f * squares);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        BAKE_TEST(the_errors_of_neighbours_cancel),
        BAKE_TEST(a_baked_lamp_gives_the_whole_series),
        BAKE_TEST(a_mixed_lamp_only_bounces),
        BAKE_TEST(a_dynamic_lamp_gives_nothing),
        BAKE_TEST(no_bounces_is_direct_light),
        BAKE_TEST(bounces_are_counted),
        BAKE_TEST(the_sky_lights_what_a_roof_leaves_open),
        BAKE_TEST(what_casts_no_shadow_blocks_neither_sun_nor_sky),
        BAKE_TEST(a_tiny_emitter_is_not_noisy),
        BAKE_TEST(a_near_emitter_is_counted_once),
        BAKE_TEST(a_blended_emitter_gives_light),
        BAKE_TEST(a_spot_in_an_emissive_texture_is_found),
        BAKE_TEST(a_small_lit_patch_leaves_no_blotches),
        BAKE_TEST(a_sun_in_a_panorama_is_not_noisy),
        BAKE_TEST(light_passes_through_cut_outs),
        BAKE_TEST(a_wide_sun_has_a_penumbra),
        BAKE_TEST(a_bulb_lets_its_lamp_out),
        BAKE_TEST(many_ranged_lamps_add_up),
        BAKE_TEST(the_basis_maps_follow_the_light),
        BAKE_TEST(gathered_light_has_a_direction_too),
        cmocka_unit_test(a_run_of_samples_fills_every_cell),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
