/* Picking and the editor's getters, against closed forms. */
#include "unit/scene_fixture.h"

static lw_hit pick(vec3s origin, vec3s direction) {
    lw_ray ray;
    v3_store(ray.origin, origin);
    v3_store(ray.direction, direction);
    lw_hit hit = {.struct_size = sizeof hit};
    assert_ok(lw_scene_pick(scene, &ray, &hit, &err));
    return hit;
}

static lw_hit pick_ahead(float x, float y) {
    return pick(v3(x, y, 5), v3(0, 0, -3));
}

static lw_object add_square(lw_object_desc desc, vec3s position, vec3s rotation, vec3s scale) {
    desc.mesh = add_mesh(square_desc());
    lw_transform(position.raw, rotation.raw, scale.raw, desc.transform);
    return add_object(desc);
}

static void the_nearest_drawn_surface_is_hit(void **state) {
    (void)state;
    const lw_material paint = add_material(lw_material_defaults());
    const lw_object sky =
        add_square((lw_object_desc){.skybox = true}, v3(0, 0, 4), v3_all(0), v3_all(9));
    const lw_object wall = add_square((lw_object_desc){0}, v3(0, 0, -9), v3_all(0), v3_all(4));
    const lw_object door =
        add_square((lw_object_desc){.material = paint}, v3_all(0), v3(0, 60, 0), v3_all(2));
    add_square((lw_object_desc){.hidden = true}, v3(0, 0, 2), v3_all(0), v3_all(4));

    const lw_hit hit = pick_ahead(0.5f, 1.5f);
    assert_true(hit.object.id == door.id && hit.material.id == paint.id);
    assert_int_equal(hit.triangle, 1);
    assert_near(hit.distance, 5 + 0.5 * sqrt(3), 1e-5);
    assert_v3(v3_load(hit.position), 0.5f, 1.5f, -0.5f * sqrtf(3), 1e-5);
    assert_v3(v3_load(hit.normal), 0.5f * sqrtf(3), 0, 0.5f, 1e-5);
    assert_true(pick_ahead(3, 1).object.id == wall.id);
    assert_true(pick_ahead(8, 1).object.id == sky.id);
    assert_false(pick_ahead(-1, 1).object.id);
    assert_near(pick_ahead(-1, 1).distance, 0, 0);
    assert_false(pick(v3(0.5f, 1, -20), v3(0, 0, -1)).object.id);
    for (int i = 1; i < 100; i++) /* along the edge that the triangles share */
        assert_true(pick_ahead(1 + 0.029f * (float)i, 1 + 0.029f * (float)i).object.id == wall.id);

    assert_true(lw_object_material_at(scene, door, 0).id == paint.id);
    assert_false(lw_object_material_at(scene, door, 1).id);
}

static void backs_mirrors_and_cutouts_are_as_drawn(void **state) {
    (void)state;
    lw_material_desc leaf = lw_material_defaults();
    const lw_material id = add_material(leaf);
    add_square((lw_object_desc){.material = id}, v3(1, 0, 0), v3_all(0), v3(-1, 1, 1));
    assert_v3(v3_load(pick_ahead(0.25f, 0.5f).normal), 0, 0, 1, 1e-6);
    assert_false(pick(v3(0.25f, 0.5f, -1), v3(0, 0, 1)).object.id);

    leaf.double_sided = true;
    leaf.alpha_mode = LW_ALPHA_MASK;
    leaf.base_color_texture.texture =
        add_texture((lw_image){2, 1, LW_PIXEL_RGBA8, (uint8_t[8]){[7] = 255}});
    assert_ok(lw_material_set(scene, id, &leaf, &err));
    assert_v3(v3_load(pick(v3(0.25f, 0.5f, -1), v3(0, 0, 1)).normal), 0, 0, -1, 1e-6);
    assert_false(pick_ahead(0.75f, 0.5f).object.id);
}

