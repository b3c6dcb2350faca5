#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/test.h"

/* Paths are kept on a list, so that a leak checker sees them as reachable. */
typedef struct kept_path {
    struct kept_path *next;
    char chars[];
} kept_path;

static char *join(const char *folder, const char *name) {
    static kept_path *kept;
    const size_t size = strlen(folder) + strlen(name) + 2;
    kept_path *path = malloc(sizeof *path + size);
    if (!path) abort();
    (void)snprintf(path->chars, size, "%s%s%s", folder, *name ? "/" : "", name);
    path->next = kept;
    kept = path;
    return path->chars;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

static void remove_scratch(void) {
    (void)nftw(scratch_path(""), remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

static const char *scratch_folder(void) {
    static const char *folder;
    if (!folder) {
        folder = mkdtemp(join(LW_TEST_BUILD_DIR, "tests/scratch-XXXXXX"));
        if (!folder || atexit(remove_scratch) != 0) abort();
    }
    return folder;
}

const char *scratch_path(const char *name) {
    const char *folder = scratch_folder();
    char *path = join(folder, name);
    for (char *at = path + strlen(folder); *at; at++) {
        if (*at != '/') continue;
        *at = '\0';
        (void)mkdir(path, 0700);
        *at = '/';
    }
    return path;
}

const char *scratch_write(const char *name, const void *bytes, size_t size) {
    const char *path = scratch_path(name);
    FILE *file = fopen(path, "wb");
    const bool written = file && (size == 0 || fwrite(bytes, 1, size, file) == size);
    const bool closed = file && fclose(file) == 0;
    if (!written || !closed) fail_msg("cannot write %s", path);
    return path;
}

const char *scratch_write_text(const char *name, const char *content) {
    return scratch_write(name, content, strlen(content));
}

const char *shared_data_or_skip(const char *name) {
    const char *path = join(LW_TEST_SHARED_DIR "/data", name);
    if (access(path, R_OK) != 0) {
        print_message("%s is absent\n", path);
        skip();
    }
    return path;
}
