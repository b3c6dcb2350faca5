/* How a bake reaches the picture: lightmaps, ambient cubes, baked lights on models, and probes. */
#include "image/shapes.h"

enum { SIZE = 32, MIDDLE = SIZE / 2 };

static void look_down_on(stage *s, float x, float height) {
    set_size(s, SIZE);
    set_camera(s, (lw_camera_desc){
                      sizeof(lw_camera_desc), {x, height, 0}, {x, 0, 0}, .ortho_height = 0.5f});
}

static void bake_coarsely(stage *s, lw_ambient_lookup lookup) {
    lw_bake_desc settings = lw_bake_defaults();
    settings.luxel_size = 0.25f;
    settings.samples = 32;
    settings.lookup = lookup;
    assert_ok(lw_scene_set_bake_settings(s->scene, &settings, &err));
    assert_ok(lw_scene_bake(s->scene, NULL, NULL, &err));
}

static void place_one_probe(stage *s) {
    const lw_probe_desc probe = {sizeof probe, {0, 1, 0}};
    assert_ok(lw_scene_set_probes(s->scene, &probe, 1, &err));
}

static lw_light add_sun(stage *s, vec direction, lw_light_mode mode) {
    lw_light_desc sun = sun_light(direction, 100 * (float)PI);
    sun.mode = mode;
    sun.shadows = true;
    return add_light(s, sun);
}

static lw_object add_moving_ball(stage *s, lw_material material, float x, float y) {
    lw_object_desc desc = {
        .struct_size = sizeof desc, .mobility = LW_MOBILITY_MOVING, .material = material};
    desc.mesh = sphere_mesh(s, 24);
    lw_transform((const float[]){x, y, 0}, NULL, (const float[]){0.4f, 0.4f, 0.4f}, desc.transform);
    lw_object ball = {0};
    assert_ok(lw_object_create(s->scene, &desc, &ball, &err));
    return ball;
}

/* The top of the ball, after moving it and the camera. */
static double ball_light_at(stage *s, lw_object ball, float x) {
    float transform[16];
    lw_transform((const float[]){x, 0.5f, 0}, NULL, (const float[]){0.4f, 0.4f, 0.4f}, transform);
    assert_ok(lw_object_move(s->scene, ball, transform, &err));
    look_down_on(s, x, 1.5f);
    return pixel_at(capture_luminance(s), MIDDLE, MIDDLE).y;
}

static void use_plain_source(stage *s) {
    set_ev100(s, 6);
    s->frame.shading = "source";
    set_number(s, (lw_material){0}, "source", "phong", 0);
    set_number(s, (lw_material){0}, "source", "envmap", 0);
}

static void each_mode_lights_the_world_once(void **state) {
    stage *s = *state;
    use_plain_source(s);
    add_floor(s, add_material(s, matte(grey(0.5))), 2);
    set_uniform_environment(s, 20);
    place_one_probe(s);
    look_down_on(s, 0, 3);
    for (lw_light_mode mode = LW_MODE_MIXED; mode <= LW_MODE_DYNAMIC; mode++) {
        const lw_light sun = add_sun(s, (vec){0.6, -0.8, 0}, mode);
        bake_coarsely(s, LW_LOOKUP_INTERPOLATED);
        expect_pixel(capture_luminance(s), MIDDLE, MIDDLE, grey(0.5 * (20 + 100 * 0.8)), 0.02, 0);
        assert_int_equal(last_stats(s).lights, mode == LW_MODE_BAKED ? 0 : 1);
        assert_ok(lw_light_destroy(s->scene, sun, &err));
    }
}

static vec term_at_middle(stage *s, const char *term) {
    s->frame.term = term;
    return pixel_at(capture_luminance(s), MIDDLE, MIDDLE);
}

