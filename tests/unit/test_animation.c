/* Playback, fades and host poses, on a rig whose every position has a closed form. */
#include "unit/scene_fixture.h"

/* The hand is a metre along the arm, and holds a square and a lamp. The base holds a still square.
 */
enum { ARM, HAND, BASE };

static lw_model rig;
static lw_object actor;

static void add_rig(bool with_camera) {
    static const float times[] = {0, 2};
    /* The turn is a quarter about Z, written the long way round. */
    const lw_channel_desc channels[] = {
        {sizeof *channels, ARM, .key_count = 2, .times = times,
         .values = (const float[]){0, 0, 0, 2, 0, 0}},
        {sizeof *channels, ARM, .key_count = 2, .times = times,
         .values = (const float[]){0, 0, 0, 0, 4, 0}},
        {sizeof *channels, HAND, LW_PATH_WEIGHTS, .key_count = 2, .times = times,
         .values = (const float[]){0, 1}},
        {sizeof *channels, ARM, LW_PATH_ROTATION, .key_count = 2, .times = times,
         .values = (const float[]){0, 0, 0, 1, 0, 0, -1, -1}},
        {sizeof *channels, ARM, LW_PATH_TRANSLATION, LW_INTERPOLATION_CUBIC, 2, times,
         (const float[]){9, 9, 9, 0, 0, 0, 1, 0, 0, 13, 0, 0, 10, 0, 0, 9, 9, 9}}};
    const lw_animation_desc clips[] = {{sizeof *clips, 1, "Slide", channels},
                                       {sizeof *clips, 2, "Rise", channels + 1},
                                       {sizeof *clips, 1, "Turn", channels + 3},
                                       {sizeof *clips, 1, NULL, channels + 4}};
    const lw_light_desc lamp = lw_light_defaults(LW_LIGHT_POINT);
    const lw_camera_desc eye = {sizeof eye, .target = {0, 0, -1}};
    lw_node_desc nodes[] = {lw_node_defaults(), lw_node_defaults(), lw_node_defaults()};
    nodes[ARM].name = "Arm";
    nodes[BASE].name = "Base";
    nodes[HAND] = (lw_node_desc){sizeof *nodes,
                                 ARM,
                                 "Hand",
                                 {1, 0, 0},
                                 .scale = {1, 1, 1},
                                 .morph_count = 1,
                                 .light = &lamp,
                                 .camera = with_camera ? &eye : NULL};
    lw_mesh_desc morphing = square_desc();
    morphing.morph_count = 1;
    morphing.morph_positions = (const float[12]){[2] = 1};
    const lw_part_desc parts[] = {{sizeof *parts, HAND, add_mesh(morphing)},
                                  {sizeof *parts, BASE, add_mesh(square_desc())}};
    const lw_model_desc desc = {sizeof desc, 3, 2, 0, 4, "rig", nodes, parts, NULL, clips};
    assert_ok(lw_model_create(scene, &desc, &rig, &err));
    actor = add_object((lw_object_desc){.model = rig});
}

static void play(const char *name, float speed, float fade, bool loop) {
    const lw_play_desc desc = {sizeof desc, .name = name, .speed = speed, .fade = fade,
                               .loop = loop};
    assert_ok(lw_object_play(scene, actor, &desc, &err));
}

/* The corner of the hand's square, whose z is the morph weight. */
static vec3s corner_at(double time) {
    float positions[12];
    assert_ok(lw_scene_set_time(scene, time, &err));
    assert_ok(lw_object_get_vertices(scene, actor, 0, positions, NULL, 4, &err));
    return v3_load(positions);
}

#define expect_corner(time, x, y, z) assert_v3(corner_at(time), (x), (y), (z), 1e-5)

static void loops_holds_seeks_and_stops(void **state) {
    (void)state;
    add_rig(false);
    expect_corner(10, 1, 0, 0);
    assert_false(lw_scene_is_playing(scene));
    play("Slide", 2, 0, true);
    expect_corner(11.25, 1.5f, 0, 0);
    expect_corner(9.75, 2.5f, 0, 0);
    expect_corner(1e9 + 0.25, 1.5f, 0, 0);
    assert_ok(lw_object_set_speed(scene, actor, 0, &err));
    assert_false(lw_scene_is_playing(scene));
    expect_corner(0, 1.5f, 0, 0);

    play("Slide", -1, 0, false);
    assert_ok(lw_object_seek(scene, actor, 1.5, &err));
    expect_corner(1, 1.5f, 0, 0);
    lw_playback now = {sizeof now};
    assert_ok(lw_object_get_playback(scene, actor, &now, &err));
    assert_true(now.index == 0 && now.position == 0.5 && now.speed == -1 && now.playing &&
                !now.loop);
    expect_corner(5, 1, 0, 0);
    assert_false(lw_scene_is_playing(scene));

    play("Slide", 1, 0, false);
    expect_corner(9, 3, 0, 0);
    assert_ok(lw_object_stop(scene, actor, 2, &err));
    expect_corner(9.5, 2.5f, 0, 0);
    assert_true(lw_scene_is_playing(scene));
    expect_corner(11, 1, 0, 0);
    assert_false(lw_scene_is_playing(scene));
}

