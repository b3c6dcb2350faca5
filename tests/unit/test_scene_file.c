/* What each section of a scene file does to the scene. */
#include <math.h>

#include "support/scene_fixture.h"

#define PAIR "'objects': [{'file': 'pair.gltf'}],"

static lw_object_desc object_at(const scene_fixture *f, uint32_t index) {
    lw_object id = {0};
    for (uint32_t i = 0; i <= index; i++) id = lw_object_next(f->scene, id);
    lw_object_desc desc = {.struct_size = sizeof desc};
    assert_ok(lw_object_get(f->scene, id, &desc, &err));
    return desc;
}

static lw_light_desc light_at(const scene_fixture *f, uint32_t index) {
    lw_light id = {0};
    for (uint32_t i = 0; i <= index; i++) id = lw_light_next(f->scene, id);
    lw_light_desc desc = {.struct_size = sizeof desc};
    assert_ok(lw_light_get(f->scene, id, &desc, &err));
    return desc;
}

static lw_material_desc material_of(const scene_fixture *f, const char *name) {
    lw_material_desc desc = {.struct_size = sizeof desc};
    assert_ok(lw_material_get(f->scene, material_named(f, name), &desc, &err));
    return desc;
}

static lw_environment_desc environment_of(const scene_fixture *f) {
    lw_environment_desc desc = {.struct_size = sizeof desc};
    assert_ok(lw_scene_get_environment(f->scene, &desc, &err));
    return desc;
}

static lw_camera_desc camera_of(const scene_fixture *f) {
    lw_camera_desc desc = {.struct_size = sizeof desc};
    assert_ok(lw_scene_get_camera(f->scene, 1, &desc, &err));
    return desc;
}

static lw_exposure_desc exposure_of(const scene_fixture *f) {
    lw_exposure_desc desc = {.struct_size = sizeof desc};
    assert_ok(lw_scene_get_exposure(f->scene, &desc, &err));
    return desc;
}

static void a_scene_file_has_only_what_it_states(void **state) {
    scene_fixture *f = *state;
    load_cleanly(f, PAIR);
    assert_int_equal(lw_light_next(f->scene, (lw_light){0}).id, 0);
    assert_int_equal(environment_of(f).type, LW_ENVIRONMENT_NONE);
    assert_false(exposure_of(f).manual);
    assert_int_equal(object_at(f, 0).mobility, LW_MOBILITY_AUTO);
    assert_string_equal(lw_scene_look(f->scene, LW_LOOK_SHADING)->id, "clay");
}

static void objects_are_placed_and_share_their_file(void **state) {
    scene_fixture *f = *state;
    scratch_path("folder/");
    load_cleanly(f, "'objects': ["
                    "{'file': 'pair.gltf', 'position': [1, 2, 3], 'rotation': [0, 90, 0],"
                    " 'scale': 2, 'static': true, 'name': 'first'},"
                    "{'file': 'folder/../pair.gltf', 'scale': [1, -2, 3], 'static': false,"
                    " 'shading': 'paint', 'hidden': true, 'shadows': false},"
                    "{'file': 'lamp.gltf', 'light_mode': 'baked'}]");
    const lw_object_desc first = object_at(f, 0);
    const lw_object_desc second = object_at(f, 1);
    assert_xyz(first.transform, 0, 0, -2);
    assert_xyz(first.transform + 12, 1, 2, 3);
    assert_string_equal(first.name, "first");
    assert_true(first.mobility == LW_MOBILITY_STATIC && !first.hidden && !first.no_shadows);
    assert_true(second.mobility == LW_MOBILITY_MOVING && second.hidden && second.no_shadows);
    assert_xyz(second.transform + 4, 0, -2, 0);
    assert_string_equal(second.shading, "paint");
    assert_int_equal(first.model.id, second.model.id);
    assert_int_not_equal(first.model.id, object_at(f, 2).model.id);
    assert_int_equal(light_at(f, 0).mode, LW_MODE_BAKED);
}

