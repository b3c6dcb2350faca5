/* The disk cache: what comes back, what is refused, and what is thrown out. */
#include <stdlib.h>
#include <utime.h>

#include "base/cache.h"
#include "base/os.h"
#include "support/test.h"

static bool holds(const lw_context *context, uint64_t key, const char *expected) {
    blob entry;
    const bool found = cache_load(context, "word", key, &entry);
    if (found) {
        assert_int_equal(entry.size, strlen(expected));
        assert_memory_equal(entry.bytes, expected, entry.size);
    }
    free(entry.bytes);
    return found;
}

static lw_context *caching_context(const char *folder, captured_log *log) {
    const lw_context_desc desc = {sizeof desc, .log = capture_log, .user = log,
                                  .only_plugin_paths = true, .cache_dir = scratch_path(folder)};
    lw_context *context = NULL;
    assert_ok(lw_context_create(&desc, &context, &err));
    return context;
}

static void a_damaged_entry_is_noted_and_not_used(void **state) {
    (void)state;
    captured_log log = {0};
    lw_context *context = caching_context("damaged", &log);
    cache_store(context, "word", 1, "first", 5);
    assert_true(holds(context, 1, "first"));
    assert_false(holds(context, 2, ""));
    const char *const damage[] = {"", "short", "first, and a wrong checksum"};
    for (uint32_t i = 0; i < LW_COUNT(damage); i++) {
        scratch_write_text("damaged/word-0000000000000001.lwcache", damage[i]);
        assert_false(holds(context, 1, ""));
    }
    assert_contains(log.lines, "damaged; making the word again");
    lw_context_destroy(context);
}

static void trimming_takes_the_oldest_entries_and_nothing_else(void **state) {
    (void)state;
    captured_log log = {0};
    lw_context *context = caching_context("full", &log);
    for (uint64_t key = 1; key <= 3; key++) cache_store(context, "word", key, "ab", 2);
    scratch_write_text("full/demo.lwbake", "not the cache's to remove, however old and large");
    const struct utimbuf long_ago = {1, 1};
    assert_int_equal(utime(scratch_path("full/demo.lwbake"), &long_ago), 0);
    assert_int_equal(utime(scratch_path("full/word-0000000000000002.lwcache"), &long_ago), 0);
    cache_trim(context, 25); /* each takes 10 bytes */
    assert_true(holds(context, 1, "ab") && holds(context, 3, "ab"));
    assert_false(holds(context, 2, "ab"));
    assert_true(os_path_exists(scratch_path("full/demo.lwbake")));
    lw_context_destroy(context);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_damaged_entry_is_noted_and_not_used),
        cmocka_unit_test(trimming_takes_the_oldest_entries_and_nothing_else),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
