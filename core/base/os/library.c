/* Shared libraries: this one's place, and the opening of others. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <limits.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/os.h"
#include "base/os/descriptor_private.h"
#include "base/text.h"

typedef ElfW(Ehdr) elf_header;
typedef ElfW(Phdr) elf_segment;

/* Its address identifies the file that this code was loaded from. */
static const char landmark = 0;

char *os_own_folder(void) {
    Dl_info info;
    void *handle = NULL;
    if (!dladdr1(&landmark, &info, &handle, RTLD_DL_LINKMAP)) return NULL;
    const char *name = ((const struct link_map *)handle)->l_name;
    if (name[0] != '/' && name[0] != '\0') {
        /* Loaded by a relative path, and the current folder may have changed since. */
        char origin[PATH_MAX];
        return dlinfo(handle, RTLD_DI_ORIGIN, origin) == 0 ? realpath(origin, NULL) : NULL;
    }
    char *path = realpath(name[0] ? name : "/proc/self/exe", NULL);
    char *slash = path ? strrchr(path, '/') : NULL;
    if (slash) *slash = '\0';
    return path;
}

static bool is_for_this_machine(const elf_header *header) {
    Dl_info info;
    if (!dladdr(&landmark, &info)) return true;
    const elf_header *own = info.dli_fbase;
    return header->e_machine == own->e_machine &&
           header->e_ident[EI_CLASS] == own->e_ident[EI_CLASS] &&
           header->e_ident[EI_DATA] == own->e_ident[EI_DATA];
}

static lw_result require_within(uint64_t offset, uint64_t length, size_t size, lw_error *err) {
    if (offset <= size && length <= size - offset) return LW_OK;
    return FAIL(err, LW_ERR_PLUGIN, "the file is cut short, at %zu bytes", size);
}

/* dlopen maps segments without checking that the file holds them, and then dies of SIGBUS. */
static lw_result check_library(int file, size_t size, lw_error *err) {
    elf_header header = {0};
    if (size == 0) return FAIL(err, LW_ERR_PLUGIN, "the file is empty");
    TRY(read_at(file, &header, size < sizeof header ? size : sizeof header, 0, err));
    if (memcmp(header.e_ident, ELFMAG, SELFMAG) != 0) {
        return FAIL(err, LW_ERR_PLUGIN, "it is not a shared library");
    }
    TRY(require_within(0, sizeof header, size, err));
    if (!is_for_this_machine(&header)) {
        return FAIL(err, LW_ERR_PLUGIN, "it was built for another kind of processor");
    }
    if (header.e_type != ET_DYN || header.e_phentsize != sizeof(elf_segment)) {
        return FAIL(err, LW_ERR_PLUGIN, "it is not a shared library");
    }
    TRY(require_within(header.e_shoff, (uint64_t)header.e_shnum * header.e_shentsize, size, err));
    TRY(require_within(header.e_phoff, header.e_phnum * sizeof(elf_segment), size, err));
    for (size_t i = 0; i < header.e_phnum; i++) {
        elf_segment segment = {0};
        TRY(read_at(file, &segment, sizeof segment, header.e_phoff + i * sizeof segment, err));
        if (segment.p_filesz) TRY(require_within(segment.p_offset, segment.p_filesz, size, err));
    }
    return LW_OK;
}

lw_result os_library_open(const char *path, os_library **out, lw_error *err) {
    int file = -1;
    size_t size = 0;
    *out = NULL;
    TRY(open_regular(path, &file, &size, err));
    const lw_result result = check_library(file, size, err);
    close(file);
    if (result != LW_OK) return result;
    *out = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (*out) return LW_OK;

    const char *cause = dlerror();
    if (!cause) cause = "it cannot be loaded";
    const size_t length = strlen(path);
    if (strncmp(cause, path, length) == 0 && strncmp(cause + length, ": ", 2) == 0) {
        cause += length + 2;
    }
    return FAIL(err, LW_ERR_PLUGIN, "%s", cause);
}

const void *os_library_symbol(os_library *library, const char *name) {
    return dlsym(library, name);
}

void os_library_close(os_library *library) {
    if (library) dlclose(library);
}

/* Fills in the X's of `name`. */
static lw_result write_new(char *name, const void *bytes, size_t size, lw_error *err) {
    const int file = mkstemp(name);
    if (file < 0) return FAIL_ERRNO(err, LW_ERR_FILE);
    lw_result result = write_at(file, bytes, size, 0, err);
    if (close(file) != 0 && result == LW_OK) result = FAIL_ERRNO(err, LW_ERR_FILE);
    if (result != LW_OK) unlink(name);
    return result;
}

lw_result os_library_open_copy(const char *path, const char *folder, os_library **out,
                               lw_error *err) {
    uint8_t *bytes = NULL;
    size_t size = 0;
    TRY(os_read_file(path, &bytes, &size, err));
    if (!folder) folder = os_variable("TMPDIR");
    if (!folder) folder = "/tmp";
    text copy = {0};
    text_printf(&copy, "%s/lightwarp-plugin-XXXXXX", folder);
    lw_result result = copy.failed ? FAIL_MEMORY(err) : write_new(copy.chars, bytes, size, err);
    if (result == LW_OK) {
        result = os_library_open(copy.chars, out, err);
        unlink(copy.chars);
    } else {
        error_prefix(err, "cannot make the copy that reloading needs, in %s", folder);
    }
    text_free(&copy);
    free(bytes);
    return result;
}
