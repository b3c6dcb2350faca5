#include "scene/mesh/private.h"
#include "scene_fixture.h"

static const mesh *build(lw_mesh_desc desc) {
    return pool_find(&scene->meshes, add_mesh(desc).id);
}

static vec3s tangent_at(const mesh *shape, size_t vertex) {
    return v3_load(shape->tangents + 4 * vertex);
}

/* glTF's: the way that a normal map's green channel leans the normal. */
static vec3s bitangent_at(const mesh *shape, size_t vertex) {
    return v3_scale(v3_cross(mesh_normal(shape, vertex), tangent_at(shape, vertex)),
                    shape->tangents[4 * vertex + 3]);
}

static void assert_refused(lw_mesh_desc desc, const char *cause) {
    lw_mesh id = {1};
    const uint64_t revision = lw_scene_revision(scene);
    assert_fails(lw_mesh_create(scene, &desc, &id, &err), LW_ERR_ARGUMENT, "square", cause);
    assert_int_equal(id.id, 0);
    assert_int_equal(lw_scene_revision(scene), revision);
}

static void bad_meshes_name_the_field(void **state) {
    (void)state;
    lw_mesh_desc desc = square_desc();
    desc.indices = (const uint32_t[]){0, 1, 2, 0, 2, 4};
    assert_refused(desc, "indices[5] is 4");
    desc.index_count = 5;
    assert_refused(desc, "index_count is 5");
    desc.index_count = 0;
    assert_refused(desc, "vertex_count is 4");
    desc = square_desc();
    desc.uv1 = (const float[8]){[3] = NAN};
    assert_refused(desc, "uv1[3]");
    desc.morph_count = 1;
    assert_refused(desc, "morph_positions is NULL");
    desc.weights = (const float[16]){0};
    assert_refused(desc, "joints and weights");
    desc.positions = NULL;
    assert_refused(desc, "positions is NULL");
}

static void flat_normals_follow_morph_targets(void **state) {
    (void)state;
    lw_mesh_desc desc = square_desc();
    desc.normals = NULL;
    desc.morph_count = 1;
    desc.morph_positions = (const float[]){0, 0, 0, 0, 0, -1, 0, 0, -1, 0, 0, 0}; /* z = -x */
    const mesh *shape = build(desc);
    assert_int_equal(shape->vertex_count, 6);
    for (size_t i = 0; i < 6; i++) {
        assert_v3(mesh_normal(shape, i), 0, 0, 1, 1e-6);
        assert_v3(v3_add(mesh_normal(shape, i), v3_load(shape->morph_normals + 3 * i)), sqrtf(0.5f),
                  0, sqrtf(0.5f), 1e-6);
        assert_near(shape->uv0[2 * i], shape->positions[3 * i], 0);
    }
}

static void normals_and_tangents_of_no_length_are_mended(void **state) {
    (void)state;
    lw_mesh_desc desc = square_desc();
    desc.normals = (const float[12]){[2] = 5.0f};
    desc.uv0 = (const float[8]){0};
    const mesh *shape = build(desc);
    for (size_t i = 0; i < 4; i++) {
        assert_v3(mesh_normal(shape, i), 0, 0, 1, 1e-6);
        assert_near(v3_length(bitangent_at(shape, i)), 1, 1e-6);
    }
}

static void green_points_up_the_image(void **state) {
    (void)state;
    const mesh *shape = build(square_desc());
    assert_int_equal(shape->vertex_count, 4);
    for (size_t i = 0; i < 4; i++) {
        assert_v3(tangent_at(shape, i), 1, 0, 0, 1e-6);
        assert_v3(bitangent_at(shape, i), 0, 1, 0, 1e-6);
    }
}

static void mirrored_seams_are_split(void **state) {
    (void)state;
    lw_mesh_desc desc = square_desc();
    desc.positions = (const float[]){0, 0, 0, 1, 0, 0, 0, 1, 0, -1, 0, 0};
    desc.uv0 = (const float[]){0, 1, 1, 1, 0, 0, 1, 1}; /* u = |x| */
    const mesh *shape = build(desc);
    assert_int_equal(shape->vertex_count, 6);
    for (size_t i = 0; i < 6; i++) {
        const uint32_t vertex = shape->indices[i];
        assert_memory_equal(shape->positions + 3 * vertex, desc.positions + 3 * desc.indices[i],
                            sizeof(float[3]));
        assert_v3(tangent_at(shape, vertex), i < 3 ? 1.0f : -1.0f, 0, 0, 1e-6);
        assert_v3(bitangent_at(shape, vertex), 0, 1, 0, 1e-6);
    }
}

