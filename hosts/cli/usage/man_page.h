/* The man page, made from the tables of commands and options. */
#pragma once

#include "cli/usage/command.h"

/* Writes it to standard output, as roff. */
void man_page_print(const cli_command *const *commands, uint32_t count);
