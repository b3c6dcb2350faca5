/* An empty scene for each test, and small things to put in it. */
#pragma once

#include "scene/scene.h"
#include "support/test.h"

#define FIXTURE_DIR LW_TEST_BUILD_DIR "/tests/fixtures"

static captured_log messages;
static lw_scene *scene;

static inline int open_scene(void **state) {
    messages = (captured_log){0};
    *state = test_context(FIXTURE_DIR "/complete", &messages);
    return (int)lw_scene_create(*state, &scene, NULL);
}

static inline int close_scene(void **state) {
    lw_scene_destroy(scene);
    lw_context_destroy(*state);
    return 0;
}

#define SCENE_TEST(test) cmocka_unit_test_setup_teardown(test, open_scene, close_scene)

#define assert_v3(actual, x, y, z, tolerance)                                                      \
    assert_near(v3_length(v3_sub((actual), v3((x), (y), (z)))), 0, (tolerance))

/* The unit square in z = 0, facing +Z, with an upright image on it. */
static inline lw_mesh_desc square_desc(void) {
    static const float positions[] = {0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0};
    static const float normals[] = {0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1};
    static const float uv[] = {0, 1, 1, 1, 1, 0, 0, 0};
    static const uint32_t indices[] = {0, 1, 2, 0, 2, 3};
    return (lw_mesh_desc){
        sizeof(lw_mesh_desc), 4, "square", positions, normals, .uv0 = uv, .indices = indices,
        .index_count = 6};
}

static inline lw_mesh add_mesh(lw_mesh_desc desc) {
    lw_mesh id = {0};
    assert_ok(lw_mesh_create(scene, &desc, &id, &err));
    return id;
}

static inline lw_object add_object(lw_object_desc desc) {
    lw_object id = {0};
    desc.struct_size = sizeof desc;
    assert_ok(lw_object_create(scene, &desc, &id, &err));
    return id;
}

static inline lw_material add_material(lw_material_desc desc) {
    lw_material id = {0};
    assert_ok(lw_material_create(scene, &desc, &id, &err));
    return id;
}

static inline lw_texture add_texture(lw_image image) {
    lw_texture id = {0};
    assert_ok(lw_texture_create(
        scene, &(lw_texture_desc){sizeof(lw_texture_desc), "picture", image}, &id, &err));
    return id;
}

static inline lw_texture add_texel(void) {
    return add_texture((lw_image){1, 1, LW_PIXEL_RGBA8, (uint8_t[]){188, 188, 188, 255}});
}
