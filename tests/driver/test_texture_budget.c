/* Always run under scripts/gl41, where a program may read 16 textures. */
#include "driver/busy_scene.h"

static const char *const MASKS[] = {"specular_mask_texture", "specular_exponent_texture",
                                    "rim_mask_texture", "rim_exponent_texture",
                                    "team_mask_texture"};

static void set_mask(stage *s, lw_material material, uint32_t index, lw_texture texture) {
    const lw_value value = {.texture = texture};
    assert_ok(
        lw_param_set(s->scene, material, "tf2", MASKS[index], texture.id ? &value : NULL, &err));
}

/* Each a texture of its own, and all of one colour. */
static void set_masks(stage *s, lw_material material, uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        set_mask(s, material, i, add_flat_texture(s, "mask", 90, 0, 0));
}

static lw_material add_everything(stage *s) {
    s->frame.shading = "tf2";
    set_number(s, (lw_material){0}, "tf2", "envmap", 1);
    return add_busy_scene(s);
}

static lw_result try_capture(stage *s, lw_error *err) {
    lw_image image;
    const lw_result result =
        lw_renderer_capture(s->renderer, s->scene, &s->frame, LW_PIXEL_RGBA8, &image, err);
    lw_image_free(&image);
    return result;
}

static void a_scene_with_everything_leaves_a_look_three_textures(void **state) {
    stage *s = *state;
    const lw_material tiles = add_everything(s);
    const lw_image plain = capture_display(s);
    set_masks(s, tiles, 2); /* and the light warp */
    assert_true(largest_difference(capture_display(s), plain) > 0);
}

static void past_the_limit_the_error_says_what_to_drop(void **state) {
    stage *s = *state;
    const lw_material tiles = add_everything(s);
    set_masks(s, tiles, 3);
    assert_fails(try_capture(s, &err), LW_ERR_GL, "material \"tiles\"", "\"tf2\"", "allows 16",
                 "tf2.rim_mask_texture", "emissive_texture", "screen-space reflections");

    const lw_reflections_desc none = {.struct_size = sizeof none};
    assert_ok(lw_scene_set_reflections(s->scene, &none, &err));
    assert_ok(try_capture(s, &err));
}

static void a_texture_that_is_read_twice_counts_once(void **state) {
    stage *s = *state;
    const lw_material tiles = add_everything(s);
    set_masks(s, tiles, 2);
    const lw_image apart = capture_display(s);
    const lw_texture shared = add_flat_texture(s, "mask", 90, 0, 0);
    for (uint32_t i = 0; i < 2; i++) set_mask(s, tiles, i, shared);
    assert_near(largest_difference(capture_display(s), apart), 0, 0);
    for (uint32_t i = 2; i < LW_COUNT(MASKS); i++) set_mask(s, tiles, i, shared);
    assert_ok(try_capture(s, &err));

    /* glTF packs occlusion with roughness, which makes room for one more. */
    set_masks(s, tiles, 2);
    assert_fails(try_capture(s, &err), LW_ERR_GL,
                 "tf2.rim_exponent_texture with tf2.rim_mask_texture with tf2.team_mask_texture");
    lw_material_desc desc = {.struct_size = sizeof desc};
    assert_ok(lw_material_get(s->scene, tiles, &desc, &err));
    desc.occlusion_texture = desc.metallic_roughness_texture;
    assert_ok(lw_material_set(s->scene, tiles, &desc, &err));
    assert_ok(try_capture(s, &err));
}

/* The same bytes are 0.216 as a colour and 0.502 as data. */
static void one_image_is_still_read_two_ways(void **state) {
    stage *s = *state;
    lw_material_desc desc = matte(grey(1));
    desc.base_color_texture.texture = add_flat_texture(s, "grey", 128, 128, 128);
    desc.occlusion_texture = desc.base_color_texture;
    place(s, quad_mesh(s), add_material(s, desc), (placement){0});
    set_uniform_environment(s, 100);
    s->frame.shading = "source";
    set_number(s, (lw_material){0}, "source", "envmap", 0);
    expect_pixel(capture_luminance(s), 32, 32, grey(100 * 0.2159 * 128 / 255), 0.01, 0);
}

static void the_case_of_many_samplers_draws_under_every_look(void **state) {
    stage *s = *state;
    const char *path = shared_data_or_skip("../cases/many_samplers/scene.json");
    lw_scene_destroy(s->scene);
    assert_ok(lw_scene_load(s->context, path, &s->scene, &err));
    assert_ok(lw_scene_bake(s->scene, NULL, NULL, &err));
    set_masks(s, (lw_material){0}, LW_COUNT(MASKS));
    static const char *const looks[] = {"frostbite", "tf2", "source", "gooch", "cel"};
    for (uint32_t i = 0; i < LW_COUNT(looks); i++) {
        s->frame.shading = looks[i];
        assert_true(largest(pixel_at(capture_display(s), 32, 32)) > 20);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        HOST_TEST(a_scene_with_everything_leaves_a_look_three_textures),
        HOST_TEST(past_the_limit_the_error_says_what_to_drop),
        HOST_TEST(a_texture_that_is_read_twice_counts_once),
        HOST_TEST(one_image_is_still_read_two_ways),
        HOST_TEST(the_case_of_many_samplers_draws_under_every_look),
    };
    return RUN_HOST_TESTS(tests);
}
