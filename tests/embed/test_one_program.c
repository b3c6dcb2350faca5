/* A program that carries all that it needs: its files in memory, and its plugins linked in. */
#include <stdio.h>

#include "embed/host.h"

extern const lw_plugin linked_gooch, linked_linear, linked_valve, linked_color_correction;

typedef struct packed_file {
    const char *path;
    const void *bytes;
    size_t size;
    uint32_t reads;
} packed_file;

typedef struct pack {
    packed_file files[12];
    int32_t lent;
    captured_log log;
} pack;

#define TEXT_FILE(path, content)                                                                   \
    { path, content, sizeof(content) - 1 }

static const float CORNERS[] = {-9, -9, 0, 9, -9, 0, 0, 9, 0, 0, 0, 1, 0, 0, 1};
static const uint8_t GREEN_TGA[] = {[2] = 2, [12] = 1, [14] = 1, [16] = 24, [19] = 255, [20] = 0};
static const char SCENE[] =
    "{\"lightwarp\": 1, \"objects\": [{\"file\": \"../models/wall.gltf\"}],"
    " \"materials\": {\"*\": {\"vmt\": \"..\\\\materials\\\\patched.vmt\"}},"
    " \"lights\": [{\"type\": \"point\", \"position\": [0, 0, 1], \"profile\": \"./lamp.ies\"}],"
    " \"bake\": {\"luxel_size\": 4, \"samples\": 4, \"volume_spacing\": [9, 9, 9]},"
    " \"post\": [{\"effect\": \"color_correction\", \"lut\": \"swap.cube\"}]}";
static const char MODEL[] =
    "{\"asset\": {\"version\": \"2.0\"}, \"scenes\": [{\"nodes\": [0]}], \"nodes\": [{\"mesh\": "
    "0}],"
    " \"meshes\": [{\"primitives\": [{\"attributes\": {\"POSITION\": 0, \"TEXCOORD_0\": 1},"
    " \"material\": 0}]}], \"textures\": [{\"source\": 0}], \"images\": [{\"uri\": \"a//b.tga\"}],"
    " \"materials\": [{\"pbrMetallicRoughness\": {\"baseColorTexture\": {\"index\": 0}}}],"
    " \"buffers\": [{\"uri\": \"wall.bin\", \"byteLength\": 60}],"
    " \"bufferViews\": [{\"buffer\": 0, \"byteLength\": 60}], \"accessors\": ["
    " {\"bufferView\": 0, \"componentType\": 5126, \"count\": 3, \"type\": \"VEC3\"},"
    " {\"bufferView\": 0, \"byteOffset\": 36, \"componentType\": 5126, \"count\": 3,"
    " \"type\": \"VEC2\"}]}";

static const void *read_packed(void *user, const char *path, size_t *size) {
    pack *files = user;
    for (packed_file *file = files->files; file->path; file++) {
        if (strcmp(file->path, path) != 0) continue;
        file->reads++;
        files->lent++;
        *size = file->size;
        return file->bytes;
    }
    return NULL;
}

static void release_packed(void *user, const void *bytes) {
    ((pack *)user)->lent -= bytes != NULL;
}

static void log_to_pack(void *user, lw_log_level level, const char *message) {
    capture_log(&((pack *)user)->log, level, message);
}

static lw_context *open_pack(pack *files) {
    const lw_context_desc desc = {.struct_size = sizeof desc,
                                  .log = log_to_pack,
                                  .user = files,
                                  .only_plugin_paths = true,
                                  .reloadable = true,
                                  .read_file = read_packed,
                                  .release_file = release_packed};
    lw_context *context = NULL;
    assert_ok(lw_context_create(&desc, &context, &err));
    assert_ok(lw_plugin_register(context, "gooch", &linked_gooch, &err));
    assert_ok(lw_plugin_register(context, "linear", &linked_linear, &err));
    assert_ok(lw_plugin_register(context, "valve", &linked_valve, &err));
    assert_ok(lw_plugin_register(context, "grade", &linked_color_correction, &err));
    return context;
}

static void bake_into(packed_file *out, lw_scene *scene) {
    static uint8_t bytes[1 << 21];
    assert_ok(lw_scene_bake(scene, NULL, NULL, &err));
    const char *path = scratch_path("wall.bake");
    assert_ok(lw_scene_save_bake(scene, path, &err));
    assert_fails(lw_scene_load_bake(scene, path, &err), LW_ERR_FILE, "wall.bake", "read_file");
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    *out = (packed_file){"wall.bake", bytes, fread(bytes, 1, sizeof bytes, file)};
    assert_int_equal(fclose(file), 0);
}

