#include "gltf_fixture.h"

#include <meshoptimizer.h>

/* By corner, since the scene is free to renumber vertices. */
static const float *corner(const mesh *shape, const float *values, size_t width, uint32_t index) {
    return values + width * shape->indices[index];
}

static const float *position(const mesh *shape, uint32_t index) {
    return corner(shape, shape->positions, 3, index);
}

static void every_index_type_gives_the_same_triangle(void **state) {
    fixture *f = *state;
    static const uint8_t bytes[] = {1, 2, 0};
    static const uint16_t shorts[] = {1, 2, 0};
    static const uint32_t words[] = {1, 2, 0};
    ADD_DATA(f, bytes, GLTF_U8, "SCALAR", 3);
    ADD_DATA(f, shorts, GLTF_U16, "SCALAR", 3);
    ADD_DATA(f, words, GLTF_U32, "SCALAR", 3);
    const model *m =
        load(f, ONE_NODE "," PRIMITIVE(TRIANGLE ",'indices':1},{" TRIANGLE
                                                ",'indices':2},{" TRIANGLE ",'indices':3"));
    assert_int_equal(m->part_count, 3);
    for (int i = 0; i < 3; i++) {
        const mesh *shape = m->parts[i].mesh;
        assert_floats(position(shape, 0), 1, 0, 0);
        assert_floats(position(shape, 1), 0, 1, 0);
        assert_floats(shape->normals, 0, 0, 1);
    }
}

static void indices_reach_past_16_bits(void **state) {
    fixture *f = *state;
    enum { COUNT = 70000 };
    static float positions[COUNT][3];
    static const uint32_t indices[] = {0, COUNT - 2, COUNT - 1};
    positions[COUNT - 2][0] = positions[COUNT - 1][1] = 7.0f;
    ADD_DATA(f, positions, GLTF_F32, "VEC3", COUNT);
    ADD_DATA(f, indices, GLTF_U32, "SCALAR", 3);
    const model *m = load(f, ONE_NODE "," PRIMITIVE("'attributes':{'POSITION':1},'indices':2"));
    assert_floats(position(m->parts[0].mesh, 2), 0, 7, 0);
}

static void strips_and_fans_face_one_way_and_lines_are_skipped(void **state) {
    fixture *f = *state;
    static const float square[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0};
    static const uint8_t fan[] = {0, 1, 3, 2};
    ADD_DATA(f, square, GLTF_F32, "VEC3", 4);
    ADD_DATA(f, fan, GLTF_U8, "SCALAR", 4);
    const model *m = load(f, ONE_NODE "," PRIMITIVE("'attributes':{'POSITION':1},'mode':5},{"
                                                    "'attributes':{'POSITION':1},'mode':6,"
                                                    "'indices':2},{" TRIANGLE ",'mode':1"));
    assert_int_equal(m->part_count, 2);
    for (int i = 0; i < 2; i++) {
        const mesh *shape = m->parts[i].mesh;
        assert_int_equal(shape->index_count, 6);
        for (uint32_t c = 0; c < 6; c++)
            assert_floats(corner(shape, shape->normals, 3, c), 0, 0, 1);
    }
    assert_contains(f->log.lines, "meshes[0].primitives[2]: is skipped: points and lines");
}

