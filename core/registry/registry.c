/* The list of looks, and choosing from it. */
#include <stdlib.h>

#include "registry/plugins_private.h"

static const char *kind_name(lw_look_kind kind) {
    static const char *const names[] = {"shading model", "tone map", "post effect"};
    return names[kind];
}

static const look *look_with_id(const plugin_registry *registry, const char *id) {
    for (uint32_t i = 0; i < registry->looks.count; i++) {
        if (text_equal(registry->looks.items[i]->info.id, id)) return registry->looks.items[i];
    }
    return NULL;
}

static const look *look_at(const plugin_registry *registry, lw_look_kind kind, uint32_t index) {
    for (uint32_t i = 0; i < registry->looks.count; i++) {
        if (registry->looks.items[i]->info.kind == kind && index-- == 0)
            return registry->looks.items[i];
    }
    return NULL;
}

static int compare_looks(const void *first, const void *second) {
    const look *a = *(const look *const *)first;
    const look *b = *(const look *const *)second;
    if (a->rank != b->rank) return a->rank > b->rank ? -1 : 1;
    return strcmp(a->info.id, b->info.id);
}

/* The look that keeps this one's id, which may be itself. */
static const look *holder_of(const plugin_registry *registry, const look *wanted) {
    const look *holder = NULL;
    uint32_t order = 0;
    for (uint32_t i = 0; i < registry->plugins.count; i++) {
        const plugin *each = registry->plugins.items[i];
        for (uint32_t k = 0; k < each->looks.count && (!holder || each->order < order); k++) {
            if (!text_equal(each->looks.items[k]->info.id, wanted->info.id)) continue;
            holder = each->looks.items[k];
            order = each->order;
        }
    }
    return holder;
}

void registry_index(lw_context *context) {
    plugin_registry *registry = context->registry;
    registry->looks.count = 0;
    for (uint32_t i = 0; i < registry->plugins.count; i++) {
        const plugin *each = registry->plugins.items[i];
        for (uint32_t k = 0; k < each->looks.count; k++) {
            const look *offered = each->looks.items[k];
            if (holder_of(registry, offered) == offered)
                registry->looks.items[registry->looks.count++] = offered;
        }
    }
    if (registry->looks.count > 1)
        qsort(registry->looks.items, registry->looks.count, sizeof(look *), compare_looks);
    registry->revision = context_stamp(context);
}

lw_result registry_put(lw_context *context, plugin *loaded, plugin *old, lw_error *err) {
    plugin_registry *registry = context->registry;
    size_t looks = loaded->looks.count;
    for (uint32_t i = 0; i < registry->plugins.count; i++)
        looks += registry->plugins.items[i]->looks.count;
    if (!ARRAY_RESERVE(&registry->looks, looks) ||
        (!old && !ARRAY_PUSH(&registry->plugins, loaded)))
        return FAIL_MEMORY(err);
    for (uint32_t i = 0; i < registry->plugins.count; i++) {
        if (registry->plugins.items[i] == old) registry->plugins.items[i] = loaded;
    }
    if (old) plugin_free(old);
    registry_index(context);
    for (uint32_t i = 0; i < loaded->looks.count; i++) {
        const look *offered = loaded->looks.items[i];
        const look *holder = holder_of(registry, offered);
        if (!holder || holder == offered) continue;
        log_warning(context, "%s: its %s \"%s\" is not used, since %s already registered that id",
                    loaded->path, kind_name(offered->info.kind), offered->info.id,
                    holder->info.plugin_path);
    }
    return LW_OK;
}

plugin *registry_plugin_at(const plugin_registry *registry, const char *path) {
    for (uint32_t i = 0; i < registry->plugins.count; i++) {
        if (text_equal(registry->plugins.items[i]->path, path)) return registry->plugins.items[i];
    }
    for (uint32_t i = 0; i < registry->plugins.count; i++) {
        plugin *each = registry->plugins.items[i];
        if (!each->linked && os_same_file(each->path, path)) return each;
    }
    return NULL;
}

uint64_t registry_revision(const lw_context *context) {
    return context->registry->revision;
}

bool registry_has_stamp(const lw_context *context, uint64_t stamp) {
    for (uint32_t i = 0; i < context->registry->plugins.count; i++) {
        const plugin *each = context->registry->plugins.items[i];
        if (each->running && stamp > each->first_stamp && stamp <= each->last_stamp) return true;
    }
    return false;
}

