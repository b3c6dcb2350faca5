#define _GNU_SOURCE
#include "base/os_open_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/array.h"

struct os_file {
    int descriptor;
};

static lw_result fail_with_errno(lw_error *err) {
    char words[128];
    return FAIL(err, LW_ERR_FILE, "%s", strerror_r(errno, words, sizeof words));
}

lw_result os_file_open(const char *path, bool create, os_file **out, lw_error *err) {
    *out = NULL;
    if (create) os_remove(path);
    const int flags = O_RDWR | O_CLOEXEC | O_NONBLOCK | (create ? O_CREAT | O_EXCL : 0);
    const int descriptor = open(path, flags, 0666);
    if (descriptor < 0 && errno == ENOENT && !create)
        return FAIL(err, LW_ERR_NOT_FOUND, "there is no such file");
    if (descriptor < 0) return fail_with_errno(err);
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
    for (size_t done = 0; done < size;) {
        const ssize_t count =
            pread(file->descriptor, (uint8_t *)bytes + done, size - done, (off_t)(offset + done));
        if (count == 0 || (count < 0 && errno != EINTR)) return false;
        if (count > 0) done += (size_t)count;
    }
    return true;
}

lw_result os_file_write(os_file *file, uint64_t offset, const void *bytes, size_t size,
                        lw_error *err) {
    for (size_t done = 0; done < size;) {
        const ssize_t count = pwrite(file->descriptor, (const uint8_t *)bytes + done, size - done,
                                     (off_t)(offset + done));
        if (count < 0 && errno != EINTR) return fail_with_errno(err);
        if (count > 0) done += (size_t)count;
    }
    return LW_OK;
}

lw_result os_file_sync(os_file *file, lw_error *err) {
    return fdatasync(file->descriptor) == 0 ? LW_OK : fail_with_errno(err);
}

lw_result os_rename(const char *from, const char *to, lw_error *err) {
    return rename(from, to) == 0 ? LW_OK : fail_with_errno(err);
}

void os_remove(const char *path) {
    unlink(path);
}