static void a_name_wins_over_the_star_in_any_order(void **state) {
    scene_fixture *f = *state;
    load_cleanly(f, "'materials': {"
                    "'Brass': {'roughness': 0.25, 'shading': 'paint', 'paint': {'edge': 7}},"
                    "'*': {'roughness': 0.75, 'base_color': [0.1, 0.2, 0.3],"
                    "      'paint': {'edge': 5, 'bands': 2}}}," PAIR);
    assert_near(material_of(f, "Brass").roughness, 0.25, 0);
    assert_near(material_of(f, "Cloth").roughness, 0.75, 0);
    assert_string_equal(material_of(f, "Brass").shading, "paint");
    assert_xyz(material_of(f, "Cloth").base_color, 0.1, 0.2, 0.3);
    assert_near(material_of(f, "Cloth").base_color[3], 0.5, 0);
    assert_near(paint_value(f, material_named(f, "Brass"), "edge").numbers[0], 7, 0);
    assert_near(paint_value(f, material_named(f, "Brass"), "bands").numbers[0], 2, 0);
    assert_near(paint_value(f, (lw_material){0}, "edge").numbers[0], 5, 0);
}

static void every_neutral_key_is_read(void **state) {
    scene_fixture *f = *state;
    load_cleanly(f, PAIR "'materials': {'Brass': {'base_color': [1, 1, 1, 0.25], 'metallic': 0.5,"
                         "'reflectance': 0.75, 'emissive': [10, 20, 30], 'normal_scale': -2,"
                         "'occlusion_strength': 0.125, 'alpha_mode': 'mask', 'alpha_cutoff': 0.375,"
                         "'double_sided': true, 'unlit': true, 'base_color_texture': 'dot.tga',"
                         "'metallic_roughness_texture': 'dot.tga', 'normal_texture': 'dot.tga',"
                         "'emissive_texture': null, 'occlusion_texture': {'file': 'dot.tga',"
                         "  'uv_set': 1, 'wrap_v': 'mirror', 'nearest': true, 'mipmaps': false,"
                         "  'transform': [4, 0, 0.5, 0, 4, 0]}}}");
    const lw_material_desc m = material_of(f, "Brass");
    assert_xyz(((float[]){m.base_color[3], m.metallic, m.reflectance}), 0.25, 0.5, 0.75);
    assert_xyz(((float[]){m.normal_scale, m.occlusion_strength, m.alpha_cutoff}), -2, 0.125, 0.375);
    assert_xyz(m.emissive, 10, 20, 30);
    assert_true(m.alpha_mode == LW_ALPHA_MASK && m.double_sided && m.unlit);
    const uint64_t dot = m.base_color_texture.texture.id;
    assert_true(dot && !m.emissive_texture.texture.id);
    assert_true(m.metallic_roughness_texture.texture.id == dot &&
                m.normal_texture.texture.id == dot);
    const lw_texture_slot slot = m.occlusion_texture;
    assert_true(slot.texture.id == dot && slot.uv_set == 1 && slot.nearest && slot.no_mipmaps);
    assert_true(slot.wrap_u == LW_WRAP_REPEAT && slot.wrap_v == LW_WRAP_MIRROR);
    assert_xyz(slot.transform, 4, 0, 0.5);
}

static void parameters_of_every_type_are_read(void **state) {
    scene_fixture *f = *state;
    load_cleanly(f, "'shading': 'paint', 'tone_map': {'shine': 4, 'id': 'film'},"
                    "'materials': {'*': {'paint': {'shine': 'dot.tga', 'outline': true,"
                    "  'surface_finish': 'gloss', 'tint': [0.5, 0.25, 0], 'ramp': 'dot.tga'}}}");
    const lw_material all = {0};
    assert_string_equal(lw_scene_look(f->scene, LW_LOOK_SHADING)->id, "paint");
    assert_true(paint_value(f, all, "ramp").texture.id);
    assert_int_equal(paint_value(f, all, "shine_texture").texture.id,
                     paint_value(f, all, "ramp").texture.id);
    assert_near(paint_value(f, all, "shine").numbers[0], 1, 0);
    assert_near(paint_value(f, all, "outline").numbers[0], 1, 0);
    assert_string_equal(paint_value(f, all, "surface_finish").text, "gloss");
    assert_xyz(paint_value(f, all, "tint").numbers, 0.5, 0.25, 0);
    lw_value shine = {0};
    assert_ok(lw_param_get(f->scene, all, "film", "shine", &shine, NULL, &err));
    assert_near(shine.numbers[0], 4, 0);
    load_cleanly(f, "'tone_map': 'film'");
    assert_string_equal(lw_scene_look(f->scene, LW_LOOK_TONE_MAP)->id, "film");
}

