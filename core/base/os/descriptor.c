#define _GNU_SOURCE
#include "base/os/descriptor_private.h"

#include <errno.h>
#include <fcntl.h>
#include <locale.h>
#include <string.h>
#include <unistd.h>

void explain_errno(lw_error *err, lw_result code) {
    const int number = errno;
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    error_set(err, code, "%s", plain ? strerror_l(number, plain) : "the system refused");
    if (plain) freelocale(plain);
}

lw_result require_regular(const struct stat *status, lw_error *err) {
    if (S_ISREG(status->st_mode)) return LW_OK;
    return FAIL(err, LW_ERR_FILE, "%s",
                S_ISDIR(status->st_mode) ? "is a folder, not a file" : "is not a regular file");
}

lw_result open_regular(const char *path, int *file, size_t *size, lw_error *err) {
    /* Without O_NONBLOCK, a named pipe would hang the call. */
    *file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
    if (*file < 0) return FAIL_ERRNO(err, LW_ERR_FILE);
    struct stat status = {0};
    const lw_result result =
        fstat(*file, &status) == 0 ? require_regular(&status, err) : FAIL_ERRNO(err, LW_ERR_FILE);
    if (result != LW_OK) close(*file);
    *size = (size_t)status.st_size;
    return result;
}

lw_result read_at(int file, void *bytes, size_t size, uint64_t offset, lw_error *err) {
    for (size_t done = 0; done < size;) {
        const ssize_t got = pread(file, (char *)bytes + done, size - done, (off_t)(offset + done));
        if (got == 0) return FAIL(err, LW_ERR_FILE, "the file shrank while it was being read");
        if (got < 0 && errno != EINTR) return FAIL_ERRNO(err, LW_ERR_FILE);
        if (got > 0) done += (size_t)got;
    }
    return LW_OK;
}

lw_result write_at(int file, const void *bytes, size_t size, uint64_t offset, lw_error *err) {
    for (size_t done = 0; done < size;) {
        const ssize_t put =
            pwrite(file, (const char *)bytes + done, size - done, (off_t)(offset + done));
        if (put < 0 && errno != EINTR) return FAIL_ERRNO(err, LW_ERR_FILE);
        if (put > 0) done += (size_t)put;
    }
    return LW_OK;
}
