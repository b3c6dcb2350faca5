/* The scene file's "bake" and "probes". */
#include "scene/scene.h"
#include "support/scene_fixture.h"

static void every_key_reaches_the_scene(void **state) {
    scene_fixture *f = *state;
    load_cleanly(f, "'objects': [{'file': 'pair.gltf', 'luxel_size': 2, 'probe': 'hall'}],"
                    "'probes': [{'position': [1, 2, 3]}, {'name': 'hall', 'position': [4, 5, 6]}],"
                    "'bake': {'luxel_size': 0.5, 'samples': 9, 'bounces': 0, 'uv': 'file',"
                    "'atlas_size': 64, 'filter': false, 'volume_spacing': [1, 2, 3],"
                    "'lookup': 'nearest', 'memory_limit_mb': 300}");
    lw_bake_desc desc = {sizeof desc};
    assert_ok(lw_scene_get_bake_settings(f->scene, &desc, &err));
    assert_near(desc.luxel_size, 0.5, 0);
    assert_true(desc.samples == 9 && desc.bounces == 0 && desc.file_uvs && desc.no_filter);
    assert_true(desc.atlas_size == 64 && desc.memory_limit_mb == 300);
    assert_int_equal(desc.lookup, LW_LOOKUP_NEAREST);
    assert_xyz(desc.volume_spacing, 1, 2, 3);
    assert_int_equal(f->scene->probes.count, 2);
    assert_xyz(f->scene->probes.items[1].desc.position, 4, 5, 6);
    const object *placed = pool_at(&f->scene->objects, 0);
    assert_string_equal(placed->desc.probe, "hall");
    assert_near(placed->desc.luxel_size, 2, 0);
}

static void faults_name_their_place(void **state) {
    static const char *const cases[][2] = {
        {"'bake': {'luxel_size': 0}", "bake.luxel_size"},
        {"'bake': {'samples': 0}", "bake.samples"},
        {"'bake': {'uv': 'second'}", "bake.uv"},
        {"'probes': [{'name': 'hall'}]", "position"},
        {"'objects': [{'file': 'pair.gltf', 'probe': 'hall'}]", "objects[0].probe"},
        {"'objects': [{'file': 'pair.gltf', 'probe': 'hal'}], 'probes': [{'name': 'yard', "
         "'position': [0, 0, 0]}, {'name': 'hall', 'position': [0, 0, 0]}]",
         "the nearest is \"hall\""},
    };
    for (uint32_t i = 0; i < LW_COUNT(cases); i++) {
        assert_fails(load_members(*state, cases[i][0], &err), LW_ERR_FORMAT, cases[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_key_reaches_the_scene),
        cmocka_unit_test(faults_name_their_place),
    };
    return cmocka_run_group_tests(tests, scene_fixture_open, scene_fixture_close);
}
