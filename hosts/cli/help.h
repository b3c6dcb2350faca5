/* Help text, made from the tables of commands and options. */
#pragma once

#include <stdio.h>

#include "cli/command.h"

void help_overview(FILE *to, const command *const *commands, uint32_t count);
void help_usage(FILE *to, const command *about);
void help_command(FILE *to, const command *about);
