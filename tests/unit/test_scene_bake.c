/* What a bake depends on, and a scene's hold on one. The bakes here are made by hand. */
#include <stdlib.h>

#include "scene_fixture.h"

enum {
    GEOMETRY = 1U << BAKE_GEOMETRY,
    MATERIALS = 1U << BAKE_MATERIALS,
    LIGHTS = 1U << BAKE_LIGHTS,
    SURROUNDINGS = 1U << BAKE_ENVIRONMENT,
    SETTINGS = 1U << BAKE_SETTINGS
};

static uint64_t last_inputs[BAKE_INPUT_COUNT];
static lw_material paint;
static lw_object wall;
static lw_light lamp;

/* A bit for each hash that differs from the last call's. */
static uint32_t changes(void) {
    uint64_t inputs[BAKE_INPUT_COUNT];
    scene_bake_inputs(scene, inputs);
    uint32_t changed = 0;
    for (uint32_t i = 0; i < BAKE_INPUT_COUNT; i++) {
        if (inputs[i] != last_inputs[i]) changed |= 1U << i;
        last_inputs[i] = inputs[i];
    }
    return changed;
}

static lw_light add_lamp(lw_light_mode mode) {
    lw_light_desc desc = lw_light_defaults(LW_LIGHT_POINT);
    desc.mode = mode;
    lw_light id = {0};
    assert_ok(lw_light_create(scene, &desc, &id, &err));
    return id;
}

static void furnish(void) {
    paint = add_material(lw_material_defaults());
    wall = add_object((lw_object_desc){.mesh = add_mesh(square_desc()), .material = paint});
    lamp = add_lamp(LW_MODE_BAKED);
    changes();
}

