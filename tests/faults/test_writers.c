/* Every writer of the library, over an earlier file, on a disk that fails at chosen bytes. The
 * checkpoint's faults are in unit/test_bake_checkpoint.c. */
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>
#include <utime.h>

#include "base/cache.h"
#include "base/hash.h"
#include "base/text.h"
#include "faults/failing_disk.h"
#include "support/scene_fixture.h"

typedef enum version { EARLIER, LATER } version;

static scene_fixture *f;
static lw_scene *scenes[2];

static int open_scenes(void **state) {
    const int status = scene_fixture_open(state);
    f = *state;
    for (version which = EARLIER; which <= LATER; which++) {
        char members[256];
        text_format(members, sizeof members,
                    "'objects': [{'file': 'pair.gltf', 'scale': %u}], 'bake': {'samples': 1},"
                    "'environment': {'luminance': %u}, 'probes': [{'position': [0, 0, 1]}]",
                    which + 1, which + 1);
        load_cleanly(f, members);
        assert_ok(lw_scene_bake(f->scene, NULL, NULL, &err));
        scenes[which] = f->scene;
        f->scene = NULL;
    }
    return status;
}

static int close_scenes(void **state) {
    lw_scene_destroy(scenes[EARLIER]);
    lw_scene_destroy(scenes[LATER]);
    return scene_fixture_close(state);
}

static int mend_disk(void **state) {
    (void)state;
    disk = (failing_disk){0};
    heed_permissions(false);
    return 0;
}

static lw_result save_scene(version which, const char *path, lw_error *err) {
    return lw_scene_save(scenes[which], path, err);
}

static lw_result save_bake(version which, const char *path, lw_error *err) {
    return lw_scene_save_bake(scenes[which], path, err);
}

static lw_result export_bake(version which, const char *path, lw_error *err) {
    return lw_scene_export_bake(scenes[which], path, err);
}

static lw_result export_mitsuba(version which, const char *path, lw_error *err) {
    return lw_scene_export_mitsuba(scenes[which], NULL, path, err);
}

static lw_result save_image(version which, const char *path, lw_error *err) {
    float pixels[8] = {0.3f, 0.7f, 1, 1, 0.1f, 0.2f, 0.4f, 1};
    lw_image image = {which + 1, 1, .pixels = pixels};
    TRY(lw_image_format_for(path, &image.format, err));
    return lw_image_save(&image, path, err);
}

static lw_result save_lut(version which, const char *path, lw_error *err) {
    lw_lut_layer layer = lw_lut_layer_defaults(LW_LUT_SATURATION);
    layer.saturation = (float)which;
    lw_lut *lut = NULL;
    TRY(lw_lut_bake(&layer, 1, 4, &lut, err));
    const lw_result result = lw_lut_save(lut, path, LW_LUT_HALD, err);
    lw_lut_destroy(lut);
    return result;
}

typedef struct writer {
    lw_result (*write)(version which, const char *path, lw_error *err);
    const char *name;
    const char *last_file; /* of one that fills a folder */
} writer;

static const writer WRITERS[] = {{save_scene, "scene.json"},
                                 {save_bake, "scene.lwbake"},
                                 {save_image, "picture.png"},
                                 {save_image, "picture.jpg"},
                                 {save_image, "picture.exr"},
                                 {save_image, "picture.pfm"},
                                 {save_lut, "grade.cube"},
                                 {save_lut, "grade.raw"},
                                 {save_lut, "grade.png"},
                                 {export_bake, "lightmaps", "basis2.exr"},
                                 {export_mitsuba, "mitsuba", "scene.xml"}};

typedef struct contents {
    const char *folder;
    uint64_t hash; /* of the names and bytes of all that is not hidden */
    uint32_t hidden;
} contents;

