/* Warnings that point at a place in a file. */
#include "base/text.h"
#include "formats/json/fields.h"

void warn_at(const json_file *file, const json *value, const char *format, ...) {
    char cause[sizeof(lw_error)];
    va_list arguments;
    va_start(arguments, format);
    text_format_list(cause, sizeof cause, format, arguments);
    va_end(arguments);
    char path[JSON_PATH_SIZE];
    log_warning(file->context, "%s: %s: %s", file->path, json_path(value, NULL, path), cause);
}

void suggest(suggestion *best, const char *name) {
    const char *const rivals[] = {name, best->nearest};
    if (text_equal(best->nearest, best->word)) return;
    best->nearest = text_nearest(best->word, rivals, LW_COUNT(rivals));
}

void suggest_fields(suggestion *best, const field *fields) {
    for (; fields->key; fields++) suggest(best, fields->key);
}

void warn_unknown_key(const json_file *file, const json *member, const suggestion *best) {
    if (best->nearest) {
        warn_at(file, member, "unknown key, ignored; the nearest is \"%s\"", best->nearest);
    } else {
        warn_at(file, member, "unknown key, ignored");
    }
}

void warn_if_repeated(const json_file *file, const json *member) {
    if (json_find(member->parent, member->key) != member) {
        warn_at(file, member, "given more than once; the last one counts");
    }
}
