/* A saved scene gives the picture that it gave before. */
#include "image/stage.h"
#include "support/scene_fixture.h"

static void load(stage *s, const char *name) {
    lw_scene_destroy(s->scene);
    assert_ok(lw_scene_load(s->context, scratch_path(name), &s->scene, &err));
}

static void a_tuned_and_baked_model_looks_the_same_again(void **state) {
    stage *s = *state;
    void *assets = NULL;
    assert_int_equal(scene_fixture_open(&assets), 0);
    scene_fixture_close(&assets);
    load(s, "lamp.gltf");
    set_size(s, 32);
    assert_ok(lw_scene_set_shading(s->scene, "tf2", &err));
    set_number(s, lw_material_next(s->scene, (lw_material){0}), "tf2", "rim_boost", 3);
    set_uniform_environment(s, 7);
    add_light(s, point_light((vec){0.3, 0.3, 0.5}, 10));
    set_ev100(s, 4);
    lw_bake_desc settings = lw_bake_defaults();
    settings.luxel_size = 0.25f;
    settings.samples = 4;
    settings.bounces = 1;
    assert_ok(lw_scene_set_bake_settings(s->scene, &settings, &err));
    assert_ok(lw_scene_bake(s->scene, NULL, NULL, &err));
    assert_ok(lw_scene_save_bake(s->scene, scratch_path("lamp.lwbake"), &err));
    const lw_image before = capture_display(s);
    assert_true(pixel_at(before, 12, 20).x != pixel_at(before, 31, 0).x);

    assert_ok(lw_scene_save(s->scene, scratch_path("looks/lamp.json"), &err));
    load(s, "looks/lamp.json");
    assert_ok(lw_scene_load_bake(s->scene, scratch_path("lamp.lwbake"), &err));
    assert_near(largest_difference(capture_display(s), before), 0, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {STAGE_TEST(a_tuned_and_baked_model_looks_the_same_again)};
    return RUN_STAGE_TESTS(tests);
}
