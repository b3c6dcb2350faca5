#include "fuzz/harness.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/text.h"
#include "support/test.h"

#define COMPANIONS LW_FUZZ_SEEDS "/companions"

static const parser PARSERS[] = {
    {"gltf", "input.gltf", run_gltf},
    {"scene", "input.json", run_scene},
    {"ies", "input.ies", run_profile},
    {"eulumdat", "input.ldt", run_profile},
    {"cube", "input.cube", run_table},
    {"vmt", "materials/input.vmt", run_material},
    {"vtf", "input.vtf", run_image},
    {"bake", "input.lwbake", run_bake},
    {"checkpoint", "input.checkpoint", run_checkpoint},
    {"manifest", "plugin.json", run_manifest},
};

const parser *parser_at(uint32_t index) {
    return index < LW_COUNT(PARSERS) ? &PARSERS[index] : NULL;
}

void harness_abort(const char *condition, const char *file, int line) {
    (void)fprintf(stderr, "%s:%d: not so: %s\n", file, line, condition);
    abort();
}

/* Companions are in every folder, so that a mutated path still finds them. */
static const void *serve(void *user, const char *path, size_t *size) {
    const harness *rig = user;
    if (text_equal(path, rig->target->path)) {
        *size = rig->input_size;
        return rig->input_size ? (const void *)rig->input : "";
    }
    const char *slash = strrchr(path, '/');
    for (uint32_t i = 0; i < rig->companion_count; i++) {
        if (!text_equal(rig->companions[i].name, slash ? slash + 1 : path)) continue;
        *size = rig->companions[i].content.size;
        return rig->companions[i].content.bytes;
    }
    return NULL;
}

static void count_warning(void *user, lw_log_level level, const char *message) {
    harness *rig = user;
    CHECK(strlen(message) > 0);
    rig->warnings += level == LW_LOG_WARNING;
}

static bool add_companion(void *user, const char *name) {
    harness *rig = user;
    CHECK(rig->companion_count < MOST_COMPANIONS);
    companion *added = &rig->companions[rig->companion_count++];
    char path[SCRATCH_PATH_SIZE];
    text_format(path, sizeof path, COMPANIONS "/%s", name);
    text_format(added->name, sizeof added->name, "%s", name);
    CHECK(file_read(NULL, path, &added->content, NULL) == LW_OK);
    return true;
}

void harness_open(harness *rig, const char *parser_name) {
    *rig = (harness){0};
    for (uint32_t i = 0; parser_at(i); i++) {
        if (text_equal(parser_at(i)->name, parser_name)) rig->target = parser_at(i);
    }
    CHECK(rig->target != NULL);
    CHECK(os_list_folder(COMPANIONS, add_companion, rig, NULL) == LW_OK);
    text_format(rig->scratch, sizeof rig->scratch, "%s", LW_TEST_BUILD_DIR "/tests/scratch-XXXXXX");
    CHECK(mkdtemp(rig->scratch) != NULL);
    const lw_context_desc desc = {.struct_size = sizeof desc,
                                  .threads = 1,
                                  .log = count_warning,
                                  .user = rig,
                                  .plugin_paths = (const char *[]){LW_TEST_PLUGIN_DIR},
                                  .plugin_path_count = 1,
                                  .only_plugin_paths = true,
                                  .read_file = serve};
    CHECK(lw_context_create(&desc, &rig->context, NULL) == LW_OK);
}

bool harness_run(harness *rig, const uint8_t *input, size_t size) {
    rig->input = input;
    rig->input_size = size;
    rig->warnings = 0;
    rig->error = (lw_error){0};
    return rig->target->run(rig);
}

static bool remove_file(void *user, const char *name) {
    char path[SCRATCH_PATH_SIZE];
    text_format(path, sizeof path, "%s/%s", (const char *)user, name);
    return remove(path) == 0;
}

void harness_close(harness *rig) {
    lw_scene_destroy(rig->scene);
    free(rig->recording.bytes);
    lw_context_destroy(rig->context);
    for (uint32_t i = 0; i < rig->companion_count; i++) free(rig->companions[i].content.bytes);
    os_list_folder(rig->scratch, remove_file, rig->scratch, NULL);
    (void)rmdir(rig->scratch);
}

bool accepted(const harness *rig, lw_result result) {
    if (result == LW_OK) return true;
    CHECK(rig->error.code == result);
    CHECK(strstr(rig->error.message, rig->target->path) != NULL);
    return false;
}

lw_scene *empty_scene(const harness *rig) {
    lw_scene *scene = NULL;
    CHECK(lw_scene_create(rig->context, &scene, NULL) == LW_OK);
    return scene;
}

bool all_finite(const float *numbers, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(numbers[i])) return false;
    }
    return true;
}

/* Not with file_write, which waits for the disk. */
void put_on_disk(const harness *rig, const char *name, const void *bytes, size_t size,
                 char path[SCRATCH_PATH_SIZE]) {
    text_format(path, SCRATCH_PATH_SIZE, "%s/%s", rig->scratch, name);
    (void)remove(path);
    FILE *file = fopen(path, "wb");
    CHECK(file && fwrite(bytes, 1, size, file) == size);
    CHECK(fclose(file) == 0);
}