static void a_normal_map_blends_the_three_lightmaps(void **state) {
    stage *s = *state;
    use_plain_source(s);
    const lw_material paint = add_material(s, matte(grey(0.5)));
    add_floor(s, paint, 2);
    add_sun(s, (vec){-0.8, -0.6, 0}, LW_MODE_BAKED); /* from +X, the way the tangent points */
    place_one_probe(s);
    look_down_on(s, 0, 3);
    bake_coarsely(s, LW_LOOKUP_INTERPOLATED);
    const double maps[3] = {term_at_middle(s, "basis0").y, term_at_middle(s, "basis1").y,
                            term_at_middle(s, "basis2").y};
    assert_near(term_at_middle(s, "flat_lightmap").y, 60, 0.6);
    assert_near((maps[0] + maps[1] + maps[2]) / 3, 60, 0.6);

    const vec bases[3] = {{sqrt(2.0 / 3), 0, 1 / sqrt(3)},
                          {-1 / sqrt(6), 1 / sqrt(2), 1 / sqrt(3)},
                          {-1 / sqrt(6), -1 / sqrt(2), 1 / sqrt(3)}};
    const uint8_t normals[3][4] = {{204, 128, 230, 255}, {128, 128, 255, 255}, {51, 160, 225, 255}};
    double lit[3];
    for (uint32_t i = 0; i < 3; i++) {
        lw_material_desc bumped = matte(grey(0.5));
        bumped.normal_texture.texture = add_texture(s, 1, 1, normals[i]);
        assert_ok(lw_material_set(s->scene, paint, &bumped, &err));
        const vec n = unit(
            sub(times((vec){normals[i][0], normals[i][1], normals[i][2]}, 2.0 / 255), grey(1)));
        double sum = 0;
        double total = 0;
        for (uint32_t b = 0; b < 3; b++) {
            sum += pow(sat(dot(n, bases[b])), 2) * maps[b];
            total += pow(sat(dot(n, bases[b])), 2);
        }
        lit[i] = term_at_middle(s, NULL).y;
        assert_near(lit[i], 0.5 * sum / total, 0.3);
    }
    assert_true(lit[0] > 1.5 * lit[1] && lit[1] > 1.5 * lit[2]);
}

static void a_sheet_has_a_lightmap_on_each_side(void **state) {
    stage *s = *state;
    use_plain_source(s);
    lw_material_desc cloth = matte(grey(0.5));
    cloth.double_sided = true;
    add_floor(s, add_material(s, cloth), 2);
    set_uniform_environment(s, 20);
    add_sun(s, (vec){0, 1, 0}, LW_MODE_BAKED);
    place_one_probe(s);
    bake_coarsely(s, LW_LOOKUP_INTERPOLATED);
    look_down_on(s, 0, 3);
    expect_pixel(capture_luminance(s), MIDDLE, MIDDLE, grey(10), 0.02, 0);
    look_down_on(s, 0, -3);
    expect_pixel(capture_luminance(s), MIDDLE, MIDDLE, grey(60), 0.02, 0);
}

/* A black floor, and a black roof over its half with x above 0. */
static lw_object build_porch(stage *s) {
    use_plain_source(s);
    const lw_material black = add_material(s, matte(grey(0)));
    add_floor(s, black, 6);
    place(s, quad_mesh(s), black, (placement){{3, 2, 0}, {90, 0, 0}, {3, 6, 1}});
    place_one_probe(s);
    return add_moving_ball(s, add_material(s, matte(grey(1))), -3, 0.5f);
}

static void a_model_leaves_a_baked_sun_without_popping(void **state) {
    stage *s = *state;
    const lw_object ball = build_porch(s);
    add_sun(s, (vec){0, -1, 0}, LW_MODE_BAKED);
    bake_coarsely(s, LW_LOOKUP_INTERPOLATED);
    double before = ball_light_at(s, ball, -1.5f);
    assert_near(before, 100, 2);
    for (int step = -29; step <= 30; step++) {
        const double now = ball_light_at(s, ball, 0.05f * (float)step);
        assert_true(now <= before + 0.5 && now > before - 15);
        before = now;
    }
    assert_near(before, 0, 1);
}

static void the_nearest_cube_is_averaged_over_time(void **state) {
    stage *s = *state;
    const lw_object ball = build_porch(s);
    set_uniform_environment(s, 50);
    bake_coarsely(s, LW_LOOKUP_NEAREST);
    const double shade = ball_light_at(s, ball, 3);
    const double open = ball_light_at(s, ball, -4);
    assert_true(open > 45 && shade < 0.4 * open);
    s->frame.delta_time = 0.05f;
    const double first = ball_light_at(s, ball, 3);
    assert_true(first < open && first > lerp(shade, open, 0.6));
    for (int frame = 0; frame < 40; frame++) capture_luminance(s);
    assert_near(ball_light_at(s, ball, 3), shade, 0.1);
}