static bool add_entry(void *user, const char *name) {
    contents *found = user;
    if (name[0] == '.') {
        found->hidden++;
        return true;
    }
    char path[4096];
    text_format(path, sizeof path, "%s/%s", found->folder, name);
    blob file;
    assert_ok(file_read(NULL, path, &file, &err));
    found->hash += hash_bytes(hash_text(0, name), file.bytes, file.size);
    free(file.bytes);
    return true;
}

static contents contents_of(const char *folder) {
    contents found = {folder};
    assert_ok(os_list_folder(folder, add_entry, &found, &err));
    return found;
}

/* A folder that holds a writer's earlier version, and what is known of its later one. */
typedef struct trial {
    const char *folder, *path, *last_file;
    uint64_t hashes[2];
    size_t later_size;
} trial;

static trial prepare(const writer *w) {
    static uint32_t count;
    char name[128];
    text_format(name, sizeof name, "trial%u/%s", count, w->name);
    trial t = {.path = scratch_path(name)};
    text_format(name, sizeof name, "trial%u/%s/%s", count, w->name,
                w->last_file ? w->last_file : "");
    t.last_file = w->last_file ? scratch_path(name) : t.path;
    text_format(name, sizeof name, "trial%u", count++);
    t.folder = w->last_file ? t.path : scratch_path(name);

    disk = (failing_disk){0};
    assert_ok(w->write(LATER, t.path, &err));
    t.later_size = disk.written;
    t.hashes[LATER] = contents_of(t.folder).hash;
    assert_ok(w->write(EARLIER, t.path, &err));
    t.hashes[EARLIER] = contents_of(t.folder).hash;
    assert_true(t.later_size > 0 && t.hashes[EARLIER] != t.hashes[LATER]);
    return t;
}

static void expect(const trial *t, version which, uint32_t most_hidden) {
    const contents found = contents_of(t->folder);
    if (found.hash != t->hashes[which]) fail_msg("%s is not as it should be", t->path);
    if (found.hidden > most_hidden) fail_msg("%u files are left beside %s", found.hidden, t->path);
}

static void a_full_disk_is_named_and_loses_nothing(void **state) {
    (void)state;
    for (const writer *w = WRITERS; w < WRITERS + LW_COUNT(WRITERS); w++) {
        const trial t = prepare(w);
        const failing_disk disks[] = {{DISK_FULL, 0},
                                      {DISK_FULL, t.later_size / 2},
                                      {DISK_FULL, t.later_size - 1},
                                      {DISK_FULL, t.later_size - 1, .no_unnamed_files = true},
                                      {DISK_FULL_AT_SYNC, t.later_size - 1}};
        for (uint32_t i = 0; i < LW_COUNT(disks); i++) {
            disk = disks[i];
            assert_fails(w->write(LATER, t.path, &err), LW_ERR_FILE, t.path, "No space left");
            expect(&t, EARLIER, 0);
        }
    }
}

static void an_unwritable_folder_or_file_is_named_and_left_alone(void **state) {
    (void)state;
    for (const writer *w = WRITERS; w < WRITERS + LW_COUNT(WRITERS); w++) {
        const trial t = prepare(w);
        const char *const locked[] = {t.folder, t.last_file};
        for (uint32_t i = 0; i < LW_COUNT(locked); i++) {
            assert_int_equal(chmod(locked[i], 0500), 0);
            heed_permissions(true);
            assert_fails(w->write(LATER, t.path, &err), LW_ERR_FILE, t.path, "Permission denied");
            heed_permissions(false);
            assert_int_equal(chmod(locked[i], 0700), 0);
            expect(&t, EARLIER, 0);
        }
    }
}

static void kill_while_writing(const writer *w, const trial *t, failing_disk deadly) {
    const pid_t child = fork();
    if (child == 0) {
        disk = deadly;
        _exit((int)w->write(LATER, t->path, NULL));
    }
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
}

