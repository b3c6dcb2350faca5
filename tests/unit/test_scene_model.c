#include <stdlib.h>

#include "scene/adopt.h"
#include "scene_fixture.h"

/* A square on node 0, whose parent is node 1. Tests edit it before they build it. */
static lw_node_desc nodes[2];
static lw_part_desc piece;
static lw_model_desc rig;

static void start_rig(lw_mesh_desc shape) {
    nodes[0] = nodes[1] = lw_node_defaults();
    nodes[0].parent = 1;
    piece = (lw_part_desc){sizeof piece, .mesh = add_mesh(shape)};
    rig = (lw_model_desc){sizeof rig, .node_count = 2, .part_count = 1, .nodes = nodes,
                          .parts = &piece};
}

static lw_model add_rig(void) {
    lw_model id = {0};
    assert_ok(lw_model_create(scene, &rig, &id, &err));
    return id;
}

static object *place_rig(void) {
    return pool_find(&scene->objects, add_object((lw_object_desc){.model = add_rig()}).id);
}

static void assert_rig_refused(const char *place, const char *cause) {
    lw_model id = {0};
    const uint64_t revision = lw_scene_revision(scene);
    assert_fails(lw_model_create(scene, &rig, &id, &err), LW_ERR_ARGUMENT, place, cause);
    assert_int_equal(lw_scene_revision(scene), revision);
}

static void transforms_scale_then_turn_about_x_y_z(void **state) {
    (void)state;
    mat4s matrix;
    lw_transform((const float[]){10, 0, 0}, (const float[]){90, 90, 90}, (const float[]){1, 2, 3},
                 (float *)matrix.raw);
    assert_v3(transform_point(&matrix, v3(0, 1, 0)), 10, 2, 0, 1e-5); /* Y to Z to X to Y */
    assert_v3(transform_point(&matrix, v3(1, 0, 0)), 10, 0, -1, 1e-5);
}

static void children_follow_parents_listed_after_them(void **state) {
    (void)state;
    start_rig(square_desc());
    nodes[0].translation[0] = 1;
    nodes[1].scale[0] = 2;
    nodes[1].rotation[2] = nodes[1].rotation[3] = 7; /* 90 degrees about Z, not of unit length */
    const object *placed = place_rig();
    assert_v3(placed->bounds.min, -1, 2, 0, 1e-5);
    assert_v3(placed->bounds.max, 0, 4, 0, 1e-5);
}

static void bad_models_name_the_place(void **state) {
    (void)state;
    start_rig(square_desc());
    nodes[1].parent = 0;
    assert_rig_refused("nodes[", "cycle");
    nodes[1].parent = 2;
    assert_rig_refused("nodes[1]", "parent is 2");
    nodes[1].parent = -1;
    piece.node = 9;
    assert_rig_refused("parts[0]", "node is 9");
    nodes[1].scale[2] = INFINITY;
    assert_rig_refused("nodes[1]", "scale[2]");
    assert_ok(lw_mesh_destroy(scene, piece.mesh, &err));
}

static void skins_are_bounded_joint_by_joint(void **state) {
    (void)state;
    lw_mesh_desc shape = square_desc();
    shape.joints = (const uint16_t[16]){[8] = 1, [12] = 1}; /* the top edge is on joint 1 */
    shape.weights = (const float[16]){1, [4] = 1, [8] = 1, [12] = 1};
    start_rig(shape);
    lw_skin_desc bones = {sizeof bones, 1, (const uint32_t[]){1, 0}};
    rig.skin_count = 1;
    rig.skins = &bones;
    piece.skinned = true;
    assert_rig_refused("parts[0]", "uses joint 1");

    float binds[32];
    lw_transform(NULL, NULL, NULL, binds);
    lw_transform((const float[]){0, -1, 0}, NULL, NULL, binds + 16);
    bones.joint_count = 2;
    bones.inverse_binds = binds;
    nodes[0].translation[1] = 0.25f;
    const object *placed = place_rig();
    assert_true(placed->model->parts[0].animated);
    assert_v3(placed->bounds.min, 0, 0, 0, 1e-6);
    assert_v3(placed->bounds.max, 1, 0.25f, 0, 1e-6);

    float raised[32];
    for (size_t i = 0; i < 2; i++)
        lw_transform((const float[]){0, 5, 0}, NULL, NULL, raised + 16 * i);
    assert_ok(lw_object_set_node_matrices(scene, (lw_object){placed->item.id}, bones.joints, raised,
                                          2, LW_SPACE_PARENT, &err));
    assert_v3(placed->bounds.min, 0, 5, 0, 1e-6);
    assert_v3(placed->bounds.max, 1, 10, 0, 1e-6);
}

