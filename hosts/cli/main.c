#include <errno.h>
#include <string.h>

#include "cli/complete.h"
#include "cli/help.h"
#include "cli/man_page.h"
#include "cli/status.h"

static const command *const commands[] = {
    &view_command,      &render_command,         &compare_command,      &bake_command,
    &reference_command, &export_mitsuba_command, &bench_command,        &lut_command,
    &plugins_command,   &plugin_new_command,     &plugin_check_command,
};

static const command *find_command(const char *name) {
    for (uint32_t i = 0; i < LW_COUNT(commands); i++)
        if (strcmp(commands[i]->name, name) == 0) return commands[i];
    return NULL;
}

static int run_command(const command *chosen, int count, char *const *words) {
    options given;
    lw_error err = {0};
    int status = STATUS_DONE;
    if (options_parse(&chosen->rules, count, words, &given, &err) != LW_OK ||
        (chosen->check && chosen->check(&given, &err) != LW_OK)) {
        help_wrong_usage(stderr, chosen, err.message);
        status = STATUS_USAGE;
    } else if (chosen->run(&given, &err) != LW_OK) {
        fprintf(stderr, "lightwarp: %s\n", err.message);
        status = STATUS_FAILED;
    }
    options_free(&given);
    return status;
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
    const command *chosen = find_command(name);
    if (!chosen) {
        fprintf(stderr, "lightwarp: unknown command \"%s\"\n\n", name);
        help_overview(stderr, commands, LW_COUNT(commands));
        return STATUS_USAGE;
    }
    if (help_first || asks_for_help(count, words)) {
        help_command(stdout, chosen);
        return STATUS_DONE;
    }
    return run_command(chosen, count - 1 - two_words, words + 1 + two_words);
}

int main(int argc, char **argv) {
    const int status = dispatch(argc - 1, argv + 1);
    if (fflush(stdout) == 0 && !ferror(stdout)) return status;
    fprintf(stderr, "lightwarp: cannot write to standard output: %s\n", strerror(errno));
    return STATUS_FAILED;
}
