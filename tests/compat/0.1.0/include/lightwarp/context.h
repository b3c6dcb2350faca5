/* A context holds the plugins and your callbacks. Scenes and renderers are made in one. */
#ifndef LIGHTWARP_CONTEXT_H
#define LIGHTWARP_CONTEXT_H

#include "plugin.h"
#include "types.h"

typedef struct lw_context_desc {
    uint32_t struct_size;
    uint32_t threads; /* For loading and baking. Default: one per processor. */

    /* Gets warnings and notes, one at a time, on any thread. Default: they are dropped. */
    void (*log)(void *user, lw_log_level level, const char *message);
    void *user; /* Passed to the callbacks; never read or freed. */

    /* Plugins are native code, and trusted. They load from these folders, then those of
     * LIGHTWARP_PLUGIN_PATH, the user's folder and the install folder. The first to register an id
     * keeps it. A broken plugin is skipped with a warning. */
    const char *const *plugin_paths;
    uint32_t plugin_path_count;
    bool only_plugin_paths; /* Search plugin_paths and nowhere else. */

    /* Where compiled programs and filtered skies are kept between runs; made if missing. Past about
     * 256 MB, the oldest go. Default: no cache. */
    const char *cache_dir;

    /* Allows lw_plugins_reload. Libraries then run from private copies, in cache_dir or else the
     * temporary folder, so that a build may overwrite them. */
    bool reloadable;

    /* Your own source of data files, such as a pack file or memory. It then gets every path that a
     * load function is given or finds in a file, with forward slashes and without the "." and
     * "folder/.." steps. Plugins, their own files and the cache still come from the disk, and
     * saving goes there. Return the bytes, or NULL if there is no such file. They are copied, then
     * handed to release_file, if you give one. Callbacks run one at a time, on any thread, and must
     * not call the library. */
    const void *(*read_file)(void *user, const char *path, size_t *size);
    void (*release_file)(void *user, const void *bytes);
} lw_context_desc;

/* The version of the library that is running, as "major.minor.patch". */
LW_API const char *lw_version(void);

/* Loads the plugins. desc may be NULL. On failure *out is NULL. */
LW_API lw_result lw_context_create(const lw_context_desc *desc, lw_context **out, lw_error *err);

/* Destroy its scenes and renderers first. NULL is allowed. */
LW_API void lw_context_destroy(lw_context *context);

#endif
