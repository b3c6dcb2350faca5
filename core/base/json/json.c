#include "base/json/json.h"

#include <cJSON.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/context.h"
#include "base/desc.h"
#include "base/json/private.h"
#include "base/text.h"

/* cJSON's linked lists are laid out again as arrays, with links to their parents. */
typedef struct layout_cursor {
    json *next_value;
    const double *next_number;
} layout_cursor;

static void lay_out(layout_cursor *cursor, const cJSON *item, json *value) {
    value->key = item->string;
    if (cJSON_IsNumber(item)) {
        value->type = LW_JSON_NUMBER;
        value->number = *cursor->next_number++;
    } else if (cJSON_IsString(item)) {
        value->type = LW_JSON_STRING;
        value->string = item->valuestring;
    } else if (cJSON_IsBool(item)) {
        value->type = LW_JSON_BOOL;
        value->number = cJSON_IsTrue(item) ? 1.0 : 0.0;
    } else if (!cJSON_IsNull(item)) {
        json *slot = cursor->next_value;
        value->type = cJSON_IsArray(item) ? LW_JSON_ARRAY : LW_JSON_OBJECT;
        value->count = (uint32_t)cJSON_GetArraySize(item);
        value->items = slot;
        cursor->next_value += value->count;
        for (const cJSON *child = item->child; child; child = child->next, slot++) {
            slot->parent = value;
            lay_out(cursor, child, slot);
        }
    }
}

typedef struct document {
    cJSON *tree;   /* owns the strings */
    json values[]; /* the root first */
} document;

static lw_result parse_source(blob *source, lw_json_dialect dialect, json_survey *survey,
                              json **root, lw_error *err) {
    TRY(file_decode_text(source, err));
    TRY(json_check_syntax(source, dialect, survey, err));
    document *made = calloc(1, sizeof *made + survey->value_count * sizeof(json));
    if (!made) return FAIL_MEMORY(err);
    made->tree = cJSON_ParseWithLength((const char *)source->bytes, source->size + 1);
    if (!made->tree) {
        free(made);
        return FAIL_MEMORY(err);
    }
    layout_cursor cursor = {made->values + 1, survey->numbers.items};
    lay_out(&cursor, made->tree, made->values);
    *root = made->values;
    return LW_OK;
}

static lw_result parse_copy(const void *bytes, size_t size, lw_json_dialect dialect,
                            json_survey *survey, json **root, lw_error *err) {
    *root = NULL;
    if (size > INT32_MAX) return FAIL(err, LW_ERR_FORMAT, "the JSON text is larger than 2 GiB");
    blob source = {array_new(size + 1, 1), size};
    if (!source.bytes) return FAIL_MEMORY(err);
    if (size > 0) memcpy(source.bytes, bytes, size);
    const lw_result result = parse_source(&source, dialect, survey, root, err);
    free(survey->numbers.items);
    free(source.bytes);
    return result;
}

lw_result json_parse(const void *bytes, size_t size, lw_json_dialect dialect, json **root,
                     lw_error *err) {
    return parse_copy(bytes, size, dialect, &(json_survey){0}, root, err);
}

lw_result json_parse_with_spans(const char *source, json **root, json_span **spans, lw_error *err) {
    json_survey survey = {.wants_spans = true};
    const lw_result result =
        parse_copy(source, strlen(source), LW_JSON_RELAXED, &survey, root, err);
    *spans = survey.spans.items;
    return result;
}

void json_free(json *root) {
    if (!root) return;
    document *owner = (document *)((char *)root - offsetof(document, values));
    cJSON_Delete(owner->tree);
    free(owner);
}

const json *json_find(const json *object, const char *key) {
    if (!object || !key || object->type != LW_JSON_OBJECT) return NULL;
    for (uint32_t i = object->count; i-- > 0;) {
        if (strcmp(object->items[i].key, key) == 0) return &object->items[i];
    }
    return NULL;
}

static json *parse_for_plugin(const void *bytes, size_t size, lw_json_dialect dialect,
                              char *message, size_t message_size) {
    json *root = NULL;
    lw_error cause;
    if (!bytes && size > 0) {
        error_set(&cause, LW_ERR_ARGUMENT, "bytes is NULL");
    } else if (check_enum(dialect, LW_JSON_LAX, "dialect", &cause) == LW_OK) {
        json_parse(bytes, size, dialect, &root, &cause);
    }
    if (!root && message && message_size) text_format(message, message_size, "%s", cause.message);
    return root;
}

const lw_json_api JSON_API = {sizeof JSON_API, parse_for_plugin, json_free, json_find};

static void append_key(char *path, const char *key) {
    const size_t used = strlen(path);
    text_format(path + used, JSON_PATH_SIZE - used, "%s%s", used > 0 ? "." : "", key);
}

static void append_path(char *path, const json *value) {
    if (!value || !value->parent) return;
    append_path(path, value->parent);
    if (value->key) {
        append_key(path, value->key);
    } else {
        const size_t used = strlen(path);
        text_format(path + used, JSON_PATH_SIZE - used, "[%u]", json_position(value));
    }
}

const char *json_path(const json *value, const char *key, char buffer[JSON_PATH_SIZE]) {
    buffer[0] = '\0';
    append_path(buffer, value);
    if (key) append_key(buffer, key);
    if (!buffer[0]) append_key(buffer, "top level");
    return buffer;
}

void json_error(const json *value, const char *key, lw_error *err, const char *format, ...) {
    char cause[sizeof err->message];
    va_list arguments;
    va_start(arguments, format);
    os_format(cause, sizeof cause, format, arguments);
    va_end(arguments);
    char path[JSON_PATH_SIZE];
    error_set(err, LW_ERR_FORMAT, "%s: %s", json_path(value, key, path), cause);
}