static void a_mirror_shows_its_probe(void **state) {
    stage *s = *state;
    set_ev100(s, 6);
    s->frame.shading = "frostbite";
    /* Two glowing ceilings, far apart. */
    const lw_mesh quad = quad_mesh(s);
    place(s, quad, add_material(s, glowing((vec){50, 0, 0})),
          (placement){{0, 3, 0}, {90, 0, 0}, {2, 2, 1}});
    place(s, quad, add_material(s, glowing((vec){0, 0, 30})),
          (placement){{20, 3, 0}, {90, 0, 0}, {2, 2, 1}});
    const lw_probe_desc probes[2] = {{sizeof probes[0], {0, 0.5f, 0}, "red"},
                                     {sizeof probes[0], {20, 0.5f, 0}, "blue"}};
    assert_ok(lw_scene_set_probes(s->scene, probes, 2, &err));
    lw_material_desc chrome = matte(grey(1));
    chrome.metallic = 1;
    chrome.roughness = 0;
    const lw_object ball = add_moving_ball(s, add_material(s, chrome), 0, 0.5f);
    bake_coarsely(s, LW_LOOKUP_INTERPOLATED);
    look_down_on(s, 0, 1.5f);
    expect_pixel(capture_luminance(s), MIDDLE, MIDDLE, (vec){50, 0, 0}, 0.02, 5);

    lw_object_desc desc = {.struct_size = sizeof desc};
    assert_ok(lw_object_get(s->scene, ball, &desc, &err));
    desc.probe = "blue";
    assert_ok(lw_object_set(s->scene, ball, &desc, &err));
    expect_pixel(capture_luminance(s), MIDDLE, MIDDLE, (vec){0, 0, 30}, 0.02, 5);
}

static void source_folds_all_but_the_strongest_lights(void **state) {
    stage *s = *state;
    use_plain_source(s);
    add_moving_ball(s, add_material(s, matte(grey(1))), 0, 0);
    look_down_on(s, 0, 1.5f);
    const double colors[3] = {10, 100, 40};
    const vec towards[3] = {{0.6, 0.8, 0}, {0, 1, 0}, {0, 0.6, 0.8}};
    for (uint32_t i = 0; i < 3; i++)
        add_light(s, sun_light(times(towards[i], -1), (float)(colors[i] * PI)));
    assert_near(term_at_middle(s, "diffuse").y, 100 + 40 * 0.8 * 0.8, 2);
    assert_near(term_at_middle(s, "ambient").y, 10 * 0.8, 0.1);
    set_number(s, (lw_material){0}, "source", "light_count", 3);
    assert_near(term_at_middle(s, "diffuse").y, 100 + 40 * 0.8 * 0.8 + 10 * 0.9 * 0.9, 2);
    assert_near(term_at_middle(s, "ambient").y, 0, 1e-4);

    set_number(s, (lw_material){0}, "source", "ambient_boost", 1);
    const float boosts[3][2] = {
        {1, 5}, {6, 15}, {20, 20}}; /* capped; a tenth of 150; bright enough */
    for (uint32_t i = 0; i < 3; i++) {
        set_uniform_environment(s, boosts[i][0]);
        assert_near(term_at_middle(s, "ambient").y, boosts[i][1], 0.05);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        STAGE_TEST(each_mode_lights_the_world_once),
        STAGE_TEST(a_normal_map_blends_the_three_lightmaps),
        STAGE_TEST(a_sheet_has_a_lightmap_on_each_side),
        STAGE_TEST(a_model_leaves_a_baked_sun_without_popping),
        STAGE_TEST(the_nearest_cube_is_averaged_over_time),
        STAGE_TEST(a_mirror_shows_its_probe),
        STAGE_TEST(source_folds_all_but_the_strongest_lights),
    };
    return RUN_STAGE_TESTS(tests);
}