static void quantized_and_interleaved_attributes(void **state) {
    fixture *f = *state;
    static const struct {
        int16_t position[4];
        int8_t normal[4];
        uint16_t uv[2];
        uint8_t color[4];
    } vertices[] = {{{-300, 2, 3}, {0, 0, -128}, {65535, 13107}, {255, 51, 0}},
                    {{0, 9, 3}, {0, 0, -127}},
                    {{9, 0, 3}, {0, 0, -127}}};
    static const int16_t second_uvs[6] = {-32768, 32767};
    add_view(f, vertices, sizeof vertices, ",'byteStride':20");
#define FIELD(offset, component, type, normalized)                                                 \
    "'bufferView':1,'count':3,'byteOffset':" #offset ",'componentType':" #component                \
    ",'type':'" #type "','normalized':" #normalized
    add_accessor(f, FIELD(0, 5122, VEC3, false));
    add_accessor(f, FIELD(8, 5120, VEC3, true));
    add_accessor(f, FIELD(12, 5123, VEC2, true));
    add_accessor(f, FIELD(16, 5121, VEC3, true));
    ADD_DATA(f, second_uvs, GLTF_I16, "VEC2 normalized", 3);
    const model *m = load(
        f, "'extensionsRequired':['KHR_mesh_quantization']," ONE_NODE "," PRIMITIVE(
               "'attributes':{'POSITION':1,'NORMAL':2,'TEXCOORD_0':3,'COLOR_0':4,'TEXCOORD_1':5}"));
    const mesh *shape = m->parts[0].mesh;
    assert_floats(position(shape, 0), -300, 2, 3);
    assert_floats(position(shape, 2), 9, 0, 3);
    assert_floats(corner(shape, shape->normals, 3, 0), 0, 0, -1);
    assert_floats(corner(shape, shape->uv0, 2, 0), 1, 0.2);
    assert_floats(corner(shape, shape->uv1, 2, 0), -1, 1);
    assert_floats(corner(shape, shape->colors, 4, 0), 1, 0.2, 0, 1);
    assert_non_null(shape->tangents);
}

static void sparse_accessors_and_morph_targets(void **state) {
    fixture *f = *state;
    static const uint8_t index = 2;
    static const float value[] = {0, 5, 0};
    static const float normals[] = {0, 0, 1, 0, 0, 1, 0, 0, 1};
    add_view(f, &index, 1, "");
    add_view(f, value, sizeof value, "");
#define SPARSE                                                                                     \
    "'componentType':5126,'type':'VEC3','count':3,'sparse':{'count':1,"                            \
    "'indices':{'bufferView':1,'componentType':5121},'values':{'bufferView':2}}"
    add_accessor(f, "'bufferView':0," SPARSE);
    add_accessor(f, SPARSE);
    ADD_DATA(f, normals, GLTF_F32, "VEC3", 3);
    const model *m = load(f, "'nodes':[{'mesh':0},{'mesh':0,'weights':[1,0]}],"
                             "'meshes':[{'weights':[0.25,0.5],'primitives':[{"
                             "'attributes':{'POSITION':1,'NORMAL':3},"
                             "'targets':[{'NORMAL':2},{'POSITION':2}]}]}]");
    const mesh *shape = m->parts[0].mesh;
    assert_floats(shape->positions, 0, 0, 0, 1, 0, 0, 0, 5, 0);
    assert_floats(shape->morph_positions + 6, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 5, 0);
    assert_floats(shape->morph_normals + 6, 0, 5, 0);
    assert_floats(m->morph_weights, 0.25, 0.5, 1, 0);
}

static void add_compressed(fixture *f, const uint8_t *bytes, size_t size, const char *layout) {
    char members[256];
    text_format(members, sizeof members,
                ",'extensions':{'EXT_meshopt_compression':{'buffer':0,'byteOffset':%u,"
                "'byteLength':%zu,'count':3,%s}}",
                f->data.count, size, layout);
    add_view(f, bytes, size, members);
}

static void meshopt_views_are_decompressed_and_filtered(void **state) {
    fixture *f = *state;
    /* An exponent of -1 above each 24-bit mantissa. */
    static const uint32_t halves[9] = {[3] = 0xFF000003, [7] = 0xFF000005};
    static const unsigned int indices[] = {0, 1, 2};
    uint8_t packed[1024];
    add_compressed(f, packed, meshopt_encodeVertexBuffer(packed, sizeof packed, halves, 3, 12),
                   "'byteStride':12,'mode':'ATTRIBUTES','filter':'EXPONENTIAL'");
    add_compressed(f, packed, meshopt_encodeIndexBuffer(packed, sizeof packed, indices, 3),
                   "'byteStride':2,'mode':'TRIANGLES'");
    add_compressed(f, packed, meshopt_encodeIndexSequence(packed, sizeof packed, indices, 3),
                   "'byteStride':2,'mode':'INDICES'");
    add_accessor(f, "'bufferView':1,'componentType':5126,'type':'VEC3','count':3");
    add_accessor(f, "'bufferView':2,'componentType':5123,'type':'SCALAR','count':3");
    add_accessor(f, "'bufferView':3,'componentType':5123,'type':'SCALAR','count':3");
    const model *m = load(f, ONE_NODE "," PRIMITIVE("'attributes':{'POSITION':1},'indices':2},{"
                                                    "'attributes':{'POSITION':1},'indices':3"));
    for (int i = 0; i < 2; i++) {
        assert_floats(position(m->parts[i].mesh, 1), 1.5, 0, 0);
        assert_floats(position(m->parts[i].mesh, 2), 0, 2.5, 0);
    }
}

