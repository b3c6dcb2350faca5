/* JSON documents, and typed reads whose errors give the key path: "lights[2].lux: expected a
 * number, not a string". Every error is LW_ERR_FORMAT; the caller puts the file's name first. */
#pragma once

#include <lightwarp/plugin.h>

#include "base/text.h"

typedef lw_json json;

/* Takes any encoding that file_decode_text does. Syntax errors read "line L, column C: cause".
 * *root is NULL on failure. */
lw_result json_parse(const void *bytes, size_t size, lw_json_dialect dialect, json **root,
                     lw_error *err);
void json_free(json *root); /* NULL is allowed */

/* Where a value stands in the text, as byte offsets that never fall: a part that it lacks is empty.
 */
typedef struct json_span {
    uint32_t key, start, end;
    uint32_t comma_end;  /* just past the comma that follows it */
    uint32_t remark_end; /* of the comments that end its line */
    bool plain;          /* from start to end it is on one line, with no comment */
} json_span;

/* json_parse for relaxed UTF-8 with no byte-order mark. It also gives a span for each value, in the
 * order of their starts. Free those on failure too. */
lw_result json_parse_with_spans(const char *source, json **root, json_span **spans, lw_error *err);

/* What plugins get for LW_JSON_API. */
extern const lw_json_api JSON_API;

/* NULL if `object` is NULL, is not an object or lacks the key. Of repeated keys the last wins. */
const json *json_find(const json *object, const char *key);

/* 0 for NULL, so that a loop over an absent array does nothing. */
static inline uint32_t json_count(const json *value) {
    return value ? value->count : 0;
}

/* The position of a value among its parent's items. */
static inline uint32_t json_position(const json *value) {
    return (uint32_t)(value - value->parent->items);
}

/* Writes a path such as "objects[3].position" for the member `key` of `value`, which need not
 * exist, or with a NULL key for `value` itself. The root is "top level". */
enum { JSON_PATH_SIZE = 256 };
const char *json_path(const json *value, const char *key, char buffer[JSON_PATH_SIZE]);

/* Fails with "PATH: message". */
void json_error(const json *value, const char *key, lw_error *err, const char *format, ...)
    PRINTF_LIKE(4);
#define JSON_FAIL(value, key, err, ...)                                                            \
    (json_error((value), (key), (err), __VA_ARGS__), LW_ERR_FORMAT)

/* Logs "FILE: PATH: message". */
void json_warn_list(const lw_context *context, const char *file, const json *value, const char *key,
                    const char *format, va_list arguments);

/* Passes on the result of an API call that was made for `value`: a failure gets its key path, and
 * a refused argument becomes LW_ERR_FORMAT. */
lw_result with_key_path(const json *value, lw_result result, lw_error *err);

/* Fails if the object lacks the key. */
lw_result json_require(const json *object, const char *key, lw_error *err);

/* Each getter reads the member `key` of `value`, or with a NULL key `value` itself. If `value` is
 * NULL or lacks the key it succeeds and leaves *out alone, so put the default there first. */
lw_result json_get_bool(const json *value, const char *key, bool *out, lw_error *err);
lw_result json_get_number(const json *value, const char *key, double *out, lw_error *err);
lw_result json_get_float(const json *value, const char *key, float *out, lw_error *err);
lw_result json_get_integer(const json *value, const char *key, uint32_t min, uint32_t max,
                           uint32_t *out, lw_error *err);
lw_result json_get_string(const json *value, const char *key, const char **out, lw_error *err);
/* An array of exactly `count` numbers. */
lw_result json_get_floats(const json *value, const char *key, uint32_t count, float *out,
                          lw_error *err);
/* A string that is one of `names`; gives its position. */
lw_result json_get_choice(const json *value, const char *key, const char *const *names,
                          uint32_t count, uint32_t *out, lw_error *err);

/* These two give NULL for an absent key. */
lw_result json_get_object(const json *value, const char *key, const json **out, lw_error *err);
lw_result json_get_array(const json *value, const char *key, const json **out, lw_error *err);

/* Appends the string in quotes, escaped. */
void json_print_string(text *out, const char *string);
