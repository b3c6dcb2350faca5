#define _XOPEN_SOURCE 700
#include <stdlib.h>
#include <unistd.h>

#include "base/file.h"
#include "registry/registry.h"
#include "support/test.h"

#define FOLDER(name) LW_TEST_BUILD_DIR "/tests/fixtures/" name
#define COMPLETE_FILE FOLDER("complete/complete.so")

static captured_log messages;

static lw_context *open_context(const char *const *paths, uint32_t count, bool only) {
    messages = (captured_log){0};
    const lw_context_desc desc = {
        sizeof desc,           .log = capture_log,         .user = &messages,
        .plugin_paths = paths, .plugin_path_count = count, .only_plugin_paths = only};
    lw_context *context = NULL;
    assert_ok(lw_context_create(&desc, &context, &err));
    return context;
}

/* Copies the first `share` of the complete plugin's file, less `missing` bytes. */
static void copy_plugin(const char *name, double share, size_t missing) {
    blob file = {0};
    assert_ok(file_read(NULL, COMPLETE_FILE, &file, &err));
    scratch_write(name, file.bytes, (size_t)((double)file.size * share) - missing);
    free(file.bytes);
}

static void looks_are_copied_and_ranked(void **state) {
    (void)state;
    lw_context *context =
        open_context((const char *[]){FOLDER("complete"), FOLDER("complete/.")}, 2, true);
    assert_int_equal(messages.warnings, 0);
    assert_string_equal(lw_look_at(context, LW_LOOK_SHADING, 0)->title, "Plain");
    assert_string_equal(lw_look_at(context, LW_LOOK_SHADING, 1)->title, "fancy");
    assert_null(lw_look_at(context, LW_LOOK_SHADING, 2));
    assert_ptr_equal(lw_look_at(context, LW_LOOK_TONE_MAP, 0), lw_look_find(context, "clip"));

    const look *fancy = NULL;
    assert_fails(registry_find(context, LW_LOOK_SHADING, "clip", &fancy, &err), LW_ERR_NOT_FOUND,
                 "plain, fancy");
    assert_ok(registry_find(context, LW_LOOK_SHADING, "fancy", &fancy, &err));
    assert_string_equal(fancy->fragment.text, "// fragment");
    assert_string_equal(fancy->info.plugin_path, COMPLETE_FILE);
    assert_string_equal(fancy->info.terms[1], "rim");
    assert_null(fancy->vertex.text);
    assert_int_equal(fancy->hull_param, 1);
    assert_int_equal(fancy->default_textures[6]->desc.width, 2);
    lw_context_destroy(context);
    assert_int_equal(messages.notes, 1);
    assert_contains(messages.lines, "complete.so: unloading");
}

static void shorter_structs_load_and_the_first_id_wins(void **state) {
    (void)state;
    lw_context *context =
        open_context((const char *[]){FOLDER("complete"), FOLDER("older")}, 2, true);
    assert_string_equal(lw_look_find(context, "plain")->plugin_path, COMPLETE_FILE);
    assert_int_equal(messages.warnings, 1);
    assert_contains(messages.lines, "already registered");
    const lw_param *second = lw_look_find(context, "antique")->params[1];
    assert_string_equal(second->name, "second");
    assert_string_equal(second->help, "");
    assert_int_equal(second->struct_size, sizeof *second);
    lw_context_destroy(context);
}

static void assert_skipped(const char *folder, const char *reason) {
    lw_context *context = open_context((const char *[]){folder, FOLDER("complete")}, 2, true);
    assert_int_equal(messages.warnings, 1);
    assert_contains(messages.lines, folder);
    assert_contains(messages.lines, reason);
    assert_non_null(lw_look_find(context, "fancy"));
    assert_null(lw_look_at(context, LW_LOOK_SHADING, 2));
    assert_null(lw_look_at(context, LW_LOOK_TONE_MAP, 1));
    lw_context_destroy(context);
}

static void broken_plugins_are_skipped_whole(void **state) {
    (void)state;
    assert_skipped(FOLDER("newer_abi"), "version 99");
    assert_skipped(FOLDER("no_entry"), "lw_plugin_entry");
    assert_skipped(FOLDER("gives_up"), "returned false");
    assert_skipped(FOLDER("half_valid"), "Not Valid");
    assert_skipped(FOLDER("lost_texture"), "\"absent\"");
    assert_skipped(FOLDER("unresolved"), "defined_nowhere");
    assert_skipped(scratch_path("no_such_folder"), "cannot look for plugins");
}

