/* The loaded plugins. Each owns all that it registered, and the registry's list of looks is only an
 * index over them, so a plugin comes and goes as a whole. */
#pragma once

#include "base/file.h"
#include "base/text.h"
#include "registry/registry.h"

typedef struct plugin plugin;

/* What a plugin is handed, with the way back to its record. */
typedef struct host_link {
    lw_plugin_host table;
    plugin *owner;
} host_link;

typedef struct watched_file {
    char *path;
    uint64_t tried, seen; /* os_file_stamp when it was last loaded, and when last looked at */
} watched_file;

/* One that is broken or unloaded keeps its record, empty, so that its files stay watched. */
struct plugin {
    host_link host;
    lw_context *context;
    char *path;     /* a library, or a folder */
    uint32_t order; /* the lowest keeps an id: 0 if the host loaded it, else its folder's, from 1 */
    bool is_library, running, dismissed;
    ARRAY(watched_file) files;        /* its own file first, unless it is linked */
    uint64_t first_stamp, last_stamp; /* of what it registered */
    const lw_plugin *linked; /* the entry of one in the host's program; its path is only a name */
    os_library *library;
    void *state;
    void (*unload)(void *state);
    const plugin *parent; /* whose loader made it; else NULL */
    const lw_loader_desc *loader;
    ARRAY(const lw_loader_desc *) loaders;
    ARRAY(const lw_importer_desc *) importers;
    bool loading;
    lw_error refusal;     /* why the first add that failed did */
    ARRAY(void *) blocks; /* every copy that it owns */
    ARRAY(look *) looks;
    ARRAY(const plugin_texture *) textures;
};

typedef struct plugin_registry {
    ARRAY(plugin *) plugins;   /* in the order found */
    ARRAY(const look *) looks; /* by falling rank, then by id */
    ARRAY(char *) folders;     /* those searched */
    bool reloadable;
    uint64_t revision; /* a context stamp, renewed when the looks change */
} plugin_registry;

/* Searches the folders. Fails only for want of memory: a broken plugin is a warning. */
lw_result registry_discover(lw_context *context, const lw_context_desc *desc, lw_error *err);

/* Adds an empty record, due for loading, for each plugin that has appeared in the folders. */
lw_result registry_notice_new(lw_context *context, lw_error *err);

/* Takes the plugin over, and frees `old` if it is given. On failure nothing has changed. */
lw_result registry_put(lw_context *context, plugin *loaded, plugin *old, lw_error *err);

/* Lists the looks again, after a plugin has been emptied. */
void registry_index(lw_context *context);

/* NULL if no record is for that file or folder. */
plugin *registry_plugin_at(const plugin_registry *registry, const char *path);

/* The loader whose file is in the folder, and that file's path, malloc'ed. NULL if there is none.
 */
char *registry_find_loader(const plugin_registry *registry, const char *folder,
                           const plugin **parent, const lw_loader_desc **loader);

void registry_free(plugin_registry *registry); /* NULL is allowed */

/* An empty record. `linked` may be NULL. NULL if out of memory. */
plugin *plugin_create(lw_context *context, const char *path, const lw_plugin *linked);

/* Runs its load function. Nothing else sees what it registered yet. A failure leaves it empty. */
lw_result plugin_start(plugin *made, lw_error *err);
void plugin_empty(plugin *loaded);
void plugin_free(plugin *loaded);

/* False if out of memory. */
bool plugin_watch(plugin *owner, const char *path);

/* Watches the file, and gives its bytes, which last as long as the plugin. */
lw_result plugin_read_file(plugin *owner, const char *path, bool is_text, blob *out, lw_error *err);

/* Zeroed memory, and copies, that last as long as the plugin. NULL if out of memory. */
void *plugin_allocate(plugin *owner, size_t count, size_t item_size);
const char *plugin_keep_text(plugin *owner, const char *string); /* NULL becomes "" */

/* Check and copy what a plugin gives. */
lw_result plugin_add_texture(plugin *owner, const lw_plugin_texture *given, lw_error *err);
lw_result plugin_add_shading(plugin *owner, const lw_shading_desc *given, lw_error *err);
lw_result plugin_add_importer(plugin *owner, const lw_importer_desc *given, lw_error *err);
lw_result plugin_add_loader(plugin *owner, const lw_loader_desc *given, lw_error *err);
lw_result plugin_add_effect(plugin *owner, const lw_effect_desc *given, lw_error *err);
lw_result plugin_add_tone_map(plugin *owner, const lw_tone_map_desc *given, lw_error *err);

/* Finds the textures that parameters default to, once all have been added. */
lw_result plugin_link_textures(plugin *owner, lw_error *err);
