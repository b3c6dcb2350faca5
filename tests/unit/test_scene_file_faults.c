/* What a scene file's author is told when something is wrong. */
#include "support/scene_fixture.h"

#define PAIR "'objects': [{'file': 'pair.gltf'}],"
#define PAINT(members) "'materials': {'*': {'paint': {" members "}}}"

typedef struct fault {
    const char *members, *place, *cause;
} fault;

static void wrong_types_and_values_are_errors_with_their_place(void **state) {
    scene_fixture *f = *state;
    static const fault faults[] = {
        {"'lightwarp': 2", "lightwarp:", "newer Lightwarp"},
        {"'lightwarp': '1'", "lightwarp:", "expected a number"},
        {"'lightwarp': 0", "lightwarp:", "integer"},
        {"'camera': 5", "camera:", "expected an object"},
        {"'camera': {'position': [1, 2]}", "camera.position:", "expected 3 numbers"},
        {"'camera': {'fov_y': 0}", "camera.fov_y:", "above 0"},
        {"'camera': {'position': [1, 1, 1], 'target': [1, 1, 1]}", "camera:", "target"},
        {"'exposure': {'ev100': 3, 'iso': 100}", "exposure:", "not both"},
        {"'exposure': {'ev100': 3, 'auto': true}", "exposure:", "one of"},
        {"'exposure': {'aperture': 8}", "exposure.shutter:", "missing"},
        {"'environment': 'sky.hdr'", "environment:", "\"image\""},
        {"'environment': {'sky': true, 'luminance': 1}", "environment:", "not both"},
        {"'environment': {'luminance': [1, -1, 1]}", "environment.luminance[1]:", "0 or more"},
        {"'environment': {'ambient_cube': [1, 2]}", "environment.ambient_cube:", "six colours"},
        {"'objects': {}", "objects:", "expected an array"},
        {"'objects': ['pair.gltf']", "objects[0]:", "expected an object"},
        {"'objects': [{}]", "objects[0].file:", "missing"},
        {"'objects': [{'file': ''}]", "objects[0].file:", "path"},
        {"'objects': [{'file': 'dot.tga'}]", "objects[0].file:", "dot.tga"},
        {"'objects': [{'static': 'yes'}]", "objects[0].static:", "true or false"},
        {"'lights': [{'lux': 1}]", "lights[0].type:", "missing"},
        {"'lights': [{'type': 'sun'}, {'type': 'laser'}]", "lights[1].type:", "\"spot\""},
        {"'lights': [{'type': 'sun', 'lux': 1e300}]", "lights[0].lux:", "too large"},
        {"'lights': [{'type': 'sun', 'kelvin': 20}]", "lights[0].kelvin:", "1000 to 15000"},
        {"'lights': [{'type': 'sun', 'direction': [0, 0, 0]}]", "lights[0]:", "direction"},
        {"'lights': [{'type': 'spot', 'lumens': 1, 'candela': 1}]", "lights[0]:", "not both"},
        {"'materials': {'*': {'roughness': 30}}", "materials.*.roughness:", "0 to 1"},
        {"'materials': {'*': {'base_color': [255, 0, 0]}}", "base_color[0]:", "0 to 1"},
        {"'materials': {'*': {'paint': 1}}", "materials.*.paint:", "expected an object"},
        {PAINT("'shine': 11"), "paint.shine:", "10"},
        {PAINT("'shine': '0.5'"), "paint.shine:", "expected a number"},
        {PAINT("'edge': 'dot.tga'"), "paint.edge:", "expected a number"},
        {PAINT("'tint': [1, 1, 1, 1, 1]"), "paint.tint:", "not 5"},
        {PAINT("'surface_finish': 'satin'"), "paint.surface_finish:", "gloss"},
        {PAINT("'ramp': 3"), "paint.ramp:", "expected a string"},
        {"'tone_map': {'shine': 1}", "tone_map.id:", "missing"},
        {"\n'camera': {'fov_y' 40}", "line 2", "column"},
    };
    for (uint32_t i = 0; i < LW_COUNT(faults); i++) {
        assert_fails(load_members(f, faults[i].members, &err), LW_ERR_FORMAT,
                     "scene.json: ", faults[i].place, faults[i].cause);
        assert_null(f->scene);
    }
}

