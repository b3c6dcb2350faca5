#include "cli/usage/help.h"

#include <string.h>

bool is_help(const char *word) {
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

bool asks_for_help(int count, char *const *words) {
    for (int i = 0; i < count && strcmp(words[i], "--") != 0; i++)
        if (is_help(words[i])) return true;
    return false;
}

void help_overview(FILE *to, const cli_command *const *commands, uint32_t count) {
    fputs("Usage: lightwarp COMMAND [SCENE] [OPTIONS]\n\n"
          "Lights a scene once and lets plugins decide how it looks.\n\n"
          "Commands:\n",
          to);
    for (uint32_t i = 0; i < count; i++)
        fprintf(to, "  %-14s %s\n", commands[i]->name, commands[i]->summary);
    fputs("\nSCENE is a scene file or a glTF model. Without it, the built-in demo scene.\n"
          "'lightwarp COMMAND --help' lists a command's options; --version gives the version.\n"
          "Exit status: 0 done, 1 bad input or a failure, 2 wrong usage.\n",
          to);
}

static const char *program_of(const cli_command *command) {
    return command->program ? command->program : "lightwarp";
}

static void print_usage(FILE *to, const cli_command *command) {
    fprintf(to, "Usage: %s %s", program_of(command), command->name);
    if (command->syntax.operand)
        fprintf(to, command->syntax.needs_operand ? " %s" : " [%s]", command->syntax.operand);
    for (option_id id = 0; id < OPTION_COUNT; id++) {
        const option_spec *spec = option_at(id);
        if (command->syntax.required >> id & 1U)
            fprintf(to, " %s %s", spec->alias ? spec->alias : spec->name, spec->placeholder);
    }
    fputs(" [OPTIONS]\n", to);
}

void help_wrong_usage(FILE *to, const cli_command *command, const char *mistake) {
    fprintf(to, "%s %s: %s\n", program_of(command), command->name, mistake);
    print_usage(to, command);
    fprintf(to, "'%s %s --help' lists the options.\n", program_of(command), command->name);
}

static void print_option(FILE *to, const option_spec *spec) {
    char form[64];
    snprintf(form, sizeof form, "%s%s%s %s", spec->alias ? spec->alias : "",
             spec->alias ? ", " : "", spec->name, spec->placeholder ? spec->placeholder : "");
    fprintf(to, "  %-24s %s\n", form, spec->help);
}

void help_command(FILE *to, const cli_command *command) {
    print_usage(to, command);
    fprintf(to, "\n%s\n\nOptions:\n", command->details);
    for (option_id id = 0; id < OPTION_COUNT; id++)
        if (command->syntax.accepted >> id & 1U) print_option(to, option_at(id));
    print_option(to, &(option_spec){.name = "--help", .alias = "-h", .help = "show this help"});
}
