/* A file that stays open, to be read and written in places. Messages give the cause alone. */
#pragma once

#include "base/error.h"

typedef struct os_file os_file;

/* To read and write a regular file. With `create`, a new one takes the place of any that is there;
 * without, LW_ERR_NOT_FOUND if there is none. */
lw_result os_file_open(const char *path, bool create, os_file **out, lw_error *err);
void os_file_close(os_file *file); /* NULL is allowed */

/* False unless all of the bytes are there. */
bool os_file_read(os_file *file, uint64_t offset, void *bytes, size_t size);
lw_result os_file_write(os_file *file, uint64_t offset, const void *bytes, size_t size,
                        lw_error *err);

/* Returns when what has been written would outlast a loss of power. */
lw_result os_file_sync(os_file *file, lw_error *err);

/* Takes the place of any file at `to`, in one step. */
lw_result os_rename(const char *from, const char *to, lw_error *err);
void os_remove(const char *path);