static void an_unknown_id_is_an_error_that_lists_the_ids(void **state) {
    scene_fixture *f = *state;
    static const fault faults[] = {
        {"'shading': 'film'", "shading:", "paint"},
        {"'objects': [{'file': 'pair.gltf', 'shading': 'oil'}]", "objects[0].shading:", "clay"},
        {"'materials': {'*': {'shading': 'oil'}}", "materials.*.shading:", "clay"},
        {"'tone_map': {'id': 'oil'}", "tone_map.id:", "film"},
    };
    for (uint32_t i = 0; i < LW_COUNT(faults); i++) {
        assert_fails(load_members(f, faults[i].members, &err), LW_ERR_NOT_FOUND,
                     "scene.json: ", faults[i].place, faults[i].cause);
    }
}

static void what_can_be_worked_around_is_one_warning(void **state) {
    scene_fixture *f = *state;
    static const fault faults[] = {
        {"'lights': [{'type': 'sun', 'name': 'caf\xE9'}]", "not UTF-8", "Windows-1252"},
        {"'camra': {}", "camra:", "\"camera\""},
        {"'camera': {'fov': 30}", "camera.fov:", "\"fov_y\""},
        {"'lights': [], 'lights': []", "lights:", "more than once"},
        {"'objects': [{'file': 'pair.gltf', 'Scale': 1}]", "objects[0].Scale:", "\"scale\""},
        {"'lights': [{'type': 'point', 'lumen': 1}]", "lights[0].lumen:", "\"lumens\""},
        {"'lights': [{'type': 'point', 'lux': 1}]", "lights[0].lux:", "a point light"},
        {"'environment': {'luminance': 1, 'scale': 2}", "environment.scale:", "uniform"},
        {PAIR "'materials': {'Bras': {}}", "materials.Bras:", "\"Brass\""},
        {PAIR "'materials': {'*': {'roughnes': 1}}", "*.roughnes:", "\"roughness\""},
        {PAIR "'materials': {'*': {'pant': {}}}", "*.pant:", "\"paint\""},
        {PAIR "'materials': {'*': {'normal_texture': 'gone.png'}}", "normal_texture:", "gone.png"},
        {PAIR "'materials': {'*': {'normal_texture': {'uvset': 1}}}", "uvset:", "\"uv_set\""},
        {PAINT("'shyne': 1"), "paint.shyne:", "\"shine\""},
        {PAINT("'ramp': 'pair.bin'"), "paint.ramp:", "pair.bin"},
        {"'tone_map': {'id': 'film', 'shin': 1}", "tone_map.shin:", "\"shine\""},
    };
    for (uint32_t i = 0; i < LW_COUNT(faults); i++) {
        assert_ok(load_members(f, faults[i].members, &err));
        assert_contains(f->log.lines, "scene.json: ");
        assert_contains(f->log.lines, faults[i].place);
        assert_contains(f->log.lines, faults[i].cause);
        assert_int_equal(f->log.warnings, 1);
    }
}

static void files_that_are_missing_or_no_scene_are_named(void **state) {
    scene_fixture *f = *state;
    assert_fails(load_path(f, scratch_path("gone.json"), &err), LW_ERR_FILE, "gone.json");
    assert_fails(load_members(f, "'objects': [{'file': 'gone.glb'}]", &err), LW_ERR_FILE,
                 "scene.json: objects[0].file:", "gone.glb");
    assert_fails(load_members(f, "'environment': {'image': 'gone.hdr'}", &err), LW_ERR_FILE,
                 "scene.json: environment.image:", "gone.hdr");
    assert_fails(load_path(f, write_json("a.json", ""), &err), LW_ERR_FORMAT, "a.json");
    assert_fails(load_path(f, write_json("a.json", "{'objects': []}"), &err), LW_ERR_FORMAT,
                 "a.json", "\"lightwarp\": 1");
    assert_fails(load_path(f, write_json("a.obj", "v 0 0 0"), &err), LW_ERR_FORMAT, "a.obj",
                 "glTF");
    assert_fails(load_path(f, write_json("a.glb", "glTF"), &err), LW_ERR_FORMAT, "a.glb");
    assert_fails(load_path(f, NULL, &err), LW_ERR_ARGUMENT, "path");
    assert_int_equal(load_members(f, "'lights': [{'type': 'spot', 'direction': [0, 0, 0]}]", NULL),
                     LW_ERR_FORMAT);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(wrong_types_and_values_are_errors_with_their_place),
        cmocka_unit_test(an_unknown_id_is_an_error_that_lists_the_ids),
        cmocka_unit_test(what_can_be_worked_around_is_one_warning),
        cmocka_unit_test(files_that_are_missing_or_no_scene_are_named),
    };
    return cmocka_run_group_tests(tests, scene_fixture_open, scene_fixture_close);
}