static void equal_corners_share_an_angle_weighted_tangent(void **state) {
    (void)state;
    /* At the origin: 90 degrees of dP/du = (1, 0), and 45 degrees of dP/du = (1, -1). */
    const mesh *shape = build((lw_mesh_desc){
        sizeof(lw_mesh_desc), 6,
        .positions = (const float[]){0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0, -9, 9, 0},
        .uv0 = (const float[]){0, 0, 1, 0, 0, -1, 0, 0, 0, -1, -1, 0}});
    const vec3s mean = v3_unit(v3_madd(v3(90, 0, 0), v3_unit(v3(1, -1, 0)), 45));
    assert_v3(tangent_at(shape, 0), mean.x, mean.y, 0, 1e-5);
    assert_v3(tangent_at(shape, 3), mean.x, mean.y, 0, 1e-5);
}

enum { RINGS = 24, SEGMENTS = 48, COLUMNS = SEGMENTS + 1, BALL_VERTICES = (RINGS + 1) * COLUMNS };

static const mesh *build_ball(float radius, float facing) {
    static float positions[BALL_VERTICES][3];
    static float normals[BALL_VERTICES][3];
    static float uv[BALL_VERTICES][2];
    static uint32_t indices[RINGS * SEGMENTS][6];
    uint32_t quads = 0;
    for (uint32_t i = 0; i < BALL_VERTICES; i++) {
        const uint32_t ring = i / COLUMNS;
        const float u = uv[i][0] = (float)(i % COLUMNS) / SEGMENTS;
        const float v = uv[i][1] = (float)ring / RINGS;
        const vec3s out =
            v3(sinf(PI * v) * sinf(2 * PI * u), cosf(PI * v), sinf(PI * v) * cosf(2 * PI * u));
        v3_store(positions[i], v3_scale(out, radius));
        v3_store(normals[i], v3_scale(out, facing));
        const uint32_t quad[] = {i, i + COLUMNS, i + 1, i + 1, i + COLUMNS, i + COLUMNS + 1};
        if (u < 1 && v < 1) memcpy(indices[quads++], quad, sizeof quad);
    }
    return build((lw_mesh_desc){sizeof(lw_mesh_desc), BALL_VERTICES, "ball",
                                (const float *)positions, (const float *)normals,
                                .uv0 = (const float *)uv, .indices = (const uint32_t *)indices,
                                .index_count = 6 * quads});
}

static void a_balls_tangents_point_east_at_any_scale(void **state) {
    (void)state;
    const float radii[] = {1e-4f, 1.0f, 1e5f};
    for (uint32_t k = 0; k < LW_COUNT(radii); k++) {
        const mesh *ball = build_ball(radii[k], 1);
        for (size_t i = 2 * COLUMNS; i < BALL_VERTICES - 2 * COLUMNS; i++) {
            if (i % COLUMNS == 0 || i % COLUMNS == SEGMENTS) continue; /* one-sided at the seam */
            const float azimuth = 2 * PI * ball->uv0[2 * i];
            assert_v3(tangent_at(ball, i), cosf(azimuth), 0, -sinf(azimuth), 0.01);
            assert_true(bitangent_at(ball, i).y > 0);
        }
    }
}

static void roundness_tells_balls_from_slabs_and_rooms(void **state) {
    (void)state;
    assert_near(build_ball(1e-3f, 1)->roundness, 1, 1e-3);
    assert_near(build_ball(1e3f, -1)->roundness, -1, 1e-3);
    assert_near(build(square_desc())->roundness, 0, 1e-6);
}

static void weights_are_normalised(void **state) {
    (void)state;
    lw_mesh_desc desc = square_desc();
    desc.joints = (const uint16_t[16]){1, 2, 65535};
    desc.weights = (const float[16]){0.5f, 0.498f, [4] = 1, [8] = 1, [12] = 1};
    assert_int_equal(build(desc)->joint_count, 3);
    assert_int_equal(messages.warnings, 0);

    desc.weights = (const float[16]){3, 1, [4] = 1, [8] = 1};
    const mesh *shape = build(desc);
    assert_near(shape->weights[0], 0.75, 1e-7);
    assert_near(shape->weights[12], 1, 0);
    assert_contains(messages.lines, "weights of 2 vertices");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SCENE_TEST(bad_meshes_name_the_field),
        SCENE_TEST(flat_normals_follow_morph_targets),
        SCENE_TEST(normals_and_tangents_of_no_length_are_mended),
        SCENE_TEST(green_points_up_the_image),
        SCENE_TEST(mirrored_seams_are_split),
        SCENE_TEST(equal_corners_share_an_angle_weighted_tangent),
        SCENE_TEST(a_balls_tangents_point_east_at_any_scale),
        SCENE_TEST(roundness_tells_balls_from_slabs_and_rooms),
        SCENE_TEST(weights_are_normalised),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
