/* Help text, made from the tables of commands and options. */
#pragma once

#include <stdio.h>

#include "cli/usage/command.h"

bool is_help(const char *word);
bool asks_for_help(int count, char *const *words);

void help_overview(FILE *to, const cli_command *const *commands, uint32_t count);
void help_wrong_usage(FILE *to, const cli_command *command, const char *mistake);
void help_command(FILE *to, const cli_command *command);
