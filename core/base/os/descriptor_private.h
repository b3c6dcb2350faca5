/* What the files here share: POSIX file descriptors and errno. Messages give the cause alone. */
#pragma once

#include <sys/stat.h>

#include "base/error.h"

/* In English, whatever locale the host has set. */
void explain_errno(lw_error *err, lw_result code);
#define FAIL_ERRNO(err, code) (explain_errno((err), (code)), (lw_result)(code))

lw_result require_regular(const struct stat *status, lw_error *err);

/* To read. */
lw_result open_regular(const char *path, int *file, size_t *size, lw_error *err);

/* These fail unless all of the bytes are moved. */
lw_result read_at(int file, void *bytes, size_t size, uint64_t offset, lw_error *err);
lw_result write_at(int file, const void *bytes, size_t size, uint64_t offset, lw_error *err);