static void every_data_file_comes_from_the_reader(void **state) {
    (void)state;
    pack files = {{TEXT_FILE("scenes/main.json", SCENE),
                   TEXT_FILE("models/wall.gltf", MODEL),
                   {"models/wall.bin", CORNERS, sizeof CORNERS},
                   {"models/a/b.tga", GREEN_TGA, sizeof GREEN_TGA},
                   TEXT_FILE("materials/patched.vmt", "patch {include materials/base.vmt}"),
                   TEXT_FILE("materials/base.vmt", "VertexLitGeneric {$nocull 1}"),
                   TEXT_FILE("scenes/lamp.ies", "IESNA:LM-63-2002\nTILT=NONE\n"
                                                "1 -1 1 2 1 1 2 0 0 0\n1 1 9\n0 180\n0\n50 50\n"),
                   TEXT_FILE("scenes/swap.cube", "LUT_1D_SIZE 2\n1 1 1\n0 0 0\n")}};
    lw_context *context = open_pack(&files);
    lw_scene *scene = NULL;
    assert_ok(lw_scene_load(context, "./scenes/main.json", &scene, &err));
    bake_into(&files.files[8], scene);
    assert_ok(lw_scene_load_bake(scene, "wall.bake", &err));
    for (const packed_file *file = files.files; file->path; file++) {
        if (!file->reads)
            fail_msg("%s was never read; the log has %s", file->path, files.log.lines);
    }
    assert_int_equal(files.lent, 0);
    lw_scene_destroy(scene);
    lw_context_destroy(context);
}

static void plugins_never_come_from_the_reader(void **state) {
    (void)state;
    const char *path = LW_TEST_PLUGIN_DIR "/aces.so";
    pack files = {{{path, "no library", 10}}};
    lw_context *context = open_pack(&files);
    assert_ok(lw_plugin_load(context, path, &err));
    assert_non_null(lw_look_find(context, "aces"));
    assert_int_equal(files.files[0].reads, 0);
    lw_context_destroy(context);
}

static void linked_plugins_draw_as_loaded_ones_do(void **state) {
    stage *loaded = *state;
    pack files = {0};
    stage linked = {.context = open_pack(&files), .frame = loaded->frame};
    restart_renderer(&linked, 0);
    assert_ok(lw_scene_create(linked.context, &linked.scene, &err));
    stage *const both[] = {loaded, &linked};
    for (int i = 0; i < 2; i++) {
        set_camera(both[i], loaded->camera);
        set_ev100(both[i], 7);
        assert_ok(lw_scene_set_shading(both[i]->scene, "gooch", &err));
        place(both[i], sphere_mesh(both[i], 6), (lw_material){0}, (placement){0});
        add_light(both[i], sun_light((vec){-1, -1, -1}, 400));
    }
    const lw_image picture = capture_display(&linked);
    assert_true(largest(pixel_at(picture, 32, 32)) > 50);
    assert_near(largest_difference(picture, capture_display(loaded)), 0, 0);

    assert_string_equal(lw_look_find(linked.context, "gooch")->plugin_path, "gooch");
    for (int i = 0; i < 2; i++) {
        uint32_t reloaded = 1;
        assert_ok(lw_plugins_reload(linked.context, NULL, &reloaded, &err));
        assert_int_equal(reloaded, 0);
    }
    const lw_plugin newer = {LW_PLUGIN_ABI + 1, sizeof newer};
    assert_fails(lw_plugin_register(linked.context, "gooch", &newer, &err), LW_ERR_PLUGIN, "ABI");
    assert_ok(lw_plugin_unload(linked.context, "gooch", &err));
    assert_null(lw_look_find(linked.context, "gooch"));
    lw_image_free(&linked.pictures[0]);
    lw_renderer_destroy(linked.renderer);
    lw_scene_destroy(linked.scene);
    lw_context_destroy(linked.context);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        HOST_TEST(every_data_file_comes_from_the_reader),
        HOST_TEST(plugins_never_come_from_the_reader),
        HOST_TEST(linked_plugins_draw_as_loaded_ones_do),
    };
    return RUN_HOST_TESTS(tests);
}
