/* Warnings and errors that point at a place in the scene file. */
#include "base/context.h"
#include "base/text.h"
#include "formats/scene/read/read.h"

void warn_at(const scene_reader *reader, const json *value, const char *format, ...) {
    char cause[sizeof(lw_error)];
    va_list arguments;
    va_start(arguments, format);
    text_format_list(cause, sizeof cause, format, arguments);
    va_end(arguments);
    char path[JSON_PATH_SIZE];
    log_warning(reader->context, "%s: %s: %s", reader->path, json_path(value, NULL, path), cause);
}

void suggest(suggestion *best, const char *name) {
    const char *const rivals[] = {name, best->nearest};
    if (text_equal(best->nearest, best->word)) return;
    best->nearest = text_nearest(best->word, rivals, LW_COUNT(rivals));
}

void suggest_fields(suggestion *best, const field *fields) {
    for (; fields->key; fields++) suggest(best, fields->key);
}

void warn_unknown_key(const scene_reader *reader, const json *member, const suggestion *best) {
    if (best->nearest) {
        warn_at(reader, member, "unknown key, ignored; the nearest is \"%s\"", best->nearest);
    } else {
        warn_at(reader, member, "unknown key, ignored");
    }
}

void warn_if_repeated(const scene_reader *reader, const json *member) {
    if (json_find(member->parent, member->key) != member) {
        warn_at(reader, member, "given more than once; the last one counts");
    }
}

lw_result blame(const json *value, lw_result result, lw_error *err) {
    if (result == LW_OK) return LW_OK;
    char path[JSON_PATH_SIZE];
    error_prefix(err, "%s", json_path(value, NULL, path));
    if (result != LW_ERR_ARGUMENT) return result;
    if (err) err->code = LW_ERR_FORMAT;
    return LW_ERR_FORMAT;
}
