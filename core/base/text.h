/* Strings: building, copying and matching them, independent of the locale. */
#pragma once

#include <stdarg.h>

#include "base/error.h"

/* A growing string; start from {0}. Running out of memory sets `failed`, and later calls do
 * nothing, so one check at the end is enough. */
typedef struct text {
    char *chars; /* NUL-terminated; NULL while empty */
    size_t length, capacity;
    bool failed;
} text;

void text_append(text *out, const char *string);
void text_printf(text *out, const char *format, ...) PRINTF_LIKE(2);
void text_free(text *out);

/* snprintf that always terminates, and cuts what does not fit. */
void text_format(char *buffer, size_t size, const char *format, ...) PRINTF_LIKE(3);
void text_format_list(char *buffer, size_t size, const char *format, va_list arguments);

/* Turns control characters other than tabs and line feeds into '?', so that a file's text in a
 * message cannot command a terminal. */
void text_disarm(char *message);

/* A malloc'ed copy. NULL for NULL, or if out of memory. */
char *text_copy(const char *string);

/* NULL equals only NULL. */
bool text_equal(const char *a, const char *b);
bool text_equal_nocase(const char *a, const char *b);

/* The name with the smallest edit distance to `word`; NULL if there are none. */
const char *text_nearest(const char *word, const char *const *names, size_t count);
