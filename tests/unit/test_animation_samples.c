/* Posed vertices of the glTF sample models, against gltf_reference.h. */
#include "unit/gltf_reference.h"
#include "unit/scene_fixture.h"

enum { MOST_VERTICES = 8192, CORNERS_PER_PART = 40 };

static reference sample;
static lw_model loaded;
static lw_object placed;

static void open_sample(const char *name) {
    const char *path = shared_data_or_skip(name);
    reference_open(&sample, path);
    assert_ok(lw_model_load(scene, path, &loaded, &err));
    placed = add_object((lw_object_desc){.model = loaded});
}

static void expect_part(uint32_t index, const json *holder, const json *primitive, box bounds) {
    static float positions[3 * MOST_VERTICES];
    lw_part_info info = {sizeof info};
    assert_ok(lw_model_get_part(scene, loaded, index, &info, &err));
    assert_int_equal(info.node, json_position(holder));
    assert_ok(lw_object_get_vertices(scene, placed, index, positions, NULL, MOST_VERTICES, &err));
    const float tolerance = 1e-5f * box_radius(bounds);
    for (size_t i = 0; i < info.index_count; i += 1 + info.index_count / CORNERS_PER_PART) {
        double expected[3];
        reference_corner(&sample, holder, primitive, i, expected);
        const vec3s actual = v3_load(positions + 3 * (size_t)info.indices[i]);
        for (int axis = 0; axis < 3; axis++)
            assert_near(actual.raw[axis], expected[axis], tolerance);
        assert_true(box_distance(bounds, actual) <= tolerance);
    }
}

static void expect_pose(void) {
    box bounds;
    assert_true(lw_scene_bounds(scene, bounds.min.raw, bounds.max.raw));
    const json *nodes = table_of(&sample, "nodes");
    uint32_t parts = 0;
    for (const json *holder = nodes->items; holder < nodes->items + nodes->count; holder++) {
        const json *primitives = json_find(follow(&sample, holder, "mesh", "meshes"), "primitives");
        for (uint32_t i = 0; i < json_count(primitives); i++)
            expect_part(parts++, holder, &primitives->items[i], bounds);
    }
    lw_model_info info = {sizeof info};
    assert_ok(lw_model_get_info(scene, loaded, &info, &err));
    assert_int_equal(parts, info.part_count);
}

static void expect_animations(const char *name, uint32_t count, uint32_t moments) {
    open_sample(name);
    const json *clips = table_of(&sample, "animations");
    assert_int_equal(clips->count, count);
    lw_play_desc play = lw_play_defaults();
    play.loop = false;
    for (play.index = 0; play.index < count; play.index++) {
        lw_animation_info info = {sizeof info};
        assert_ok(lw_model_get_animation(scene, loaded, play.index, &info, &err));
        assert_ok(lw_scene_set_time(scene, 0, &err));
        assert_ok(lw_object_play(scene, placed, &play, &err));
        /* The last is past the end. */
        for (uint32_t i = 1; i <= moments; i++) {
            const float time = 1.03f * info.duration * (float)i / (float)moments;
            assert_ok(lw_scene_set_time(scene, time, &err));
            reference_pose(&sample, &clips->items[play.index], time);
            expect_pose();
        }
    }
    reference_close(&sample);
}

static void simple_skin(void **state) {
    (void)state;
    expect_animations("gltf/SimpleSkin/SimpleSkin.gltf", 1, 40);
}

static void nine_interpolations(void **state) {
    (void)state;
    expect_animations("gltf/InterpolationTest/InterpolationTest.glb", 9, 23);
}

static void morph_cube(void **state) {
    (void)state;
    expect_animations("gltf/AnimatedMorphCube/AnimatedMorphCube.glb", 1, 40);
}

static void quantized_morph_cube(void **state) {
    (void)state;
    expect_animations("gltf/AnimatedMorphCube/quantized/AnimatedMorphCube.gltf", 1, 40);
}

static void fox(void **state) {
    (void)state;
    expect_animations("gltf/Fox/Fox.glb", 3, 7);
}

static void robot(void **state) {
    (void)state;
    expect_animations("gltf/RobotExpressive/RobotExpressive.glb", 14, 3);
}

static void knight(void **state) {
    (void)state;
    expect_animations("gltf/KayKitKnight/Knight.glb", 76, 2);
    uint32_t index = 0;
    assert_fails(lw_model_find_animation(scene, loaded, "Walk", &index, &err), LW_ERR_NOT_FOUND,
                 "1H_Melee_Attack_Chop", "in the log");
    assert_contains(messages.lines, "Walking_C");
}

static void morph_primitives(void **state) {
    (void)state;
    open_sample("gltf/MorphPrimitivesTest/MorphPrimitivesTest.glb");
    reference_pose(&sample, NULL, 0);
    expect_pose();
    lw_part_info info = {sizeof info};
    assert_ok(lw_model_get_part(scene, loaded, 0, &info, &err));
    assert_ok(lw_object_set_morph_weights(scene, placed, info.node, 0, &(float){-1.25f}, 1, &err));
    sample.values[info.node][3][0] = -1.25;
    expect_pose();
    reference_close(&sample);
}

int main(void) {
    const struct CMUnitTest tests[] = {SCENE_TEST(simple_skin),
                                       SCENE_TEST(nine_interpolations),
                                       SCENE_TEST(morph_cube),
                                       SCENE_TEST(quantized_morph_cube),
                                       SCENE_TEST(morph_primitives),
                                       SCENE_TEST(fox),
                                       SCENE_TEST(robot),
                                       SCENE_TEST(knight)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
