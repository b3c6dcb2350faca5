/* Decals in the scene file, and as things in a scene. */
#include "support/scene_fixture.h"

static lw_decal_desc desc_of(const scene_fixture *f, lw_decal mark) {
    lw_decal_desc desc = {.struct_size = sizeof desc};
    assert_ok(lw_decal_get(f->scene, mark, &desc, &err));
    return desc;
}

static void every_key_reaches_the_scene(void **state) {
    scene_fixture *f = *state;
    load_cleanly(f,
                 "'decals': [{'name': 'dent', 'order': -2, 'position': [1, 2, 3], 'direction': "
                 "[0, 0, -1], 'up': [1, 0, 0], 'size': [4, 5, 6], 'color_opacity': 0.1, "
                 "'normal_opacity': 0.2, 'finish_opacity': 0.3, 'fade_start': 10, 'fade_end': "
                 "20, 'depth_fade': 0.5, 'on_moving': true, 'hidden': true, 'material': {'name': "
                 "'Soot', 'roughness': 0.9, 'normal_texture': 'dot.tga'}}, {'material': 'Soot', "
                 "'fade_end': 30}], 'materials': {'*': {'roughness': 0.1}}");
    const lw_decal first = lw_decal_next(f->scene, (lw_decal){0});
    const lw_decal_desc dent = desc_of(f, first);
    assert_string_equal(dent.name, "dent");
    assert_true(dent.order == -2 && dent.on_moving && dent.hidden);
    assert_xyz(dent.position, 1, 2, 3);
    assert_xyz(dent.direction, 0, 0, -1);
    assert_xyz(dent.up, 1, 0, 0);
    assert_xyz(dent.size, 4, 5, 6);
    const float opacities[3] = {dent.color_opacity, dent.normal_opacity, dent.finish_opacity};
    assert_xyz(opacities, 0.1, 0.2, 0.3);
    const float fades[3] = {dent.fade_start, dent.fade_end, dent.depth_fade};
    assert_xyz(fades, 10, 20, 0.5);
    lw_material_desc soot = {.struct_size = sizeof soot};
    assert_ok(lw_material_get(f->scene, dent.material, &soot, &err));
    assert_near(soot.roughness, 0.9, 1e-6);
    assert_true(soot.normal_texture.texture.id);
    const lw_decal_desc second = desc_of(f, lw_decal_next(f->scene, first));
    assert_int_equal(second.material.id, dent.material.id);
    assert_near(second.fade_start, 30, 0);
}

static void faults_name_their_place(void **state) {
    static const char *const cases[][2] = {
        {"'decals': [{}]", "material"},
        {"'decals': [{'material': 3}]", "decals[0].material"},
        {"'decals': [{'material': {'name': 'Soot'}}, {'material': 'Sot'}]", "nearest is \"Soot\""},
        {"'decals': [{'material': {}, 'size': [1, 0, 1]}]", "size"},
        {"'decals': [{'material': {}, 'order': 1.5}]", "decals[0].order"},
        {"'decals': [{'material': {}, 'direction': [0, 0, 0]}]", "direction has no length"},
        {"'decals': [{'material': {}, 'fade_start': 50, 'fade_end': 40}]", "fade_start"},
    };
    for (uint32_t i = 0; i < LW_COUNT(cases); i++)
        assert_fails(load_members(*state, cases[i][0], &err), LW_ERR_FORMAT, cases[i][1]);
}

static void a_decal_holds_its_material_and_a_failure_changes_nothing(void **state) {
    scene_fixture *f = *state;
    load_cleanly(f, "'decals': [{'name': 'dent', 'material': {}}]");
    const lw_decal mark = lw_decal_next(f->scene, (lw_decal){0});
    lw_decal_desc desc = desc_of(f, mark);
    const lw_material worn = desc.material;
    assert_ok(lw_decal_set(f->scene, mark, &desc, &err));
    const uint64_t revision = lw_scene_revision(f->scene);
    desc.material.id++;
    assert_fails(lw_decal_set(f->scene, mark, &desc, &err), LW_ERR_STALE, "dent", "material");
    lw_decal other;
    assert_fails(lw_decal_create(f->scene, &desc, &other, &err), LW_ERR_STALE, "material");
    assert_int_equal(lw_decal_next(f->scene, mark).id, 0);
    assert_int_equal(lw_scene_revision(f->scene), revision);
    assert_fails(lw_material_destroy(f->scene, worn, &err), LW_ERR_IN_USE, "decal");
    assert_ok(lw_decal_destroy(f->scene, mark, &err));
    assert_fails(lw_decal_destroy(f->scene, mark, &err), LW_ERR_STALE, "decal");
    assert_ok(lw_material_destroy(f->scene, worn, &err));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_key_reaches_the_scene),
        cmocka_unit_test(faults_name_their_place),
        cmocka_unit_test(a_decal_holds_its_material_and_a_failure_changes_nothing),
    };
    return cmocka_run_group_tests(tests, scene_fixture_open, scene_fixture_close);
}