static void a_kill_loses_nothing_and_nothing_piles_up(void **state) {
    (void)state;
    const int unnamed = open(scratch_path(""), O_WRONLY | O_TMPFILE, 0600);
    if (unnamed < 0) skip(); /* The next test is for such file systems. */
    close(unnamed);
    for (const writer *w = WRITERS; w < WRITERS + LW_COUNT(WRITERS); w++) {
        const trial t = prepare(w);
        for (size_t half = 0; half <= 2; half++) {
            kill_while_writing(w, &t, (failing_disk){DISK_KILLS, half * (t.later_size - 1) / 2});
            expect(&t, EARLIER, w->last_file ? 1 : 0);
        }
        assert_ok(w->write(LATER, t.path, &err));
        expect(&t, LATER, 0);
    }
}

static bool make_old(void *folder, const char *name) {
    char path[4096];
    text_format(path, sizeof path, "%s/%s", (const char *)folder, name);
    assert_int_equal(utime(path, &(struct utimbuf){1, 1}), 0);
    return true;
}

static void drafts_that_kills_left_are_swept_up_once_old(void **state) {
    (void)state;
    const writer *w = &WRITERS[0];
    const trial t = prepare(w);
    char folder[4096];
    text_format(folder, sizeof folder, "%s", t.folder);
    kill_while_writing(w, &t, (failing_disk){DISK_KILLS, 1, .no_unnamed_files = true});
    expect(&t, EARLIER, 1);
    disk.no_unnamed_files = true;
    assert_ok(w->write(LATER, t.path, &err));
    assert_int_equal(contents_of(folder).hidden, 1); /* It may be another program's, at work. */

    char kept[4096];
    text_format(kept, sizeof kept, "%s/.lightwarp-1-0.tmp.mine", folder);
    assert_ok(file_write(kept, "", 0, &err));
    assert_ok(os_list_folder(folder, make_old, folder, &err));
    assert_ok(w->write(LATER, t.path, &err));
    expect(&t, LATER, 1);
    assert_true(os_path_exists(kept));
}

static lw_context *context_that_writes(captured_log *log) {
    const lw_context_desc desc = {sizeof desc,
                                  .log = capture_log,
                                  .user = log,
                                  .only_plugin_paths = true,
                                  .cache_dir = scratch_path("cache"),
                                  .reloadable = true};
    lw_context *context = NULL;
    assert_ok(lw_context_create(&desc, &context, &err));
    return context;
}

static void a_cache_on_a_full_disk_is_a_note_and_keeps_what_it_had(void **state) {
    (void)state;
    captured_log log = {0};
    lw_context *context = context_that_writes(&log);
    cache_store(context, "word", 1, "earlier", 7);
    const trial t = {scratch_path("cache"), "the cache",
                     .hashes = {contents_of(scratch_path("cache")).hash}};
    for (uint64_t key = 1; key <= 2; key++) {
        disk = (failing_disk){DISK_FULL, 3};
        cache_store(context, "word", key, "later", 5);
    }
    assert_true(log.notes == 2 && log.warnings == 0);
    assert_contains(log.lines, "not cached: No space left");

    disk = (failing_disk){DISK_FULL, 100};
    assert_fails(lw_plugin_load(context, LW_TEST_PLUGIN_DIR "/linear.so", &err), LW_ERR_FILE,
                 "copy", t.folder, "No space left");
    expect(&t, EARLIER, 0);
    lw_context_destroy(context);
}

#define FAULT_TEST(test) cmocka_unit_test_teardown(test, mend_disk)

int main(void) {
    const struct CMUnitTest tests[] = {
        FAULT_TEST(a_full_disk_is_named_and_loses_nothing),
        FAULT_TEST(an_unwritable_folder_or_file_is_named_and_left_alone),
        FAULT_TEST(a_kill_loses_nothing_and_nothing_piles_up),
        FAULT_TEST(drafts_that_kills_left_are_swept_up_once_old),
        FAULT_TEST(a_cache_on_a_full_disk_is_a_note_and_keeps_what_it_had),
    };
    return cmocka_run_group_tests(tests, open_scenes, close_scenes);
}
