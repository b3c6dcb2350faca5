/* What every layer needs of a context. The registry makes and frees it. */
#pragma once

#include <lightwarp/context.h>

#include "base/array.h"
#include "base/error.h"
#include "base/os.h"

typedef ARRAY(char *) path_list;

struct lw_context {
    void (*log)(void *user, lw_log_level level, const char *message);
    const void *(*read_file)(void *user, const char *path, size_t *size); /* NULL: the disk */
    void (*release_file)(void *user, const void *bytes);
    void *user;
    os_mutex *log_mutex; /* held during any of the callbacks */
    uint32_t threads;
    char *cache_dir;       /* NULL: none */
    uint64_t last_stamp;   /* see context_stamp */
    uint64_t item_count;   /* made so far, over all its scenes */
    path_list *files_read; /* while a scene loads, file_read adds to it, under log_mutex */
    struct plugin_registry *registry;
};

/* A number larger than any that this context has given: the source of ids and revisions. */
static inline uint64_t context_stamp(lw_context *context) {
    return ++context->last_stamp;
}

/* Safe on any thread. */
void log_warning(const lw_context *context, const char *format, ...) PRINTF_LIKE(2);
void log_note(const lw_context *context, const char *format, ...) PRINTF_LIKE(2);
