/* Reading files, and finding out about them and their folders. */
#define _GNU_SOURCE
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/hash.h"
#include "base/os.h"
#include "base/os/descriptor_private.h"

lw_result os_read_file(const char *path, uint8_t **bytes, size_t *size, lw_error *err) {
    int file = -1;
    size_t length = 0;
    TRY(open_regular(path, &file, &length, err));
    uint8_t *content = malloc(length + 1);
    const lw_result result = content ? read_at(file, content, length, 0, err) : FAIL_MEMORY(err);
    close(file);
    if (result != LW_OK) {
        free(content);
        return result;
    }
    content[length] = 0;
    *bytes = content;
    *size = length;
    return LW_OK;
}

lw_result os_make_folder(const char *path, lw_error *err) {
    if (mkdir(path, 0777) == 0) return LW_OK;
    const int cause = errno;
    struct stat status;
    if (stat(path, &status) == 0 && S_ISDIR(status.st_mode)) return LW_OK;
    errno = cause == EEXIST ? ENOTDIR : cause;
    return FAIL_ERRNO(err, LW_ERR_FILE);
}

bool os_path_exists(const char *path) {
    return access(path, F_OK) == 0;
}

char *os_absolute_path(const char *path) {
    return realpath(path, NULL);
}

bool os_same_file(const char *a, const char *b) {
    struct stat first;
    struct stat second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

lw_result os_list_folder(const char *path, bool (*visit)(void *user, const char *name), void *user,
                         lw_error *err) {
    DIR *folder = opendir(path);
    if (!folder) {
        const lw_result code = errno == ENOENT || errno == ENOTDIR ? LW_ERR_NOT_FOUND : LW_ERR_FILE;
        return FAIL_ERRNO(err, code);
    }
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder)) {
        const bool is_dot = strcmp(entry->d_name, ".") == 0 || strcmp(entry->d_name, "..") == 0;
        if (!is_dot && !visit(user, entry->d_name)) break;
    }
    closedir(folder);
    return LW_OK;
}

void os_remove_folder(const char *path) {
    const int opened = open(path, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    DIR *folder = opened < 0 ? NULL : fdopendir(opened);
    if (!folder) {
        if (opened >= 0) close(opened);
        unlink(path);
        return;
    }
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder))
        unlinkat(dirfd(folder), entry->d_name, 0);
    closedir(folder);
    rmdir(path);
}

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
