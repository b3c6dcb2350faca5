/* Files past the limits of docs/limits.md, and names that lead to no plain file. Each is loaded by
 * a child process with little memory and time. */
#include <arpa/inet.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/text.h"
#include "support/scene_fixture.h"

/* A sanitizer reserves terabytes of addresses. */
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define SANITIZED true
#elif defined(__has_feature)
#define SANITIZED (__has_feature(address_sanitizer) || __has_feature(thread_sanitizer))
#else
#define SANITIZED false
#endif

/* The last is only for a child that waits for ever. */
enum { MOST_MIB = 1024, MOST_CPU_SECONDS = 20, MOST_SECONDS = 300 };

#define GLTF "{'asset': {'version': '2.0'}, "
#define TRIANGLE                                                                                   \
    "'accessors': [{'componentType': 5126, 'count': 3, 'type': 'VEC3'}], 'nodes': [{'mesh': 0}],"  \
    "'meshes': [{'primitives': [{'attributes': {'POSITION': 0}, 'material': 0}]}], "

typedef struct outcome {
    lw_error error;
    captured_log log;
} outcome;

static void load_and_report(const char *path, int pipe_end) {
    const rlim_t bytes = (rlim_t)MOST_MIB << 20U;
    if (!SANITIZED) setrlimit(RLIMIT_AS, &(struct rlimit){bytes, bytes});
    setrlimit(RLIMIT_CPU, &(struct rlimit){MOST_CPU_SECONDS, MOST_CPU_SECONDS});
    alarm(MOST_SECONDS);
    outcome result = {0};
    lw_context *context = test_context(LW_TEST_PLUGIN_DIR, &result.log);
    lw_scene *scene = NULL;
    if (strstr(path, "/plugin")) {
        lw_plugin_load(context, path, &result.error);
    } else {
        lw_scene_load(context, path, &scene, &result.error);
    }
    _exit(write(pipe_end, &result, sizeof result) != sizeof result);
}

static outcome load_capped(const char *path) {
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    const pid_t child = fork();
    if (child == 0) load_and_report(path, ends[1]);
    close(ends[1]);
    outcome result = {0};
    FILE *from_child = fdopen(ends[0], "rb");
    const size_t count = fread(&result, sizeof result, 1, from_child);
    (void)fclose(from_child);
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    if (status != 0 || count != 1) fail_msg("%s: the child ended with status %d", path, status);
    return result;
}

static void assert_refused(const char *path, const char *cause) {
    const outcome result = load_capped(path);
    assert_contains(result.error.message, cause);
    assert_contains(result.error.message, path);
}

static void assert_warned(const char *path, const char *cause) {
    const outcome result = load_capped(path);
    assert_string_equal(result.error.message, "");
    assert_contains(result.log.lines, cause);
}

/* `item` `count` times, with its index in place of any '#', and with ' turned into ". */
static const char *write_repeated(const char *name, const char *head, const char *item,
                                  uint32_t count, const char *tail) {
    text out = {0};
    text_append(&out, head);
    const char *mark = strchr(item, '#');
    for (uint32_t i = 0; i < count; i++) {
        if (mark) text_printf(&out, "%.*s%u", (int)(mark - item), item, i);
        text_append(&out, mark ? mark + 1 : item);
    }
    text_append(&out, tail);
    for (size_t i = 0; i < out.length; i++) {
        if (out.chars[i] == '\'') out.chars[i] = '"';
    }
    const char *path = scratch_write(name, out.chars, out.length);
    text_free(&out);
    return path;
}

static const char *write_around(const char *name, const char *format, const char *word) {
    const char *mark = strchr(format, '@');
    char content[1024];
    text_format(content, sizeof content, "%.*s%s%s", (int)(mark - format), format, word, mark + 1);
    return write_json(name, content);
}

/* Each way for a file to name another, at the @. */
#define SCENE "{'lightwarp': 1, "
#define IN_PAIR SCENE "'objects': [{'file': 'pair.gltf'}], "
#define GRADED SCENE "'post': [{'effect': 'color_correction', 'lut': "
static const struct {
    const char *extension, *owner, *content;
    uint32_t most_mib;
    bool only_warns;
} REFERENCES[] = {
    {".glb", "a.json", SCENE "'objects': [{'file': '@'}]}", 4096},
    {".hdr", "a.json", SCENE "'environment': {'image': '@'}}", 4096},
    {".png", "a.json", IN_PAIR "'materials': {'*': {'normal_texture': '@'}}}", 4096, true},
    {".vmt", "a.json", IN_PAIR "'materials': {'*': {'vmt': '@'}}}", 64},
    {".ies", "a.json", SCENE "'lights': [{'type': 'point', 'profile': '@'}]}", 64},
    {".cube", "a.json", GRADED "'@'}]}", 1024},
    {".bin", "a.gltf",
     GLTF "'buffers': [{'uri': '@', 'byteLength': 64}], 'nodes': [{}],"
          "'bufferViews': [{'buffer': 0, 'byteLength': 64}],"
          "'accessors': [{'bufferView': 0, 'componentType': 5126, 'count': 1, 'type': 'MAT4'}],"
          "'skins': [{'joints': [0], 'inverseBindMatrices': 0}]}",
     4096},
    {".jpg", "a.gltf",
     GLTF TRIANGLE "'materials': [{'normalTexture': {'index': 0}}], 'textures': [{'source': 0}],"
                   "'images': [{'uri': '@'}]}",
     4096, true},
};

