#include "cli/output.h"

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
