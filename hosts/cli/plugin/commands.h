/* The commands that list, start and check plugins. */
#pragma once

#include "cli/usage/command.h"

extern const command plugins_command;
extern const command plugin_new_command;
extern const command plugin_check_command;