static void a_skinned_mesh_is_hit_where_it_is_posed(void **state) {
    (void)state;
    lw_mesh_desc shape = square_desc();
    shape.joints = (const uint16_t[16]){0};
    shape.weights = (const float[16]){[0] = 1, [4] = 1, [8] = 1, [12] = 1};
    const lw_part_desc piece = {sizeof piece, .mesh = add_mesh(shape), .skinned = true};
    const lw_node_desc root = lw_node_defaults();
    const lw_skin_desc bones = {sizeof bones, 1, (const uint32_t[]){0}};
    const lw_channel_desc slide = {sizeof slide, .key_count = 2, .times = (const float[]){0, 2},
                                   .values = (const float[]){0, 0, 0, 8, 0, 2}};
    const lw_animation_desc clip = {sizeof clip, 1, "slide", &slide};
    const lw_model_desc rig = {sizeof rig, 1, 1, 1, 1, "rig", &root, &piece, &bones, &clip};
    lw_object_desc desc = {0};
    assert_ok(lw_model_create(scene, &rig, &desc.model, &err));
    const lw_play_desc play = lw_play_defaults();
    assert_ok(lw_object_play(scene, add_object(desc), &play, &err));
    assert_ok(lw_scene_set_time(scene, 1, &err));
    assert_false(pick_ahead(0.5f, 0.5f).object.id);
    assert_near(pick_ahead(4.5f, 0.5f).distance, 4, 1e-5);
}

static void the_camera_gives_the_ray_of_a_point(void **state) {
    (void)state;
    lw_camera_desc camera = {sizeof camera, {1, 2, 3}, {1, 2, 0}, .fov_y = 90, .near_plane = 0.5f};
    assert_ok(lw_scene_set_camera(scene, &camera, &err));
    lw_ray ray;
    assert_ok(lw_scene_camera_ray(scene, 2, 1, 0, &ray, &err));
    assert_v3(v3_load(ray.origin), 2, 2.5f, 2.5f, 1e-5);
    assert_v3(v3_scale(v3_load(ray.direction), sqrtf(6)), 2, 1, -1, 1e-5);
    camera.ortho_height = 4;
    assert_ok(lw_scene_set_camera(scene, &camera, &err));
    assert_ok(lw_scene_camera_ray(scene, 2, 0, 0.75f, &ray, &err));
    assert_v3(v3_load(ray.origin), -3, 1, 2.5f, 1e-5);
    assert_v3(v3_load(ray.direction), 0, 0, -1, 1e-6);

    lw_hit hit = {.struct_size = sizeof hit};
    assert_fails(lw_scene_camera_ray(scene, 2, NAN, 0, &ray, &err), LW_ERR_ARGUMENT, "x");
    assert_fails(lw_scene_pick(scene, &(lw_ray){0}, &hit, &err), LW_ERR_ARGUMENT, "ray.direction");
    assert_fails(lw_scene_pick(scene, &ray, &(lw_hit){0}, &err), LW_ERR_ARGUMENT, "struct_size");
}

static void a_transform_splits_into_what_made_it(void **state) {
    (void)state;
    static const float turns[][3] = {
        {10, 20, 30}, {0, 120, 0}, {0, -170, 0}, {40, 90, 0}, {170, 0, 0}};
    float matrix[16];
    vec3s position;
    vec3s rotation;
    vec3s scale;
    for (uint32_t i = 0; i < LW_COUNT(turns); i++) {
        lw_transform(v3(1, 2, 3).raw, turns[i], v3(-2, 3, 4).raw, matrix);
        assert_true(lw_transform_split(matrix, position.raw, rotation.raw, scale.raw));
        assert_v3(position, 1, 2, 3, 0);
        assert_v3(rotation, turns[i][0], turns[i][1], turns[i][2], 1e-3);
        assert_v3(scale, -2, 3, 4, 1e-5);
    }
    matrix[4] += 1;
    assert_false(lw_transform_split(matrix, position.raw, rotation.raw, scale.raw));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SCENE_TEST(the_nearest_drawn_surface_is_hit),
        SCENE_TEST(backs_mirrors_and_cutouts_are_as_drawn),
        SCENE_TEST(a_skinned_mesh_is_hit_where_it_is_posed),
        SCENE_TEST(the_camera_gives_the_ray_of_a_point),
        SCENE_TEST(a_transform_splits_into_what_made_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