static void assert_not_read(size_t way, const char *name, const char *cause) {
    const char *owner = write_around(REFERENCES[way].owner, REFERENCES[way].content, name);
    (REFERENCES[way].only_warns ? assert_warned : assert_refused)(owner, cause);
}

/* It takes no room on the disk. */
static void write_hollow(const char *name, uint32_t mib) {
    assert_int_equal(truncate(scratch_write_text(name, ""), ((off_t)mib << 20) + 1), 0);
}

static void huge_files_are_not_read(void **state) {
    (void)state;
    for (size_t i = 0; i < LW_COUNT(REFERENCES); i++) {
        char name[32], cause[32];
        text_format(name, sizeof name, "huge%s", REFERENCES[i].extension);
        text_format(cause, sizeof cause, "the limit is %u MiB", REFERENCES[i].most_mib);
        write_hollow(name, REFERENCES[i].most_mib);
        assert_not_read(i, name, cause);
    }
    write_hollow("plugin/plugin.json", 64);
    assert_refused(scratch_path("plugin"), "the limit is 64 MiB");
}

static void pipes_devices_and_folders_are_not_read(void **state) {
    (void)state;
    for (size_t i = 0; i < LW_COUNT(REFERENCES); i++) {
        char name[32];
        text_format(name, sizeof name, "pipe%s", REFERENCES[i].extension);
        assert_int_equal(mkfifo(scratch_path(name), 0600), 0);
        assert_not_read(i, name, "is not a regular file");
        text_format(name, sizeof name, "zero%s", REFERENCES[i].extension);
        assert_int_equal(symlink("/dev/zero", scratch_path(name)), 0);
        assert_not_read(i, name, "is not a regular file");
        text_format(name, sizeof name, "folder%s", REFERENCES[i].extension);
        assert_int_equal(mkdir(scratch_path(name), 0700), 0);
        assert_not_read(i, name, "is a folder");
    }
#ifdef HAS_ASSIMP
    const char *mesh = "mtllib pipe.bin\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";
    assert_int_equal(load_capped(scratch_write_text("a.obj", mesh)).error.code, LW_OK);
#endif
}

static void no_address_is_fetched(void **state) {
    (void)state;
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    const int listener = socket(AF_INET, SOCK_STREAM, 0);
    if (listener < 0 || bind(listener, (struct sockaddr *)&address, size) != 0) skip();
    assert_int_equal(getsockname(listener, (struct sockaddr *)&address, &size), 0);
    assert_int_equal(listen(listener, 32), 0);
    static const char *const STARTS[] = {"http://", "//"};
    for (size_t i = 0; i < LW_COUNT(REFERENCES) * LW_COUNT(STARTS); i++) {
        char uri[64];
        const size_t way = i / LW_COUNT(STARTS);
        text_format(uri, sizeof uri, "%s127.0.0.1:%u/a%s", STARTS[i % LW_COUNT(STARTS)],
                    ntohs(address.sin_port), REFERENCES[way].extension);
        assert_not_read(way, uri, "127.0.0.1");
    }
    assert_int_equal(poll(&(struct pollfd){listener, POLLIN}, 1, 0), 0);
    close(listener);
}

static void json_has_a_depth_and_a_size(void **state) {
    (void)state;
    assert_refused(write_repeated("a.json", SCENE "'a': ", "[", 100000, ""), "the limit is 128");
    assert_refused(write_repeated("a.gltf", GLTF "'a': ", "{'a':", 100000, ""), "the limit is 128");
    assert_refused(write_repeated("a.json", SCENE, "'k#': null,", 65536, "}"),
                   "too many keys; the limit is 65536");
    write_repeated("plugin/plugin.json", "", "[", 100000, "");
    assert_refused(scratch_path("plugin"), "line 1, column");
    write_repeated("plugin/plugin.json", "{'params': [", "{},", 100000, "]}");
    assert_refused(scratch_path("plugin"), "params: the list is too long; the limit is 64");
    if (SANITIZED) return; /* it takes seconds to scan 100 MB */
    const char *eight = "[],[],[],[],[],[],[],[],";
    assert_refused(write_repeated("a.gltf", GLTF "'a': [", eight, 1U << 22U, "0]}"),
                   "too many values; the limit is 33554432");
}

