#include "gltf_fixture.h"

#include <glob.h>

#define SIMPLE ONE_NODE "," PRIMITIVE(TRIANGLE)
#define BUFFER(uri) SIMPLE ",'buffers':[{'byteLength':36,'uri':'" uri "'}]"
#define VIEW(members) SIMPLE ",'bufferViews':[{'buffer':0," members "}]"
#define ACCESSOR(members) SIMPLE ",'accessors':[{'componentType':5126,'type':'VEC3'," members "}]"
#define MESHOPT(members)                                                                           \
    VIEW("'extensions':{'EXT_meshopt_compression':{'buffer':0,'byteLength':36," members "}}")
#define ANIMATION(sampler)                                                                         \
    SIMPLE ",'animations':[{'samplers':[{" sampler "}],"                                           \
           "'channels':[{'sampler':0,'target':{'node':0,'path':'scale'}}]}]"

static void buffers_come_from_files_and_data_uris(void **state) {
    static const char *const bodies[] = {BUFFER("data:application/octet-stream;base64,"
                                                "AAAAAAAAAAAAAAAAAACAPwAAAAAAAAAAAAAAAAAAgD8AAAAA"),
                                         BUFFER("\u2764 a.bin"), BUFFER("%E2%9D%A4%20a.bin"),
                                         BUFFER("100%25.bin")};
    scratch_write("\u2764 a.bin", triangle, sizeof triangle);
    scratch_write("100%25.bin", triangle, sizeof triangle);
    for (size_t i = 0; i < sizeof bodies / sizeof *bodies; i++) {
        const model *m = load_path(*state, write_gltf(*state, bodies[i]));
        assert_memory_equal(m->parts[0].mesh->positions, triangle, sizeof triangle);
    }
}

static const char *const malformed[][2] = {
    {"'asset':{'version':'1.0'}", "asset.version: glTF 1.0"},
    {"'extensionsRequired':['KHR_draco_mesh_compression']", "KHR_draco_mesh_compression"},
    {"'nodes':[,]", "the JSON chunk at byte 20: line 1, column"},
    {"'nodes':[3]", "nodes[0]: expected an object"},
    {"'nodes':[{'mesh':0}]", "nodes[0].mesh: index 0 is out of range"},
    {"'nodes':[{'children':[-1]}]", "nodes[0].children[0]: expected an integer"},
    {"'nodes':[{'children':[1]},{'children':[0]}]", "its own ancestor"},
    {"'nodes':[{'children':[2]},{'children':[2]},{}]", "already a child of node 0"},
    {"'nodes':[{'scale':[1,1]}]", "nodes[0].scale: expected 3 numbers"},
    {"'scene':1,'scenes':[{}]", "scene: index 1"},
    {"'nodes':[{'camera':0}],'cameras':[{'type':'perspective','perspective':{'yfov':45}}]",
     "cameras[0].perspective.yfov"},
    {BUFFER("unknown-scheme:a.bin"), "buffers[0].uri: \"unknown-scheme:a.bin\" is not fetched"},
    {BUFFER("a%00.bin"), "not the name of a local file"},
    {BUFFER("data:;base64,A*AA"), "character 2 of the data is not base64"},
    {BUFFER("data:;base64,AAAA"), "cut short at 3 bytes"},
    {VIEW("'byteOffset':4294967295,'byteLength':36"), "bufferViews[0]: 36 bytes at offset"},
    {VIEW("'byteLength':36,'byteStride':4"), "overlap"},
    {MESHOPT("'count':3,'byteStride':12,'mode':'ATTRIBUTES'"), "damaged"},
    {MESHOPT("'count':4,'byteStride':2,'mode':'TRIANGLES'"), "do not suit"},
    {MESHOPT("'count':4000000000,'byteStride':256,'mode':'ATTRIBUTES'"), "past the limit"},
    {ACCESSOR("'bufferView':0,'count':3,'byteOffset':4"), "accessors[0]: 3 elements at offset 4"},
    {ACCESSOR("'bufferView':0,'count':357913942"), "need 4294967304 bytes"},
    {ACCESSOR("'count':4000000000"), "accessors[0].count"},
    {ACCESSOR("'count':3,'componentType':5124"), "accessors[0].componentType"},
    {ACCESSOR("'count':3,'type':'VEC2'"), "POSITION: expected a VEC3"},
    {ACCESSOR("'count':3,'sparse':{'count':1,'values':{'bufferView':0},"
              "'indices':{'bufferView':1,'componentType':5121,'byteOffset':2}}"),
     "sparse.indices: element 0 is 3"},
    {ONE_NODE "," PRIMITIVE(TRIANGLE ",'indices':1"), "indices: element 2 is 3"},
    {ONE_NODE "," PRIMITIVE(TRIANGLE ",'indices':2"), "unsigned integers"},
    {ONE_NODE "," PRIMITIVE("'attributes':{'POSITION':3}"), "accessors[3]: element 0 is NaN"},
    {ONE_NODE "," PRIMITIVE("'attributes':{'POSITION':0,'NORMAL':3}"), "but POSITION has 3"},
    {ANIMATION("'input':2,'output':0"), "time runs backwards at key 1"},
    {ANIMATION("'input':1,'output':3"), "samplers[0].output: has 1 elements"},
    {ONE_NODE "," PRIMITIVE(TRIANGLE ",'material':0") ",'materials':[{'alphaMode':'GLASS'}]",
     "materials[0].alphaMode"},
};

