/* Seams, walls, solids, mirrors and sheets. */
#include <stdio.h>
#include <stdlib.h>

#include "unit/lightmap_fixture.h"

static void tiles_have_no_seams(void **state) {
    (void)state;
    /* Each is turned from the last, and none is a whole number of luxels. */
    const float side = 0.93f;
    for (int i = 0; i < 9; i++) {
        const int row = i / 3;
        const vec3s center = v3(side * (float)(i % 3 - 1), 0, side * (float)(row - 1));
        const vec3s a = i % 2 ? v3(side, 0, 0) : v3(0, 0, side);
        const vec3s b = v3_cross(v3(0, 1, 0), a);
        add_quad(v3_madd(center, v3_add(a, b), -0.5f), a, b, gray(0.5f));
    }
    add_object(ceiling_desc(1, 1, gray(0.5f)));
    add_white_sky();
    bake_with(quick_settings(0.1f, 32));
    float step = 0;
    float noise = 0;
    for (int i = -25; i <= 25; i++) {
        const float z = 0.05f * (float)i;
        step += fabsf(ground_light(side / 2 - 1e-4f, z) - ground_light(side / 2 + 1e-4f, z));
        /* The scene is symmetric, so this is noise alone. */
        noise += fabsf(ground_light(0.2f, z) - ground_light(-0.2f, z));
    }
    assert_true(noise > 0);
    assert_true(step < 0.5f * noise);
}

static void headroom_ends_at_whatever_rises(void **state) {
    (void)state;
    add_ground(2, 0.5f);
    add_quad(v3(1, 0, -2), v3(0, 0, 4), v3(0, 0.001f, 0), gray(0.5f));  /* a low kerb */
    add_quad(v3(-1, -1, -2), v3(0, 0, 4), v3(0, 1, 0), gray(0.5f));     /* a wall underneath */
    add_quad(v3(-0.5f, 0.2f, 1), v3(1, 0, 0), v3(0, 0, 1), gray(0.5f)); /* a shelf */
    bake_with(quick_settings(1, 4));
    const vec3s up = v3(0, 1, 0);
    const struct {
        float x, z, headroom;
    } places[] = {{0.7f, -1, 0.3f}, {0, -1, 0.5f}, {-0.9f, -1, 0.5f}, {0, 1.5f, 0.2f}};
    for (uint32_t i = 0; i < LW_COUNT(places); i++) {
        const vec3s point = world_lift(v3(places[i].x, 0, places[i].z), up);
        assert_near(world_headroom(&baked_world, point, up, 0.5f), places[i].headroom, 1e-3);
    }
}

static void check_sealed_room(float thickness, float turn) {
    add_ground(2, 0.8f);
    add_shell(v3(1, 0.5f, 1), turn, true, gray(0.8f));
    add_shell(v3(1 + thickness, 0.5f + thickness / 2, 1 + thickness), turn, false, gray(0.8f));
    add_sun(v3(0.3f, -1, 0.2f), 0.5f);
    add_white_sky();
    bake_with(quick_settings(0.1f, 16));
    assert_true(ground_light(-1.7f, -1.7f) > 1.5f);
    for (uint32_t i = 0; i < 40000; i++) {
        const vec3s direction = sample_sphere(sample_square(i, 1));
        assert_near(lightmap_along(v3(0, 0.1f, 0), direction, LIGHTMAP_FLAT), 0, 1e-3);
    }
}

static void thin_walls_on_the_grid_let_no_light_in(void **state) {
    (void)state;
    check_sealed_room(0.01f, 0);
}

static void thin_walls_across_the_grid_let_no_light_in(void **state) {
    (void)state;
    check_sealed_room(0.02f, 0.4f);
}

static void walls_a_luxel_thick_let_no_light_in(void **state) {
    (void)state;
    check_sealed_room(0.11f, 0.7f);
}

static void a_crate_has_no_dark_halo(void **state) {
    (void)state;
    lw_material_desc look = gray(1);
    look.double_sided = true;
    add_ground(1, 1);
    add_shell(v3(0.4f, 0.2f, 0.4f), 0.4f, false, look);
    add_white_sky();
    bake_with(quick_settings(0.1f, 16));
    for (int i = -39; i < 40; i++) {
        const float along = 0.01f * (float)i;
        const float x = 0.402f * cosf(0.4f) - along * sinf(0.4f);
        assert_within(ground_light(x, 0.402f * sinf(0.4f) + along * cosf(0.4f)), 1, 0.03);
    }
    for (uint32_t i = 1; i < scene->bake->part_count; i++) {
        assert_int_equal(scene->bake->parts[i].index_count, 6);
    }
}

