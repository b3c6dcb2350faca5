/* Shell completion, from the tables of commands and options and from the plugins. The scripts in
 * completion/ only pass words in and answers out. */
#pragma once

#include "cli/usage/command.h"

/* `words` follow the program's name, and the last is the one being typed. Prints a line for each
 * whole word that it may become, with a tab before any description. The line ":files" or ":folders"
 * asks the shell for those. */
void complete_print(const cli_command *const *commands, uint32_t command_count, char *const *words,
                    int word_count);