static void damaged_files_are_skipped(void **state) {
    (void)state;
    const char *folder = scratch_path("damaged");
    scratch_write_text("damaged/notes.txt", "not looked at");
    scratch_write_text("damaged/a.so", "");
    assert_skipped(folder, "empty");
    scratch_write_text("damaged/a.so", "plain text");
    assert_skipped(folder, "not a shared library");
    for (int sixteenths = 1; sixteenths <= 16; sixteenths++) {
        copy_plugin("damaged/a.so", sixteenths / 16.0, 1);
        assert_skipped(folder, "cut short");
    }
}

static void assert_fancy_comes_from(const char *host_folder, const char *expected) {
    lw_context *context = open_context(&host_folder, host_folder != NULL, false);
    const lw_look *fancy = lw_look_find(context, "fancy");
    assert_contains(fancy ? fancy->plugin_path : "nowhere", expected);
    lw_context_destroy(context);
}

static void folders_are_searched_in_order_and_never_the_current_one(void **state) {
    (void)state;
    copy_plugin("home/.local/share/lightwarp/plugins/in_home.so", 1, 0);
    copy_plugin("data/lightwarp/plugins/in_data.so", 1, 0);
    copy_plugin("work/current.so", 1, 0);
    copy_plugin("work/lightwarp/plugins/below_current.so", 1, 0);
    copy_plugin("work/mine/relative.so", 1, 0);
    assert_int_equal(chdir(scratch_path("work")), 0);
    setenv("LIGHTWARP_PLUGIN_PATH", "::", 1);
    setenv("XDG_DATA_HOME", ".", 1);
    setenv("HOME", "", 1);
    assert_fancy_comes_from("", "nowhere");
    setenv("HOME", scratch_path("home"), 1);
    assert_fancy_comes_from(NULL, "in_home.so");
    setenv("XDG_DATA_HOME", scratch_path("data"), 1);
    assert_fancy_comes_from(NULL, "in_data.so");
    setenv("LIGHTWARP_PLUGIN_PATH", ":mine:", 1);
    assert_fancy_comes_from(NULL, "work/mine/relative.so");
    assert_fancy_comes_from(FOLDER("complete"), COMPLETE_FILE);
    assert_int_equal(chdir(LW_TEST_BUILD_DIR), 0);

    lw_context *context = open_context((const char *[]){FOLDER("older")}, 1, true);
    const look *none = NULL;
    assert_fails(registry_find(context, LW_LOOK_TONE_MAP, NULL, &none, &err), LW_ERR_NOT_FOUND,
                 FOLDER("older"));
    lw_context_destroy(context);
}

static void the_own_folder_is_where_this_code_is(void **state) {
    (void)state;
    char *folder = os_own_folder();
    assert_true(folder && os_same_file(folder, LW_TEST_BUILD_DIR "/tests"));
    free(folder);
}

static void a_cache_that_cannot_be_made_is_a_warning(void **state) {
    (void)state;
    messages = (captured_log){0};
    lw_context_desc desc = {sizeof desc, .log = capture_log, .user = &messages,
                            .only_plugin_paths = true,
                            .cache_dir = scratch_write_text("a_file", "")};
    lw_context *context = NULL;
    assert_ok(lw_context_create(&desc, &context, &err));
    assert_null(context->cache_dir);
    assert_contains(messages.lines, "a_file");
    lw_context_destroy(context);

    desc.cache_dir = scratch_path("cache");
    assert_ok(lw_context_create(&desc, &context, &err));
    assert_true(os_path_exists(context->cache_dir));
    lw_context_destroy(context);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(looks_are_copied_and_ranked),
        cmocka_unit_test(shorter_structs_load_and_the_first_id_wins),
        cmocka_unit_test(broken_plugins_are_skipped_whole),
        cmocka_unit_test(damaged_files_are_skipped),
        cmocka_unit_test(folders_are_searched_in_order_and_never_the_current_one),
        cmocka_unit_test(the_own_folder_is_where_this_code_is),
        cmocka_unit_test(a_cache_that_cannot_be_made_is_a_warning),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
