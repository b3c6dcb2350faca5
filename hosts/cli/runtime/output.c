#include "cli/runtime/output.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/failure.h"

lw_result output_check(const char *path, lw_error *err) {
    struct stat status;
    const bool exists = stat(path, &status) == 0;
    if (!exists && errno != ENOENT)
        return FAILURE(err, LW_ERR_FILE, "%s: cannot write: %s", path, strerror(errno));
    if (exists && S_ISDIR(status.st_mode))
        return FAILURE(err, LW_ERR_FILE, "%s: cannot write: it is a folder", path);

    char folder[PATH_MAX] = ".";
    const char *slash = strrchr(path, '/');
    if (slash) snprintf(folder, sizeof folder, "%.*s", (int)(slash - path) + 1, path);
    if (access(folder, W_OK | X_OK) != 0)
        return FAILURE(err, LW_ERR_FILE, "%s: cannot write in the folder %s: %s", path, folder,
                       strerror(errno));
    return LW_OK;
}

lw_result output_check_spares(const char *path, const char *input, lw_error *err) {
    struct stat written;
    struct stat source;
    if (!input || stat(path, &written) != 0 || stat(input, &source) != 0) return LW_OK;
    if (written.st_dev != source.st_dev || written.st_ino != source.st_ino) return LW_OK;
    return FAILURE(err, LW_ERR_FILE, "%s: cannot write: it is the input itself", path);
}

lw_result output_check_in_folder(const char *folder, const char *name, const char *input,
                                 lw_error *err) {
    char path[PATH_MAX];
    size_t length = strlen(folder);
    while (length > 1 && folder[length - 1] == '/') length--;
    if (snprintf(path, sizeof path, "%.*s/%s", (int)length, folder, name) >= PATH_MAX)
        return FAILURE(err, LW_ERR_FILE, "%s: the path is too long", folder);
    if (access(folder, F_OK) != 0 && errno == ENOENT) path[length] = 0;
    const lw_result result = output_check(path, err);
    return result == LW_OK ? output_check_spares(path, input, err) : result;
}

void output_json_string(const char *text) {
    if (!text) {
        fputs("null", stdout);
        return;
    }
    putchar('"');
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        if (*at < ' ' || *at == '"' || *at == '\\')
            printf("\\u%04x", *at);
        else
            putchar(*at);
    }
    putchar('"');
}
