/* Work done before the frame that needs it: by lw_renderer_prepare, and by earlier runs. */
#include <glob.h>

#include "image/shapes.h"

static void a_prepared_look_compiles_nothing_and_leaves_the_frames_alone(void **state) {
    stage *s = *state;
    set_size(s, 16);
    add_light(s, sun_light((vec){-1, -1, -1}, 100));
    place(s, sphere_mesh(s, 6), add_material(s, matte(grey(0.5))), (placement){0});
    lw_material_desc sheet = matte(grey(0.2));
    sheet.double_sided = true; /* so that it has a program of its own */
    place(s, quad_mesh(s), add_material(s, sheet), (placement){{0, 0, 8}});
    set_camera(s, (lw_camera_desc){.position = {0, 0, 4}});
    set_ev100(s, 5);
    s->frame.shading = "frostbite";
    const lw_image before = capture_display(s);

    lw_frame_desc ahead = s->frame;
    ahead.shading = "source";
    assert_ok(lw_renderer_prepare(s->renderer, s->scene, &ahead, &err));
    assert_near(largest_difference(capture_display(s), before), 0, 0);
    const uint32_t programs = last_stats(s).programs;

    s->frame.shading = "source";
    assert_true(largest_difference(capture_display(s), before) > 5);
    set_camera(s, (lw_camera_desc){.position = {0, 0, 4}, .target = {0, 0, 8}});
    capture_display(s);
    assert_int_equal(last_stats(s).triangles, 2);
    assert_int_equal(last_stats(s).programs, programs);

    s->frame.shading = "frostbite"; /* which has not met the sheet */
    capture_display(s);
    assert_int_equal(last_stats(s).programs, programs + 1);
    ahead.shading = "absent";
    assert_fails(lw_renderer_prepare(s->renderer, s->scene, &ahead, &err), LW_ERR_NOT_FOUND,
                 "absent");
}

static size_t count_cached_skies(void) {
    glob_t found = {0};
    const size_t count =
        glob(scratch_path("cache/sky-*"), 0, NULL, &found) == 0 ? found.gl_pathc : 0;
    globfree(&found);
    return count;
}

/* A rough mirror ball under a sky of four colours, drawn by a new renderer. */
static lw_image draw_ball(stage *s, float rotation) {
    static const uint8_t colors[4][4] = {
        {255, 0, 0, 255}, {0, 255, 0, 255}, {0, 0, 255, 255}, {9, 9, 9, 255}};
    lw_scene_destroy(s->scene);
    assert_ok(lw_scene_create(s->context, &s->scene, &err));
    restart_renderer(s, 0);
    const lw_environment_desc sky = {sizeof sky, LW_ENVIRONMENT_IMAGE, .scale = 1,
                                     .rotation = rotation,
                                     .image = add_texture(s, 4, 1, (const uint8_t *)colors)};
    assert_ok(lw_scene_set_environment(s->scene, &sky, &err));
    lw_material_desc metal = matte(grey(1));
    metal.metallic = 1;
    metal.roughness = 0.4f;
    place(s, sphere_mesh(s, 6), add_material(s, metal), (placement){0});
    set_ev100(s, 0);
    return capture_luminance(s);
}

static void a_cached_sky_gives_the_same_picture(void **state) {
    stage *s = *state;
    stage own = {.frame = {sizeof own.frame, 16, 16, .shading = "frostbite"}};
    const char *const folders[] = {LW_TEST_PLUGIN_DIR};
    const lw_context_desc desc = {sizeof desc, .plugin_paths = folders, .plugin_path_count = 1,
                                  .only_plugin_paths = true, .cache_dir = scratch_path("cache")};
    assert_ok(lw_context_create(&desc, &own.context, &err));
    s->frame = own.frame;
    const lw_image uncached = draw_ball(s, 90);
    const lw_image unturned = draw_ball(&own, 0);
    assert_true(fabs(pixel_at(unturned, 8, 8).x - pixel_at(uncached, 8, 8).x) > 0.1);
    for (int run = 0; run < 2; run++) {
        assert_near(largest_difference(draw_ball(&own, 90), uncached), 0, 0);
        assert_int_equal(count_cached_skies(), 2);
    }
    for (uint32_t i = 0; i < LW_COUNT(own.pictures); i++) lw_image_free(&own.pictures[i]);
    lw_renderer_destroy(own.renderer);
    lw_scene_destroy(own.scene);
    lw_context_destroy(own.context);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        STAGE_TEST(a_prepared_look_compiles_nothing_and_leaves_the_frames_alone),
        STAGE_TEST(a_cached_sky_gives_the_same_picture),
    };
    return RUN_STAGE_TESTS(tests);
}
