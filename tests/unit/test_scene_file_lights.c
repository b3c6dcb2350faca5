/* Area lights, frustums, profiles and emissive surfaces in a scene file. */
#include "support/scene_fixture.h"

static lw_light_desc next_light(const scene_fixture *f, lw_light *id) {
    *id = lw_light_next(f->scene, *id);
    lw_light_desc desc = {.struct_size = sizeof desc};
    assert_ok(lw_light_get(f->scene, *id, &desc, &err));
    return desc;
}

static void area_lights_and_frustums_are_read(void **state) {
    scene_fixture *f = *state;
    load_cleanly(f,
                 "'lights': [{'type': 'sphere', 'radius': 0.25, 'luminance': 900, 'visible': true},"
                 "{'type': 'disk', 'lumens': 70, 'position': [1, 2, 3], 'target': [1, 2, 5]},"
                 "{'type': 'rectangle', 'width': 2, 'height': 3, 'up': [1, 0, 0]},"
                 "{'type': 'tube', 'length': 4, 'radius': 0.5, 'direction': [1, 0, 0]},"
                 "{'type': 'frustum', 'fov_x': 60, 'fov_y': 20, 'candela': 5}]");
    lw_light id = {0};
    lw_light_desc got = next_light(f, &id);
    assert_true(got.type == LW_LIGHT_SPHERE && got.unit == LW_UNIT_LUMINANCE && got.visible);
    assert_true(got.radius == 0.25f && got.intensity == 900);
    got = next_light(f, &id);
    assert_true(got.type == LW_LIGHT_DISK && got.unit == LW_UNIT_LUMENS && got.intensity == 70);
    assert_xyz(got.direction, 0, 0, 2);
    got = next_light(f, &id);
    assert_true(got.type == LW_LIGHT_RECTANGLE && got.width == 2 && got.height == 3);
    assert_xyz(got.up, 1, 0, 0);
    got = next_light(f, &id);
    assert_true(got.type == LW_LIGHT_TUBE && got.length == 4 && got.radius == 0.5f);
    got = next_light(f, &id);
    assert_true(got.type == LW_LIGHT_FRUSTUM && got.unit == LW_UNIT_CANDELA);
    assert_true(got.fov_x == 60 && got.fov_y == 20);

    assert_fails(load_members(f, "'lights': [{'type': 'disk', 'lumens': 1, 'luminance': 1}]", &err),
                 LW_ERR_FORMAT, "lights[0]", "luminance");
    assert_fails(load_members(f, "'lights': [{'type': 'frustum', 'fov_x': 180}]", &err),
                 LW_ERR_FORMAT, "lights[0].fov_x");
}

static void a_profile_gives_the_intensity_or_masks_it(void **state) {
    scene_fixture *f = *state;
    scratch_write_text("lamp.ies", "TILT=NONE\n1 -1 1 2 1 1 1 0 0 0 1 1 0 0 90 0 100 0");
    load_cleanly(f, "'lights': [{'type': 'point', 'profile': 'lamp.ies', 'target': [0, 0, 1]},"
                    "{'type': 'spot', 'profile': './lamp.ies', 'lumens': 30},"
                    "{'type': 'point', 'profile': 'lamp.ies', 'candela': 7}]");
    lw_light id = {0};
    const lw_light_desc alone = next_light(f, &id);
    assert_true(alone.profile.id && alone.unit == LW_UNIT_PROFILE && alone.intensity == 1);
    assert_xyz(alone.direction, 0, 0, 1);
    lw_light_desc mask = next_light(f, &id);
    assert_true(mask.profile.id == alone.profile.id && mask.unit == LW_UNIT_LUMENS);
    mask = next_light(f, &id);
    assert_true(mask.unit == LW_UNIT_CANDELA && mask.intensity == 7);

    scratch_write_text("cut.ies", "TILT=NONE\n1 -1 1");
    assert_fails(load_members(f, "'lights': [{'type': 'point', 'profile': 'cut.ies'}]", &err),
                 LW_ERR_FORMAT, "lights[0].profile", "cut.ies: line 2");
    assert_ok(load_members(f, "'lights': [{'type': 'disk', 'profile': 'lamp.ies'}]", &err));
    assert_contains(f->log.lines, "a disk light");
}

static void emissive_ev_sets_the_luminance_and_keeps_the_hue(void **state) {
    scene_fixture *f = *state;
    load_cleanly(f, "'objects': [{'file': 'pair.gltf'}], 'materials': {'Brass': {'emissive_ev': 5},"
                    "'Cloth': {'emissive_ev': 3, 'emissive': [0, 9, 0]}}");
    lw_material_desc desc = {.struct_size = sizeof desc};
    assert_ok(lw_material_get(f->scene, material_named(f, "Brass"), &desc, &err));
    assert_xyz(desc.emissive, 4, 4, 4);
    assert_ok(lw_material_get(f->scene, material_named(f, "Cloth"), &desc, &err));
    assert_xyz(desc.emissive, 0, 1 / 0.7152, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(area_lights_and_frustums_are_read),
        cmocka_unit_test(a_profile_gives_the_intensity_or_masks_it),
        cmocka_unit_test(emissive_ev_sets_the_luminance_and_keeps_the_hue),
    };
    return cmocka_run_group_tests(tests, scene_fixture_open, scene_fixture_close);
}
