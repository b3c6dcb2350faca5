#include "common/failure.h"

#include <stdarg.h>
#include <stdio.h>

void failure_describe(lw_error *err, lw_result code, const char *format, ...) {
    if (!err) return;
    err->code = code;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(err->message, sizeof err->message, format, arguments);
    va_end(arguments);
}
