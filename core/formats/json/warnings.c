/* Warnings that point at a place in a file. */
#include "base/text.h"
#include "formats/json/fields.h"

void warn_at(const json_file *file, const json *value, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    json_warn_list(file->context, file->path, value, NULL, format, arguments);
    va_end(arguments);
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
