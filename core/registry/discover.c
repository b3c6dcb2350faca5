/* Where plugins are looked for, and in what order. */
#include <stdlib.h>

#include "base/file.h"
#include "registry/plugins.h"

#define PATH_VARIABLE "LIGHTWARP_PLUGIN_PATH"
#define PLUGIN_SUBFOLDER "lightwarp/plugins"

typedef struct listing {
    const char *folder;
    ARRAY(char *) paths;
    bool failed;
} listing;

static bool list_if_library(void *user, const char *name) {
    listing *found = user;
    if (name[0] == '.' || !path_has_extension(name, OS_LIBRARY_EXTENSION)) return true;
    text path = {0};
    const bool has_slash = found->folder[strlen(found->folder) - 1] == '/';
    text_printf(&path, "%s%s%s", found->folder, has_slash ? "" : "/", name);
    found->failed = path.failed || !ARRAY_PUSH(&found->paths, path.chars);
    if (found->failed) text_free(&path);
    return !found->failed;
}

static int compare_paths(const void *a, const void *b) {
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static lw_result load_or_skip(lw_context *context, const char *path, lw_error *err) {
    const registry *catalog = context->registry;
    for (uint32_t i = 0; i < catalog->plugins.count; i++) {
        if (os_same_file(catalog->plugins.items[i]->path, path)) return LW_OK;
    }
    lw_error cause = {0};
    plugin *loaded = NULL;
    lw_result result = plugin_load(context, path, &loaded, &cause);
    if (result == LW_ERR_MEMORY) return FAIL_MEMORY(err);
    if (result != LW_OK) {
        log_warning(context, "%s: skipped this plugin: %s", path, cause.message);
        return LW_OK;
    }
    result = registry_add(context, loaded, err);
    if (result != LW_OK) plugin_free(loaded);
    return result;
}

/* `named` says that someone asked for the folder, and should hear if it is missing. */
static lw_result load_folder(lw_context *context, const char *folder, bool named, lw_error *err) {
    listing found = {.folder = folder};
    lw_error cause = {0};
    const lw_result listed = os_list_folder(folder, list_if_library, &found, &cause);
    if (listed != LW_OK && (named || listed != LW_ERR_NOT_FOUND)) {
        log_warning(context, "%s: cannot look for plugins: %s", folder, cause.message);
    }
    if (found.paths.count > 1)
        qsort(found.paths.items, found.paths.count, sizeof(char *), compare_paths);
    lw_result result = found.failed ? FAIL_MEMORY(err) : LW_OK;
    for (uint32_t i = 0; i < found.paths.count; i++) {
        if (result == LW_OK) result = load_or_skip(context, found.paths.items[i], err);
        free(found.paths.items[i]);
    }
    free(found.paths.items);
    return result;
}

static lw_result search(lw_context *context, const char *given, bool named, lw_error *err) {
    registry *catalog = context->registry;
    /* Shells read an empty entry as the current folder, and $UNSET:more makes one by accident. */
    if (!*given) return LW_OK;
    for (uint32_t i = 0; i < catalog->folders.count; i++) {
        const char *earlier = catalog->folders.items[i];
        if (text_equal(earlier, given) || os_same_file(earlier, given)) return LW_OK;
    }
    char *folder = given[0] == '/' ? NULL : os_absolute_path(given);
    if (folder) log_note(context, "the relative plugin folder \"%s\" is %s", given, folder);
    if (!folder) folder = text_copy(given);
    if (folder && ARRAY_PUSH(&catalog->folders, folder))
        return load_folder(context, folder, named, err);
    free(folder);
    return FAIL_MEMORY(err);
}

static lw_result search_variable(lw_context *context, lw_error *err) {
    const char *list = os_variable(PATH_VARIABLE);
    if (!list) return LW_OK;
    char *entries = text_copy(list);
    if (!entries) return FAIL_MEMORY(err);
    lw_result result = LW_OK;
    for (char *entry = entries; entry && result == LW_OK;) {
        char *separator = strchr(entry, OS_PATH_LIST_SEPARATOR);
        if (separator) *separator = '\0';
        result = search(context, entry, true, err);
        entry = separator ? separator + 1 : NULL;
    }
    free(entries);
    return result;
}

static bool is_absolute(const char *path) {
    return path && path[0] == '/';
}

/* A base that is missing, or would depend on the current folder, is left out. */
static lw_result search_below(lw_context *context, const char *base, const char *rest,
                              lw_error *err) {
    if (!is_absolute(base)) return LW_OK;
    text folder = {0};
    text_printf(&folder, "%s/%s", base, rest);
    const lw_result result =
        folder.failed ? FAIL_MEMORY(err) : search(context, folder.chars, false, err);
    text_free(&folder);
    return result;
}

static lw_result search_user_folder(lw_context *context, lw_error *err) {
    const char *data = os_variable("XDG_DATA_HOME");
    if (is_absolute(data)) return search_below(context, data, PLUGIN_SUBFOLDER, err);
    return search_below(context, os_variable("HOME"), ".local/share/" PLUGIN_SUBFOLDER, err);
}

lw_result registry_discover(lw_context *context, const lw_context_desc *desc, lw_error *err) {
    for (uint32_t i = 0; i < desc->plugin_path_count; i++)
        TRY(search(context, desc->plugin_paths[i], true, err));
    if (desc->only_plugin_paths) return LW_OK;
    TRY(search_variable(context, err));
    TRY(search_user_folder(context, err));
    char *own = os_own_folder();
    const lw_result result = search_below(context, own, PLUGIN_SUBFOLDER, err);
    free(own);
    return result;
}
