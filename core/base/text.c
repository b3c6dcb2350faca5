#include "base/text.h"

#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/os.h"

static bool make_room(text *out, size_t more) {
    if (out->failed) return false;
    if (more < out->capacity - out->length) return true;
    const size_t capacity = 2 * (out->length + more) + 64;
    char *chars = realloc(out->chars, capacity);
    if (!chars) {
        out->failed = true;
        return false;
    }
    out->chars = chars;
    out->capacity = capacity;
    return true;
}

void text_append(text *out, const char *string) {
    if (!string) return;
    const size_t length = strlen(string);
    if (!make_room(out, length)) return;
    memcpy(out->chars + out->length, string, length + 1);
    out->length += length;
}

void text_printf(text *out, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const int length = os_format(NULL, 0, format, arguments);
    va_end(arguments);
    if (length < 0) out->failed = true;
    if (!make_room(out, (size_t)length)) return;

    va_start(arguments, format);
    os_format(out->chars + out->length, (size_t)length + 1, format, arguments);
    va_end(arguments);
    out->length += (size_t)length;
}

void text_free(text *out) {
    free(out->chars);
    *out = (text){0};
}

/* Removes a UTF-8 sequence that the end of the string has cut in two. */
static void drop_partial_character(char *string, size_t length) {
    for (size_t back = 1; back <= 3 && back <= length; back++) {
        const uint8_t byte = (uint8_t)string[length - back];
        if (byte >= 0x80 && byte < 0xC0) continue;
        const size_t needed = 1U + (byte >= 0xC0) + (byte >= 0xE0) + (byte >= 0xF0);
        if (needed > back) string[length - back] = '\0';
        return;
    }
}

void text_format_list(char *buffer, size_t size, const char *format, va_list arguments) {
    if (size == 0) return;
    const int length = os_format(buffer, size, format, arguments);
    if (length < 0) {
        buffer[0] = '\0';
    } else if ((size_t)length >= size) {
        drop_partial_character(buffer, size - 1);
    }
}

void text_format(char *buffer, size_t size, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    text_format_list(buffer, size, format, arguments);
    va_end(arguments);
}

void text_disarm(char *message) {
    for (char *at = message; *at; at++) {
        if ((uint8_t)*at < ' ' && *at != '\t' && *at != '\n') *at = '?';
    }
}

char *text_copy(const char *string) {
    return string ? array_copy(string, strlen(string) + 1, 1) : NULL;
}

bool text_equal(const char *a, const char *b) {
    return a && b ? strcmp(a, b) == 0 : a == b;
}

static int lower_case(char c) {
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

bool text_equal_nocase(const char *a, const char *b) {
    if (!a || !b) return a == b;
    for (; *a && lower_case(*a) == lower_case(*b); a++) b++;
    return *a == *b;
}

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Levenshtein's distance, ignoring case, with a swap of neighbours as one edit. */
static size_t edit_distance(const char *a, const char *b) {
    enum { LONGEST = 64 };
    const size_t rows = smaller(strlen(a), LONGEST);
    const size_t columns = smaller(strlen(b), LONGEST);
    size_t table[3][LONGEST + 1] = {{0}};
    for (size_t j = 0; j <= columns; j++) table[0][j] = j;
    for (size_t i = 1; i <= rows; i++) {
        size_t *row = table[i % 3];
        const size_t *above = table[(i - 1) % 3];
        row[0] = i;
        for (size_t j = 1; j <= columns; j++) {
            const size_t change = above[j - 1] + (lower_case(a[i - 1]) != lower_case(b[j - 1]));
            row[j] = smaller(change, smaller(above[j], row[j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                row[j] = smaller(row[j], table[(i - 2) % 3][j - 2] + 1);
            }
        }
    }
    return table[rows % 3][columns];
}

const char *text_nearest(const char *word, const char *const *names, size_t count) {
    const char *nearest = NULL;
    size_t least = SIZE_MAX;
    for (size_t i = 0; i < count; i++) {
        if (!names[i]) continue;
        /* "fov" means "fov_y", though "far" is as few edits away. */
        const bool completes = strncmp(names[i], word, strlen(word)) == 0;
        const size_t distance = edit_distance(word, names[i]) + (completes ? 0 : SIZE_MAX / 2);
        if (distance < least) {
            least = distance;
            nearest = names[i];
        }
    }
    return nearest;
}
