#include <errno.h>
#include <signal.h>
#include <string.h>

#include "cli/commands/commands.h"
#include "cli/plugin/commands.h"
#include "cli/usage/complete.h"
#include "cli/usage/help.h"
#include "cli/usage/man_page.h"
#include "cli/usage/status.h"

static const cli_command *const commands[] = {
    &view_command,      &render_command,         &compare_command,    &bake_command,
    &reference_command, &export_mitsuba_command, &bench_command,      &devices_command,
    &lut_command,       &plugins_command,        &plugin_new_command, &plugin_check_command,
};

static const cli_command *find_command(const char *name) {
    for (uint32_t i = 0; i < LW_COUNT(commands); i++)
        if (strcmp(commands[i]->name, name) == 0) return commands[i];
    return NULL;
}

static int run_command(const cli_command *command, int count, char *const *words) {
    cli_options options;
    lw_error err = {0};
    int status = STATUS_DONE;
    if (options_parse(&command->syntax, count, words, &options, &err) != LW_OK ||
        (command->check && command->check(&options, &err) != LW_OK)) {
        help_wrong_usage(stderr, command, err.message);
        status = STATUS_USAGE;
    } else if (command->run(&options, &err) != LW_OK) {
        fprintf(stderr, "lightwarp: %s\n", err.message);
        status = STATUS_FAILED;
    }
    options_free(&options);
    return status;
}

static int answer_unknown(const char *first_word, const char *name, bool wants_help) {
    const bool is_plugin = strcmp(first_word, "plugin") == 0;
    if (is_plugin && wants_help) {
        help_command(stdout, &plugin_new_command);
        putchar('\n');
        help_command(stdout, &plugin_check_command);
        return STATUS_DONE;
    }
    fprintf(stderr, "lightwarp: unknown command \"%s\"", name);
    if (is_plugin)
        fputs("; there are 'plugin new', 'plugin check' and 'plugins'", stderr);
    else if (strchr(name, '.'))
        fprintf(stderr, "; to open that file, run 'lightwarp view %s'", first_word);
    fputs("\n\n", stderr);
    help_overview(stderr, commands, LW_COUNT(commands));
    return STATUS_USAGE;
}

static int dispatch(int count, char *const *words) {
    if (count < 1) {
        help_overview(stderr, commands, LW_COUNT(commands));
        return STATUS_USAGE;
    }
    if (strcmp(words[0], "--version") == 0) {
        printf("lightwarp %s\n", lw_version());
        return STATUS_DONE;
    }
    if (strcmp(words[0], "--man") == 0) {
        man_page_print(commands, LW_COUNT(commands));
        return STATUS_DONE;
    }
    if (strcmp(words[0], "--complete") == 0) {
        complete_print(commands, LW_COUNT(commands), words + 1, count - 1);
        return STATUS_DONE;
    }
    const bool help_first = is_help(words[0]) || strcmp(words[0], "help") == 0;
    if (help_first && count == 1) {
        help_overview(stdout, commands, LW_COUNT(commands));
        return STATUS_DONE;
    }
    const int first = help_first ? 1 : 0;
    const bool two_words = strcmp(words[first], "plugin") == 0 && count > first + 1;
    char name[128];
    snprintf(name, sizeof name, "%s%s%s", words[first], two_words ? " " : "",
             two_words ? words[first + 1] : "");
    const cli_command *command = find_command(name);
    const bool wants_help = help_first || asks_for_help(count, words);
    if (!command) return answer_unknown(words[first], name, wants_help);
    if (wants_help) {
        help_command(stdout, command);
        return STATUS_DONE;
    }
    return run_command(command, count - 1 - two_words, words + 1 + two_words);
}

int main(int argc, char **argv) {
    signal(SIGXFSZ, SIG_IGN); /* A write past `ulimit -f` then fails as on a full disk. */
    const int status = dispatch(argc - 1, argv + 1);
    if (fflush(stdout) == 0 && !ferror(stdout)) return status;
    fprintf(stderr, "lightwarp: cannot write to standard output: %s\n", strerror(errno));
    return STATUS_FAILED;
}
