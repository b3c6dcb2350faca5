/* The commands. To add one: a file here, a line below, and a row in main.c. */
#pragma once

#include "cli/usage/command.h"

extern const cli_command view_command;
extern const cli_command render_command;
extern const cli_command compare_command;
extern const cli_command bake_command;
extern const cli_command export_mitsuba_command;
extern const cli_command reference_command;
extern const cli_command bench_command;
extern const cli_command devices_command;
extern const cli_command lut_command;
