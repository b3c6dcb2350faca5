/* Writes small glTF files for tests. Their JSON is typed with ' for ". */
#pragma once

#include "support/test.h"

#include <stdlib.h>

#include "base/text.h"
#include "formats/gltf/file_private.h"
#include "scene/scene.h"

/* Starts with a triangle as accessor 0 and buffer view 0. Later ones count on from there. */
typedef struct fixture {
    captured_log log;
    lw_context *context;
    lw_scene *scene;
    text views, accessors;
    uint32_t view_count;
    ARRAY(uint8_t) data;
} fixture;

#define GLTF_TEST(name) cmocka_unit_test_setup_teardown(name, fixture_set_up, fixture_tear_down)
#define ONE_NODE "'nodes':[{'mesh':0}]"
#define PRIMITIVE(members) "'meshes':[{'primitives':[{" members "}]}]"
#define TRIANGLE "'attributes':{'POSITION':0}"

static const float triangle[] = {0, 0, 0, 1, 0, 0, 0, 1, 0};

/* `members` is more JSON, starting with a comma. Gives the view's offset in the buffer. */
static inline uint32_t add_view(fixture *f, const void *bytes, size_t size, const char *members) {
    const uint32_t offset = f->data.count;
    assert_true(ARRAY_RESERVE(&f->data, offset + size + 3));
    memcpy(f->data.items + offset, bytes, size);
    f->data.count += ((uint32_t)size + 3) / 4 * 4;
    text_printf(&f->views, "%s{'buffer':0,'byteOffset':%u,'byteLength':%zu%s}",
                f->view_count++ ? "," : "", offset, size, members);
    return offset;
}

static inline void add_accessor(fixture *f, const char *members) {
    text_printf(&f->accessors, "%s{%s}", f->accessors.length ? "," : "", members);
}

/* A view, and an accessor of it. Integers are normalized if the type says so: "VEC2 normalized". */
static inline void add_data(fixture *f, const void *bytes, size_t size, gltf_component component,
                            const char *type, uint32_t count) {
    char members[160];
    text_format(members, sizeof members,
                "'bufferView':%u,'componentType':%d,'type':'%.*s','count':%u,'normalized':%s",
                f->view_count, component, (int)strcspn(type, " "), type, count,
                strchr(type, ' ') ? "true" : "false");
    add_view(f, bytes, size, "");
    add_accessor(f, members);
}
#define ADD_DATA(f, array, ...) add_data((f), (array), sizeof(array), __VA_ARGS__)

static inline int fixture_set_up(void **state) {
    fixture *f = calloc(1, sizeof *f);
    if (!f) return 1;
    *state = f;
    f->context = test_context(NULL, &f->log);
    assert_ok(lw_scene_create(f->context, &f->scene, &err));
    ADD_DATA(f, triangle, GLTF_F32, "VEC3", 3);
    return 0;
}

static inline int fixture_tear_down(void **state) {
    fixture *f = *state;
    lw_scene_destroy(f->scene);
    lw_context_destroy(f->context);
    text_free(&f->views);
    text_free(&f->accessors);
    free(f->data.items);
    free(f);
    return 0;
}

/* Padded to a multiple of four bytes. Keys in `body` replace the generated ones. */
static inline text fixture_json(const fixture *f, const char *body) {
    text out = {0};
    text_printf(&out,
                "{'asset':{'version':'2.0'},'buffers':[{'byteLength':%u}],'bufferViews':[%s],"
                "'accessors':[%s],%s}",
                f->data.count, f->views.chars, f->accessors.chars, body);
    while (out.length % 4 != 0) text_append(&out, " ");
    for (size_t i = 0; i < out.length; i++) {
        if (out.chars[i] == '\'') out.chars[i] = '"';
    }
    return out;
}

static inline const char *write_gltf(const fixture *f, const char *body) {
    text source = fixture_json(f, body);
    const char *path = scratch_write_text("model.gltf", source.chars);
    text_free(&source);
    return path;
}

static inline blob make_glb(const fixture *f, const char *body) {
    text source = fixture_json(f, body);
    const uint32_t length = (uint32_t)source.length;
    const uint32_t size = 28 + length + f->data.count;
    const uint32_t header[] = {0x46546C67, 2, size, length, 0x4E4F534A};
    const uint32_t binary_header[] = {f->data.count, 0x004E4942};
    uint8_t *bytes = array_new(size, 1);
    memcpy(bytes, header, sizeof header);
    memcpy(bytes + 20, source.chars, length);
    memcpy(bytes + 20 + length, binary_header, sizeof binary_header);
    memcpy(bytes + 28 + length, f->data.items, f->data.count);
    text_free(&source);
    return (blob){bytes, size};
}

static inline const char *write_glb(const fixture *f, const char *body) {
    const blob content = make_glb(f, body);
    const char *path = scratch_write("model.glb", content.bytes, content.size);
    free(content.bytes);
    return path;
}

static inline const model *load_path(const fixture *f, const char *path) {
    lw_model id;
    assert_ok(lw_model_load(f->scene, path, &id, &err));
    return pool_find(&f->scene->models, id.id);
}

static inline const model *load(const fixture *f, const char *body) {
    return load_path(f, write_glb(f, body));
}

static inline uint32_t live_count(const pool *items) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < items->slots.count; i++) count += pool_at(items, i) != NULL;
    return count;
}

static inline void assert_scene_is_empty(const lw_scene *scene) {
    assert_int_equal(live_count(&scene->models) + live_count(&scene->meshes) +
                         live_count(&scene->materials) + live_count(&scene->textures),
                     0);
}

#define assert_floats(actual, ...)                                                                 \
    do {                                                                                           \
        const double expected_[] = {__VA_ARGS__};                                                  \
        for (size_t i_ = 0; i_ < sizeof expected_ / sizeof *expected_; i_++) {                     \
            assert_near((actual)[i_], expected_[i_], 1e-4);                                        \
        }                                                                                          \
    } while (0)
