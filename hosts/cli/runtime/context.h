/* The library's context, and its messages. */
#pragma once

#include "cli/usage/options.h"

/* Prints a warning on standard error. */
__attribute__((format(printf, 1, 2))) void warn(const char *format, ...);

/* Loads the plugins, with warnings on standard error and the user's cache folder. */
lw_result open_context(const cli_options *options, lw_context **out, lw_error *err);