/* Each sets one field of the thing, and checks which hashes follow. */
#define EDIT(kind, id, member, value, expected)                                                    \
    {                                                                                              \
        lw_##kind##_desc edited = {.struct_size = sizeof edited};                                  \
        lw_##kind##_get(scene, (id), &edited, NULL);                                               \
        edited.member = (value);                                                                   \
        assert_int_equal(lw_##kind##_set(scene, (id), &edited, NULL), LW_OK);                      \
        assert_int_equal(changes(), (expected));                                                   \
    }
#define EDIT_SETTINGS(member, value, expected)                                                     \
    {                                                                                              \
        lw_bake_desc edited = scene->bake_settings;                                                \
        edited.member = (value);                                                                   \
        assert_int_equal(lw_scene_set_bake_settings(scene, &edited, NULL), LW_OK);                 \
        assert_int_equal(changes(), (expected));                                                   \
    }

static lw_texture add_color(uint8_t green, uint8_t blue) {
    return add_texture((lw_image){1, 1, LW_PIXEL_RGBA8, (uint8_t[]){0, green, blue, 255}});
}

static void only_what_bounces_light_counts_in_a_material(void **state) {
    (void)state;
    furnish();
    EDIT(material, paint, name, "Other", 0)
    EDIT(material, paint, shading, "clay", 0)
    EDIT(material, paint, roughness, 0.9f, 0)
    EDIT(material, paint, normal_texture.texture, add_texel(), 0)
    EDIT(material, paint, alpha_cutoff, 0.2f, 0)
    EDIT(material, paint, alpha_mode, LW_ALPHA_MASK, MATERIALS)
    EDIT(material, paint, alpha_cutoff, 0.3f, MATERIALS)
    EDIT(material, paint, base_color[1], 0.5f, MATERIALS)
    EDIT(material, paint, emissive[2], 4.0f, MATERIALS)
    EDIT(material, paint, base_color_texture.texture, add_color(1, 2), MATERIALS)
    EDIT(material, paint, base_color_texture.texture, add_color(1, 2), 0)
    EDIT(material, paint, base_color_texture.texture, add_color(1, 3), MATERIALS)
    EDIT(material, paint, metallic_roughness_texture.texture, add_color(10, 20), 0)
    EDIT(material, paint, metallic, 1.0f, 0)
}

static void only_shown_static_objects_count(void **state) {
    (void)state;
    furnish();
    EDIT(object, wall, name, "Other", 0)
    EDIT(object, wall, probe, "hall", 0)
    EDIT(object, wall, transform[12], -0.0f, 0)
    EDIT(object, wall, transform[12], 1.0f, GEOMETRY)
    EDIT(object, wall, no_shadows, true, GEOMETRY)
    EDIT(object, wall, luxel_size, 0.5f, SETTINGS)
    const lw_object walker = add_object(
        (lw_object_desc){.mesh = add_mesh(square_desc()), .mobility = LW_MOBILITY_MOVING});
    EDIT(object, walker, transform[13], 2.0f, 0)
    EDIT(object, walker, mobility, LW_MOBILITY_STATIC, GEOMETRY | MATERIALS | SETTINGS)
    EDIT(object, walker, hidden, true, GEOMETRY | MATERIALS | SETTINGS)
    EDIT(object, walker, transform[13], 3.0f, 0)
}

static void dynamic_lights_and_the_view_do_not_count(void **state) {
    (void)state;
    furnish();
    const lw_light torch = add_lamp(LW_MODE_DYNAMIC);
    EDIT(light, torch, intensity, 5.0f, 0)
    EDIT(light, lamp, name, "Other", 0)
    EDIT(light, lamp, position[0], 5.0f, LIGHTS)
    EDIT(light, lamp, mode, LW_MODE_MIXED, LIGHTS)
    EDIT(light, lamp, shadows, false, LIGHTS)
    const lw_camera_desc camera = {sizeof camera, {1, 2, 3}};
    const lw_exposure_desc exposure = {sizeof exposure, true, 3};
    assert_ok(lw_scene_set_camera(scene, &camera, &err));
    assert_ok(lw_scene_set_exposure(scene, &exposure, &err));
    assert_int_equal(changes(), 0);
    const lw_environment_desc grey = {sizeof grey, LW_ENVIRONMENT_UNIFORM, {1, 1, 1}};
    assert_ok(lw_scene_set_environment(scene, &grey, &err));
    assert_int_equal(changes(), SURROUNDINGS);
}

static void settings_count_but_for_effort_and_lookup(void **state) {
    (void)state;
    furnish();
    EDIT_SETTINGS(samples, 7, 0)
    EDIT_SETTINGS(memory_limit_mb, 70, 0)
    EDIT_SETTINGS(lookup, LW_LOOKUP_NEAREST, 0)
    EDIT_SETTINGS(bounces, 0, SETTINGS)
    EDIT_SETTINGS(no_filter, true, SETTINGS)
    EDIT_SETTINGS(volume_spacing[1], 1.0f, SETTINGS)
    lw_probe_desc probes[] = {{sizeof *probes, {0}, "a"}, {sizeof *probes, {0}, "b"}};
    assert_ok(lw_scene_set_probes(scene, probes, 2, &err));
    assert_int_equal(changes(), SETTINGS);
    probes[1].name = "c";
    assert_ok(lw_scene_set_probes(scene, probes, 2, &err));
    probes[1].name = "a";
    assert_fails(lw_scene_set_probes(scene, probes, 2, &err), LW_ERR_ARGUMENT, "probes[1]");
    assert_int_equal(changes(), 0);
}

/* Users' bake files hold these numbers: if they move, every bake goes stale. */
static void the_hashes_never_change(void **state) {
    (void)state;
    furnish();
    const uint64_t released[BAKE_INPUT_COUNT] = {0xA27CB82AB846DFA3U, 0xEF04D289E127EDE0U,
                                                 0x1CF103BEE2C39BAAU, 0, 0x768C462999D877CBU};
    for (uint32_t i = 0; i < BAKE_INPUT_COUNT; i++) assert_int_equal(last_inputs[i], released[i]);
}

static bake *bake_by_hand(void) {
    static const uint32_t indices[] = {0, 1, 2, 0, 2, 3};
    const baked_part square = {4,
                               6,
                               4,
                               array_copy((uint32_t[]){0, 1, 2, 3}, 4, sizeof(uint32_t)),
                               array_new(4, sizeof(vec3s)),
                               array_copy(indices, 6, sizeof *indices)};
    bake made = {.part_count = 1,
                 .light_count = 1,
                 .parts = array_copy(&square, 1, sizeof square),
                 .lights = array_new(1, sizeof(baked_light)),
                 .lightmaps = {1, 1, 1, 1.0f, array_new(LIGHTMAP_LAYERS, sizeof(uint32_t))}};
    scene_bake_inputs(scene, made.inputs);
    return array_copy(&made, 1, sizeof made);
}

static bool is_current(void) {
    lw_bake_info info = {sizeof info};
    assert_ok(lw_scene_get_bake_info(scene, &info, &err));
    return info.current;
}

static void a_bake_that_does_not_fit_is_refused(void **state) {
    (void)state;
    furnish();
    bake *made = bake_by_hand();
    made->parts[0].sources[3] = 4;
    assert_fails(scene_adopt_bake(scene, made, &err), LW_ERR_FORMAT, "does not fit");
    made->parts[0].sources[3] = 3;
    made->parts[0].uvs[1].z = 1;
    assert_fails(scene_adopt_bake(scene, made, &err), LW_ERR_FORMAT, "does not fit");
    add_lamp(LW_MODE_MIXED);
    assert_fails(scene_adopt_bake(scene, made, &err), LW_ERR_STALE, "the lights changed");
    assert_null(scene->bake);
    bake_free(made);
}

static void things_come_and_go_after_a_bake(void **state) {
    (void)state;
    furnish();
    bake *made = bake_by_hand();
    assert_ok(scene_adopt_bake(scene, made, &err));
    const object *placed = pool_find(&scene->objects, wall.id);
    assert_ptr_equal(placed->baked[0], made->parts);
    assert_true(is_current());

    assert_ok(lw_light_destroy(scene, lamp, &err));
    assert_false(is_current());
    const light *source = pool_find(&scene->lights, add_lamp(LW_MODE_BAKED).id);
    assert_null(source->baked);
    assert_ok(lw_object_destroy(scene, wall, &err));
    wall = add_object((lw_object_desc){.mesh = add_mesh(square_desc())});
    placed = pool_find(&scene->objects, wall.id);
    assert_null(placed->baked);

    assert_ok(scene_adopt_bake(scene, bake_by_hand(), &err));
    assert_non_null(source->baked);
    lw_scene_clear_bake(scene);
    assert_true(!placed->baked && !source->baked);
    assert_fails(lw_scene_get_bake_info(scene, &(lw_bake_info){sizeof(lw_bake_info)}, &err),
                 LW_ERR_NOT_FOUND, "no bake");
}

static lw_object add_model(lw_model_desc desc, lw_mobility mobility) {
    lw_model id = {0};
    desc.struct_size = sizeof desc;
    assert_ok(lw_model_create(scene, &desc, &id, &err));
    return add_object((lw_object_desc){.model = id, .mobility = mobility});
}

static void a_light_below_an_animated_node_is_dynamic(void **state) {
    (void)state;
    const lw_light_desc bulb = lw_light_defaults(LW_LIGHT_POINT);
    lw_node_desc nodes[] = {lw_node_defaults(), lw_node_defaults(), lw_node_defaults()};
    nodes[1].parent = 0;
    nodes[1].light = nodes[2].light = &bulb;
    const lw_channel_desc track = {sizeof track, .key_count = 1, .times = (float[]){0},
                                   .values = (float[]){0, 1, 0}};
    const lw_animation_desc swing = {sizeof swing, 1, "Swing", &track};
    const lw_object holder = add_model(
        (lw_model_desc){
            .node_count = 3, .nodes = nodes, .animation_count = 1, .animations = &swing},
        LW_MOBILITY_AUTO);
    assert_int_equal(light_bake_mode(pool_at(&scene->lights, 0)), LW_MODE_DYNAMIC);
    assert_int_equal(light_bake_mode(pool_at(&scene->lights, 1)), LW_MODE_MIXED);
    changes();
    EDIT(object, holder, transform[14], 1.0f, LIGHTS)
    EDIT(object, holder, mobility, LW_MOBILITY_MOVING, LIGHTS)
    EDIT(object, holder, transform[14], 2.0f, 0)
}

static void vertices_are_morphed_then_skinned_and_mirrored(void **state) {
    (void)state;
    lw_mesh_desc shape = square_desc();
    shape.morph_count = 1;
    shape.morph_positions = (const float[12]){[5] = 4};
    shape.joints = (const uint16_t[16]){[5] = 1};
    shape.weights = (const float[16]){1, 0, 0, 0, 0.5f, 0.5f, 0, 0, 1, 0, 0, 0, 1};
    lw_node_desc nodes[] = {lw_node_defaults(), lw_node_defaults()};
    nodes[0].scale[0] = -2;
    nodes[0].morph_count = 1;
    nodes[0].morph_weights = (const float[]){0.25f};
    nodes[1].parent = 0;
    nodes[1].translation[1] = 6;
    const lw_skin_desc rig = {sizeof rig, 2, (const uint32_t[]){0, 1}};
    const lw_part_desc piece = {sizeof piece, 0, add_mesh(shape), .skinned = true};
    const lw_object posed =
        add_model((lw_model_desc){0, 2, 1, 1, .nodes = nodes, .parts = &piece, .skins = &rig},
                  LW_MOBILITY_STATIC);
    vec3s positions[4];
    vec3s normals[4];
    vec4s tangents[4];
    part_posed_vertices(pool_find(&scene->objects, posed.id), 0, positions, normals, tangents);
    assert_v3(positions[1], -2, 3, 1, 1e-6);
    assert_v3(normals[1], 0, 0, 1, 1e-6);
    const vec3s tangent = glms_vec3(tangents[1]);
    assert_v3(tangent, -1, 0, 0, 1e-6);
    assert_v3(v3_scale(v3_cross(normals[1], tangent), tangents[1].w), 0, 1, 0, 1e-6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SCENE_TEST(only_what_bounces_light_counts_in_a_material),
        SCENE_TEST(only_shown_static_objects_count),
        SCENE_TEST(dynamic_lights_and_the_view_do_not_count),
        SCENE_TEST(settings_count_but_for_effort_and_lookup),
        SCENE_TEST(the_hashes_never_change),
        SCENE_TEST(a_bake_that_does_not_fit_is_refused),
        SCENE_TEST(things_come_and_go_after_a_bake),
        SCENE_TEST(a_light_below_an_animated_node_is_dynamic),
        SCENE_TEST(vertices_are_morphed_then_skinned_and_mirrored),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
