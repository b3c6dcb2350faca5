/* One plugin's life, and the table of functions that it is handed. */
#include <stdlib.h>

#include "registry/plugins.h"

void *plugin_allocate(plugin *owner, size_t count, size_t item_size) {
    void *block = array_new(count, item_size);
    if (block && ARRAY_PUSH(&owner->blocks, block)) return block;
    free(block);
    return NULL;
}

const char *plugin_keep_text(plugin *owner, const char *string) {
    if (!string) return "";
    const size_t size = strlen(string) + 1;
    char *copy = plugin_allocate(owner, size, 1);
    return copy ? memcpy(copy, string, size) : NULL;
}

static plugin *owner_of(const lw_plugin_host *host) {
    return ((const host_link *)host)->owner;
}

static void host_log(const lw_plugin_host *host, lw_log_level level, const char *message) {
    const plugin *owner = owner_of(host);
    if (!message) return;
    if (level == LW_LOG_NOTE) {
        log_note(owner->context, "%s: %s", owner->path, message);
    } else {
        log_warning(owner->context, "%s: %s", owner->path, message);
    }
}

static const void *host_extension(const lw_plugin_host *host, const char *id) {
    (void)host;
    (void)id;
    return NULL; /* none is defined yet */
}

/* After a refusal nothing more is taken, so that the first cause is the one reported. */
static bool may_add(const plugin *owner) {
    if (!owner->loading)
        log_warning(owner->context, "%s: a plugin can add things only while it loads", owner->path);
    return owner->loading && owner->refusal.code == LW_OK;
}

static bool host_add_texture(const lw_plugin_host *host, const lw_plugin_texture *desc) {
    plugin *owner = owner_of(host);
    return may_add(owner) && plugin_add_texture(owner, desc, &owner->refusal) == LW_OK;
}

static bool host_add_shading(const lw_plugin_host *host, const lw_shading_desc *desc) {
    plugin *owner = owner_of(host);
    return may_add(owner) && plugin_add_shading(owner, desc, &owner->refusal) == LW_OK;
}

static bool host_add_tone_map(const lw_plugin_host *host, const lw_tone_map_desc *desc) {
    plugin *owner = owner_of(host);
    return may_add(owner) && plugin_add_tone_map(owner, desc, &owner->refusal) == LW_OK;
}

static bool host_add_effect(const lw_plugin_host *host, const lw_effect_desc *desc) {
    plugin *owner = owner_of(host);
    return may_add(owner) && plugin_add_effect(owner, desc, &owner->refusal) == LW_OK;
}

static lw_result read_entry(os_library *library, lw_plugin *entry, lw_error *err) {
    const void *symbol = os_library_symbol(library, "lw_plugin_entry");
    if (!symbol) return FAIL(err, LW_ERR_PLUGIN, "it does not export lw_plugin_entry");
    /* Only the first field is the same in every ABI. */
    memcpy(entry, symbol, sizeof entry->abi);
    if (entry->abi != LW_PLUGIN_ABI) {
        return FAIL(err, LW_ERR_PLUGIN,
                    "it was built for plugin ABI version %u, and this Lightwarp has version %d",
                    entry->abi, LW_PLUGIN_ABI);
    }
    memcpy(entry, symbol, offsetof(lw_plugin, load));
    const uint32_t size = entry->struct_size;
    if (size < offsetof(lw_plugin, unload) || size % _Alignof(lw_plugin) != 0) {
        return FAIL(err, LW_ERR_PLUGIN,
                    "lw_plugin_entry.struct_size is %u; set it to sizeof(lw_plugin)", size);
    }
    memcpy(entry, symbol, size < sizeof *entry ? size : sizeof *entry);
    return entry->load ? LW_OK : FAIL(err, LW_ERR_PLUGIN, "lw_plugin_entry.load is NULL");
}

static lw_result start(plugin *owner, lw_error *err) {
    lw_plugin entry = {0};
    TRY(os_library_open(owner->path, &owner->library, err));
    TRY(read_entry(owner->library, &entry, err));
    owner->loading = true;
    const bool loaded = entry.load(&owner->host.table, &owner->state);
    owner->loading = false;
    if (loaded) owner->unload = entry.unload;

    if (owner->refusal.code == LW_ERR_MEMORY) return FAIL_MEMORY(err);
    if (owner->refusal.code != LW_OK) return FAIL(err, LW_ERR_PLUGIN, "%s", owner->refusal.message);
    if (!loaded) return FAIL(err, LW_ERR_PLUGIN, "its load function returned false");
    return plugin_link_textures(owner, err);
}

lw_result plugin_load(lw_context *context, const char *path, plugin **out, lw_error *err) {
    plugin *made = calloc(1, sizeof *made);
    if (!made) return FAIL_MEMORY(err);
    made->host.table = (lw_plugin_host){.struct_size = sizeof(lw_plugin_host),
                                        .abi = LW_PLUGIN_ABI,
                                        .log = host_log,
                                        .extension = host_extension,
                                        .add_texture = host_add_texture,
                                        .add_shading = host_add_shading,
                                        .add_tone_map = host_add_tone_map,
                                        .add_effect = host_add_effect};
    made->host.owner = made;
    made->context = context;
    made->path = text_copy(path);
    const lw_result result = made->path ? start(made, err) : FAIL_MEMORY(err);
    if (result == LW_OK) {
        *out = made;
    } else {
        plugin_free(made);
    }
    return result;
}

void plugin_free(plugin *loaded) {
    if (loaded->unload) loaded->unload(loaded->state);
    os_library_close(loaded->library);
    for (uint32_t i = 0; i < loaded->blocks.count; i++) free(loaded->blocks.items[i]);
    free(loaded->blocks.items);
    free(loaded->looks.items);
    free(loaded->textures.items);
    free(loaded->path);
    free(loaded);
}
