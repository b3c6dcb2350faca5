/* Files that stay open. */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/array.h"
#include "base/os.h"
#include "base/os/descriptor_private.h"

struct os_file {
    int descriptor;
};

lw_result os_file_open(const char *path, bool create, os_file **out, lw_error *err) {
    *out = NULL;
    if (create) os_remove(path);
    const int flags = O_RDWR | O_CLOEXEC | O_NONBLOCK | (create ? O_CREAT | O_EXCL : 0);
    const int descriptor = open(path, flags, 0666);
    if (descriptor < 0 && errno == ENOENT && !create)
        return FAIL(err, LW_ERR_NOT_FOUND, "there is no such file");
    if (descriptor < 0) return FAIL_ERRNO(err, LW_ERR_FILE);
    struct stat status;
    const bool regular = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
    *out = regular ? array_new(1, sizeof **out) : NULL;
    if (!*out) {
        close(descriptor);
        return regular ? FAIL_MEMORY(err) : FAIL(err, LW_ERR_FILE, "it is not a regular file");
    }
    (*out)->descriptor = descriptor;
    return LW_OK;
}

void os_file_close(os_file *file) {
    if (file) close(file->descriptor);
    free(file);
}

bool os_file_read(os_file *file, uint64_t offset, void *bytes, size_t size) {
    return read_at(file->descriptor, bytes, size, offset, NULL) == LW_OK;
}

lw_result os_file_write(os_file *file, uint64_t offset, const void *bytes, size_t size,
                        lw_error *err) {
    return write_at(file->descriptor, bytes, size, offset, err);
}

lw_result os_file_sync(os_file *file, lw_error *err) {
    return fdatasync(file->descriptor) == 0 ? LW_OK : FAIL_ERRNO(err, LW_ERR_FILE);
}

lw_result os_rename(const char *from, const char *to, lw_error *err) {
    return rename(from, to) == 0 ? LW_OK : FAIL_ERRNO(err, LW_ERR_FILE);
}

void os_remove(const char *path) {
    unlink(path);
}
