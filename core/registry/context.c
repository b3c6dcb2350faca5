#include <stdlib.h>

#include "base/desc.h"
#include "base/file.h"
#include "registry/plugins_private.h"

#define SPELL(token) #token
#define SPELL_VERSION(major, minor, patch) SPELL(major) "." SPELL(minor) "." SPELL(patch)

enum { MOST_THREADS = 1024 };

const char *lw_version(void) {
    return SPELL_VERSION(LW_VERSION_MAJOR, LW_VERSION_MINOR, LW_VERSION_PATCH);
}

static lw_result check_desc(const lw_context_desc *desc, lw_error *err) {
    TRY(check_enum(desc->threads, MOST_THREADS, "threads", err));
    for (uint32_t i = 0; i < desc->plugin_path_count; i++) {
        if (!desc->plugin_paths) return FAIL(err, LW_ERR_ARGUMENT, "plugin_paths is NULL");
        if (!desc->plugin_paths[i])
            return FAIL(err, LW_ERR_ARGUMENT, "plugin_paths[%u] is NULL", i);
    }
    return LW_OK;
}

/* A cache only saves time, so one that cannot be had is no failure. */
static lw_result open_cache(lw_context *context, const char *folder, lw_error *err) {
    if (!folder || !*folder) return LW_OK;
    lw_error cause = {0};
    if (file_make_folder(folder, &cause) != LW_OK) {
        log_warning(context, "%s; compiled programs will not be kept", cause.message);
        return LW_OK;
    }
    context->cache_dir = folder[0] == '/' ? text_copy(folder) : os_absolute_path(folder);
    return context->cache_dir ? LW_OK : FAIL_MEMORY(err);
}

static lw_result set_up(lw_context *context, const lw_context_desc *desc, lw_error *err) {
    *context = (lw_context){.log = desc->log,
                            .read_file = desc->read_file,
                            .release_file = desc->release_file,
                            .user = desc->user,
                            .log_mutex = os_mutex_create(),
                            .threads = desc->threads ? desc->threads : os_processor_count(),
                            .registry = calloc(1, sizeof(plugin_registry))};
    if (!context->log_mutex || !context->registry) return FAIL_MEMORY(err);
    context->registry->reloadable = desc->reloadable;
    TRY(open_cache(context, desc->cache_dir, err));
    return registry_discover(context, desc, err);
}

lw_result lw_context_create(const lw_context_desc *desc, lw_context **out, lw_error *err) {
    REQUIRE(out, err);
    *out = NULL;
    lw_context_desc own = {0};
    if (desc) TRY(DESC_READ(lw_context_desc, &own, desc, err));
    TRY(check_desc(&own, err));
    lw_context *context = malloc(sizeof *context);
    if (!context) return FAIL_MEMORY(err);
    const lw_result result = set_up(context, &own, err);
    if (result == LW_OK) {
        *out = context;
    } else {
        lw_context_destroy(context);
    }
    return result;
}

void lw_context_destroy(lw_context *context) {
    if (!context) return;
    registry_free(context->registry); /* first, since a plugin may log as it unloads */
    os_mutex_destroy(context->log_mutex);
    free(context->cache_dir);
    free(context);
}
