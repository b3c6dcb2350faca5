/* What every test includes: cmocka, assertions, scratch files and a context with a captured log. */
#pragma once

/* cmocka.h needs these first. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <lightwarp/lightwarp.h>

/* The plugins of this build. */
#define LW_TEST_PLUGIN_DIR LW_TEST_BUILD_DIR "/lib/lightwarp/plugins"
/* Only support/schemas: shading models clay and paint, tone maps clip and film. */
#define LW_TEST_SCHEMAS_DIR LW_TEST_BUILD_DIR "/tests/schemas"

/* The call may pass `&err`, which these two declare:
 *   assert_ok(lw_scene_create(context, &scene, &err));
 *   assert_fails(lw_scene_load(context, path, &scene, &err), LW_ERR_FORMAT, "a.json", "fov_y");
 * The first prints the message on failure; the second wants every given string in it. */
#define assert_ok(call)                                                                            \
    do {                                                                                           \
        lw_error err = {LW_OK};                                                                    \
        check_ok((call), &err, #call, __FILE__, __LINE__);                                         \
    } while (0)

#define assert_fails(call, code, ...)                                                              \
    do {                                                                                           \
        lw_error err = {LW_OK};                                                                    \
        check_fails((call), (code), &err, (const char *const[]){__VA_ARGS__, NULL}, __FILE__,      \
                    __LINE__);                                                                     \
    } while (0)

/* The tolerance is absolute. NaN is near nothing. */
#define assert_near(actual, expected, tolerance)                                                   \
    check_near((double)(actual), (double)(expected), (double)(tolerance), #actual, __FILE__,       \
               __LINE__)

#define assert_contains(string, part) check_contains((string), (part), __FILE__, __LINE__)

void check_ok(lw_result result, const lw_error *err, const char *call, const char *file, int line);
void check_fails(lw_result result, lw_result expected, const lw_error *err,
                 const char *const *parts, const char *file, int line);
void check_near(double actual, double expected, double tolerance, const char *what,
                const char *file, int line);
void check_contains(const char *string, const char *part, const char *file, int line);

/* Paths last until the program ends. */

/* `name` in a folder of this program's own, made on first use and removed at exit. Folders within
 * `name` are made too; "" gives the scratch folder itself. */
const char *scratch_path(const char *name);

/* Write scratch_path(name), and give that path. */
const char *scratch_write(const char *name, const void *bytes, size_t size);
const char *scratch_write_text(const char *name, const char *content);

/* A path under ../shared/data, such as "gltf/Fox". Skips the test if it is not there. */
const char *shared_data_or_skip(const char *name);

/* Whether a sample model was refused for requiring an extension that is known to be missing. */
bool needs_missing_extension(const lw_error *refusal);

/* The messages of a context, a line each. Start from {0}. */
typedef struct captured_log {
    uint32_t warnings, notes;
    char lines[8192];
} captured_log;

/* For lw_context_desc.log, with a captured_log as its user. */
void capture_log(void *user, lw_log_level level, const char *message);

/* A context with no cache and the plugins of one folder alone: LW_TEST_PLUGIN_DIR, a folder of
 * fixtures, or NULL for none. `captured` may be NULL. */
lw_context *test_context(const char *plugin_folder, captured_log *captured);
