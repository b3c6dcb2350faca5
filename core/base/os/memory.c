/* How much memory the operating system will let this process have. */
#define _GNU_SOURCE
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/os.h"
#include "base/text.h"

static uint64_t least(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

/* A missing file, or one that says "max", sets no limit. */
static uint64_t limit_in_file(const char *path) {
    FILE *file = fopen(path, "re");
    if (!file) return UINT64_MAX;
    char line[32];
    const uint64_t bytes = fgets(line, sizeof line, file) ? strtoull(line, NULL, 10) : 0;
    fclose(file);
    return bytes ? bytes : UINT64_MAX;
}

/* A group is bound by its ancestors too. Consumes `group`. */
static uint64_t limit_of_group(const char *mount, char *group, const char *file_name) {
    uint64_t limit = UINT64_MAX;
    for (char *end = group + strcspn(group, "\n"); end; end = strrchr(group, '/')) {
        *end = '\0';
        char path[PATH_MAX];
        text_format(path, sizeof path, "%s%s/%s", mount, group, file_name);
        limit = least(limit, limit_in_file(path));
    }
    return limit;
}

static uint64_t control_group_limit(void) {
    uint64_t limit = UINT64_MAX;
    FILE *file = fopen("/proc/self/cgroup", "re");
    if (!file) return limit;
    char line[PATH_MAX];
    while (fgets(line, sizeof line, file)) {
        char *version1 = strstr(line, ":memory:");
        if (version1) {
            limit = least(limit, limit_of_group("/sys/fs/cgroup/memory", strrchr(version1, ':') + 1,
                                                "memory.limit_in_bytes"));
        } else if (strncmp(line, "0::", 3) == 0) {
            limit = least(limit, limit_of_group("/sys/fs/cgroup", line + 3, "memory.max"));
        }
    }
    fclose(file);
    return limit;
}

uint64_t os_memory_limit(void) {
    uint64_t limit = control_group_limit();
    const long pages = sysconf(_SC_PHYS_PAGES);
    if (pages > 0) limit = least(limit, (uint64_t)pages * (uint64_t)sysconf(_SC_PAGESIZE));
    struct rlimit allowed;
    if (getrlimit(RLIMIT_AS, &allowed) == 0) limit = least(limit, allowed.rlim_cur);
    if (getrlimit(RLIMIT_DATA, &allowed) == 0) limit = least(limit, allowed.rlim_cur);
    return limit;
}
