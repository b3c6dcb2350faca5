/* A command of the lightwarp program. */
#pragma once

#include "cli/usage/options.h"

typedef struct cli_command {
    const char *program; /* NULL: lightwarp. */
    const char *name;
    const char *summary; /* One line. */
    const char *details; /* Wrapped to 80 columns. */
    command_syntax syntax;
    /* Optional: finds wrong usage that the rules cannot express. Failure is exit status 2. */
    lw_result (*check)(const cli_options *options, lw_error *err);
    /* Failure is exit status 1. */
    lw_result (*run)(const cli_options *options, lw_error *err);
} cli_command;
