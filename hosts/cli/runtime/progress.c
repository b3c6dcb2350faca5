#include "cli/runtime/progress.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "cli/runtime/process.h"
#include "common/bake_files.h"

enum { BAR_CELLS = 24, PLAIN_LINES = 5 };

typedef struct meter {
    const char *title;
    bool (*cancelled)(void);
    bool on_terminal, bar_shown;
    int lines_printed;
} meter;

static int terminal_columns(void) {
    struct winsize size = {0};
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 1 ? size.ws_col : 80;
}

/* The cursor is left at the line's start, so that a warning replaces the bar. */
static void draw_bar(const char *title, float done, const char *words) {
    char cells[BAR_CELLS + 1] = "";
    for (int i = 0; i < BAR_CELLS; i++) cells[i] = (float)(i + 1) <= done * BAR_CELLS ? '#' : '-';
    char line[200];
    snprintf(line, sizeof line, "%s [%s] %s", title, cells, words);
    fprintf(stderr, "\r%.*s\033[K\r", terminal_columns() - 1, line);
}

static bool go_on(void *user, const lw_progress *progress) {
    (void)progress;
    const meter *shown = user;
    return !shown->cancelled || !shown->cancelled();
}

static bool report(void *user, const lw_progress *progress) {
    meter *shown = user;
    char words[128];
    describe_progress(progress, words, sizeof words);
    const int line = (int)(progress->done * PLAIN_LINES);
    if (shown->on_terminal) {
        draw_bar(shown->title, progress->done, words);
        shown->bar_shown = true;
    } else if (line >= shown->lines_printed && line < PLAIN_LINES) {
        fprintf(stderr, "%s: %s\n", shown->title, words);
        shown->lines_printed = line + 1;
    }
    return go_on(user, progress);
}

static meter start_meter(const char *title, bool (*cancelled)(void)) {
    const char *terminal = getenv("TERM");
    return (meter){title, cancelled,
                   .on_terminal =
                       isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0)};
}

static lw_result clear_meter(const meter *shown, lw_result result) {
    if (shown->bar_shown) fputs("\r\033[K", stderr);
    return result;
}

lw_result bake_with_progress(lw_scene *scene, bool (*cancelled)(void), lw_error *err) {
    meter shown = start_meter("baking", cancelled);
    return clear_meter(&shown, lw_scene_bake(scene, report, &shown, err));
}

lw_result run_baker_with_progress(lw_baker *baker, bool quiet, bool (*cancelled)(void),
                                  lw_error *err) {
    meter shown = start_meter("baking", cancelled);
    return clear_meter(&shown, lw_baker_run(baker, quiet ? go_on : report, &shown, err));
}

lw_result trace_with_progress(lw_reference *reference, uint32_t samples, lw_error *err) {
    meter shown = start_meter("reference", NULL);
    return clear_meter(&shown, lw_reference_run(reference, samples, report, &shown, err));
}

lw_result frames_with_progress(uint32_t count,
                               lw_result (*write)(void *user, uint32_t index, lw_error *err),
                               void *user, lw_error *err) {
    meter shown = start_meter("rendering", NULL);
    const double start_ms = process_now_ms();
    lw_result result = LW_OK;
    for (uint32_t i = 0; result == LW_OK && i < count; i++) {
        char stage[48];
        snprintf(stage, sizeof stage, "frame %u of %u", i + 1, count);
        const double left = i > 0 ? (process_now_ms() - start_ms) / 1000 / i * (count - i) : -1;
        const lw_progress progress = {.struct_size = sizeof progress,
                                      .done = (float)i / (float)count,
                                      .stage = stage,
                                      .seconds_left = (float)left};
        report(&shown, &progress);
        result = write(user, i, err);
    }
    return clear_meter(&shown, result);
}
