#include <cglm/struct.h>

#include "scene_fixture.h"

static lw_camera_desc camera_for(float aspect) {
    lw_camera_desc camera = {.struct_size = sizeof camera};
    assert_ok(lw_scene_get_camera(scene, aspect, &camera, &err));
    return camera;
}

/* The largest normalised device coordinate of the bounds' corners. */
static float picture_reach(float aspect) {
    const lw_camera_desc camera = camera_for(aspect);
    const mat4s view =
        glms_lookat(v3_load(camera.position), v3_load(camera.target), v3_load(camera.up));
    float ends[2][3];
    assert_true(lw_scene_bounds(scene, ends[0], ends[1]));
    float reach = 0;
    for (int i = 0; i < 8; i++) {
        const vec3s seen =
            transform_point(&view, v3(ends[i % 2][0], ends[i / 2 % 2][1], ends[i / 4][2]));
        assert_true(seen.z < 0);
        const float half_height = -seen.z * tanf(glm_rad(camera.fov_y) / 2);
        reach = fmaxf(reach, fmaxf(fabsf(seen.x) / aspect, fabsf(seen.y)) / half_height);
    }
    return reach;
}

static void the_default_view_fits_any_scale_and_aspect(void **state) {
    (void)state;
    const lw_object square = add_object((lw_object_desc){.mesh = add_mesh(square_desc())});
    const float sizes[] = {1e-3f, 1, 5e4f};
    const float aspects[] = {0.4f, 1, 2.4f};
    for (int i = 0; i < 9; i++) {
        const float size = sizes[i / 3];
        float matrix[16];
        lw_transform((const float[]){7 * size, 0, 0}, (const float[]){-50, 0, 0},
                     (const float[]){3 * size, size, size}, matrix);
        assert_ok(lw_object_move(scene, square, matrix, &err));
        assert_near(picture_reach(aspects[i % 3]), 0.95, 0.05);
        const lw_camera_desc camera = camera_for(aspects[i % 3]);
        assert_true(camera.position[1] > camera.target[1] && camera.position[2] > camera.target[2]);
    }
}

static void an_empty_scene_has_a_valid_camera(void **state) {
    (void)state;
    const lw_camera_desc camera = camera_for(1);
    assert_ok(lw_scene_set_camera(scene, &camera, &err));
}

static void a_stated_camera_wins_over_a_models(void **state) {
    (void)state;
    lw_node_desc holder = lw_node_defaults();
    holder.camera = &(lw_camera_desc){sizeof(lw_camera_desc), .target = {0, 0, -1}, .fov_y = 20};
    holder.translation[1] = 2;
    holder.rotation[1] = 1; /* with w, 90 degrees about Y */
    lw_model id = {0};
    assert_ok(lw_model_create(scene, &(lw_model_desc){sizeof(lw_model_desc), 1, .nodes = &holder},
                              &id, &err));
    add_object((lw_object_desc){.model = id});

    lw_camera_desc camera = {.struct_size = sizeof camera};
    assert_fails(lw_scene_set_camera(scene, &camera, &err), LW_ERR_ARGUMENT, "same point");
    camera.position[1] = 5;
    assert_ok(lw_scene_set_camera(scene, &camera, &err));
    camera = camera_for(1);
    assert_v3(v3_load(camera.up), 0, 0, -1, 0);
    assert_near(camera.fov_y, 45, 0);

    assert_ok(lw_scene_set_camera(scene, NULL, &err));
    camera = camera_for(1);
    assert_near(camera.fov_y, 20, 0);
    assert_v3(v3_load(camera.position), 0, 2, 0, 1e-6);
    assert_v3(v3_unit(v3_sub(v3_load(camera.target), v3(0, 2, 0))), -1, 0, 0, 1e-5);
}

static void exposure_follows_the_sunny_16_rule(void **state) {
    (void)state;
    lw_exposure_desc exposure = {sizeof exposure, true, lw_ev100(16, 1.0f / 128, 100)};
    assert_ok(lw_scene_set_exposure(scene, &exposure, &err));
    exposure.ev100 = NAN;
    assert_fails(lw_scene_set_exposure(scene, &exposure, &err), LW_ERR_ARGUMENT, "ev100");
    assert_ok(lw_scene_get_exposure(scene, &exposure, &err));
    assert_near(exposure.ev100, 15, 1e-5);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SCENE_TEST(the_default_view_fits_any_scale_and_aspect),
        SCENE_TEST(an_empty_scene_has_a_valid_camera),
        SCENE_TEST(a_stated_camera_wins_over_a_models),
        SCENE_TEST(exposure_follows_the_sunny_16_rule),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
