#include "base/context.h"
#include "base/text.h"

static void log_list(const lw_context *context, lw_log_level level, const char *format,
                     va_list arguments) {
    if (!context || !context->log) return;
    char message[2048];
    text_format_list(message, sizeof message, format, arguments);
    text_disarm(message);
    if (context->log_mutex) os_mutex_lock(context->log_mutex);
    context->log(context->user, level, message);
    if (context->log_mutex) os_mutex_unlock(context->log_mutex);
}

void log_warning(const lw_context *context, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    log_list(context, LW_LOG_WARNING, format, arguments);
    va_end(arguments);
}

void log_note(const lw_context *context, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    log_list(context, LW_LOG_NOTE, format, arguments);
    va_end(arguments);
}
