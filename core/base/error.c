#include "base/error.h"

#include <string.h>

#include "base/text.h"

void error_set(lw_error *err, lw_result code, const char *format, ...) {
    if (!err) return;
    char message[sizeof err->message] = ""; /* an argument may be the earlier message */
    va_list arguments;
    va_start(arguments, format);
    text_format_list(message, sizeof message, format, arguments);
    va_end(arguments);
    text_disarm(message);
    err->code = code;
    memcpy(err->message, message, sizeof message);
}

void error_prefix(lw_error *err, const char *format, ...) {
    if (!err) return;
    char place[sizeof err->message / 2]; /* a huge path must not push the cause out */
    va_list arguments;
    va_start(arguments, format);
    text_format_list(place, sizeof place, format, arguments);
    va_end(arguments);
    error_set(err, err->code, "%s: %s", place, err->message);
}