static void morph_weights_stretch_the_bounds(void **state) {
    (void)state;
    lw_mesh_desc shape = square_desc();
    shape.morph_count = 2;
    shape.morph_positions = (const float[24]){[2] = 4, [12] = 100};
    start_rig(shape);
    nodes[0].morph_count = 1;
    nodes[0].morph_weights = (const float[]){-0.5f};
    const object *placed = place_rig();
    assert_int_equal(placed->model->nodes[0].weight_count, 2);
    assert_v3(placed->bounds.min, 0, 0, -2, 1e-6);
    assert_v3(placed->bounds.max, 1, 1, 0, 1e-6);
}

static void parts_below_an_animated_node_are_not_static(void **state) {
    (void)state;
    start_rig(square_desc());
    const object *still = place_rig();
    assert_true(part_is_static(still, still->model->parts));

    float times[] = {3, 2};
    const lw_channel_desc slide = {sizeof slide, 1, .key_count = 2, .times = times,
                                   .values = (const float[6]){0}};
    rig.animations = &(lw_animation_desc){sizeof(lw_animation_desc), 1, "slide", &slide};
    rig.animation_count = 1;
    assert_rig_refused("animations[0]: channels[0]", "times[1]");
    times[0] = 0;
    const object *moving = place_rig();
    assert_false(part_is_static(moving, moving->model->parts));
    assert_near(moving->model->animations[0].duration, 2, 0);
}

static void lights_follow_their_object(void **state) {
    (void)state;
    start_rig(square_desc());
    const lw_light_desc spot = lw_light_defaults(LW_LIGHT_SPOT);
    nodes[0].light = &spot;
    nodes[0].translation[1] = 1;
    const lw_object id = {place_rig()->item.id};
    const light *lamp = pool_find(&scene->lights, lw_light_next(scene, (lw_light){0}).id);
    const uint64_t structure = scene->structure_revision;
    const uint64_t before = lamp->item.revision;

    float matrix[16];
    lw_transform(NULL, (const float[]){0, 0, 90}, (const float[]){3, 3, 3}, matrix);
    assert_ok(lw_object_move(scene, id, matrix, &err));
    assert_v3(lamp->emitter.position, -3, 0, 0, 1e-5);
    assert_v3(lamp->emitter.direction, 1, 0, 0, 1e-5);
    assert_true(lamp->item.revision > before && light_is_on(lamp));
    assert_int_equal(scene->structure_revision, structure);

    lw_object_desc desc = {.struct_size = sizeof desc};
    assert_ok(lw_object_get(scene, id, &desc, &err));
    desc.hidden = true;
    desc.light_mode = LW_MODE_BAKED;
    assert_ok(lw_object_set(scene, id, &desc, &err));
    assert_false(light_is_on(lamp) || lw_scene_bounds(scene, NULL, NULL));
    assert_int_equal(lamp->desc.mode, LW_MODE_BAKED);
    assert_ok(lw_object_destroy(scene, id, &err));
    assert_int_equal(lw_light_next(scene, (lw_light){0}).id, 0);
}

static void a_refused_move_changes_nothing(void **state) {
    (void)state;
    start_rig(square_desc());
    nodes[1].scale[0] = 1e10f;
    const object *placed = place_rig();
    const lw_object id = {placed->item.id};
    float matrix[16];
    lw_transform(NULL, NULL, (const float[]){1e10f, 1, 1}, matrix);
    assert_fails(lw_object_move(scene, id, matrix, &err), LW_ERR_ARGUMENT, "beyond");
    matrix[3] = 1;
    assert_fails(lw_object_move(scene, id, matrix, &err), LW_ERR_ARGUMENT, "affine");
    assert_near(placed->bounds.max.x, 1e10f, 0);
    assert_near(placed->desc.transform[0], 1, 0);
}

static void ids_go_stale_and_stay_in_their_scene(void **state) {
    (void)state;
    const lw_texture first = add_texel();
    lw_scene *other = NULL;
    assert_ok(lw_scene_create(scene->context, &other, &err));
    assert_fails(lw_texture_destroy(other, first, &err), LW_ERR_STALE, "texture");
    lw_scene_destroy(other);
    assert_ok(lw_texture_destroy(scene, first, &err));
    assert_int_not_equal(add_texel().id, first.id);

    lw_material_desc desc = lw_material_defaults();
    desc.normal_texture.texture = first;
    lw_material id = {0};
    assert_fails(lw_material_create(scene, &desc, &id, &err), LW_ERR_STALE, "normal_texture");
    assert_int_equal(lw_material_next(scene, id).id, 0);
}

