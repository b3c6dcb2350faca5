/* A command of the lightwarp program. To add one: a file, a line below, and a row in main.c. */
#pragma once

#include "cli/options.h"

typedef struct command {
    const char *program; /* NULL: lightwarp. */
    const char *name;
    const char *summary; /* One line. */
    const char *details; /* Wrapped to 80 columns. */
    syntax rules;
    /* Optional: finds wrong usage that the rules cannot express. Failure is exit status 2. */
    lw_result (*check)(const options *given, lw_error *err);
    /* Failure is exit status 1. */
    lw_result (*run)(const options *given, lw_error *err);
} command;

extern const command view_command;
extern const command render_command;
extern const command compare_command;
extern const command bake_command;
extern const command export_mitsuba_command;
extern const command reference_command;
extern const command bench_command;
extern const command lut_command;
extern const command plugins_command;
extern const command plugin_new_command;
extern const command plugin_check_command;
