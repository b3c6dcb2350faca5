/* Whole files and their paths. Messages start with the path. */
#pragma once

#include "base/context.h"

/* malloc'ed, with a NUL after the last byte. */
typedef struct blob {
    uint8_t *bytes;
    size_t size;
} blob;

/* Reads a data file: through the host's reader if it has one, else a regular file on the disk. With
 * no context it is always the disk, as for plugins and the cache. */
lw_result file_read(const lw_context *context, const char *path, blob *out, lw_error *err);

/* In MiB. file_read takes the first; the second is for text that is small in real use. */
enum { MOST_FILE_MIB = 4096, MOST_TEXT_MIB = 64 };

/* A larger file is refused unread. */
lw_result file_read_within(const lw_context *context, const char *path, uint32_t most_mib,
                           blob *out, lw_error *err);

bool file_exists(const lw_context *context, const char *path);

/* Turns a text file's bytes into UTF-8 with no byte-order mark, in place: from UTF-16 or, for
 * each byte that is not valid UTF-8, from Windows-1252. */
lw_result file_decode_text(blob *content, lw_error *err);

/* Whether that would fall back on Windows-1252. It is a guess, so where names matter, warn. */
bool file_is_legacy_text(const blob *content);
void file_warn_of_legacy_text(const lw_context *context, const char *path);

/* The file appears whole or not at all, and a failure leaves an earlier one as it was. */
lw_result file_write(const char *path, const void *bytes, size_t size, lw_error *err);

/* Makes a folder and its parents. */
lw_result file_make_folder(const char *path, lw_error *err);

/* `reference`, as written in the file at `owner`: relative to that file's folder, with either kind
 * of slash, and in another letter case if only that is on the disk. malloc'ed; NULL if out of
 * memory. */
char *path_resolve(const lw_context *context, const char *owner, const char *reference);

/* `extension` includes the dot. Ignores case. */
bool path_has_extension(const char *path, const char *extension);
