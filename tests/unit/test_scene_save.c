/* Saving: the text that is written, and the scene that it loads as. */
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "scene/scene.h"
#include "support/scene_fixture.h"

static scene_fixture *f;
static char saved_text[8192]; /* with ' for " */

static int open_fixture(void **state) {
    const int status = scene_fixture_open(state);
    f = *state;
    lw_context_destroy(f->context);
    const lw_context_desc desc = {sizeof desc,
                                  .log = capture_log,
                                  .user = &f->log,
                                  .plugin_paths =
                                      (const char *[]){LW_TEST_SCHEMAS_DIR, LW_TEST_PLUGIN_DIR},
                                  .plugin_path_count = 2,
                                  .only_plugin_paths = true};
    assert_ok(lw_context_create(&desc, &f->context, &err));
    return status;
}

/* Changes one thing through its getter and setter, in statements that name it `d`. */
#define EDIT(kind, id, ...)                                                                        \
    do {                                                                                           \
        lw_##kind##_desc d = {.struct_size = sizeof d};                                            \
        assert_ok(lw_##kind##_get(f->scene, (id), &d, &err));                                      \
        __VA_ARGS__;                                                                               \
        assert_ok(lw_##kind##_set(f->scene, (id), &d, &err));                                      \
    } while (0)

static lw_light light_at(int index) {
    lw_light id = {0};
    for (int i = 0; i <= index; i++) id = lw_light_next(f->scene, id);
    return id;
}

static lw_object object_at(int index) {
    lw_object id = {0};
    for (int i = 0; i <= index; i++) id = lw_object_next(f->scene, id);
    return id;
}

static void set(lw_material where, const char *look, const char *name, const char *value) {
    assert_ok(value ? lw_param_parse(f->scene, where, look, name, value, &err)
                    : lw_param_set(f->scene, where, look, name, NULL, &err));
}

static const lw_material EVERYWHERE = {0};

static void read_back(const char *path) {
    blob content = {0};
    assert_ok(file_read(NULL, path, &content, &err));
    (void)snprintf(saved_text, sizeof saved_text, "%s", (const char *)content.bytes);
    free(content.bytes);
    for (char *at = saved_text; (at = strchr(at, '"'));) *at = '\'';
}

#define assert_same(a, b, type, first, last)                                                       \
    assert_same_floats((const char *)&(a) + offsetof(type, first),                                 \
                       (const char *)&(b) + offsetof(type, first),                                 \
                       offsetof(type, last) + sizeof((a).last) - offsetof(type, first))

/* Of 32-bit members side by side; -0 is 0. */
static void assert_same_floats(const char *a, const char *b, size_t size) {
    for (size_t i = 0; i < size; i += sizeof(float)) {
        float numbers[2];
        memcpy(&numbers[0], a + i, sizeof(float));
        memcpy(&numbers[1], b + i, sizeof(float));
        assert_near(numbers[0], numbers[1], 0);
    }
}

static void assert_same_values(const lw_scene *other, lw_material here, lw_material there) {
    for (lw_look_kind kind = 0; kind <= (here.id ? LW_LOOK_SHADING : LW_LOOK_EFFECT); kind++) {
        const lw_look *look = NULL;
        for (uint32_t i = 0; (look = lw_look_at(f->context, kind, i)); i++) {
            for (uint32_t k = 0; k < look->param_count; k++) {
                const char *name = look->params[k]->name;
                lw_value a;
                lw_value b;
                assert_ok(lw_param_get(f->scene, here, look->id, name, &a, NULL, &err));
                assert_ok(lw_param_get(other, there, look->id, name, &b, NULL, &err));
                assert_same(a, b, lw_value, count, numbers);
                assert_int_equal(!a.texture.id, !b.texture.id);
                assert_int_equal(lw_param_is_set(f->scene, here, look->id, name),
                                 lw_param_is_set(other, there, look->id, name));
            }
        }
    }
}

static void assert_same_materials(const lw_scene *other, lw_object here, lw_object there) {
    lw_material first;
    for (uint32_t i = 0; (first = lw_object_material_at(f->scene, here, i)).id; i++) {
        const lw_material second = lw_object_material_at(other, there, i);
        lw_material_desc a = lw_material_defaults();
        lw_material_desc b = a;
        assert_ok(lw_material_get(f->scene, first, &a, &err));
        assert_ok(lw_material_get(other, second, &b, &err));
        assert_same(a, b, lw_material_desc, base_color, alpha_cutoff);
        assert_string_equal(a.shading ? a.shading : "", b.shading ? b.shading : "");
        assert_same_values(other, first, second);
    }
}

static void assert_same_scene(const lw_scene *other) {
    assert_same_values(other, EVERYWHERE, EVERYWHERE);
    lw_object there = {0};
    for (lw_object here = {0}; (here = lw_object_next(f->scene, here)).id;) {
        lw_object_desc a = {.struct_size = sizeof a};
        lw_object_desc b = a;
        there = lw_object_next(other, there);
        assert_ok(lw_object_get(f->scene, here, &a, &err));
        assert_ok(lw_object_get(other, there, &b, &err));
        assert_same(a, b, lw_object_desc, transform, transform);
        assert_true(a.hidden == b.hidden && a.mobility == b.mobility && a.skybox == b.skybox);
        assert_same_materials(other, here, there);
    }
    assert_false(lw_object_next(other, there).id);
    lw_light twin = {0};
    for (lw_light id = {0}; (id = lw_light_next(f->scene, id)).id;) {
        lw_light_desc a = {.struct_size = sizeof a};
        lw_light_desc b = a;
        twin = lw_light_next(other, twin);
        assert_ok(lw_light_get(f->scene, id, &a, &err));
        assert_ok(lw_light_get(other, twin, &b, &err));
        assert_int_equal(a.type, b.type);
        assert_same(a, b, lw_light_desc, intensity, mode);
        assert_int_equal(!lw_light_owner(f->scene, id).id, !lw_light_owner(other, twin).id);
    }
    assert_false(lw_light_next(other, twin).id);
    assert_same(f->scene->camera, other->camera, lw_camera_desc, position, target);
    assert_same(f->scene->camera, other->camera, lw_camera_desc, fov_y, far_plane);
    assert_same(f->scene->exposure, other->exposure, lw_exposure_desc, ev100, speed_down);
    assert_same(f->scene->fog, other->fog, lw_fog_desc, start, end);
    for (lw_look_kind kind = 0; kind <= LW_LOOK_TONE_MAP; kind++)
        assert_ptr_equal(lw_scene_look(f->scene, kind), lw_scene_look(other, kind));
    uint64_t inputs[2][BAKE_INPUT_COUNT];
    scene_bake_inputs(f->scene, inputs[0]);
    scene_bake_inputs(other, inputs[1]);
    assert_memory_equal(inputs[0], inputs[1], sizeof inputs[0]);
}

static lw_result build_stage(void *user, const lw_context *context, lw_scene *scene,
                             lw_error *err) {
    (void)user;
    (void)context;
    const lw_mesh_desc shape = {sizeof shape, 3,
                                .positions = (const float[]){0, 0, 0, 1, 0, 0, 0, 1, 0}};
    lw_material_desc paint = lw_material_defaults();
    lw_object_desc desc = {.struct_size = sizeof desc, .name = "Flat"};
    const lw_light_desc sun = lw_light_defaults(LW_LIGHT_SUN);
    const lw_texture_desc sky = {sizeof sky, "sky", {1, 1, .pixels = (uint8_t[]){9, 9, 9, 255}}};
    lw_environment_desc around = {sizeof around, LW_ENVIRONMENT_IMAGE};
    paint.name = "Canvas";
    TRY(lw_mesh_create(scene, &shape, &desc.mesh, err));
    TRY(lw_material_create(scene, &paint, &desc.material, err));
    TRY(lw_param_parse(scene, desc.material, "paint", "shine", "4", err));
    for (int i = 0; i < 2; i++) TRY(lw_object_create(scene, &desc, &(lw_object){0}, err));
    for (int i = 0; i < 2; i++) TRY(lw_light_create(scene, &sun, &(lw_light){0}, err));
    TRY(lw_texture_create(scene, &sky, &around.image, err));
    TRY(lw_scene_set_environment(scene, &around, err));
    TRY(lw_scene_set_effects(scene, (const char *[]){"bloom"}, 1, err));
    return lw_scene_set_fog(scene, &(lw_fog_desc){sizeof(lw_fog_desc), 1, 9}, err);
}

static const lw_base_desc STAGE = {sizeof STAGE, "stage", build_stage};

/* Saves with no warning, checks the loaded scene against the edited one, and goes on with that. */
static void round_trip(const char *name) {
    const char *path = scratch_path(name);
    const uint64_t revision = lw_scene_revision(f->scene);
    f->log = (captured_log){0};
    assert_ok(lw_scene_save(f->scene, path, &err));
    assert_string_equal(f->log.lines, "");
    assert_int_equal(lw_scene_revision(f->scene), revision);
    read_back(path);
    lw_scene *other = NULL;
    assert_ok(lw_scene_load_with_base(f->context, path, &STAGE, &other, &err));
    assert_same_scene(other);
    lw_scene_destroy(f->scene);
    f->scene = other;
}

#define COMMENTED(roughness, lumens, shutter, more)                                                \
    "// The yard\n{\n\t'lightwarp': 1, /* really */\n"                                             \
    "\t'notes': {'by':'Zo\\u00eb',  'n': 1.50},\n"                                                 \
    "\t'objects': [{'file': 'pair.gltf', 'rotation': [0, 390, 0]}],\n"                             \
    "\t'materials': {\n\t\t// Shiny\n"                                                             \
    "\t\t'Brass': {'roughness': " roughness ", 'absent': {'x': [1e0]}}, // keep\n\t},\n"           \
    "\t'lights': [{'type': 'spot', 'lumens': " lumens                                              \
    ", 'kelvin': 2700, 'target': [1, 1, 1], 'rig': 7}],\n"                                         \
    "\t'exposure': {'aperture': 4, 'shutter': " shutter "}" more "\n}\n"

static void only_what_differs_is_rewritten(void **state) {
    (void)state;
    assert_ok(
        load_path(f, write_json("scene.json", COMMENTED("0.30", "8e2", "0.25", " // dusk")), &err));
    round_trip("scene.json");
    assert_string_equal(saved_text, COMMENTED("0.30", "8e2", "0.25", " // dusk"));

    EDIT(material, material_named(f, "Brass"), d.roughness = 0.1f);
    EDIT(light, light_at(0), d.intensity = 120000);
    assert_ok(lw_scene_set_exposure(f->scene,
                                    &(lw_exposure_desc){sizeof(lw_exposure_desc), true, 7}, &err));
    assert_ok(lw_scene_set_shading(f->scene, "paint", &err));
    (void)setlocale(LC_NUMERIC, "de_DE.UTF-8"); /* where the build could make it */
    round_trip("scene.json");
    (void)setlocale(LC_NUMERIC, "C");
    assert_string_equal(saved_text,
                        COMMENTED("0.1", "120000", "0.125", ", // dusk\n\t'shading': 'paint'"));
}

static void a_lone_model_gets_a_scene_file(void **state) {
    (void)state;
    assert_ok(load_path(f, scratch_path("pair.gltf"), &err));
    assert_null(lw_scene_path(f->scene));
    assert_fails(lw_scene_save(f->scene, scratch_path("pair.gltf"), &err), LW_ERR_ARGUMENT,
                 "model");
    assert_fails(lw_scene_save(f->scene, scratch_path("pair.bin"), &err), LW_ERR_ARGUMENT,
                 "not a scene file");
    set(material_named(f, "Cloth"), "paint", "tint", "1,0.5,0.1");
    round_trip("looks/pair.json");
    assert_string_equal(lw_scene_path(f->scene), scratch_path("looks/pair.json"));
    assert_contains(saved_text, "{\n  'lightwarp': 1,\n  'objects': [{'file': '../pair.gltf'}],\n");
    assert_contains(saved_text, "'environment': 'sky'");
    assert_contains(saved_text, "'materials': {'Cloth': {'paint': {'tint': [1, 0.5, 0.1]}}}");
    EDIT(light, light_at(0), d.intensity = 9,
         d.direction[0] = 2); /* which the sky did not follow */
    round_trip("looks/pair.json");
}

static void lights_of_models_change_go_and_keep_their_order(void **state) {
    (void)state;
    load_cleanly(f,
                 "'objects': [{'file': 'lamp.gltf'}, {'file': 'lamp.gltf'}, {'file': 'lamp.gltf'}],"
                 "'lights': [{'type': 'sun', 'name': 'gone'}, {'type': 'spot', 'position': [0, 2, "
                 "0], 'target': [0, 0, 1], 'inner_angle': 5}]");
    EDIT(light, light_at(1), d.type = LW_LIGHT_DISK, d.inner_angle = 0, d.position[0] = 0.3f);
    EDIT(light, light_at(2), d.unit = LW_UNIT_LUMENS, d.intensity = 60, d.kelvin = 2000);
    EDIT(object, object_at(2), d.light_mode = LW_MODE_BAKED);
    assert_ok(lw_light_destroy(f->scene, light_at(3), &err));
    lw_light_desc added = lw_light_defaults(LW_LIGHT_POINT);
    const char *ies = scratch_write_text(
        "lamp.ies",
        "IESNA:LM-63-2002\nTILT=NONE\n1 -1 1 2 1 1 2 0 0 0\n1 1 10\n0 180\n0\n100 50\n");
    assert_ok(lw_profile_load(f->scene, ies, &added.profile, &err));
    added.unit = LW_UNIT_PROFILE;
    added.intensity = 2;
    assert_ok(lw_light_create(f->scene, &added, &(lw_light){0}, &err));
    assert_ok(lw_light_destroy(f->scene, light_at(0), &err));
    round_trip("scene.json");
    assert_null(strstr(saved_text, "gone"));
    assert_null(strstr(saved_text, "'mode'"));
    assert_string_equal(f->log.lines, "");
    assert_ok(lw_object_destroy(f->scene, object_at(0), &err));
    round_trip("scene.json");
}

static void objects_keep_their_exact_places(void **state) {
    (void)state;
    load_cleanly(f, "'objects': [{'file': 'pair.gltf', 'scale': 2, 'rotation': [0, 390, 0]}, "
                    "{'file': 'pair.gltf'}, {'file': 'pair.gltf'}, {'file': 'lamp.gltf'}],"
                    "'camera': {'position': [0, 0, 9]}, 'skybox': {'origin': [1, 0, 0], 'objects': "
                    "[{'file': 'pair.gltf'}]}");
    EDIT(object, object_at(0), d.transform[12] = 0.1f, d.hidden = true, d.shading = "paint");
    EDIT(object, object_at(1), d.mobility = LW_MOBILITY_MOVING,
         lw_transform(NULL, v3(10, 120.5f, 0).raw, v3_all(0.3f).raw, d.transform));
    EDIT(object, object_at(2), d.transform[4] = 0.5f);
    EDIT(object, object_at(4), d.transform[13] = 8);
    assert_ok(lw_object_destroy(f->scene, object_at(3), &err));
    lw_object_desc added = {.struct_size = sizeof added, .name = "a \"b\""};
    assert_ok(lw_model_load(f->scene, scratch_path("lamp.gltf"), &added.model, &err));
    assert_ok(lw_object_create(f->scene, &added, &(lw_object){0}, &err));
    round_trip("scene.json");
    assert_contains(saved_text, "[0, 390, 0]");
    assert_contains(saved_text, "'rotation': [10, 120.5, 0], 'scale': 0.3");
    assert_contains(saved_text, "'position': [0, 0.5, 0]");
}

static void values_are_set_and_reset_wherever_they_stand(void **state) {
    (void)state;
    load_cleanly(f, "'objects': [{'file': 'pair.gltf'}, {'file': 'lamp.gltf'}],"
                    "'materials': {'*': {'shading': 'paint', 'paint': {'edge': 5}}, 'Brass': "
                    "{'emissive_ev': 3, 'paint': {'shine': 'dot.tga', 'bands': 2}}},"
                    "'tone_map': {'id': 'film', 'shine': 3},"
                    "'post': [{'effect': 'color_correction', 'lut': {'operators': []}}, 'bloom']");
    const lw_material brass = lw_object_material_at(f->scene, object_at(1), 0);
    lw_texture dot;
    assert_ok(lw_texture_load(f->scene, scratch_path("dot.tga"), &dot, &err));
    EDIT(material, brass, d.shading = NULL, d.emissive[0] = 7, d.base_color[3] = 0.25f,
         d.base_color_texture.wrap_u = LW_WRAP_CLAMP, d.base_color_texture.texture = dot);
    set(brass, "paint", "shine_texture", NULL);
    set(brass, "paint", "outline", "true");
    set(brass, "paint", "surface_finish", "gloss");
    set(material_named(f, "Brass"), "paint", "bands", NULL);
    set(EVERYWHERE, "paint", "edge", NULL);
    set(EVERYWHERE, "paint", "ramp", scratch_path("dot.tga"));
    assert_ok(lw_scene_set_tone_map(f->scene, "clip", &err));
    assert_ok(lw_scene_set_effects(f->scene, (const char *[]){"film_grain", "bloom"}, 2, &err));
    round_trip("scene.json");
    assert_contains(saved_text, "'post': ['film_grain', 'bloom']");
    assert_contains(saved_text, "'lut': {'operators': []}");
    assert_contains(saved_text, "'outline': true");

    set(EVERYWHERE, "color_correction", "lut", "archive");
    set(EVERYWHERE, "film", "shine", NULL);
    round_trip("elsewhere/scene.json");
    assert_contains(saved_text, "'lut': 'archive'");
    assert_contains(saved_text, "'ramp': '../dot.tga'");
    assert_string_equal(f->log.lines, "");
}

static void paths_of_absent_plugins_move_too(void **state) {
    (void)state;
    assert_ok(
        load_members(f,
                     "'objects': [{'file': 'pair.gltf', 'name': 'dot.tga'}], 'environment': "
                     "{'image': 'dot.tga'},"
                     "'materials': {'Brass': {'absent': {'map': 'dot.tga', 'style': 'soft'}}}",
                     &err));
    round_trip("a/b/scene.json");
    assert_contains(saved_text, "{'file': '../../pair.gltf', 'name': 'dot.tga'}");
    assert_contains(saved_text, "{'map': '../../dot.tga', 'style': 'soft'}");
}

static void settings_decals_and_volumes_are_saved(void **state) {
    (void)state;
    load_cleanly(f, "'objects': [{'file': 'pair.gltf'}], 'environment': {'image': 'dot.tga', "
                    "'rotation': 9}, 'decals': [{'material': 'Brass'}]");
    lw_bake_desc settings = lw_bake_defaults();
    settings.bounces = 0;
    const lw_probe_desc ball = {sizeof ball, .name = "ball", .shape = LW_PROBE_SPHERE, .radius = 2};
    lw_volume_desc cave = lw_volume_defaults(LW_VOLUME_POINT);
    cave.has_compensation = true;
    cave.priority = -2;
    lw_volume zone;
    lw_decal_desc stain = lw_decal_defaults();
    lw_material_desc mud = lw_material_defaults();
    mud.roughness = 0.75f;
    assert_ok(lw_material_create(f->scene, &mud, &stain.material, &err));
    assert_ok(lw_decal_create(f->scene, &stain, &(lw_decal){0}, &err));
    EDIT(decal, lw_decal_next(f->scene, (lw_decal){0}), d.order = 3, d.size[0] = 2);
    assert_ok(lw_volume_create(f->scene, &cave, &zone, &err));
    assert_ok(lw_volume_param_set(f->scene, zone, "film", "shine", &(lw_value){1, {6}}, &err));
    assert_ok(lw_scene_set_bake_settings(f->scene, &settings, &err));
    assert_ok(lw_scene_set_probes(f->scene, &ball, 1, &err));
    assert_ok(lw_scene_set_reflections(
        f->scene, &(lw_reflections_desc){sizeof(lw_reflections_desc), true}, &err));
    assert_ok(lw_scene_set_fog(
        f->scene, &(lw_fog_desc){sizeof(lw_fog_desc), 0, 50, 0, true, {1, 2, 3}}, &err));
    assert_ok(lw_scene_set_camera(
        f->scene,
        &(lw_camera_desc){
            sizeof(lw_camera_desc), {1, 2, 1.0f / 3}, .up = {1, 3, 0}, .ortho_height = 2},
        &err));
    assert_ok(lw_scene_set_environment(f->scene,
                                       &(lw_environment_desc){sizeof(lw_environment_desc),
                                                              LW_ENVIRONMENT_AMBIENT_CUBE,
                                                              .ambient_cube = {{1, 2, 3}}},
                                       &err));
    round_trip("scene.json");
    assert_string_equal(f->log.lines, "");
    assert_contains(saved_text, "[1, 2, 0.33333334]");
    assert_contains(saved_text, "{'material': 'Brass', 'size': [2, 1, 0.2], 'order': 3},\n    "
                                "{'material': {'roughness': 0.75}}");
    assert_contains(saved_text, "'exposure': {'compensation': 0}");
    assert_contains(saved_text, "'params': {'film': {'shine': 6}}");
    assert_contains(saved_text, "'reflections': {'screen_space': true");
    assert_contains(saved_text, "'fog': {'end': 50, 'luminance': [1, 2, 3]}");
    assert_int_equal(f->scene->probes.items[0].desc.shape, LW_PROBE_SPHERE);

    assert_ok(lw_scene_set_camera(f->scene, NULL, &err));
    assert_ok(lw_scene_set_fog(f->scene, NULL, &err));
    round_trip("scene.json");
    assert_null(strstr(saved_text, "camera"));
}

static void changes_to_a_base_are_saved(void **state) {
    (void)state;
    assert_ok(lw_scene_load_with_base(f->context, NULL, &STAGE, &f->scene, &err));
    EDIT(object, object_at(1), d.transform[13] = 2);
    EDIT(light, light_at(1), d.kelvin = 3000);
    set(material_named(f, "Canvas"), "paint", "shine", NULL);
    lw_environment_desc around = {.struct_size = sizeof around};
    assert_ok(lw_scene_get_environment(f->scene, &around, &err));
    around.rotation = 90;
    assert_ok(lw_scene_set_environment(f->scene, &around, &err));
    assert_ok(lw_scene_set_fog(f->scene, NULL, &err));
    assert_ok(lw_scene_set_effects(f->scene, NULL, 0, &err));
    round_trip("stage.json");
    assert_null(lw_scene_effect_at(f->scene, 0));
    assert_contains(saved_text, "'objects': [{'name': 'Flat#2', 'position': [0, 2, 0]}]");
    EDIT(object, object_at(1), d.transform[13] = 0, d.hidden = true);
    round_trip("stage.json");
    assert_fails(load_path(f, scratch_path("stage.json"), &err), LW_ERR_FORMAT, "base", "stage");
}

/* A scene file reads each model once, so it cannot give two copies of one different colours. */
static void rounds_that_never_settle_are_reported(void **state) {
    (void)state;
    load_cleanly(f, "'objects': [{'file': 'pair.gltf'}]");
    EDIT(material, material_named(f, "Brass"), d.base_color[0] = 0.125f);
    lw_object_desc copy = {.struct_size = sizeof copy};
    assert_ok(lw_model_load(f->scene, scratch_path("pair.gltf"), &copy.model, &err));
    assert_ok(lw_object_create(f->scene, &copy, &(lw_object){0}, &err));
    assert_ok(lw_scene_save(f->scene, scratch_path("scene.json"), &err));
    assert_contains(f->log.lines, "materials.Brass.base_color: not saved exactly");
    assert_contains(f->log.lines, "scene.json: the file does not load exactly as the scene is");

    read_back(scratch_path("scene.json"));
    int line = 1;
    for (const char *at = saved_text; at < strstr(saved_text, "base_color"); at++)
        line += *at == '\n';
    char place[32];
    (void)snprintf(place, sizeof place, "is line %d: ", line);
    assert_contains(f->log.lines, place);
}

/* The numbered key wins over the plain one that the change goes to. */
static void a_change_that_another_key_overrides_is_reported(void **state) {
    (void)state;
    load_cleanly(f, "'objects': [{'file': 'pair.gltf'}],"
                    "'materials': {'Brass#1': {'base_color': 0.5}}");
    EDIT(material, material_named(f, "Brass"), d.base_color[0] = 0.125f);
    assert_ok(lw_scene_save(f->scene, scratch_path("scene.json"), &err));
    assert_contains(f->log.lines, "materials.Brass.base_color: not saved exactly");
    assert_null(strstr(f->log.lines, "did not settle"));
}

static void what_no_file_can_say_is_reported(void **state) {
    (void)state;
    load_cleanly(f, "'objects': [{'file': 'pair.gltf'}]");
    assert_ok(build_stage(NULL, f->context, f->scene, &err));
    EDIT(material, material_named(f, "Cloth"), d.alpha_cutoff = 2, d.metallic = 0.5f,
         d.normal_texture.texture = f->scene->environment.desc.image);
    assert_ok(lw_scene_save(f->scene, scratch_path("scene.json"), &err));
    assert_contains(f->log.lines, "object \"Flat\" is not saved");
    assert_contains(f->log.lines, "environment.image: \"sky\" is not saved");
    assert_contains(f->log.lines, "materials.Cloth.normal_texture: \"sky\" is not saved");
    assert_contains(f->log.lines, "materials.Cloth.alpha_cutoff: not saved exactly");
    assert_int_equal(f->log.warnings, 5);
    read_back(scratch_path("scene.json"));
    assert_contains(saved_text, "'metallic': 0.5");
}

static void a_failure_loses_nothing(void **state) {
    (void)state;
    const char *path =
        write_json("locked/scene.json", "{'lightwarp': 1, 'objects': [{'file': '../pair.gltf'}]}");
    assert_ok(load_path(f, path, &err));
    assert_ok(lw_scene_set_shading(f->scene, "paint", &err));
    assert_fails(lw_scene_save(f->scene, NULL, &err), LW_ERR_ARGUMENT, "path");
    assert_fails(lw_scene_save(f->scene, scratch_path("locked"), &err), LW_ERR_FILE, "locked");
    char nowhere[1024];
    (void)snprintf(nowhere, sizeof nowhere, "%s/none/a.json", scratch_path("locked"));
    assert_fails(lw_scene_save(f->scene, nowhere, &err), LW_ERR_FILE, "no such folder");
    assert_int_equal(chmod(scratch_path("locked"), 0500), 0);
    if (access(scratch_path("locked"), W_OK) != 0) /* root may write anywhere */
        assert_fails(lw_scene_save(f->scene, path, &err), LW_ERR_FILE, "cannot write");
    assert_int_equal(chmod(scratch_path("locked"), 0700), 0);
    assert_int_equal(rename(scratch_path("pair.gltf"), scratch_path("moved.gltf")), 0);
    assert_fails(lw_scene_save(f->scene, path, &err), LW_ERR_FILE, "not saved", "pair.gltf");
    read_back(path);
    assert_string_equal(saved_text, "{'lightwarp': 1, 'objects': [{'file': '../pair.gltf'}]}");
    assert_int_equal(rename(scratch_path("moved.gltf"), scratch_path("pair.gltf")), 0);
    round_trip("locked/scene.json");
}

#define SAVE_TEST(test) cmocka_unit_test_setup_teardown(test, open_fixture, scene_fixture_close)

int main(void) {
    const struct CMUnitTest tests[] = {
        SAVE_TEST(only_what_differs_is_rewritten),
        SAVE_TEST(a_lone_model_gets_a_scene_file),
        SAVE_TEST(lights_of_models_change_go_and_keep_their_order),
        SAVE_TEST(objects_keep_their_exact_places),
        SAVE_TEST(values_are_set_and_reset_wherever_they_stand),
        SAVE_TEST(paths_of_absent_plugins_move_too),
        SAVE_TEST(settings_decals_and_volumes_are_saved),
        SAVE_TEST(changes_to_a_base_are_saved),
        SAVE_TEST(what_no_file_can_say_is_reported),
        SAVE_TEST(rounds_that_never_settle_are_reported),
        SAVE_TEST(a_change_that_another_key_overrides_is_reported),
        SAVE_TEST(a_failure_loses_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