void registry_free(plugin_registry *registry) {
    if (!registry) return;
    for (uint32_t i = 0; i < registry->plugins.count; i++) {
        if (registry->plugins.items[i]->parent)
            plugin_empty(registry->plugins.items[i]); /* before its loader */
    }
    for (uint32_t i = registry->plugins.count; i-- > 0;) plugin_free(registry->plugins.items[i]);
    for (uint32_t i = 0; i < registry->folders.count; i++) free(registry->folders.items[i]);
    free(registry->plugins.items);
    free(registry->looks.items);
    free(registry->folders.items);
    free(registry);
}

static void describe_choices(const plugin_registry *registry, lw_look_kind kind, text *out) {
    uint32_t count = 0;
    for (const look *known = NULL; (known = look_at(registry, kind, count)); count++) {
        text_printf(out, "%s%s", count ? ", " : "choose from ", known->info.id);
    }
    if (count > 0) return;
    text_printf(out, "no plugin offers a %s; searched ", kind_name(kind));
    if (registry->folders.count == 0) text_append(out, "no folders");
    for (uint32_t i = 0; i < registry->folders.count; i++)
        text_printf(out, "%s%s", i ? ", " : "", registry->folders.items[i]);
}

lw_result registry_find(const lw_context *context, lw_look_kind kind, const char *id,
                        const look **out, lw_error *err) {
    const look *found =
        id ? look_with_id(context->registry, id) : look_at(context->registry, kind, 0);
    *out = found && found->info.kind == kind ? found : NULL;
    if (*out) return LW_OK;
    if (!err) return LW_ERR_NOT_FOUND;
    text message = {0};
    if (id) text_printf(&message, "there is no %s \"%.80s\"; ", kind_name(kind), id);
    describe_choices(context->registry, kind, &message);
    error_set(err, LW_ERR_NOT_FOUND, "%s",
              message.failed ? "there is no such look" : message.chars);
    text_free(&message);
    return LW_ERR_NOT_FOUND;
}

lw_result registry_find_any(const lw_context *context, const char *id, const look **out,
                            lw_error *err) {
    const plugin_registry *registry = context->registry;
    *out = look_with_id(registry, id);
    if (*out) return LW_OK;
    const char *nearest = NULL;
    for (uint32_t i = 0; i < registry->looks.count; i++) {
        const char *const pair[] = {nearest, registry->looks.items[i]->info.id};
        nearest = text_nearest(id, pair, LW_COUNT(pair));
    }
    if (!nearest)
        return FAIL(err, LW_ERR_NOT_FOUND, "no plugin registered \"%.80s\", nor anything else", id);
    return FAIL(err, LW_ERR_NOT_FOUND, "no plugin registered \"%.80s\"; the nearest is \"%s\"", id,
                nearest);
}

const lw_look *lw_look_at(const lw_context *context, lw_look_kind kind, uint32_t index) {
    const look *found = context ? look_at(context->registry, kind, index) : NULL;
    return found ? &found->info : NULL;
}

const lw_look *lw_look_find(const lw_context *context, const char *id) {
    const look *found = context ? look_with_id(context->registry, id) : NULL;
    return found ? &found->info : NULL;
}

static lw_result choose(lw_scene *scene, lw_look_kind kind, const char *id, lw_error *err) {
    const look *found = NULL;
    if (id) TRY(registry_find(scene->context, kind, id, &found, err));
    return scene_store_look(scene, kind, id, err);
}

lw_result lw_scene_set_shading(lw_scene *scene, const char *id, lw_error *err) {
    REQUIRE(scene, err);
    return choose(scene, LW_LOOK_SHADING, id, err);
}

lw_result lw_scene_set_tone_map(lw_scene *scene, const char *id, lw_error *err) {
    REQUIRE(scene, err);
    return choose(scene, LW_LOOK_TONE_MAP, id, err);
}

const lw_look *lw_scene_look(const lw_scene *scene, lw_look_kind kind) {
    if (!scene || (kind != LW_LOOK_SHADING && kind != LW_LOOK_TONE_MAP)) return NULL;
    const look *found = NULL;
    const char *id = kind == LW_LOOK_SHADING ? scene->shading : scene->tone_map;
    return registry_find(scene->context, kind, id, &found, NULL) == LW_OK ? &found->info : NULL;
}
