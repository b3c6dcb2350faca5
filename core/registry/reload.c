/* Loading, unloading and replacing plugins after the context is made. */
#include <lightwarp/reload.h>
#include <stdlib.h>

#include "registry/plugins_private.h"

/* Leaves an empty record, so that the next search of its folder does not bring the plugin back. */
static void drop_children(plugin_registry *registry, const plugin *parent) {
    for (uint32_t i = 0; i < registry->plugins.count; i++) {
        if (registry->plugins.items[i]->parent == parent) plugin_empty(registry->plugins.items[i]);
    }
}

/* Starts a new record, in place of any earlier one for `path`. Takes it over; it may be NULL. */
static lw_result add(lw_context *context, plugin *made, const char *path, lw_error *err) {
    if (!made) return FAIL_MEMORY(err);
    lw_result result = plugin_start(made, err);
    if (result != LW_OK) error_prefix(err, "%s", path);
    plugin *earlier = registry_plugin_at(context->registry, made->path);
    if (earlier && made->linked && !earlier->linked) earlier = NULL; /* a file of that name */
    if (result == LW_OK && earlier) drop_children(context->registry, earlier);
    if (result == LW_OK) result = registry_put(context, made, earlier, err);
    if (result != LW_OK) plugin_free(made);
    return result;
}

lw_result lw_plugin_load(lw_context *context, const char *path, lw_error *err) {
    REQUIRE(context, err);
    REQUIRE(path, err);
    char *whole = os_absolute_path(path);
    if (!whole) return FAIL(err, LW_ERR_FILE, "%s: there is no such plugin", path);
    plugin *made = plugin_create(context, whole, NULL);
    free(whole);
    return add(context, made, path, err);
}

lw_result lw_plugin_register(lw_context *context, const char *name, const lw_plugin *entry,
                             lw_error *err) {
    REQUIRE(context, err);
    REQUIRE(name, err);
    REQUIRE(entry, err);
    if (!*name || strchr(name, '/')) {
        return FAIL(err, LW_ERR_ARGUMENT, "%s: name is \"%s\"; give a word with no slash", __func__,
                    name);
    }
    return add(context, plugin_create(context, name, entry), name, err);
}

lw_result lw_plugin_unload(lw_context *context, const char *path, lw_error *err) {
    REQUIRE(context, err);
    REQUIRE(path, err);
    plugin *gone = registry_plugin_at(context->registry, path);
    if (!gone || !gone->running)
        return FAIL(err, LW_ERR_NOT_FOUND, "%s: no such plugin is loaded", path);
    drop_children(context->registry, gone);
    plugin_empty(gone);
    gone->dismissed = true;
    registry_index(context);
    return LW_OK;
}

/* True once: when a file has changed, and has then stood still from one call to the next. A missing
 * file is a build at work. */
static bool is_due(plugin *watched) {
    bool changed = false;
    bool settled = true;
    for (uint32_t i = 0; i < watched->files.count; i++) {
        watched_file *file = &watched->files.items[i];
        const uint64_t stamp = os_file_stamp(file->path);
        changed |= stamp != file->tried;
        settled &= stamp == file->seen && (stamp != 0 || i > 0);
        file->seen = stamp;
    }
    if (!changed || !settled || watched->dismissed) return false;
    for (uint32_t i = 0; i < watched->files.count; i++)
        watched->files.items[i].tried = watched->files.items[i].seen;
    return true;
}

static lw_result replace(lw_context *context, plugin *old, look_check check, void *user,
                         lw_error *err) {
    plugin *made = plugin_create(context, old->path, old->linked);
    if (!made) return FAIL_MEMORY(err);
    made->order = old->order;
    lw_result result = plugin_start(made, err);
    if (result != LW_OK) error_prefix(err, "%s", old->path);
    for (uint32_t i = 0; check && result == LW_OK && i < made->looks.count; i++) {
        result = check(user, made->looks.items[i], err);
    }
    if (result == LW_OK) {
        /* What it loaded is loaded again by its successor, once their files are next looked at. */
        for (uint32_t i = 0; i < context->registry->plugins.count; i++) {
            plugin *each = context->registry->plugins.items[i];
            if (each->parent == old) each->files.items[0].tried = 0;
        }
        drop_children(context->registry, old);
        result = registry_put(context, made, old, err);
    }
    if (result == LW_OK) return LW_OK;
    /* The mistake may be in a file that only the new version reads. */
    for (uint32_t i = 0; i < made->files.count; i++) plugin_watch(old, made->files.items[i].path);
    plugin_free(made);
    return result;
}

lw_result registry_reload(lw_context *context, look_check check, void *user, uint32_t *reloaded,
                          lw_error *err) {
    plugin_registry *registry = context->registry;
    if (!registry->reloadable)
        return FAIL(err, LW_ERR_ARGUMENT, "lw_context_desc.reloadable was not set");
    TRY(registry_notice_new(context, err));
    /* Libraries first, since folders may need them. */
    for (uint32_t folders = 0; folders < 2; folders++) {
        for (uint32_t i = 0; i < registry->plugins.count; i++) {
            plugin *each = registry->plugins.items[i];
            if (each->is_library == (folders == 1) || !is_due(each)) continue;
            TRY(replace(context, each, check, user, err));
            ++*reloaded;
        }
    }
    return LW_OK;
}
