#include "cli/runtime/context.h"

#include <limits.h>
#include <stdarg.h>
#include <stdio.h>

#include "common/bake_files.h"

void warn(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fputs("lightwarp: warning: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
}

static void print_log(void *user, lw_log_level level, const char *message) {
    const warning_listener *listener = user;
    if (listener && level == LW_LOG_WARNING) listener->hear(listener->user, message);
    if (level == LW_LOG_WARNING)
        warn("%s", message);
    else
        fprintf(stderr, "lightwarp: %s\n", message);
}

lw_result open_context(const cli_options *options, lw_context **out, lw_error *err) {
    *out = NULL;
    char cache[PATH_MAX];
    const lw_context_desc desc = {.struct_size = sizeof desc,
                                  .threads = options->threads,
                                  .log = options->quiet ? NULL : print_log,
                                  .user = options->listener,
                                  .plugin_paths = options->plugin_paths,
                                  .plugin_path_count = options->plugin_path_count,
                                  .cache_dir = cache_folder(cache) ? cache : NULL,
                                  .reloadable = options->reloadable};
    return lw_context_create(&desc, out, err);
}