static void a_small_model_cannot_fill_the_memory(void **state) {
    (void)state;
    assert_refused(write_repeated("a.gltf",
                                  GLTF
                                  "'accessors': [{'componentType': 5126, 'count': 1000002,"
                                  "'type': 'VEC3'}], 'nodes': [{'mesh': 0}], 'meshes': ["
                                  "{'primitives': [{'attributes': {'POSITION': 0}, 'targets': [",
                                  "{},", 1000, "{}]}]}]}"),
                   "expands past the limit of 512 MiB");
    assert_refused(write_json("a.gltf", GLTF "'nodes': [{'children': [1]}, {'children': [0]}]}"),
                   "is its own ancestor");
    assert_refused(write_repeated("a.gltf", GLTF "'images': [", "{},", 65536, "{}]}"),
                   "images: has 65537 entries; the limit is 65536");

    write_repeated("tree.gltf", GLTF "'nodes': [", "{},", 4095, "{}]}");
    assert_refused(
        write_repeated("a.json", SCENE "'objects': [", "{'file': 'tree.gltf'},", 9999, "]}"),
        "objects[1024]: the objects have too many nodes and parts");
}

static void images_are_measured_before_they_are_decoded(void **state) {
    (void)state;
    enum { COUNT = 8192 }; /* of a GiB each: more than any machine has */
    text head = {0};
    text_append(&head, GLTF "'accessors': [{'componentType': 5126, 'count': 3, 'type': 'VEC3'}],"
                            "'nodes': [{'mesh': 0}], 'meshes': [{'primitives': [");
    for (uint32_t i = 0; i < COUNT; i++)
        text_printf(&head, "%s{'attributes': {'POSITION': 0}, 'material': %u}", i ? "," : "", i);
    text_append(&head, "]}], 'materials': [");
    for (uint32_t i = 0; i < COUNT; i++) text_printf(&head, "{'normalTexture': {'index': %u}},", i);
    text_append(&head, "{}], 'textures': [");
    for (uint32_t i = 0; i < COUNT; i++) text_printf(&head, "{'source': %u},", i);
    text_append(&head, "{}], 'images': [");
    /* The header of a TGA of 16384 x 16384. */
    const char *image = "{'uri': 'data:#;base64,AAAKAAAAAAAAAAAAAEAAQCAA'},";
    assert_refused(write_repeated("a.gltf", head.chars, image, COUNT, "{}]}"),
                   "the buffers and images need more than the");
    text_free(&head);

    const uint8_t tga[18] = {[2] = 10, [12] = 1, 0x40, 0, 0x40, 32};
    scratch_write("wide.tga", tga, sizeof tga);
    assert_not_read(1, "wide.tga", "16385 x 16384; the limits are 1 to 16384 pixels a side");
    scratch_write_text("deep.pfm", "PF\n16384 16384\n-1\n");
    assert_not_read(1, "deep.pfm", "and 2 GiB");
}

static void grades_neither_loop_nor_multiply(void **state) {
    (void)state;
    const char *scene = write_json("a.json", GRADED "'grade.json'}]}");
    write_json("grade.json", "{'operators': [{'type': 'table', 'table': 'grade.json'}]}");
    assert_refused(scene, "does one include itself?");
    write_repeated("grade.json", "{'operators': [", "{'type': 'gain'},", 257, "]}");
    assert_refused(scene, "has 257 layers; the limit is 256");
    write_repeated("grade.json", "{'size': 256, 'operators': [",
                   "{'type': 'table', 'table': {'size': 2, 'operators': [{'type': 'table', "
                   "'table': 'b.cube'}, {'type': 'table', 'table': 'b.cube'}]}},",
                   256, "]}");
    scratch_write_text("b.cube", "LUT_1D_SIZE 2\n0 0 0\n1 1 1\n");
    assert_refused(scene, "too many points; the limit is 33554432 in all");
    scratch_write_text("b.cube", "LUT_3D_SIZE 257\n");
    assert_not_read(5, "b.cube", "from 2 to 256");
}

static void materials_and_profiles_have_their_counts(void **state) {
    (void)state;
    scratch_write_text("b.vmt", "patch { include b }");
    assert_not_read(3, "b.vmt", "more than 10 deep");
    write_repeated("b.vmt", "UnlitGeneric ", "{ a ", 100000, "");
    assert_not_read(3, "b.vmt", "nested too deeply; the limit is 16");
    write_repeated("b.vmt", "UnlitGeneric {", "$k# 1\n", 100000, "}");
    assert_not_read(3, "b.vmt", "line 4096: too many keys; the limit is 4096");
    scratch_write_text("b.ies", "TILT=NONE\n1 -1 1 4097 1 1\n");
    assert_not_read(4, "b.ies", "vertical angles is 4097; it must be 2 to 4096");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(huge_files_are_not_read),
        cmocka_unit_test(pipes_devices_and_folders_are_not_read),
        cmocka_unit_test(no_address_is_fetched),
        cmocka_unit_test(json_has_a_depth_and_a_size),
        cmocka_unit_test(a_small_model_cannot_fill_the_memory),
        cmocka_unit_test(images_are_measured_before_they_are_decoded),
        cmocka_unit_test(grades_neither_loop_nor_multiply),
        cmocka_unit_test(materials_and_profiles_have_their_counts),
    };
    return cmocka_run_group_tests(tests, scene_fixture_open, scene_fixture_close);
}
