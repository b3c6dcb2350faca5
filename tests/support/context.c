#include <stdio.h>
#include <string.h>

#include "support/test.h"

void capture_log(void *user, lw_log_level level, const char *message) {
    captured_log *captured = user;
    if (level == LW_LOG_WARNING) {
        captured->warnings++;
    } else {
        captured->notes++;
    }
    const size_t used = strlen(captured->lines);
    (void)snprintf(captured->lines + used, sizeof captured->lines - used, "%s\n", message);
}

lw_context *test_context(const char *plugin_folder, captured_log *captured) {
    const lw_context_desc desc = {.struct_size = sizeof desc,
                                  .log = captured ? capture_log : NULL,
                                  .user = captured,
                                  .plugin_paths = &plugin_folder,
                                  .plugin_path_count = plugin_folder ? 1 : 0,
                                  .only_plugin_paths = true};
    lw_context *context = NULL;
    assert_ok(lw_context_create(&desc, &context, &err));
    return context;
}