static void turns_take_the_short_way_and_cubics_use_their_tangents(void **state) {
    (void)state;
    add_rig(false);
    play("Turn", 1, 0, false);
    expect_corner(0.5, cosf(GLM_PIf / 8), sinf(GLM_PIf / 8), 0);
    expect_corner(0, 1, 0, 0);
    assert_ok(
        lw_object_play(scene, actor, &(lw_play_desc){sizeof(lw_play_desc), 3, .speed = 1}, &err));
    expect_corner(0.5, 1 + 0.5f + 0.125f, 0, 0); /* The keys are those of t + t^3. */
}

static void fades_blend_moving_poses_even_when_interrupted(void **state) {
    (void)state;
    add_rig(false);
    play("Slide", 1, 0, false);
    play("Rise", 1, 2, false);
    expect_corner(0.5, 1 + 0.75f * 0.5f, 0.25f * 1, 0.25f * 0.25f);
    expect_corner(1, 1.5f, 1, 0.25f);
    play("Slide", 0, 1, false);
    expect_corner(1, 1.5f, 1, 0.25f);
    expect_corner(1.5, 1 + 0.5f * 0.25f * 1.5f, 0.5f * 0.75f * 3, 0.5f * 0.75f * 0.75f);
    expect_corner(2, 1, 0, 0);
    for (int i = 1; i <= 12; i++) {
        const vec3s before = corner_at(2 + 0.25 * i);
        play((const char *[]){"Turn", "Rise", "Slide"}[i % 3], 1, 3, true);
        expect_corner(2 + 0.25 * i, before.x, before.y, before.z);
    }
    expect_corner(8, 0.5f * sqrtf(2), 0.5f * sqrtf(2), 0);
}

static void host_poses_win_until_released(void **state) {
    (void)state;
    add_rig(false);
    float matrix[16];
    lw_transform((const float[]){100, 0, 0}, NULL, NULL, matrix);
    assert_ok(lw_object_move(scene, actor, matrix, &err));
    play("Rise", 1, 0, true);
    uint32_t hand = 0;
    assert_ok(lw_model_find_node(scene, rig, "Hand", &hand, &err));
    lw_transform((const float[]){7, 0, 0}, NULL, NULL, matrix);
    assert_ok(lw_object_set_node_matrices(scene, actor, &hand, matrix, 1, LW_SPACE_PARENT, &err));
    expect_corner(1, 107, 2, 0.5f);
    assert_ok(lw_object_set_node_matrices(scene, actor, &hand, matrix, 1, LW_SPACE_OBJECT, &err));
    expect_corner(1, 107, 0, 0.5f);
    assert_ok(lw_object_set_node_matrices(scene, actor, &hand, matrix, 1, LW_SPACE_WORLD, &err));
    assert_ok(lw_object_set_morph_weights(scene, actor, hand, 0, &(float){3}, 1, &err));
    expect_corner(0.5, 7, 0, 3);
    assert_ok(lw_object_set_node_matrices(scene, actor, &hand, NULL, 1, 0, &err));
    assert_ok(lw_object_set_morph_weights(scene, actor, hand, 0, NULL, 1, &err));
    assert_ok(lw_object_get_node_matrix(scene, actor, hand, matrix, &err));
    assert_v3(v3_load(matrix + 12), 101, 1, 0, 1e-5);
    assert_ok(lw_object_get_morph_weights(scene, actor, hand, matrix, 1, &err));
    assert_near(matrix[0], 0.25, 1e-6);
}

static lw_camera_desc camera_now(void) {
    lw_camera_desc camera = {sizeof camera};
    assert_ok(lw_scene_get_camera(scene, 1, &camera, &err));
    return camera;
}

static void lights_and_cameras_follow(void **state) {
    (void)state;
    add_rig(true);
    play("Rise", 1, 0, true);
    corner_at(1.5);
    const light *lamp = pool_at(&scene->lights, 0);
    const lw_camera_desc camera = camera_now();
    assert_v3(lamp->emitter.position, 1, 3, 0, 1e-5);
    assert_v3(v3_load(camera.position), 1, 3, 0, 1e-5);
}

