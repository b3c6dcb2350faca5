#include "support/scene_fixture.h"

#include <stdio.h>
#include <stdlib.h>

const char *write_json(const char *name, const char *content) {
    char copy[4096];
    assert_in_range(snprintf(copy, sizeof copy, "%s", content), 0, sizeof copy - 1);
    for (char *at = copy; (at = strchr(at, '\''));) *at = '"';
    return scratch_write_text(name, copy);
}

#define MODEL_MEMBERS                                                                              \
    "'asset': {'version': '2.0'}, 'scenes': [{'nodes': [0]}],"                                     \
    "'buffers': [{'uri': 'pair.bin', 'byteLength': 36}],"                                          \
    "'bufferViews': [{'buffer': 0, 'byteLength': 36}],"                                            \
    "'accessors': [{'bufferView': 0, 'componentType': 5126, 'count': 3, 'type': 'VEC3',"           \
    "  'min': [0, 0, 0], 'max': [1, 1, 0]}],"                                                      \
    "'materials': [{'name': 'Brass'},"                                                             \
    "  {'name': 'Cloth', 'pbrMetallicRoughness': {'baseColorFactor': [1, 0, 0, 0.5]}}],"           \
    "'meshes': [{'primitives': [{'attributes': {'POSITION': 0}, 'material': 0},"                   \
    "  {'attributes': {'POSITION': 0}, 'material': 1}]}],"

static void write_assets(void) {
    static const float triangle[] = {0, 0, 0, 1, 0, 0, 0, 1, 0};
    static const uint8_t tga[] = {[2] = 2, [12] = 1, [14] = 1, [16] = 24, [18] = 30, 20, 10};
    scratch_write("pair.bin", triangle, sizeof triangle);
    scratch_write("dot.tga", tga, sizeof tga);
    write_json("pair.gltf", "{" MODEL_MEMBERS "'nodes': [{'mesh': 0}]}");
    write_json("lamp.gltf",
               "{" MODEL_MEMBERS "'extensionsUsed': ['KHR_lights_punctual'],"
               "'extensions': {'KHR_lights_punctual': {'lights': [{'type': 'point'}]}},"
               "'nodes': [{'mesh': 0, 'extensions': {'KHR_lights_punctual': {'light': 0}}}]}");
}

int scene_fixture_open(void **state) {
    scene_fixture *f = calloc(1, sizeof *f);
    *state = f;
    if (!f) return -1;
    f->context = test_context(LW_TEST_SCHEMAS_DIR, &f->log);
    assert_string_equal(f->log.lines, "");
    write_assets();
    return 0;
}

int scene_fixture_close(void **state) {
    scene_fixture *f = *state;
    if (!f) return 0;
    lw_scene_destroy(f->scene);
    lw_context_destroy(f->context);
    free(f);
    return 0;
}

lw_result load_path(scene_fixture *f, const char *path, lw_error *err) {
    lw_scene_destroy(f->scene);
    f->log = (captured_log){0};
    return lw_scene_load(f->context, path, &f->scene, err);
}

lw_result load_members(scene_fixture *f, const char *members, lw_error *err) {
    char content[4096];
    (void)snprintf(content, sizeof content, "{'lightwarp': 1, %s}", members);
    return load_path(f, write_json("scene.json", content), err);
}

void load_cleanly(scene_fixture *f, const char *members) {
    assert_ok(load_members(f, members, &err));
    assert_string_equal(f->log.lines, "");
}

lw_material material_named(const scene_fixture *f, const char *name) {
    lw_material id = {0};
    while ((id = lw_material_next(f->scene, id)).id) {
        lw_material_desc desc = {.struct_size = sizeof desc};
        assert_ok(lw_material_get(f->scene, id, &desc, &err));
        if (desc.name && strcmp(desc.name, name) == 0) break;
    }
    assert_true(id.id);
    return id;
}

lw_value paint_value(const scene_fixture *f, lw_material material, const char *name) {
    lw_value value = {0};
    assert_ok(lw_param_get(f->scene, material, "paint", name, &value, NULL, &err));
    return value;
}