static void a_sheet_is_lit_on_each_side(void **state) {
    (void)state;
    lw_material_desc look = gray(0);
    look.double_sided = true;
    add_object(ceiling_desc(1, 1, look));
    add_sun(v3(0.6f, -0.8f, 0), 0);
    add_lamp(v3(0, -3, 0), 4 * PI, LW_MODE_BAKED);
    bake_with(quick_settings(0.2f, 4));
    assert_within(lightmap_along(v3(0, 2, 0), v3(0, -1, 0), LIGHTMAP_FLAT), 0.8, 0.01);
    assert_within(lightmap_along(v3(0, 0, 0), v3(0, 1, 0), LIGHTMAP_FLAT), 0.25, 0.01);
    /* The back's tangent is -X, towards the sun. */
    assert_true(lightmap_along(v3(0, 2, 0), v3(0, -1, 0), LIGHTMAP_BASIS0) > 1.4f);
}

static void a_mirrored_instance_is_a_mirror_image(void **state) {
    (void)state;
    add_ground(2, 0.5f);
    lw_object_desc wall = quad_desc(v3(1, 0, -1), v3(0.5f, 0, 2), v3(0, 1, 0), gray(0.8f));
    add_object(wall);
    for (size_t i = 0; i < 16; i += 4) wall.transform[i] *= -1;
    add_object(wall);
    add_lamp(v3(0, 1.5f, 1), 10, LW_MODE_BAKED);
    bake_with(quick_settings(0.1f, 64));
    for (uint32_t layer = 0; layer < LIGHTMAP_LAYERS; layer++) {
        const float right = lightmap_along(v3(0, 0.5f, 0), v3(1, 0, 0), layer);
        assert_true(right > 0.05f);
        assert_within(lightmap_along(v3(0, 0.5f, 0), v3(-1, 0, 0), layer), right, 0.05);
    }
    assert_within(ground_light(-1, 0), ground_light(1, 0), 0.02);
}

/* The room of the peers' benchmark: 4 x 3 x 4 m with two boxes, its atlas made by their script. */
static void load_room(lw_context *context, lw_image *reference) {
    const char *exr = shared_data_or_skip("../peers/room_reference.exr");
    const char *folder = getenv("LIGHTWARP_PEER_SCENES");
    char path[4096];
    (void)snprintf(path, sizeof path, "%s/room.glb",
                   folder ? folder : LW_TEST_SHARED_DIR "/peers/scenes");
    lw_model room = {0};
    const lw_result loaded = lw_model_load(scene, path, &room, NULL);
    if (loaded == LW_ERR_FILE) skip();
    assert_int_equal(loaded, LW_OK);
    add_object((lw_object_desc){.model = room, .light_mode = LW_MODE_BAKED});
    assert_ok(lw_image_load(context, exr, reference, &err));
}

static void check_wall(const lw_image *reference, const world_part *piece, size_t quad) {
    box texels = box_empty();
    for (size_t i = 6 * quad; i < 6 * quad + 6; i++) {
        const float *uv = piece->uv1 + 2 * (size_t)piece->indices[i];
        texels = box_grow(texels, v3(roundf(256 * uv[0]), roundf(256 * uv[1]), 0));
    }
    vec3s ours = v3_all(0);
    vec3s theirs = v3_all(0);
    for (uint32_t y = (uint32_t)texels.min.y; y < (uint32_t)texels.max.y; y++) {
        for (uint32_t x = (uint32_t)texels.min.x; x < (uint32_t)texels.max.x; x++) {
            const vec3s expected = v3_load((const float *)reference->pixels + 4 * (256 * y + x));
            if (luminance(expected) < 1e-3f) continue; /* under a box */
            ours = v3_add(ours, lightmap_texel(0, LIGHTMAP_FLAT, x, y));
            theirs = v3_add(theirs, expected);
        }
    }
    assert_true(luminance(theirs) > 0);
    for (uint32_t i = 0; i < 3; i++) assert_within(ours.raw[i], theirs.raw[i], 0.02);
}

static void the_room_agrees_with_cycles(void **state) {
    lw_image reference = {0};
    load_room(*state, &reference);
    lw_bake_desc settings = quick_settings(0.1f, 64);
    settings.file_uvs = true;
    settings.atlas_size = 256;
    bake_with(settings);
    for (uint32_t i = 0; i < baked_world.part_count; i++) {
        const world_part *piece = &baked_world.parts[i];
        for (size_t quad = 0; quad < piece->triangle_count / 2; quad++)
            check_wall(&reference, piece, quad);
    }
    lw_image_free(&reference);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        BAKE_TEST(tiles_have_no_seams),
        BAKE_TEST(headroom_ends_at_whatever_rises),
        BAKE_TEST(thin_walls_on_the_grid_let_no_light_in),
        BAKE_TEST(thin_walls_across_the_grid_let_no_light_in),
        BAKE_TEST(walls_a_luxel_thick_let_no_light_in),
        BAKE_TEST(a_crate_has_no_dark_halo),
        BAKE_TEST(a_sheet_is_lit_on_each_side),
        BAKE_TEST(a_mirrored_instance_is_a_mirror_image),
        BAKE_TEST(the_room_agrees_with_cycles),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
