/* One plugin's life, and the table of functions that it is handed. */
#include <stdlib.h>

#include "base/json/json.h"
#include "registry/plugins_private.h"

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

bool plugin_watch(plugin *owner, const char *path) {
    for (uint32_t i = 0; i < owner->files.count; i++) {
        if (text_equal(owner->files.items[i].path, path)) return true;
    }
    const uint64_t stamp = os_file_stamp(path);
    const watched_file file = {text_copy(path), stamp, stamp};
    if (file.path && ARRAY_PUSH(&owner->files, file)) return true;
    free(file.path);
    return false;
}

lw_result plugin_read_file(plugin *owner, const char *path, bool is_text, blob *out,
                           lw_error *err) {
    REQUIRE(path, err);
    if (!plugin_watch(owner, path)) return FAIL_MEMORY(err);
    TRY(file_read_within(NULL, path, is_text ? MOST_TEXT_MIB : MOST_FILE_MIB, out, err));
    /* In GLSL, such text can only be a comment. */
    if (is_text && path_has_extension(path, ".json") && file_is_legacy_text(out))
        file_warn_of_legacy_text(owner->context, path);
    lw_result result = is_text ? file_decode_text(out, err) : LW_OK;
    if (result != LW_OK) error_prefix(err, "%s", path);
    if (result == LW_OK && !ARRAY_PUSH(&owner->blocks, out->bytes)) result = FAIL_MEMORY(err);
    if (result != LW_OK) free(out->bytes);
    return result;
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
    return text_equal(id, LW_JSON_API) ? &JSON_API : NULL;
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

static bool host_add_importer(const lw_plugin_host *host, const lw_importer_desc *desc) {
    plugin *owner = owner_of(host);
    return may_add(owner) && plugin_add_importer(owner, desc, &owner->refusal) == LW_OK;
}

static bool host_add_loader(const lw_plugin_host *host, const lw_loader_desc *desc) {
    plugin *owner = owner_of(host);
    return may_add(owner) && plugin_add_loader(owner, desc, &owner->refusal) == LW_OK;
}

static const char *host_read_file(const lw_plugin_host *host, const char *path, bool is_text,
                                  size_t *size) {
    plugin *owner = owner_of(host);
    blob content = {0};
    if (!may_add(owner) ||
        plugin_read_file(owner, path, is_text, &content, &owner->refusal) != LW_OK)
        return NULL;
    if (size) *size = content.size;
    return (const char *)content.bytes;
}

static void host_refuse(const lw_plugin_host *host, const char *message) {
    plugin *owner = owner_of(host);
    if (may_add(owner) && message) error_set(&owner->refusal, LW_ERR_PLUGIN, "%s", message);
}

static lw_result read_entry(const void *symbol, lw_plugin *entry, lw_error *err) {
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

static lw_result run_entry(plugin *owner, const void *symbol, lw_error *err) {
    lw_plugin entry = {0};
    TRY(read_entry(symbol, &entry, err));
    owner->running = entry.load(&owner->host.table, &owner->state);
    owner->unload = entry.unload;
    return LW_OK;
}

static lw_result run_library(plugin *owner, lw_error *err) {
    const lw_context *context = owner->context;
    if (owner->linked) return run_entry(owner, owner->linked, err);
    TRY(context->registry->reloadable
            ? os_library_open_copy(owner->path, context->cache_dir, &owner->library, err)
            : os_library_open(owner->path, &owner->library, err));
    return run_entry(owner, os_library_symbol(owner->library, "lw_plugin_entry"), err);
}

static lw_result run_folder(plugin *owner, lw_error *err) {
    char *file =
        registry_find_loader(owner->context->registry, owner->path, &owner->parent, &owner->loader);
    if (!file)
        return FAIL(err, LW_ERR_PLUGIN,
                    "it is no library, and no loader plugin finds its file there");
    const bool watched = plugin_watch(owner, file);
    if (watched)
        owner->running =
            owner->loader->load(owner->loader->user, &owner->host.table, file, &owner->state);
    free(file);
    return watched ? LW_OK : FAIL_MEMORY(err);
}

static lw_result run(plugin *owner, lw_error *err) {
    owner->first_stamp = owner->context->last_stamp;
    owner->loading = true;
    const lw_result result = owner->is_library ? run_library(owner, err) : run_folder(owner, err);
    owner->loading = false;
    owner->last_stamp = owner->context->last_stamp;
    if (result != LW_OK) return result;
    if (owner->refusal.code == LW_ERR_MEMORY) return FAIL_MEMORY(err);
    if (owner->refusal.code != LW_OK) return FAIL(err, LW_ERR_PLUGIN, "%s", owner->refusal.message);
    if (!owner->running) return FAIL(err, LW_ERR_PLUGIN, "its load function returned false");
    return plugin_link_textures(owner, err);
}

lw_result plugin_start(plugin *made, lw_error *err) {
    const lw_result result = run(made, err);
    if (result != LW_OK) plugin_empty(made);
    return result;
}

plugin *plugin_create(lw_context *context, const char *path, const lw_plugin *linked) {
    plugin *made = calloc(1, sizeof *made);
    if (!made) return NULL;
    made->host.table = (lw_plugin_host){.struct_size = sizeof(lw_plugin_host),
                                        .abi = LW_PLUGIN_ABI,
                                        .log = host_log,
                                        .extension = host_extension,
                                        .add_texture = host_add_texture,
                                        .add_shading = host_add_shading,
                                        .add_tone_map = host_add_tone_map,
                                        .add_effect = host_add_effect,
                                        .add_importer = host_add_importer,
                                        .add_loader = host_add_loader,
                                        .read_file = host_read_file,
                                        .refuse = host_refuse};
    made->host.owner = made;
    made->context = context;
    made->path = text_copy(path);
    made->linked = linked;
    made->is_library = linked || path_has_extension(path, OS_LIBRARY_EXTENSION);
    if (made->path && (linked || plugin_watch(made, path))) return made;
    plugin_free(made);
    return NULL;
}

void plugin_empty(plugin *loaded) {
    if (loaded->running && loaded->unload) loaded->unload(loaded->state);
    if (loaded->running && loaded->loader && loaded->loader->unload)
        loaded->loader->unload(loaded->loader->user, loaded->state);
    os_library_close(loaded->library);
    for (uint32_t i = 0; i < loaded->blocks.count; i++) free(loaded->blocks.items[i]);
    loaded->blocks.count = loaded->looks.count = loaded->textures.count = 0;
    loaded->loaders.count = loaded->importers.count = 0;
    loaded->running = false;
    loaded->library = NULL;
    loaded->parent = NULL;
    loaded->loader = NULL;
}

void plugin_free(plugin *loaded) {
    plugin_empty(loaded);
    for (uint32_t i = 0; i < loaded->files.count; i++) free(loaded->files.items[i].path);
    free(loaded->files.items);
    free(loaded->blocks.items);
    free(loaded->looks.items);
    free(loaded->textures.items);
    free(loaded->loaders.items);
    free(loaded->importers.items);
    free(loaded->path);
    free(loaded);
}