static void equal_primitives_share_a_mesh(void **state) {
    const fixture *f = *state;
    const model *m =
        load(f, "'nodes':[{'mesh':0},{'mesh':1},{'mesh':2}],'materials':[{}],'meshes':["
                "{'primitives':[{'attributes':{'POSITION':0,'COLOR_0':0}}]},"
                "{'primitives':[{'attributes':{'COLOR_0':0,'POSITION':0},"
                "'mode':4,'material':0}]},{'primitives':[{" TRIANGLE "}]}]");
    assert_ptr_equal(m->parts[0].mesh, m->parts[1].mesh);
    assert_ptr_not_equal(m->parts[0].material, m->parts[1].material);
    assert_int_equal(live_count(&f->scene->meshes), 2);
}

static void skins_keep_the_four_largest_weights(void **state) {
    fixture *f = *state;
    static const uint8_t joints[] = {0, 1, 2, 3, 0, 0, 0, 99, 0, 0, 0, 0};
    static const uint8_t weights[] = {10, 20, 30, 5, 255, 0, 0, 0, 255, 0, 0, 0};
    static const uint16_t more_joints[12] = {4};
    static const uint8_t more_weights[12] = {40};
    float binds[5][16] = {[4][12] = 8};
    for (int i = 0; i < 5; i++) binds[i][0] = binds[i][5] = binds[i][10] = binds[i][15] = 1;
    ADD_DATA(f, joints, GLTF_U8, "VEC4", 3);
    ADD_DATA(f, weights, GLTF_U8, "VEC4 normalized", 3);
    ADD_DATA(f, more_joints, GLTF_U16, "VEC4", 3);
    ADD_DATA(f, more_weights, GLTF_U8, "VEC4 normalized", 3);
    ADD_DATA(f, binds, GLTF_F32, "MAT4", 5);
#define SKINNED                                                                                    \
    "'nodes':[{'mesh':0,'skin':0},{},{},{},{},{}]," PRIMITIVE(                                     \
        "'attributes':{'POSITION':0,'JOINTS_0':1,'WEIGHTS_0':2,'JOINTS_1':3,'WEIGHTS_1':4}")
    const model *m = load(f, SKINNED ",'skins':[{'joints':[5,4,3,2,1],'inverseBindMatrices':5}]");
    const mesh *shape = m->parts[0].mesh;
    float by_joint[5] = {0};
    for (int i = 0; i < 4; i++) by_joint[shape->joints[i]] += shape->weights[i];
    assert_floats(by_joint, 0.1, 0.2, 0.3, 0, 0.4);
    assert_int_equal(m->parts[0].skin->joints[0], 5);
    assert_floats(m->parts[0].skin->inverse_binds[4].raw[3], 8, 0, 0, 1);

    lw_model id;
    assert_fails(
        lw_model_load(f->scene, write_glb(f, SKINNED ",'skins':[{'joints':[1]}]"), &id, &err),
        LW_ERR_FORMAT, "nodes[0].skin: the mesh uses joint 4");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        GLTF_TEST(every_index_type_gives_the_same_triangle),
        GLTF_TEST(indices_reach_past_16_bits),
        GLTF_TEST(strips_and_fans_face_one_way_and_lines_are_skipped),
        GLTF_TEST(quantized_and_interleaved_attributes),
        GLTF_TEST(sparse_accessors_and_morph_targets),
        GLTF_TEST(meshopt_views_are_decompressed_and_filtered),
        GLTF_TEST(equal_primitives_share_a_mesh),
        GLTF_TEST(skins_keep_the_four_largest_weights),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
