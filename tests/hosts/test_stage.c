/* The viewer without its window: dropped files and the camera's geometry. */
#include <math.h>
#include <threads.h>
#include <unistd.h>

#include "support/scene_fixture.h"
#include "viewer/stage/camera.h"
#include "viewer/stage/stage.h"

static const float quarter_turn = 1.57079633f;

static void a_bad_drop_keeps_the_scene_and_a_good_one_replaces_it(void **state) {
    (void)state;
    const scene_overrides overrides = {.shading = "source"};
    viewer_stage stage = {.context = test_context(LW_TEST_PLUGIN_DIR, NULL),
                          .overrides = &overrides,
                          .frame = {.width = 64, .height = 64}};
    assert_ok(stage_open(&stage, scratch_write_text("first.json", "{\"lightwarp\": 1}"), &err));
    const lw_scene *first = stage.scene;

    stage_drop(&stage, scratch_write_text("cut.json", "{\"lightwarp\": "));
    assert_ptr_equal(stage.scene, first);
    assert_string_equal(stage.name, "first.json");
    assert_contains(stage.message, "cut.json");
    assert_true(stage.message_is_error);

    stage_drop(&stage, scratch_write_text("next.json", "{\"lightwarp\": 1, \"shading\": \"tf2\"}"));
    assert_string_equal(stage.name, "next.json");
    assert_string_equal(stage.message, "");
    assert_string_equal(stage_shading(&stage)->id, "source");

    stage_close(&stage);
    lw_context_destroy(stage.context);
}

/* Of the bake in use; 0 with none. */
static uint32_t baked_samples(const viewer_stage *stage) {
    lw_bake_info info = {.struct_size = sizeof info};
    return lw_scene_get_bake_info(stage->scene, &info, NULL) == LW_OK ? info.samples : 0;
}

/* Until the bake ends, or the scene has one with other than these samples. */
static void follow_bake(viewer_stage *stage, uint32_t samples) {
    while (stage->baking.job && (samples == 0 || baked_samples(stage) == samples)) {
        thrd_sleep(&(struct timespec){.tv_nsec = 2000000}, NULL);
        stage_follow_bake(stage);
    }
}

static void start_long_bake(viewer_stage *stage) {
    lw_bake_desc settings = lw_bake_defaults();
    assert_ok(lw_scene_get_bake_settings(stage->scene, &settings, &err));
    settings.samples = 65536;
    assert_ok(lw_scene_set_bake_settings(stage->scene, &settings, &err));
    stage_toggle_bake(stage);
    assert_non_null(stage->baking.job);
}

static void a_bake_is_saved_and_survives_a_cancel_a_drop_and_a_close(void **state) {
    const scene_fixture *f = *state;
    const char *path =
        write_json("room.json", "{'lightwarp': 1, 'objects': [{'file': 'lamp.gltf', 'scale': 10}],"
                                "'environment': {'luminance': 1}, 'bake': {'samples': 3}}");
    viewer_stage stage = {.context = f->context,
                          .overrides = &(scene_overrides){0},
                          .frame = {.width = 64, .height = 64}};
    assert_ok(stage_open(&stage, path, &err));
    stage_toggle_bake(&stage);
    follow_bake(&stage, 0);
    assert_contains(stage.message, "saved as");
    assert_int_equal(access(scratch_path("room.lwbake"), R_OK), 0);

    /* One that ended just before the stage is lent out is saved too. */
    assert_int_equal(unlink(scratch_path("room.lwbake")), 0);
    stage_toggle_bake(&stage);
    while (!bake_job_poll(stage.baking.job).ended) thrd_yield();
    stage_lend_to_bake(&stage);
    assert_int_equal(access(scratch_path("room.lwbake"), R_OK), 0);
    stage_take_back(&stage);
    assert_null(stage.baking.job);

    start_long_bake(&stage);
    follow_bake(&stage, 3);
    assert_contains(stage.baking.line, "baking: ");
    stage_toggle_bake(&stage);
    follow_bake(&stage, 0);
    assert_contains(stage.message, "cancelled");
    assert_int_equal(baked_samples(&stage), 3);

    start_long_bake(&stage);
    stage_drop(&stage, path);
    assert_null(stage.baking.job);
    assert_int_equal(baked_samples(&stage), 3);
    start_long_bake(&stage);
    stage_close(&stage);
}

static lw_camera_desc camera_on_z(void) {
    return (lw_camera_desc){.position = {0, 0, 2}, .fov_y = 90};
}

static void assert_at(const float point[3], float x, float y, float z) {
    assert_near(hypotf(hypotf(point[0] - x, point[1] - y), point[2] - z), 0, 1e-5);
}

static void the_camera_moves_as_asked(void **state) {
    (void)state;
    lw_camera_desc camera = camera_on_z();
    camera_orbit(&camera, quarter_turn, 0);
    assert_at(camera.position, 2, 0, 0);
    camera_fly(&camera, (const float[]){1, 2, 3});
    assert_at(camera.position, -1, 2, -1);

    camera = camera_on_z();
    camera_turn(&camera, quarter_turn, 0);
    assert_at(camera.position, 0, 0, 2);
    assert_at(camera.target, 2, 0, 2);

    camera = camera_on_z();
    camera_pan(&camera, 0.5f, 0.25f); /* The picture is 4 m tall at the target. */
    assert_at(camera.target, 2, 1, 0);
    camera_zoom(&camera, 0.5f);
    assert_at(camera.position, 2, 1, 1);
}

static void the_camera_never_flips_or_meets_its_target(void **state) {
    (void)state;
    lw_camera_desc camera = camera_on_z();
    camera_orbit(&camera, 0, 3);
    assert_true(camera.position[1] > 1.9f && camera.position[2] > 0);
    camera_fly(&camera, (const float[]){5000, 0, 0});
    for (int i = 0; i < 200; i++) camera_zoom(&camera, 0.5f);
    assert_true(camera_distance(&camera) > 0);
}

static void framing_fits_the_near_face_in_a_narrow_picture(void **state) {
    (void)state;
    lw_camera_desc camera = camera_on_z();
    camera_frame(&camera, (const float[]){4, -1, -1}, (const float[]){6, 1, 1}, 0.5f);
    assert_at(camera.target, 5, 0, 0);
    const float half_width = 0.5f * (camera.position[2] - 1);
    assert_true(half_width > 1 && half_width < 1.25f);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bad_drop_keeps_the_scene_and_a_good_one_replaces_it),
        cmocka_unit_test_setup_teardown(a_bake_is_saved_and_survives_a_cancel_a_drop_and_a_close,
                                        scene_fixture_open, scene_fixture_close),
        cmocka_unit_test(the_camera_moves_as_asked),
        cmocka_unit_test(the_camera_never_flips_or_meets_its_target),
        cmocka_unit_test(framing_fits_the_near_face_in_a_narrow_picture),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