static void lights_keep_their_units(void **state) {
    scene_fixture *f = *state;
    load_cleanly(f, "'lights': ["
                    "{'type': 'sun', 'direction': [0, 0, -1], 'lux': 800, 'kelvin': 5500,"
                    " 'angular_diameter': 0},"
                    "{'type': 'point', 'position': [2, 2, 0], 'lumens': 1500, 'range': 10,"
                    " 'mode': 'dynamic', 'color': [1, 0.5, 0], 'shadows': false, 'window': 'gltf'},"
                    "{'type': 'spot', 'target': [1, 3, 0], 'position': [0, 3, 0], 'candela': 40,"
                    " 'inner_angle': 10, 'outer_angle': 20}]");
    const lw_light_desc sun = light_at(f, 0);
    assert_true(sun.type == LW_LIGHT_SUN && sun.unit == LW_UNIT_LUX && sun.shadows);
    assert_xyz(((float[]){sun.intensity, sun.kelvin, sun.angular_diameter}), 800, 5500, 0);
    assert_xyz(sun.direction, 0, 0, -1);
    const lw_light_desc point = light_at(f, 1);
    assert_true(point.type == LW_LIGHT_POINT && point.unit == LW_UNIT_LUMENS && !point.shadows);
    assert_true(point.mode == LW_MODE_DYNAMIC && point.window == LW_WINDOW_GLTF);
    assert_xyz(((float[]){point.intensity, point.range, point.color[1]}), 1500, 10, 0.5);
    assert_xyz(point.position, 2, 2, 0);
    const lw_light_desc spot = light_at(f, 2);
    assert_true(spot.type == LW_LIGHT_SPOT && spot.unit == LW_UNIT_CANDELA);
    assert_xyz(((float[]){spot.intensity, spot.inner_angle, spot.outer_angle}), 40, 10, 20);
    assert_xyz(spot.direction, 1, 0, 0);
}

static void environments_of_every_kind_are_read(void **state) {
    scene_fixture *f = *state;
    load_cleanly(f, "'environment': {'luminance': [1, 2, 3]}");
    assert_int_equal(environment_of(f).type, LW_ENVIRONMENT_UNIFORM);
    assert_xyz(environment_of(f).luminance, 1, 2, 3);
    load_cleanly(f, "'environment': {'ambient_cube': [1, 2, [3, 4, 5], 6, 7, 8]}");
    assert_xyz(environment_of(f).ambient_cube[2], 3, 4, 5);
    assert_xyz(environment_of(f).ambient_cube[5], 8, 8, 8);
    load_cleanly(f, "'environment': {'image': 'dot.tga', 'scale': 5000, 'rotation': 90}");
    const lw_environment_desc image = environment_of(f);
    assert_true(image.type == LW_ENVIRONMENT_IMAGE && image.image.id);
    assert_xyz(((float[]){image.scale, image.rotation, 0}), 5000, 90, 0);
    load_cleanly(f, "'environment': {'sky': true, 'scale': 300}");
    assert_int_equal(environment_of(f).type, LW_ENVIRONMENT_SKY);
    assert_near(environment_of(f).scale, 300, 0);
    load_cleanly(f, "'environment': 'sky',"
                    "'lights': [{'type': 'sun', 'lux': 70000, 'direction': [3, -4, 0]}]");
    assert_near(environment_of(f).scale, 9000, 1);
    assert_xyz(environment_of(f).sun_direction, 0.6, -0.8, 0);
}

static void a_camera_fills_its_gaps_from_the_scene(void **state) {
    scene_fixture *f = *state;
    load_cleanly(f, "'camera': {'position': [0, 1, 5], 'target': [0, 1, 0], 'up': [1, 0, 0],"
                    "'ortho_height': 3, 'near': 0.5, 'far': 20}");
    const lw_camera_desc full = camera_of(f);
    assert_xyz(full.position, 0, 1, 5);
    assert_xyz(full.target, 0, 1, 0);
    assert_xyz(full.up, 1, 0, 0);
    assert_xyz(((float[]){full.ortho_height, full.near_plane, full.far_plane}), 3, 0.5, 20);
    load_cleanly(f, "'camera': {'position': [0, 1, 5]}," PAIR);
    assert_xyz(camera_of(f).target, 0.5, 0.5, 0);
    load_cleanly(f, PAIR);
    const lw_camera_desc framed = camera_of(f);
    load_cleanly(f, "'camera': {'fov_y': 70}," PAIR);
    assert_xyz(camera_of(f).position, framed.position[0], framed.position[1], framed.position[2]);
    assert_near(camera_of(f).fov_y, 70, 0);
}

