/* Where Lightwarp is installed, even as seen from a host that linked it statically. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>

#include "base/os.h"
#include "base/text.h"

static const char landmark = 0;

/* A relative folder is never one: it would depend on the current folder. */
static bool holds(const char *folder, const char *entry) {
    if (!folder || folder[0] != '/') return false;
    text path = {0};
    text_printf(&path, "%s/%s", folder, entry);
    const bool found = !path.failed && os_path_exists(path.chars);
    text_free(&path);
    return found;
}

static bool is_shared_lightwarp(const struct link_map *file) {
    const char *slash = strrchr(file->l_name, '/');
    return strstr(slash ? slash + 1 : file->l_name, "liblightwarp");
}

/* LD_LIBRARY_PATH, the file's run path and the system's folders, in the loader's own order. */
static char *search_library_path(void *file, const char *entry) {
    Dl_serinfo size;
    if (dlinfo(file, RTLD_DI_SERINFOSIZE, &size) != 0 || size.dls_cnt == 0) return NULL;
    Dl_serinfo *folders = malloc(size.dls_size);
    if (!folders) return NULL;
    folders->dls_size = size.dls_size;
    folders->dls_cnt = size.dls_cnt;
    char *found = NULL;
    if (dlinfo(file, RTLD_DI_SERINFO, folders) == 0) {
        const Dl_serpath *each = folders->dls_serpath;
        for (unsigned i = 0; i < size.dls_cnt && !found; i++)
            if (holds(each[i].dls_name, entry)) found = realpath(each[i].dls_name, NULL);
    }
    free(folders);
    return found;
}

char *os_install_folder(const char *entry) {
    char *own = os_own_folder();
    Dl_info info;
    void *file = NULL;
    if (holds(own, entry) || !dladdr1(&landmark, &info, &file, RTLD_DL_LINKMAP) ||
        is_shared_lightwarp(file))
        return own;
    free(own);
    return search_library_path(file, entry);
}
