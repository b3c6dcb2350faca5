/* What watching and reloading files needs of the operating system. */
#define _GNU_SOURCE
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/hash.h"
#include "base/os.h"
#include "base/text.h"

uint64_t os_file_stamp(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0) return 0;
    const int64_t facts[] = {(int64_t)status.st_ino, status.st_size,        status.st_mtim.tv_sec,
                             status.st_mtim.tv_nsec, status.st_ctim.tv_sec, status.st_ctim.tv_nsec};
    return hash_bytes(0, facts, sizeof facts) | 1U;
}

bool os_file_facts(const char *path, uint64_t *size, double *written) {
    struct stat status;
    if (stat(path, &status) != 0) return false;
    *size = (uint64_t)status.st_size;
    *written = (double)status.st_mtim.tv_sec + 1e-9 * (double)status.st_mtim.tv_nsec;
    return true;
}

static bool write_all(int file, const uint8_t *bytes, size_t size) {
    while (size > 0) {
        const ssize_t written = write(file, bytes, size);
        if (written < 0 && errno != EINTR) return false;
        if (written < 0) continue;
        bytes += written;
        size -= (size_t)written;
    }
    return true;
}

lw_result os_library_open_copy(const char *path, const char *folder, os_library **out,
                               lw_error *err) {
    uint8_t *bytes = NULL;
    size_t size = 0;
    TRY(os_read_file(path, &bytes, &size, err));
    if (!folder) folder = os_variable("TMPDIR");
    text copy = {0};
    text_printf(&copy, "%s/lightwarp-plugin-XXXXXX", folder ? folder : "/tmp");
    const int file = copy.failed ? -1 : mkstemp(copy.chars);
    bool copied = file >= 0 && write_all(file, bytes, size);
    if (file >= 0) copied &= close(file) == 0;
    const lw_result result =
        copied ? os_library_open(copy.chars, out, err)
               : FAIL(err, LW_ERR_FILE, "cannot make the copy that reloading needs, in %s",
                      folder ? folder : "/tmp");
    if (file >= 0) unlink(copy.chars);
    text_free(&copy);
    free(bytes);
    return result;
}
