#include "cli/runtime/progress.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "cli/runtime/process.h"
#include "common/bake_files.h"

enum { BAR_CELLS = 24, PLAIN_LINES = 5 };

typedef struct progress_bar {
    const char *title;
    bool (*cancelled)(void);
    bool on_terminal, bar_shown;
    int lines_printed;
} progress_bar;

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
    const progress_bar *bar = user;
    return !bar->cancelled || !bar->cancelled();
}

static bool report(void *user, const lw_progress *progress) {
    progress_bar *bar = user;
    char words[128];
    describe_progress(progress, words, sizeof words);
    const int line = (int)(progress->done * PLAIN_LINES);
    if (bar->on_terminal) {
        draw_bar(bar->title, progress->done, words);
        bar->bar_shown = true;
    } else if (line >= bar->lines_printed && line < PLAIN_LINES) {
        fprintf(stderr, "%s: %s\n", bar->title, words);
        bar->lines_printed = line + 1;
    }
    return go_on(user, progress);
}

static progress_bar start_bar(const char *title, bool (*cancelled)(void)) {
    const char *terminal = getenv("TERM");
    return (progress_bar){title, cancelled,
                          .on_terminal = isatty(STDERR_FILENO) &&
                                         !(terminal && strcmp(terminal, "dumb") == 0)};
}

static lw_result clear_bar(const progress_bar *bar, lw_result result) {
    if (bar->bar_shown) fputs("\r\033[K", stderr);
    return result;
}

lw_result bake_with_progress(lw_scene *scene, bool (*cancelled)(void), lw_error *err) {
    progress_bar bar = start_bar("baking", cancelled);
    return clear_bar(&bar, lw_scene_bake(scene, report, &bar, err));
}

lw_result run_baker_with_progress(lw_baker *baker, bool quiet, bool (*cancelled)(void),
                                  lw_error *err) {
    progress_bar bar = start_bar("baking", cancelled);
    return clear_bar(&bar, lw_baker_run(baker, quiet ? go_on : report, &bar, err));
}

lw_result trace_with_progress(lw_reference *reference, uint32_t samples, lw_error *err) {
    progress_bar bar = start_bar("reference", NULL);
    return clear_bar(&bar, lw_reference_run(reference, samples, report, &bar, err));
}

lw_result frames_with_progress(uint32_t count,
                               lw_result (*write)(void *user, uint32_t index, lw_error *err),
                               void *user, lw_error *err) {
    progress_bar bar = start_bar("rendering", NULL);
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
        report(&bar, &progress);
        result = write(user, i, err);
    }
    return clear_bar(&bar, result);
}
