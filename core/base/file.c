#include "base/file.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"

static bool note_file(const lw_context *context, const char *path) {
    if (!context) return true;
    os_mutex_lock(context->log_mutex);
    char *copy = context->files_read ? text_copy(path) : NULL;
    const bool noted = !context->files_read || (copy && ARRAY_PUSH(context->files_read, copy));
    os_mutex_unlock(context->log_mutex);
    if (!noted) free(copy);
    return noted;
}

static bool has_reader(const lw_context *context) {
    return context && context->read_file;
}

/* Drops empty and "." steps, and each ".." with the step before it: a pack has no such names. */
static void simplify_path(char *path) {
    char *const start = path + (*path == '/');
    char *end = start;
    uint32_t undoable = 0;
    for (const char *step = start; *step;) {
        const size_t length = strcspn(step, "/");
        const char *next = step + length + (step[length] == '/');
        const bool up = length == 2 && step[0] == '.' && step[1] == '.';
        if (up && undoable) {
            undoable--;
            while (end > start && *--end != '/') {
            }
        } else if (length > 1 || (length == 1 && *step != '.')) {
            if (end > start) *end++ = '/';
            memmove(end, step, length);
            end += length;
            undoable += !up;
        }
        step = next;
    }
    *end = '\0';
}

static lw_result check_size(uint64_t size, uint32_t most_mib, lw_error *err) {
    if (size <= (uint64_t)most_mib << 20U && size < SIZE_MAX) return LW_OK;
    return FAIL(err, LW_ERR_FORMAT, "the file has %llu bytes; the limit is %u MiB",
                (unsigned long long)size, most_mib);
}

/* With a NULL `out`, only finds whether the file is there. */
static lw_result ask_host(const lw_context *context, const char *path, uint32_t most_mib, blob *out,
                          lw_error *err) {
    char *name = text_copy(path);
    if (!name) return FAIL_MEMORY(err);
    simplify_path(name);
    size_t size = 0;
    os_mutex_lock(context->log_mutex);
    const void *bytes = context->read_file(context->user, name, &size);
    const lw_result allowed = bytes && out ? check_size(size, most_mib, err) : LW_OK;
    if (bytes && out && allowed == LW_OK && (out->bytes = malloc(size + 1))) {
        memcpy(out->bytes, bytes, size);
        out->bytes[size] = '\0';
        out->size = size;
    }
    if (bytes && context->release_file) context->release_file(context->user, bytes);
    os_mutex_unlock(context->log_mutex);
    free(name);
    if (!bytes) return FAIL(err, LW_ERR_FILE, "lw_context_desc.read_file has no such file");
    TRY(allowed);
    return !out || out->bytes ? LW_OK : FAIL_MEMORY(err);
}

bool file_exists(const lw_context *context, const char *path) {
    return has_reader(context) ? ask_host(context, path, 0, NULL, NULL) == LW_OK
                               : os_path_exists(path);
}

static lw_result read_disk(const char *path, uint32_t most_mib, blob *out, lw_error *err) {
    uint64_t size = 0;
    if (os_file_facts(path, &size, &(double){0})) TRY(check_size(size, most_mib, err));
    return os_read_file(path, &out->bytes, &out->size, err);
}

lw_result file_read(const lw_context *context, const char *path, blob *out, lw_error *err) {
    return file_read_within(context, path, MOST_FILE_MIB, out, err);
}

lw_result file_read_within(const lw_context *context, const char *path, uint32_t most_mib,
                           blob *out, lw_error *err) {
    *out = (blob){0};
    REQUIRE(path, err);
    if (!note_file(context, path)) return FAIL_MEMORY(err);
    const lw_result result = has_reader(context) ? ask_host(context, path, most_mib, out, err)
                                                 : read_disk(path, most_mib, out, err);
    if (result != LW_OK) error_prefix(err, "%s", path);
    return result;
}

lw_result file_write(const char *path, const void *bytes, size_t size, lw_error *err) {
    REQUIRE(path, err);
    const lw_result result = os_replace_file(path, bytes, size, OS_DURABLE, err);
    if (result != LW_OK) error_prefix(err, "%s: cannot write", path);
    return result;
}

lw_result file_make_folder(const char *path, lw_error *err) {
    REQUIRE(path, err);
    char *partial = text_copy(path);
    if (!partial) return FAIL_MEMORY(err);
    lw_result result = LW_OK;
    for (char *at = partial; *at && result == LW_OK; at++) {
        if (*at != '/' || at == partial) continue;
        *at = '\0';
        result = os_make_folder(partial, err);
        *at = '/';
    }
    free(partial);
    if (result == LW_OK) result = os_make_folder(path, err);
    if (result != LW_OK) error_prefix(err, "%s: cannot make the folder", path);
    return result;
}

typedef struct case_search {
    char *name; /* overwritten by the match, which has the same length */
    bool found;
} case_search;

/* Of several matches the first in byte order wins, whatever order the folder lists them in. */
static bool take_if_same_letters(void *user, const char *entry) {
    case_search *search = user;
    if (text_equal_nocase(entry, search->name) &&
        (!search->found || strcmp(entry, search->name) < 0)) {
        memcpy(search->name, entry, strlen(entry) + 1);
        search->found = true;
    }
    return true;
}

/* Respells `name`, the last component of `path`, as its folder has it. */
static bool match_last_component(char *path, char *name) {
    if (os_path_exists(path)) return true;
    case_search search = {.name = name};
    if (name == path || name == path + 1) {
        os_list_folder(name == path ? "." : "/", take_if_same_letters, &search, NULL);
    } else {
        name[-1] = '\0';
        os_list_folder(path, take_if_same_letters, &search, NULL);
        name[-1] = '/';
    }
    return search.found;
}

/* Respells each component from `start` on. False if one of them is not there in any case. */
static bool match_case(char *path, size_t start) {
    char *name = path + start;
    for (char *slash = strchr(name, '/'); slash; slash = strchr(name, '/')) {
        *slash = '\0';
        const bool found = slash == name || match_last_component(path, name);
        *slash = '/';
        if (!found) return false;
        name = slash + 1;
    }
    return match_last_component(path, name);
}

char *path_resolve(const lw_context *context, const char *owner, const char *reference) {
    const bool absolute = reference[0] == '/' || reference[0] == '\\';
    const char *slash = owner && !absolute ? strrchr(owner, '/') : NULL;
    const size_t start = slash ? (size_t)(slash - owner) + 1 : 0;
    text joined = {0};
    text_printf(&joined, "%.*s%s", (int)start, slash ? owner : "", reference);
    char *path = joined.chars;
    if (!path) return NULL;
    for (char *at = path + start; *at; at++) {
        if (*at == '\\') *at = '/';
    }
    if (has_reader(context) || os_path_exists(path)) return path;

    char *respelled = text_copy(path);
    if (respelled && !match_case(respelled, start)) {
        free(respelled);
        return path;
    }
    free(path);
    return respelled;
}

bool path_has_extension(const char *path, const char *extension) {
    const size_t length = strlen(path);
    const size_t wanted = strlen(extension);
    return length >= wanted && text_equal_nocase(path + length - wanted, extension);
}