static void exposure_has_three_forms(void **state) {
    scene_fixture *f = *state;
    load_cleanly(f, "'exposure': {'ev100': 0}");
    assert_true(exposure_of(f).manual);
    load_cleanly(f, "'exposure': {'aperture': 16, 'shutter': 0.01, 'iso': 400}");
    assert_true(exposure_of(f).manual);
    assert_near(exposure_of(f).ev100, log2(16 * 16 / 0.01 / 4), 1e-4);
    load_cleanly(f, "'exposure': {'auto': true, 'compensation': -1.5}");
    assert_false(exposure_of(f).manual);
    assert_near(exposure_of(f).compensation, -1.5, 0);
}

static void a_model_alone_gets_daylight_unless_it_has_lights(void **state) {
    scene_fixture *f = *state;
    assert_ok(load_path(f, scratch_path("pair.gltf"), &err));
    const lw_light_desc sun = light_at(f, 0);
    const lw_camera_desc camera = camera_of(f);
    const float ahead_x = camera.target[0] - camera.position[0];
    const float ahead_z = camera.target[2] - camera.position[2];
    assert_true(sun.type == LW_LIGHT_SUN && sun.direction[1] < 0);
    assert_true(sun.direction[0] * ahead_x + sun.direction[2] * ahead_z > 0);
    assert_true(sun.direction[2] * ahead_x - sun.direction[0] * ahead_z > 0); /* to the right */
    assert_int_equal(environment_of(f).type, LW_ENVIRONMENT_SKY);
    assert_near(environment_of(f).scale, 0.45, 0.01);

    assert_ok(load_path(f, scratch_path("lamp.gltf"), &err));
    assert_int_equal(light_at(f, 0).type, LW_LIGHT_POINT);
    assert_int_equal(lw_light_next(f->scene, lw_light_next(f->scene, (lw_light){0})).id, 0);
    assert_int_equal(environment_of(f).type, LW_ENVIRONMENT_NONE);
}

static void content_decides_before_the_extension(void **state) {
    scene_fixture *f = *state;
    assert_ok(load_path(f, write_json("odd.gltf", "{'lightwarp': 1, 'shading': 'paint'}"), &err));
    assert_string_equal(lw_scene_look(f->scene, LW_LOOK_SHADING)->id, "paint");
    const char *model = "{'asset': {'version': '2.0'}, 'nodes': [{'name': 'lightwarp'}]}";
    assert_ok(load_path(f, write_json("odd.json", model), &err));
    assert_int_equal(light_at(f, 0).type, LW_LIGHT_SUN);
}

static void comments_commas_and_windows_encodings_are_accepted(void **state) {
    scene_fixture *f = *state;
    static const char source[] = "\xEF\xBB\xBF// yard\r\n{\"lightwarp\": 1, /* why */\r\n"
                                 "\"objects\": [{\"file\": \"..\\\\pair.gltf\",},],}";
    assert_ok(load_path(f, scratch_write_text("sub/bom.json", source), &err));
    assert_true(object_at(f, 0).model.id);
    uint8_t wide[2 * sizeof source] = {0xFF, 0xFE};
    size_t size = 2;
    for (const char *at = source + 3; *at; at++, size += 2) wide[size] = (uint8_t)*at;
    assert_ok(load_path(f, scratch_write("sub/wide.scene", wide, size), &err));
    assert_true(object_at(f, 0).model.id);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_scene_file_has_only_what_it_states),
        cmocka_unit_test(objects_are_placed_and_share_their_file),
        cmocka_unit_test(a_name_wins_over_the_star_in_any_order),
        cmocka_unit_test(every_neutral_key_is_read),
        cmocka_unit_test(parameters_of_every_type_are_read),
        cmocka_unit_test(lights_keep_their_units),
        cmocka_unit_test(environments_of_every_kind_are_read),
        cmocka_unit_test(a_camera_fills_its_gaps_from_the_scene),
        cmocka_unit_test(exposure_has_three_forms),
        cmocka_unit_test(a_model_alone_gets_daylight_unless_it_has_lights),
        cmocka_unit_test(content_decides_before_the_extension),
        cmocka_unit_test(comments_commas_and_windows_encodings_are_accepted),
    };
    return cmocka_run_group_tests(tests, scene_fixture_open, scene_fixture_close);
}
