/* The loaded plugins. Each owns all that it registered, and the registry's list of looks is only an
 * index over them, so a plugin comes and goes as a whole. */
#pragma once

#include "base/text.h"
#include "registry/registry.h"

typedef struct plugin plugin;

/* What a plugin is handed, with the way back to its record. */
typedef struct host_link {
    lw_plugin_host table;
    plugin *owner;
} host_link;

struct plugin {
    host_link host;
    lw_context *context;
    char *path;
    os_library *library;
    void *state;
    void (*unload)(void *state); /* NULL until load has succeeded */
    bool loading;
    lw_error refusal;     /* why the first add that failed did */
    ARRAY(void *) blocks; /* every copy that it owns */
    ARRAY(look *) looks;
    ARRAY(const plugin_texture *) textures;
};

typedef struct registry {
    ARRAY(plugin *) plugins;   /* in the order found */
    ARRAY(const look *) looks; /* by falling rank, then by id */
    ARRAY(char *) folders;     /* those searched */
} registry;

/* Searches the folders. Fails only for want of memory: a broken plugin is a warning. */
lw_result registry_discover(lw_context *context, const lw_context_desc *desc, lw_error *err);

/* Takes the plugin over and lists those of its looks whose ids are free. On failure it is still the
 * caller's. */
lw_result registry_add(lw_context *context, plugin *loaded, lw_error *err);

void registry_free(registry *catalog); /* NULL is allowed */

/* The look with this id, of any kind. LW_ERR_NOT_FOUND names the nearest. */
lw_result registry_find_any(const lw_context *context, const char *id, const look **out,
                            lw_error *err);

/* Opens the library and runs its load function. Nothing else sees what it registered yet. */
lw_result plugin_load(lw_context *context, const char *path, plugin **out, lw_error *err);
void plugin_free(plugin *loaded);

/* Zeroed memory, and copies, that last as long as the plugin. NULL if out of memory. */
void *plugin_allocate(plugin *owner, size_t count, size_t item_size);
const char *plugin_keep_text(plugin *owner, const char *string); /* NULL becomes "" */

/* Check and copy what a plugin gives. */
lw_result plugin_add_texture(plugin *owner, const lw_plugin_texture *given, lw_error *err);
lw_result plugin_add_shading(plugin *owner, const lw_shading_desc *given, lw_error *err);
lw_result plugin_add_effect(plugin *owner, const lw_effect_desc *given, lw_error *err);
lw_result plugin_add_tone_map(plugin *owner, const lw_tone_map_desc *given, lw_error *err);

/* Finds the textures that parameters default to, once all have been added. */
lw_result plugin_link_textures(plugin *owner, lw_error *err);
