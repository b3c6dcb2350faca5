/* Where plugins are looked for, and in what order. */
#include <stdlib.h>

#include "base/file.h"
#include "registry/plugins_private.h"

#define PATH_VARIABLE "LIGHTWARP_PLUGIN_PATH"
#define PLUGIN_SUBFOLDER "lightwarp/plugins"

char *registry_find_loader(const plugin_registry *registry, const char *folder,
                           const plugin **parent, const lw_loader_desc **loader) {
    for (uint32_t i = 0; i < registry->plugins.count; i++) {
        const plugin *each = registry->plugins.items[i];
        for (uint32_t k = 0; k < each->loaders.count; k++) {
            text path = {0};
            text_printf(&path, "%s/%s", folder, each->loaders.items[k]->file_name);
            if (!path.failed && os_path_exists(path.chars)) {
                *parent = each;
                *loader = each->loaders.items[k];
                return path.chars;
            }
            text_free(&path);
        }
    }
    return NULL;
}

typedef enum search_for { LIBRARIES = 1, FOLDERS = 2, NEWCOMERS = LIBRARIES | FOLDERS } search_for;

typedef struct folder_listing {
    const plugin_registry *registry;
    const char *folder;
    search_for wanted;
    ARRAY(char *) paths;
    bool failed;
} folder_listing;

static bool is_wanted(const folder_listing *listing, const char *path) {
    if (path_has_extension(path, OS_LIBRARY_EXTENSION)) return listing->wanted & LIBRARIES;
    const plugin *parent = NULL;
    const lw_loader_desc *loader = NULL;
    char *file = listing->wanted & FOLDERS
                     ? registry_find_loader(listing->registry, path, &parent, &loader)
                     : NULL;
    free(file);
    return parent;
}

/* An empty name is the folder itself. */
static bool list_if_plugin(void *user, const char *name) {
    folder_listing *listing = user;
    if (name[0] == '.') return true;
    text path = {0};
    const bool has_slash = listing->folder[strlen(listing->folder) - 1] == '/';
    text_printf(&path, "%s%s%s", listing->folder, has_slash || !*name ? "" : "/", name);
    const bool kept = !path.failed && is_wanted(listing, path.chars);
    listing->failed |= path.failed || (kept && !ARRAY_PUSH(&listing->paths, path.chars));
    if (listing->failed || !kept) text_free(&path);
    return !listing->failed;
}

static int compare_paths(const void *a, const void *b) {
    return strcmp(*(char *const *)a, *(char *const *)b);
}

/* A newcomer may still be being written, so it is only put down for the next reload. */
static lw_result load_or_skip(lw_context *context, const char *path, uint32_t order, bool now,
                              lw_error *err) {
    if (registry_plugin_at(context->registry, path)) return LW_OK;
    plugin *made = plugin_create(context, path, NULL);
    if (!made) return FAIL_MEMORY(err);
    made->order = order;
    lw_error cause = {0};
    lw_result result = now ? plugin_start(made, &cause) : LW_OK;
    if (!now) made->files.items[0].tried = made->files.items[0].seen = 0;
    if (result != LW_OK && result != LW_ERR_MEMORY)
        log_warning(context, "%s: skipped this plugin: %s", path, cause.message);
    result = result == LW_ERR_MEMORY ? FAIL_MEMORY(err) : registry_put(context, made, NULL, err);
    if (result != LW_OK) plugin_free(made);
    return result;
}

/* `named` says that someone asked for the folder, and should hear if it is missing. */
static lw_result load_folder(lw_context *context, uint32_t index, search_for wanted, bool named,
                             lw_error *err) {
    const char *folder = context->registry->folders.items[index];
    folder_listing listing = {context->registry, folder, wanted};
    lw_error cause = {0};
    if (wanted & FOLDERS) list_if_plugin(&listing, "");
    const lw_result listed = os_list_folder(folder, list_if_plugin, &listing, &cause);
    if (wanted == LIBRARIES && listed != LW_OK && (named || listed != LW_ERR_NOT_FOUND)) {
        log_warning(context, "%s: cannot look for plugins: %s", folder, cause.message);
    }
    if (listing.paths.count > 1)
        qsort(listing.paths.items, listing.paths.count, sizeof(char *), compare_paths);
    lw_result result = listing.failed ? FAIL_MEMORY(err) : LW_OK;
    for (uint32_t i = 0; i < listing.paths.count; i++) {
        if (result == LW_OK)
            result =
                load_or_skip(context, listing.paths.items[i], index + 1, wanted != NEWCOMERS, err);
        free(listing.paths.items[i]);
    }
    free(listing.paths.items);
    return result;
}

static lw_result search_again(lw_context *context, search_for wanted, lw_error *err) {
    for (uint32_t i = 0; i < context->registry->folders.count; i++)
        TRY(load_folder(context, i, wanted, false, err));
    return LW_OK;
}

lw_result registry_notice_new(lw_context *context, lw_error *err) {
    return search_again(context, NEWCOMERS, err);
}

static lw_result search(lw_context *context, const char *given, bool named, lw_error *err) {
    plugin_registry *registry = context->registry;
    /* Shells read an empty entry as the current folder, and $UNSET:more makes one by accident. */
    if (!*given) return LW_OK;
    for (uint32_t i = 0; i < registry->folders.count; i++) {
        const char *earlier = registry->folders.items[i];
        if (text_equal(earlier, given) || os_same_file(earlier, given)) return LW_OK;
    }
    char *folder = given[0] == '/' ? NULL : os_absolute_path(given);

    if (!folder) folder = text_copy(given);
    if (folder && ARRAY_PUSH(&registry->folders, folder))
        return load_folder(context, registry->folders.count - 1, LIBRARIES, named, err);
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

static lw_result load_libraries(lw_context *context, const lw_context_desc *desc, lw_error *err) {
    for (uint32_t i = 0; i < desc->plugin_path_count; i++)
        TRY(search(context, desc->plugin_paths[i], true, err));
    if (desc->only_plugin_paths) return LW_OK;
    TRY(search_variable(context, err));
    TRY(search_user_folder(context, err));
    char *own = os_install_folder(PLUGIN_SUBFOLDER);
    const lw_result result = search_below(context, own, PLUGIN_SUBFOLDER, err);
    free(own);
    return result;
}

lw_result registry_discover(lw_context *context, const lw_context_desc *desc, lw_error *err) {
    TRY(load_libraries(context, desc, err));
    return search_again(context, FOLDERS, err);
}
