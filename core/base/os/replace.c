/* Replaces a file in one step: a draft is written beside it, and renamed over it. The draft has no
 * name until it is whole, so a kill leaves nothing behind. On a file system that cannot do that,
 * such as NFS, it is named from the start, and what kills have left is swept up a day later. */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "base/os.h"
#include "base/os/descriptor_private.h"

enum { MOST_ATTEMPTS = 1000, ABANDONED_SECONDS = 24 * 3600 };

typedef struct draft {
    const void *bytes;
    size_t size;
    os_durability durability;
    const struct stat *earlier; /* NULL for a new file */
    char folder[PATH_MAX - NAME_MAX];
    char path[PATH_MAX]; /* empty while it has no name */
} draft;

static lw_result fill(const draft *work, int file, lw_error *err) {
    if (work->earlier) fchmod(file, work->earlier->st_mode & 0777U);
    TRY(write_at(file, work->bytes, work->size, 0, err));
    const bool settled = work->durability == OS_DISPOSABLE || fsync(file) == 0 || errno == EINVAL;
    return settled ? LW_OK : FAIL_ERRNO(err, LW_ERR_FILE);
}

/* Gives a free name to the file `unnamed` or, for -1, to a new one. Returns that file, or -1.
 * mkstemp would ignore the umask. */
static int take_name(draft *work, int unnamed) {
    char source[32];
    snprintf(source, sizeof source, "/proc/self/fd/%d", unnamed);
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        snprintf(work->path, sizeof work->path, "%s.lightwarp-%d-%d.tmp", work->folder,
                 (int)getpid(), attempt);
        int file = unnamed;
        if (unnamed < 0)
            file = open(work->path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        else if (linkat(AT_FDCWD, source, AT_FDCWD, work->path, AT_SYMLINK_FOLLOW) != 0)
            file = -1;
        if (file >= 0) return file;
        if (errno != EEXIST) break;
    }
    work->path[0] = '\0';
    return -1;
}

static lw_result close_after(lw_result result, int file, lw_error *err) {
    return close(file) != 0 && result == LW_OK ? FAIL_ERRNO(err, LW_ERR_FILE) : result;
}

/* LW_OK with no path means that it cannot be done this way. */
static lw_result write_unnamed(draft *work, lw_error *err) {
    const int file = open(work->folder, O_WRONLY | O_TMPFILE | O_CLOEXEC, 0666);
    if (file < 0) return LW_OK;
    const lw_result result = fill(work, file, err);
    if (result == LW_OK) take_name(work, file);
    return close_after(result, file, err);
}

static bool remove_if_abandoned(void *folder, const char *name) {
    int length = 0;
    (void)sscanf(name, ".lightwarp-%*[0-9]-%*[0-9].tmp%n", &length);
    if (length == 0 || name[length]) return true;
    char path[PATH_MAX];
    struct stat status;
    snprintf(path, sizeof path, "%s%s", (const char *)folder, name);
    if (lstat(path, &status) == 0 && time(NULL) - status.st_mtime > ABANDONED_SECONDS) unlink(path);
    return true;
}

static lw_result write_named(draft *work, lw_error *err) {
    os_list_folder(work->folder, remove_if_abandoned, work->folder, NULL);
    const int file = take_name(work, -1);
    return file < 0 ? FAIL_ERRNO(err, LW_ERR_FILE) : close_after(fill(work, file, err), file, err);
}

static lw_result check_replaceable(const char *path, const struct stat *status, lw_error *err) {
    TRY(require_regular(status, err));
    /* A rename would replace a read-only file too. */
    return faccessat(AT_FDCWD, path, W_OK, AT_EACCESS) == 0 ? LW_OK : FAIL_ERRNO(err, LW_ERR_FILE);
}

lw_result os_check_replaceable(const char *path, lw_error *err) {
    struct stat status;
    return stat(path, &status) == 0 ? check_replaceable(path, &status, err) : LW_OK;
}

lw_result os_replace_file(const char *path, const void *bytes, size_t size,
                          os_durability durability, lw_error *err) {
    char target[PATH_MAX];
    struct stat earlier = {0};
    const bool exists = stat(path, &earlier) == 0;
    if (exists) TRY(check_replaceable(path, &earlier, err));
    if (exists && realpath(path, target)) path = target; /* write through a link */

    draft work = {bytes, size, durability, exists ? &earlier : NULL, "./"};
    const char *slash = strrchr(path, '/');
    if (slash && snprintf(work.folder, sizeof work.folder, "%.*s", (int)(slash - path) + 1, path) >=
                     (int)sizeof work.folder) {
        errno = ENAMETOOLONG;
        return FAIL_ERRNO(err, LW_ERR_FILE);
    }
    lw_result result = write_unnamed(&work, err);
    if (result == LW_OK && !work.path[0]) result = write_named(&work, err);
    if (result == LW_OK && rename(work.path, path) != 0) result = FAIL_ERRNO(err, LW_ERR_FILE);
    if (result != LW_OK && work.path[0]) unlink(work.path);
    return result;
}
