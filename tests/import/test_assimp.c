/* In each format, one triangle that is 1 wide, 2 tall and reaches 3 towards the viewer. */
#include <dlfcn.h>

#include "scene/scene.h"
#include "support/test.h"

static captured_log heard;
static lw_context *context;
static lw_scene *scene;

static int set_up(void **state) {
    (void)state;
    heard = (captured_log){0};
    context = test_context(LW_TEST_PLUGIN_DIR, &heard);
    scene = NULL;
    return 0;
}

static int tear_down(void **state) {
    (void)state;
    lw_scene_destroy(scene);
    lw_context_destroy(context);
    return 0;
}

static void expect_triangle(const char *name, const char *source, double unit) {
    assert_ok(lw_scene_load(context, scratch_write_text(name, source), &scene, &err));
    float low[3], high[3];
    assert_true(lw_scene_bounds(scene, low, high));
    for (uint32_t i = 0; i < 3; i++) {
        assert_near(low[i], 0, 1e-5);
        assert_near(high[i], (i + 1) * unit, 1e-5);
    }
    assert_string_equal(heard.lines, "");
}

static lw_material_desc first_material(void) {
    lw_material_desc desc = {.struct_size = sizeof desc};
    assert_ok(lw_material_get(scene, lw_material_next(scene, (lw_material){0}), &desc, &err));
    return desc;
}

static void the_library_waits_until_it_is_needed(void **state) {
    (void)state;
    assert_null(dlopen("libassimp.so", RTLD_LAZY | RTLD_NOLOAD));
}

static void obj_finds_a_texture_named_on_another_machine(void **state) {
    (void)state;
    uint8_t red[] = {255, 0, 0, 255};
    assert_ok(
        lw_image_save(&(lw_image){1, 1, LW_PIXEL_RGBA8, red}, scratch_path("maps/red.png"), &err));
    scratch_write_text("a.mtl", "newmtl Paint\nKd 1 1 1\nmap_Kd C:\\art\\Maps\\Red.png\n");
    expect_triangle(
        "a.OBJ", "mtllib a.mtl\nv 0 0 0\nv 1 0 3\nv 0 2 0\nvt 0 0\nusemtl Paint\nf 1/1 2/1 3/1\n",
        1);
    assert_string_equal(first_material().name, "Paint");
    assert_true(first_material().base_color_texture.texture.id != 0);
    assert_near(first_material().metallic, 0, 0);
    const mesh *made = pool_at(&scene->meshes, 0);
    assert_near(made->uv0[1], 1, 0); /* OBJ's v runs upwards */
}

static void obj_is_read_as_windows_saves_it(void **state) {
    (void)state;
    static const char library[] = "newmtl Paint\r\nKd 0.5 1 1\r\n";
    char wide[2 * sizeof library] = "\xFF\xFE";
    for (size_t i = 0; library[i]; i++) wide[2 * i + 2] = library[i];
    scratch_write("Looks/B.MTL", wide, sizeof wide);
    expect_triangle("b.obj",
                    "\xEF\xBB\xBFv 0 0 0\r\nmtllib looks\\b.mtl\r\nv 1 0 3\r\nv 0 2 0\r\n"
                    "usemtl Paint\r\nf 1 2 3\r\n",
                    1);
    assert_near(first_material().base_color[0], 0.5, 0);
}

static void collada_follows_its_axis_and_unit(void **state) {
    (void)state;
    expect_triangle(
        "a.dae",
        "<?xml version='1.0'?><COLLADA version='1.4.1'><asset><unit "
        "meter='0.5'/><up_axis>Z_UP</up_axis></asset>"
        "<library_geometries><geometry id='g'><mesh><source id='p'>"
        "<float_array id='f' count='9'>0 0 0 1 -3 0 0 0 2</float_array><technique_common>"
        "<accessor source='#f' count='3' stride='3'><param name='X' type='float'/>"
        "<param name='Y' type='float'/><param name='Z' type='float'/></accessor>"
        "</technique_common></source><vertices id='v'><input semantic='POSITION' source='#p'/>"
        "</vertices><triangles count='1'><input semantic='VERTEX' source='#v' offset='0'/>"
        "<p>0 1 2</p></triangles></mesh></geometry></library_geometries><library_visual_scenes>"
        "<visual_scene id='s'><node id='n'><instance_geometry url='#g'/></node></visual_scene>"
        "</library_visual_scenes><scene><instance_visual_scene url='#s'/></scene></COLLADA>",
        0.5);
}

static void fbx_follows_its_axis_and_unit(void **state) {
    (void)state;
    expect_triangle(
        "a.fbx",
        "; FBX 7.4.0 project file\nFBXHeaderExtension: {\nFBXVersion: 7400\n}\n"
        "GlobalSettings: {\nProperties70: {\nP: \"UpAxis\", \"int\", \"Integer\", \"\",2\n"
        "P: \"FrontAxis\", \"int\", \"Integer\", \"\",1\nP: \"FrontAxisSign\", \"int\", "
        "\"Integer\", \"\",-1\n"
        "P: \"UnitScaleFactor\", \"double\", \"Number\", \"\",10\n}\n}\n"
        "Objects: {\nGeometry: 1, \"Geometry::g\", \"Mesh\" {\n"
        "Vertices: *9 {\na: 0,0,0,1,-3,0,0,0,2\n}\nPolygonVertexIndex: *3 {\na: 0,1,-3\n}\n}\n"
        "Model: 2, \"Model::m\", \"Mesh\" {\nVersion: 232\n}\n}\n"
        "Connections: {\nC: \"OO\",2,0\nC: \"OO\",1,2\n}\n",
        0.1);
}

static void smd_keeps_its_skin_and_its_material_name(void **state) {
    (void)state;
    expect_triangle(
        "a.smd",
        "version 1\nnodes\n0 \"hip\" -1\n1 \"head\" 0\nend\n"
        "skeleton\ntime 0\n0 0 0 0.5 0 0 0\n1 0 0 1 0 0 0\nend\ntriangles\ncoat\n"
        "0 0 0 0 0 -1 0 0 0 1 0 1\n0 1 -3 0 0 -1 0 1 0 1 0 1\n1 0 0 2 0 -1 0 0 1 1 1 1\nend\n",
        0.0254);
    assert_string_equal(first_material().name, "coat");
    const model *made = pool_at(&scene->models, 0);
    assert_int_equal(made->skin_count, 1);
    assert_int_equal(made->joint_count, 2);
}

static void bad_files_are_refused(void **state) {
    (void)state;
    const char *const names[] = {"bad.obj", "bad.fbx", "bad.dae", "bad.smd"};
    for (size_t i = 0; i < LW_COUNT(names); i++) {
        const char *path = scratch_write_text(names[i], "These words are no model of any kind.\n");
        assert_fails(lw_scene_load(context, path, &scene, &err), LW_ERR_FORMAT, names[i]);
    }
}

#define TEST(function) cmocka_unit_test_setup_teardown(function, set_up, tear_down)

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(the_library_waits_until_it_is_needed),
        TEST(obj_finds_a_texture_named_on_another_machine),
        TEST(obj_is_read_as_windows_saves_it),
        TEST(collada_follows_its_axis_and_unit),
        TEST(fbx_follows_its_axis_and_unit),
        TEST(smd_keeps_its_skin_and_its_material_name),
        TEST(bad_files_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
