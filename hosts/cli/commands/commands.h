/* The commands. To add one: a file here, a line below, and a row in main.c. */
#pragma once

#include "cli/usage/command.h"

extern const command view_command;
extern const command render_command;
extern const command compare_command;
extern const command bake_command;
extern const command export_mitsuba_command;
extern const command reference_command;
extern const command bench_command;
extern const command devices_command;
extern const command lut_command;
