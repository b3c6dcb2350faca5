/* Fog and the 3D skybox. */
#include "image/shapes.h"

enum { SIZE = 64, MIDDLE = SIZE / 2 };

static void look_from(stage *s, float x, float far_plane) {
    set_size(s, SIZE);
    set_ev100(s, 6);
    set_camera(
        s, (lw_camera_desc){
               sizeof(lw_camera_desc), {x, 0, 0}, {x, 0, -1}, .fov_y = 90, .far_plane = far_plane});
}

static void fog_is_linear_in_distance_under_every_model(void **state) {
    stage *s = *state;
    look_from(s, 0, 0);
    place(s, quad_mesh(s), add_material(s, glowing((vec){40, 0, 10})),
          (placement){{0, 0, -10}, .scale = {20, 20, 1}});
    const lw_fog_desc fog = {sizeof fog,
                             .start = 8,
                             .end = 18,
                             .max_density = 0.7f,
                             .own_luminance = true,
                             .luminance = {5, 30, 60}};
    const lw_look *look = NULL;
    for (uint32_t i = 0; (look = lw_look_at(s->context, LW_LOOK_SHADING, i)); i++) {
        s->frame.shading = look->id;
        assert_ok(lw_scene_set_fog(s->scene, NULL, &err));
        const lw_image clear = capture_luminance(s);
        assert_ok(lw_scene_set_fog(s->scene, &fog, &err));
        const lw_image foggy = capture_luminance(s);
        for (uint32_t at = 0; at < SIZE; at++) {
            const double distance = -10 / camera_ray(&s->camera, SIZE, at, at).direction.z;
            const double density = fmin((distance - 8) / 10, 0.7);
            expect_pixel(foggy, at, at,
                         mix(pixel_at(clear, at, at), vec_of(fog.luminance), density), 0.002, 1);
        }
    }
}

static void fog_takes_the_colour_of_the_horizon(void **state) {
    stage *s = *state;
    look_from(s, 0, 0);
    set_uniform_environment(s, 25);
    place(s, quad_mesh(s), add_material(s, matte(grey(0))), (placement){{0, 0, -10}});
    assert_ok(lw_scene_set_fog(s->scene, &(lw_fog_desc){sizeof(lw_fog_desc), .end = 20}, &err));
    expect_pixel(capture_luminance(s), MIDDLE, MIDDLE, grey(12.5), 0.01, 0);
    assert_fails(
        lw_scene_set_fog(s->scene, &(lw_fog_desc){sizeof(lw_fog_desc), .start = 9, .end = 2}, &err),
        LW_ERR_ARGUMENT, "end", "start");
}

static void send_to_skybox(stage *s, lw_object object) {
    lw_object_desc desc = {.struct_size = sizeof desc};
    assert_ok(lw_object_get(s->scene, object, &desc, &err));
    desc.skybox = true;
    assert_ok(lw_object_set(s->scene, object, &desc, &err));
}

static void the_skybox_has_true_parallax_past_the_far_plane(void **state) {
    stage *s = *state;
    send_to_skybox(s, place(s, quad_mesh(s), add_material(s, glowing(grey(50))),
                            (placement){{0, 0, -1000}, .scale = {310, 310, 1}}));
    for (int step = 0; step < 2; step++) {
        const float x = 400.0f * (float)step;
        look_from(s, x, 20);
        const lw_image picture = capture_luminance(s);
        for (uint32_t column = 0; column < SIZE; column++) {
            const vec d = camera_ray(&s->camera, SIZE, column, MIDDLE).direction;
            expect_pixel(picture, column, MIDDLE, grey(fabs(x - 1000 * d.x / d.z) < 310 ? 50 : 0),
                         0.01, 1);
        }
    }
    assert_false(lw_scene_bounds(s->scene, NULL, NULL));
}

static void the_skybox_is_behind_the_scene_and_casts_nothing_on_it(void **state) {
    stage *s = *state;
    look_from(s, 0, 0);
    const lw_mesh quad = quad_mesh(s);
    place(s, quad, add_material(s, matte((vec){1, 0, 0})), (placement){{0, 0, -10}});
    send_to_skybox(s,
                   place(s, quad, add_material(s, matte((vec){0, 1, 0})), (placement){{0, 0, -2}}));
    lw_light_desc sun = sun_light((vec){0, 0, -1}, 100 * (float)PI);
    sun.shadows = true;
    add_light(s, sun);
    s->frame.shading = "source";
    set_number(s, (lw_material){0}, "source", "phong", 0);
    const lw_image picture = capture_luminance(s);
    expect_pixel(picture, MIDDLE, MIDDLE, (vec){100, 0, 0}, 0.01, 1);
    expect_pixel(picture, MIDDLE + 10, MIDDLE, (vec){0, 100, 0}, 0.01, 1);
}

static void a_scene_file_scales_its_skybox(void **state) {
    stage *s = *state;
    scratch_write_text(
        "corner.gltf",
        "{\"asset\": {\"version\": \"2.0\"}, \"scenes\": [{\"nodes\": [0]}], \"nodes\": "
        "[{\"mesh\": 0}],"
        "\"meshes\": [{\"primitives\": [{\"attributes\": {\"POSITION\": 0}}]}],"
        "\"accessors\": [{\"componentType\": 5126, \"count\": 3, \"type\": \"VEC3\"}]}");
    const char *path = scratch_write_text(
        "sky.json",
        "{\"lightwarp\": 1, \"fog\": {\"start\": 5, \"end\": 50, \"luminance\": [1, 2, 3]},"
        "\"skybox\": {\"origin\": [0, 1, 0], \"objects\": [{\"file\": \"corner.gltf\", "
        "\"position\": [2, 3, 0]}]}}");
    lw_scene *scene = NULL;
    assert_ok(lw_scene_load(s->context, path, &scene, &err));
    lw_object_desc desc = {.struct_size = sizeof desc};
    assert_ok(lw_object_get(scene, lw_object_next(scene, (lw_object){0}), &desc, &err));
    assert_true(desc.skybox);
    assert_near(desc.transform[0], 16, 1e-5);
    assert_near(desc.transform[12], 32, 1e-5);
    assert_near(desc.transform[13], 32, 1e-5);
    lw_fog_desc fog = {.struct_size = sizeof fog};
    assert_ok(lw_scene_get_fog(scene, &fog, &err));
    assert_true(fog.own_luminance && fog.luminance[2] == 3 && fog.end == 50);
    lw_scene_destroy(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        STAGE_TEST(fog_is_linear_in_distance_under_every_model),
        STAGE_TEST(fog_takes_the_colour_of_the_horizon),
        STAGE_TEST(the_skybox_has_true_parallax_past_the_far_plane),
        STAGE_TEST(the_skybox_is_behind_the_scene_and_casts_nothing_on_it),
        STAGE_TEST(a_scene_file_scales_its_skybox),
    };
    return RUN_STAGE_TESTS(tests);
}
