/* Parallax-corrected probes and screen-space reflections, against traced mirror rays. */
#include "image/shapes.h"

enum { SIZE = 192 };

static const vec RED = {40, 0, 0};
static const vec GREEN = {0, 30, 0};
static const vec SKY = {5, 5, 5};

/* A mirror floor, and a wall at z = -2 that is red left of x = 0.5 and green right of it. */
static void build_hall(stage *s, float roughness) {
    s->frame.shading = "frostbite";
    set_ev100(s, 5);
    set_size(s, SIZE);
    set_camera(
        s, (lw_camera_desc){.position = {-0.5f, 1, 1.8f}, .target = {0.3f, 0.3f, -1}, .fov_y = 70});
    set_uniform_environment(s, (float)SKY.x);
    lw_material_desc chrome = matte(grey(1));
    chrome.metallic = 1;
    chrome.roughness = roughness;
    add_floor(s, add_material(s, chrome), 2);
    const lw_mesh quad = quad_mesh(s);
    place(s, quad, add_material(s, glowing(RED)),
          (placement){{-0.75f, 0.75f, -2}, .scale = {1.25f, 0.75f, 1}});
    place(s, quad, add_material(s, glowing(GREEN)),
          (placement){{1.25f, 0.75f, -2}, .scale = {0.75f, 0.75f, 1}});
}

static void bake_with(stage *s, const lw_probe_desc *probes, uint32_t count) {
    lw_bake_desc settings = lw_bake_defaults();
    settings.luxel_size = 0.5f;
    settings.samples = 16;
    assert_ok(lw_scene_set_bake_settings(s->scene, &settings, &err));
    assert_ok(lw_scene_set_probes(s->scene, probes, count, &err));
    assert_ok(lw_scene_bake(s->scene, NULL, NULL, &err));
}

/* The share of the floor's pixels that show the wall where the mirror ray meets it. */
static double share_in_place(stage *s) {
    const lw_image picture = capture_luminance(s);
    uint32_t right = 0;
    uint32_t all = 0;
    for (uint32_t i = 0; i < SIZE * SIZE; i++) {
        const ray path = camera_ray(&s->camera, SIZE, i % SIZE, i / SIZE);
        const vec on_floor =
            add(path.origin, times(path.direction, -path.origin.y / path.direction.y));
        if (path.direction.y >= 0 || fabs(on_floor.x) > 1.9 || fabs(on_floor.z) > 1.8) continue;
        const vec onward = {path.direction.x, -path.direction.y, path.direction.z};
        const vec on_wall = add(on_floor, times(onward, (-2 - on_floor.z) / onward.z));
        if (on_wall.y > 1.3 || fabs(on_wall.x) > 1.7 || fabs(on_wall.x - 0.5) < 0.25) continue;
        all++;
        right += colors_agree(pixel_at(picture, i % SIZE, i / SIZE), on_wall.x < 0.5 ? RED : GREEN,
                              0.05, 20);
    }
    assert_true(all > 200);
    return (double)right / all;
}

static void a_box_probe_puts_reflections_in_their_place(void **state) {
    stage *s = *state;
    build_hall(s, 0);
    lw_probe_desc probe = {sizeof probe, {1, 1, 0.5f}};
    bake_with(s, &probe, 1);
    assert_true(share_in_place(s) < 0.5);

    probe = (lw_probe_desc){sizeof probe,          {1, 1, 0.5f},
                            .shape = LW_PROBE_BOX, .offset = {-1, 0.5f, -0.5f},
                            .size = {4, 4, 3},     .rotation = {90, 0, 0}};
    assert_ok(lw_scene_set_probes(s->scene, &probe, 1, &err));
    assert_near(share_in_place(s), 1, 0);
}

static double smooth(double x) {
    return sat(x) * sat(x) * (3 - 2 * sat(x));
}

static void a_sphere_probe_serves_its_volume_and_the_smaller_wins(void **state) {
    stage *s = *state;
    build_hall(s, 0);
    /* Each probe is shut in a small glowing ball of its own, so it shows one colour all round. */
    const vec colors[2] = {RED, GREEN};
    const lw_probe_desc probes[2] = {{sizeof *probes,
                                      {50, 0, 0},
                                      .shape = LW_PROBE_SPHERE,
                                      .radius = 1.3f,
                                      .offset = {-50, 0, 0}},
                                     {sizeof *probes,
                                      {60, 0, 0},
                                      .shape = LW_PROBE_SPHERE,
                                      .radius = 0.3f,
                                      .offset = {-60, 0, 0},
                                      .fade = 0.6f}};
    for (uint32_t i = 0; i < 2; i++) {
        lw_material_desc inside = glowing(colors[i]);
        inside.double_sided = true;
        place(s, sphere_mesh(s, 8), add_material(s, inside),
              (placement){{probes[i].position[0], 0, 0}});
    }
    bake_with(s, probes, 2);
    set_camera(s, (lw_camera_desc){.position = {0, 1, 0}, .ortho_height = 3.8f});
    const lw_image picture = capture_luminance(s);
    for (uint32_t x = 0; x < SIZE; x++) {
        const double from_center = hypot(x + 0.5 - SIZE / 2.0, 0.5) * 3.8 / SIZE;
        const double small = smooth(1 - (from_center - 0.3) / 0.6);
        const double large = fmin(smooth(1 - (from_center - 1.3) / 0.3), 1 - small);
        expect_pixel(
            picture, x, SIZE / 2,
            add(add(times(GREEN, small), times(RED, large)), times(SKY, 1 - small - large)), 0.02,
            10);
    }
}

static void the_screen_reflects_with_no_bake(void **state) {
    stage *s = *state;
    build_hall(s, 0);
    assert_near(share_in_place(s), 0, 0);
    const lw_reflections_desc reflections = {sizeof reflections, .screen_space = true};
    assert_ok(lw_scene_set_reflections(s->scene, &reflections, &err));
    assert_true(share_in_place(s) > 0.95);
    /* Near the eye, mirror rays pass over the wall. */
    expect_pixel(capture_luminance(s), SIZE / 2, SIZE - 1, SKY, 0.02, 0);
}

static void the_screen_comes_before_the_probes_unless_too_rough(void **state) {
    stage *s = *state;
    build_hall(s, 0.1f);
    const lw_probe_desc under_the_floor = {sizeof under_the_floor, {0, -1, 0}};
    bake_with(s, &under_the_floor, 1);
    lw_reflections_desc reflections = {sizeof reflections, .screen_space = true};
    assert_ok(lw_scene_set_reflections(s->scene, &reflections, &err));
    assert_true(share_in_place(s) > 0.95);
    reflections.max_roughness = 0.09f;
    assert_ok(lw_scene_set_reflections(s->scene, &reflections, &err));
    assert_true(share_in_place(s) < 0.05);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        STAGE_TEST(a_box_probe_puts_reflections_in_their_place),
        STAGE_TEST(a_sphere_probe_serves_its_volume_and_the_smaller_wins),
        STAGE_TEST(the_screen_reflects_with_no_bake),
        STAGE_TEST(the_screen_comes_before_the_probes_unless_too_rough),
    };
    return RUN_STAGE_TESTS(tests);
}
