/* Runs a plugin's trials in a child process, and reports if that crashes or hangs. */
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/plugin/commands.h"
#include "cli/plugin/trials.h"
#include "cli/runtime/output.h"
#include "cli/shots/sheet.h"
#include "common/failure.h"
#include "common/headless.h"

/* Unusual, so that a plugin that calls exit cannot pass by it. */
enum { STATUS_PASSED = 77, STATUS_FAILED = 78, STATUS_NO_DEVICE = 79 };

static lw_result check(const cli_options *options, lw_error *err) {
    return options->output ? sheet_check_path(options->output, err) : LW_OK;
}

/* Before the plugin is loaded, so that a wrong --device is not taken for the plugin's fault. */
static bool has_device(const char *choice, lw_error *err) {
    headless *gl = NULL;
    const bool found = !choice || headless_open_device(choice, &gl, err) == LW_OK;
    headless_close(gl);
    return found;
}

static void be_child(const cli_options *options) {
    lw_error err = {0};
    setvbuf(stdout, NULL, _IONBF, 0); /* so that the report shows how far it got */
    if (!has_device(options->device, &err)) {
        fprintf(stderr, "lightwarp: %s\n", err.message);
        _exit(STATUS_NO_DEVICE);
    }
    const lw_result result = trials_run(options, &err);
    if (result != LW_OK) fprintf(stderr, "\nlightwarp: %s\n", err.message);
    _exit(result == LW_OK ? STATUS_PASSED : STATUS_FAILED);
}

static lw_result run(const cli_options *options, lw_error *err) {
    if (options->output && output_check(options->output, err) != LW_OK) return LW_ERR_FILE;
    fflush(NULL);
    const pid_t child = fork();
    if (child < 0)
        return FAILURE(err, LW_ERR_PLUGIN, "cannot start the check: %s", strerror(errno));
    if (child == 0) be_child(options);
    int status = 0;
    while (waitpid(child, &status, 0) < 0) {
        if (errno != EINTR)
            return FAILURE(err, LW_ERR_PLUGIN, "lost the check: %s", strerror(errno));
    }
    const char *path = options->operand;
    if (WIFEXITED(status) && WEXITSTATUS(status) == STATUS_PASSED) {
        printf("%s passes\n", path);
        return LW_OK;
    }
    if (WIFEXITED(status) && WEXITSTATUS(status) == STATUS_FAILED)
        return FAILURE(err, LW_ERR_PLUGIN, "%s fails the check", path);
    if (WIFEXITED(status) && WEXITSTATUS(status) == STATUS_NO_DEVICE)
        return FAILURE(err, LW_ERR_GL, "%s was not checked", path);
    putchar('\n');
    if (WIFEXITED(status))
        return FAILURE(err, LW_ERR_PLUGIN, "%s ended the process in the last step, with status %d",
                       path, WEXITSTATUS(status));
    if (WTERMSIG(status) == SIGALRM)
        return FAILURE(err, LW_ERR_PLUGIN, "%s hangs: the last step passed its time limit", path);
    return FAILURE(err, LW_ERR_PLUGIN, "%s crashes in the last step: %s", path,
                   strsignal(WTERMSIG(status)));
}

const cli_command plugin_check_command = {
    .name = "plugin check",
    .summary = "test a plugin in a child process",
    .details =
        "Loads FILE, a library or a folder with plugin.json, and compiles its GLSL with each\n"
        "switch and term. A shading model must answer every kind of light, with no NaN; its\n"
        "energy and cost are given against frostbite's. -o writes a contact sheet. Loading\n"
        "may take 10 seconds, and each later step 60.",
    .syntax = {"FILE", OPTION(OUTPUT) | OPTION(DEVICE) | OPTION(PLUGIN_PATH),
               .needs_operand = true},
    .check = check,
    .run = run,
};