static void materials_survive_get_edit_set(void **state) {
    (void)state;
    lw_material_desc desc = lw_material_defaults();
    desc.name = "Brass";
    desc.shading = "fancy";
    const lw_texture picture = desc.emissive_texture.texture = add_texel();
    const lw_material id = add_material(desc);
    assert_fails(lw_texture_destroy(scene, picture, &err), LW_ERR_IN_USE, "picture");

    assert_ok(lw_material_get(scene, id, &desc, &err));
    desc.emissive_texture.texture = (lw_texture){0};
    desc.roughness = 1.5f;
    assert_fails(lw_material_set(scene, id, &desc, &err), LW_ERR_ARGUMENT, "Brass", "roughness");
    desc.roughness = 0.25f;
    assert_ok(lw_material_set(scene, id, &desc, &err));
    assert_ok(lw_material_get(scene, id, &desc, &err));
    assert_string_equal(desc.name, "Brass");
    assert_string_equal(desc.shading, "fancy");
    assert_near(desc.roughness, 0.25, 0);
    assert_near(desc.normal_texture.transform[4], 1, 0);
    assert_ok(lw_texture_destroy(scene, picture, &err));
}

static void a_loaded_model_takes_only_its_own_assets(void **state) {
    (void)state;
    start_rig(square_desc());
    lw_material_desc desc = lw_material_defaults();
    const lw_texture own = desc.base_color_texture.texture = add_texel();
    piece.material = add_material(desc);
    const lw_model loaded = add_rig();
    model_own_assets(scene, loaded);
    const lw_texture added = desc.normal_texture.texture = add_texel();
    assert_ok(lw_material_set(scene, piece.material, &desc, &err));
    add_object((lw_object_desc){.mesh = piece.mesh});

    const lw_object user = add_object((lw_object_desc){.model = loaded});
    assert_fails(lw_model_destroy(scene, loaded, &err), LW_ERR_IN_USE, "object");
    assert_fails(lw_material_destroy(scene, piece.material, &err), LW_ERR_IN_USE, "model");
    assert_ok(lw_object_destroy(scene, user, &err));
    assert_ok(lw_model_destroy(scene, loaded, &err));
    assert_null(pool_find(&scene->materials, piece.material.id));
    assert_null(pool_find(&scene->textures, own.id));
    assert_non_null(pool_find(&scene->textures, added.id));
    assert_fails(lw_mesh_destroy(scene, piece.mesh, &err), LW_ERR_IN_USE, "square");
}

enum { MANY = 100000 };

static void a_chain_of_many_nodes_is_posed(void **state) {
    (void)state;
    start_rig(square_desc());
    lw_node_desc *chain = calloc(MANY, sizeof *chain);
    for (int32_t i = 0; chain && i < MANY; i++) {
        chain[i] = lw_node_defaults();
        chain[i].parent = i + 1 < MANY ? i + 1 : -1;
        chain[i].translation[0] = 1;
    }
    rig.nodes = chain;
    rig.node_count = MANY;
    assert_near(place_rig()->bounds.min.x, MANY, 0);
    free(chain);
}

static void many_objects_are_destroyed_during_a_walk(void **state) {
    (void)state;
    const lw_mesh square = add_mesh(square_desc());
    for (int i = 0; i < MANY; i++)
        add_object(
            (lw_object_desc){.mesh = square, .material = add_material(lw_material_defaults())});
    int destroyed = 0;
    for (lw_object id = {0}; (id = lw_object_next(scene, id)).id;)
        destroyed += lw_object_destroy(scene, id, NULL) == LW_OK;
    for (lw_material id = {0}; (id = lw_material_next(scene, id)).id;)
        destroyed += lw_material_destroy(scene, id, NULL) == LW_OK;
    assert_int_equal(destroyed, 2 * MANY);
    assert_ok(lw_mesh_destroy(scene, square, &err));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SCENE_TEST(transforms_scale_then_turn_about_x_y_z),
        SCENE_TEST(children_follow_parents_listed_after_them),
        SCENE_TEST(bad_models_name_the_place),
        SCENE_TEST(skins_are_bounded_joint_by_joint),
        SCENE_TEST(morph_weights_stretch_the_bounds),
        SCENE_TEST(parts_below_an_animated_node_are_not_static),
        SCENE_TEST(lights_follow_their_object),
        SCENE_TEST(a_refused_move_changes_nothing),
        SCENE_TEST(ids_go_stale_and_stay_in_their_scene),
        SCENE_TEST(materials_survive_get_edit_set),
        SCENE_TEST(a_loaded_model_takes_only_its_own_assets),
        SCENE_TEST(a_chain_of_many_nodes_is_posed),
        SCENE_TEST(many_objects_are_destroyed_during_a_walk),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