static void malformed_files_name_the_place_and_change_nothing(void **state) {
    fixture *f = *state;
    static const uint8_t indices[] = {0, 1, 3};
    static const float backwards[] = {1, 0, 2};
    static const float not_finite[] = {0, NAN, 0};
    ADD_DATA(f, indices, GLTF_U8, "SCALAR", 3);
    ADD_DATA(f, backwards, GLTF_F32, "SCALAR", 3);
    ADD_DATA(f, not_finite, GLTF_F32, "VEC3", 1);
    lw_model id;
    for (size_t i = 0; i < sizeof malformed / sizeof *malformed; i++) {
        assert_fails(lw_model_load(f->scene, write_glb(f, malformed[i][0]), &id, &err),
                     LW_ERR_FORMAT, "model.glb: ", malformed[i][1]);
        assert_int_equal(id.id, 0);
        assert_scene_is_empty(f->scene);
    }
    assert_fails(lw_model_load(f->scene, write_gltf(f, BUFFER("gone.bin")), &id, &err), LW_ERR_FILE,
                 "model.gltf: buffers[0].uri", "gone.bin");
}

static void every_truncation_is_refused(void **state) {
    const fixture *f = *state;
    const blob whole = make_glb(f, SIMPLE);
    for (uint32_t size = 0; size < whole.size; size++) {
        lw_model id;
        /* The second time, the header agrees with the cut. */
        const uint32_t lengths[] = {(uint32_t)whole.size, size};
        for (int i = 0; i < 2; i++) {
            memcpy(whole.bytes + 8, &lengths[i], sizeof *lengths);
            const char *path = scratch_write("cut.glb", whole.bytes, size);
            assert_fails(lw_model_load(f->scene, path, &id, &err), LW_ERR_FORMAT, "cut.glb: ");
        }
    }
    assert_scene_is_empty(f->scene);
    free(whole.bytes);
}

static void real_models_load_whole(void **state) {
    fixture *f = *state;
    const char *folder = shared_data_or_skip("gltf");
    static const char *const patterns[] = {"*/*.glb", "*/*.gltf", "*/*/*.gltf"};
    glob_t found = {0};
    for (int i = 0; i < 3; i++) {
        char pattern[1024];
        text_format(pattern, sizeof pattern, "%s/%s", folder, patterns[i]);
        glob(pattern, i > 0 ? GLOB_APPEND : 0, NULL, &found);
    }
    size_t loaded = 0;
    for (size_t i = 0; i < found.gl_pathc; i++) {
        f->log = (captured_log){0};
        lw_model id;
        lw_error refusal;
        if (lw_model_load(f->scene, found.gl_pathv[i], &id, &refusal) != LW_OK) {
            if (!needs_missing_extension(&refusal)) fail_msg("%s", refusal.message);
            assert_scene_is_empty(f->scene);
            continue;
        }
        const model *m = pool_find(&f->scene->models, id.id);
        loaded++;
        assert_true(m->part_count > 0);
        if (strstr(f->log.lines, "left out")) fail_msg("%s", f->log.lines);
        assert_ok(lw_model_destroy(f->scene, (lw_model){m->item.id}, &err));
        assert_scene_is_empty(f->scene);
    }
    assert_true(2 * loaded > found.gl_pathc);
    globfree(&found);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        GLTF_TEST(buffers_come_from_files_and_data_uris),
        GLTF_TEST(malformed_files_name_the_place_and_change_nothing),
        GLTF_TEST(every_truncation_is_refused),
        GLTF_TEST(real_models_load_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
