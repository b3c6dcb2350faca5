/* The commands that list, start and check plugins. */
#pragma once

#include "cli/usage/command.h"

extern const cli_command plugins_command;
extern const cli_command plugin_new_command;
extern const cli_command plugin_check_command;
