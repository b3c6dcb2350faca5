/* lw_param_parse. */
#include "support/scene_fixture.h"

static const lw_material ALL = {0};

static lw_value parsed(scene_fixture *f, const char *name, const char *text) {
    assert_ok(lw_param_parse(f->scene, ALL, "paint", name, text, &err));
    return paint_value(f, ALL, name);
}

static void numbers_bools_and_choices_are_read(void **state) {
    scene_fixture *f = *state;
    load_cleanly(f, "");
    assert_near(parsed(f, "edge", " -2.5e-1 ").numbers[0], -0.25, 0);
    assert_near(parsed(f, "bands", "5").numbers[0], 5, 0);
    assert_xyz(parsed(f, "tint", "1,0.5,0").numbers, 1, 0.5, 0);
    assert_xyz(parsed(f, "tint", "[0, 1 , 0.5]").numbers, 0, 1, 0.5);
    assert_xyz(parsed(f, "tint", "[.5 0 1]").numbers, 0.5, 0, 1);
    assert_xyz(parsed(f, "tint", "0.25").numbers, 0.25, 0.25, 0.25);
    assert_near(parsed(f, "outline", "True").numbers[0], 1, 0);
    assert_near(parsed(f, "outline", "off").numbers[0], 0, 0);
    assert_string_equal(parsed(f, "surface_finish", "gloss").text, "gloss");
}

static void a_path_goes_to_the_texture_of_the_same_name(void **state) {
    scene_fixture *f = *state;
    load_cleanly(f, "'objects': [{'file': 'pair.gltf'}]");
    assert_true(parsed(f, "ramp", scratch_path("dot.tga")).texture.id);
    const lw_material brass = material_named(f, "Brass");
    assert_ok(lw_param_parse(f->scene, brass, "paint", "shine", scratch_path("dot.tga"), &err));
    assert_true(paint_value(f, brass, "shine_texture").texture.id);
    assert_false(paint_value(f, ALL, "shine_texture").texture.id);
}

static void bad_text_is_explained_and_changes_nothing(void **state) {
    scene_fixture *f = *state;
    load_cleanly(f, "");
    const uint64_t revision = lw_scene_revision(f->scene);
    static const char *const not_a_number[] = {"", "2x", "0,5", "1,", "[1", "[1]2", "nan", "1e99"};
    for (uint32_t i = 0; i < LW_COUNT(not_a_number); i++) {
        assert_fails(lw_param_parse(f->scene, ALL, "paint", "edge", not_a_number[i], &err),
                     LW_ERR_ARGUMENT, "edge");
    }
    static const struct {
        const char *id, *name, *text;
        lw_result code;
        const char *cause;
    } faults[] = {
        {"paint", "tint", "1 2 3 4 5", LW_ERR_ARGUMENT, "3 numbers"},
        {"paint", "tint", "1-2-3", LW_ERR_ARGUMENT, "3 numbers"},
        {"paint", "bands", "2.5", LW_ERR_ARGUMENT, "bands"},
        {"paint", "outline", "maybe", LW_ERR_ARGUMENT, "true or false"},
        {"paint", "surface_finish", "satin", LW_ERR_ARGUMENT, "gloss"},
        {"paint", "shine", "0.5x", LW_ERR_FILE, "a number or an image"},
        {"paint", "ramp", "gone.png", LW_ERR_FILE, "gone.png"},
        {"paint", "egde", "1", LW_ERR_NOT_FOUND, "edge"},
        {"pant", "edge", "1", LW_ERR_NOT_FOUND, "paint"},
    };
    for (uint32_t i = 0; i < LW_COUNT(faults); i++) {
        assert_fails(
            lw_param_parse(f->scene, ALL, faults[i].id, faults[i].name, faults[i].text, &err),
            faults[i].code, faults[i].cause);
    }
    assert_int_equal(lw_scene_revision(f->scene), revision);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_bools_and_choices_are_read),
        cmocka_unit_test(a_path_goes_to_the_texture_of_the_same_name),
        cmocka_unit_test(bad_text_is_explained_and_changes_nothing),
    };
    return cmocka_run_group_tests(tests, scene_fixture_open, scene_fixture_close);
}