void json_warn_list(const lw_context *context, const char *file, const json *value, const char *key,
                    const char *format, va_list arguments) {
    char cause[sizeof(lw_error)];
    text_format_list(cause, sizeof cause, format, arguments);
    char path[JSON_PATH_SIZE];
    log_warning(context, "%s: %s: %s", file, json_path(value, key, path), cause);
}

lw_result with_key_path(const json *value, lw_result result, lw_error *err) {
    if (result == LW_OK) return LW_OK;
    char path[JSON_PATH_SIZE];
    error_prefix(err, "%s", json_path(value, NULL, path));
    if (result != LW_ERR_ARGUMENT) return result;
    if (err) err->code = LW_ERR_FORMAT;
    return LW_ERR_FORMAT;
}

static lw_result fail_type(const json *value, const char *expected, lw_error *err) {
    static const char *const names[] = {"null",     "a boolean", "a number",
                                        "a string", "an array",  "an object"};
    return JSON_FAIL(value, NULL, err, "expected %s, not %s", expected, names[value->type]);
}

/* Gives NULL if the value is absent. */
static lw_result get_typed(const json *value, const char *key, lw_json_type type,
                           const char *expected, const json **out, lw_error *err) {
    *out = NULL;
    if (value && key && value->type != LW_JSON_OBJECT) return fail_type(value, "an object", err);
    const json *found = key ? json_find(value, key) : value;
    if (found && found->type != type) return fail_type(found, expected, err);
    *out = found;
    return LW_OK;
}

lw_result json_require(const json *object, const char *key, lw_error *err) {
    if (object && object->type != LW_JSON_OBJECT) return fail_type(object, "an object", err);
    return json_find(object, key) ? LW_OK : JSON_FAIL(object, key, err, "is missing");
}

lw_result json_get_object(const json *value, const char *key, const json **out, lw_error *err) {
    return get_typed(value, key, LW_JSON_OBJECT, "an object", out, err);
}

lw_result json_get_array(const json *value, const char *key, const json **out, lw_error *err) {
    return get_typed(value, key, LW_JSON_ARRAY, "an array", out, err);
}

lw_result json_get_bool(const json *value, const char *key, bool *out, lw_error *err) {
    const json *found;
    TRY(get_typed(value, key, LW_JSON_BOOL, "true or false", &found, err));
    if (found) *out = found->number != 0.0;
    return LW_OK;
}

lw_result json_get_number(const json *value, const char *key, double *out, lw_error *err) {
    const json *found;
    TRY(get_typed(value, key, LW_JSON_NUMBER, "a number", &found, err));
    if (found) *out = found->number;
    return LW_OK;
}

lw_result json_get_float(const json *value, const char *key, float *out, lw_error *err) {
    const json *found;
    TRY(get_typed(value, key, LW_JSON_NUMBER, "a number", &found, err));
    if (!found) return LW_OK;
    if (fabs(found->number) > (double)FLT_MAX) {
        return JSON_FAIL(found, NULL, err, "%g is too large", found->number);
    }
    *out = (float)found->number;
    return LW_OK;
}

lw_result json_get_integer(const json *value, const char *key, uint32_t min, uint32_t max,
                           uint32_t *out, lw_error *err) {
    const json *found;
    TRY(get_typed(value, key, LW_JSON_NUMBER, "an integer", &found, err));
    if (!found) return LW_OK;
    if (found->number < min || found->number > max || found->number != floor(found->number)) {
        return JSON_FAIL(found, NULL, err, "expected an integer from %u to %u, not %.15g", min, max,
                         found->number);
    }
    *out = (uint32_t)found->number;
    return LW_OK;
}

lw_result json_get_string(const json *value, const char *key, const char **out, lw_error *err) {
    const json *found;
    TRY(get_typed(value, key, LW_JSON_STRING, "a string", &found, err));
    if (found) *out = found->string;
    return LW_OK;
}

lw_result json_get_floats(const json *value, const char *key, uint32_t count, float *out,
                          lw_error *err) {
    const json *found;
    TRY(get_typed(value, key, LW_JSON_ARRAY, "an array of numbers", &found, err));
    if (!found) return LW_OK;
    if (found->count != count) {
        return JSON_FAIL(found, NULL, err, "expected %u numbers, not %u", count, found->count);
    }
    for (uint32_t i = 0; i < count; i++) TRY(json_get_float(&found->items[i], NULL, &out[i], err));
    return LW_OK;
}

lw_result json_get_choice(const json *value, const char *key, const char *const *names,
                          uint32_t count, uint32_t *out, lw_error *err) {
    const json *found;
    TRY(get_typed(value, key, LW_JSON_STRING, "a string", &found, err));
    if (!found) return LW_OK;
    for (uint32_t i = 0; i < count; i++) {
        if (!text_equal(found->string, names[i])) continue;
        *out = i;
        return LW_OK;
    }
    char list[512] = "";
    for (uint32_t i = 0; i < count; i++) {
        const size_t used = strlen(list);
        const char *separator = i + 1 == count ? " or " : ", ";
        text_format(list + used, sizeof list - used, "%s\"%s\"", i > 0 ? separator : "", names[i]);
    }
    return JSON_FAIL(found, NULL, err, "expected %s, not \"%s\"", list, found->string);
}

void json_print_string(text *out, const char *string) {
    text_append(out, "\"");
    for (; *string; string++) {
        if ((unsigned char)*string < ' ') {
            text_printf(out, "\\u%04x", (unsigned)*string);
        } else {
            text_printf(out, "%s%c", strchr("\"\\", *string) ? "\\" : "", *string);
        }
    }
    text_append(out, "\"");
}