static void bounds_follow_while_the_framing_and_the_bake_hold(void **state) {
    (void)state;
    add_rig(false);
    uint64_t inputs[2][BAKE_INPUT_COUNT];
    scene_bake_inputs(scene, inputs[0]);
    const lw_camera_desc before = camera_now();
    play("Turn", 1, 0, true);
    play("Rise", 1, 1, true);
    corner_at(1.5);
    vec3s highest;
    lw_scene_bounds(scene, NULL, highest.raw);
    assert_v3(highest, 2, 4, 0.75f, 1e-5);
    const lw_camera_desc after = camera_now();
    assert_memory_equal(&before, &after, sizeof before);
    scene_bake_inputs(scene, inputs[1]);
    assert_memory_equal(inputs[0], inputs[1], sizeof *inputs);
}

static void the_world_cannot_be_posed(void **state) {
    (void)state;
    add_rig(false);
    const lw_play_desc first = lw_play_defaults();
    lw_object_desc desc = {sizeof desc, LW_MOBILITY_STATIC, .model = rig};
    assert_fails(lw_object_play(scene, add_object(desc), &first, &err), LW_ERR_ARGUMENT, "static");
    play("Slide", 1, 0, true);
    assert_fails(lw_object_set(scene, actor, &desc, &err), LW_ERR_ARGUMENT, "static");
    const float identity[16] = {0};
    const uint32_t base = BASE;
    assert_fails(lw_object_set_node_matrices(scene, actor, &base, identity, 1, 0, &err),
                 LW_ERR_ARGUMENT, "Base", "LW_MOBILITY_MOVING");
    desc.mobility = LW_MOBILITY_MOVING;
    assert_ok(lw_object_set(scene, actor, &desc, &err));
    assert_ok(lw_object_set_node_matrices(scene, actor, &base, identity, 1, 0, &err));
}

static void mistakes_are_named_and_change_nothing(void **state) {
    (void)state;
    add_rig(false);
    assert_fails(lw_object_seek(scene, actor, 1, &err), LW_ERR_ARGUMENT, "plays no animation");
    play("Slide", 1, 0, true);
    const uint64_t revision = lw_scene_revision(scene);
    lw_play_desc desc = {sizeof desc, .name = "Walk"};
    assert_fails(lw_object_play(scene, actor, &desc, &err), LW_ERR_NOT_FOUND, "\"Walk\"",
                 "Slide, Rise, Turn, 3 (unnamed)");
    desc = (lw_play_desc){sizeof desc, 4};
    assert_fails(lw_object_play(scene, actor, &desc, &err), LW_ERR_NOT_FOUND, "animation 4",
                 "Slide");
    assert_fails(lw_model_find_node(scene, rig, "Leg", &desc.index, &err), LW_ERR_NOT_FOUND,
                 "Arm, Hand, Base");
    assert_fails(lw_object_stop(scene, actor, -1, &err), LW_ERR_ARGUMENT, "fade");
    assert_fails(lw_scene_set_time(scene, NAN, &err), LW_ERR_ARGUMENT, "time");
    float huge[32];
    for (size_t i = 0; i < 2; i++)
        lw_transform(NULL, NULL, (const float[]){1e10f, 1, 1}, huge + 16 * i);
    assert_fails(
        lw_object_set_node_matrices(scene, actor, (const uint32_t[]){ARM, 3}, huge, 2, 0, &err),
        LW_ERR_ARGUMENT, "nodes[1]");
    assert_fails(
        lw_object_set_node_matrices(scene, actor, (const uint32_t[]){ARM, HAND}, huge, 2, 0, &err),
        LW_ERR_ARGUMENT, "beyond");
    assert_fails(lw_object_set_morph_weights(scene, actor, HAND, 1, huge, 1, &err), LW_ERR_ARGUMENT,
                 "morph_count is 1");
    assert_fails(lw_object_get_vertices(scene, actor, 0, huge, NULL, 3, &err), LW_ERR_ARGUMENT,
                 "at least 4");
    assert_int_equal(lw_scene_revision(scene), revision);
    expect_corner(0, 1, 0, 0);
    expect_corner(1, 2, 0, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SCENE_TEST(loops_holds_seeks_and_stops),
        SCENE_TEST(turns_take_the_short_way_and_cubics_use_their_tangents),
        SCENE_TEST(fades_blend_moving_poses_even_when_interrupted),
        SCENE_TEST(host_poses_win_until_released),
        SCENE_TEST(lights_and_cameras_follow),
        SCENE_TEST(bounds_follow_while_the_framing_and_the_bake_hold),
        SCENE_TEST(the_world_cannot_be_posed),
        SCENE_TEST(mistakes_are_named_and_change_nothing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
