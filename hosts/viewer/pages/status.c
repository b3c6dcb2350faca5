/* Frame times, and what has gone wrong with plugins and files. */
#include <stdlib.h>
#include <string.h>

#include "viewer/controls/rows.h"
#include "viewer/pages/pages.h"

static int compare_floats(const void *a, const void *b) {
    return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

static void frame_rows(const live_picture *picture) {
    const frame_timer *timer = &picture->timer;
    if (!timer->count) return;
    float sorted[TIMED_FRAMES];
    memcpy(sorted, timer->milliseconds + TIMED_FRAMES - timer->count,
           timer->count * sizeof *sorted);
    qsort(sorted, timer->count, sizeof *sorted, compare_floats);
    const float median = sorted[(timer->count - 1) / 2];
    ui_heading("Frame times");
    ui_chart(timer->milliseconds, TIMED_FRAMES, 2 * median, 0, TIMED_FRAMES, -1);
    ui_help("Frame times", "The latest frames, up to twice their median. The scene is drawn only "
                           "when it changes.");
    ui_row("Last, median", "Until the driver has finished the scene, without the panel.");
    ui_value("%.1f ms, %.1f ms", (double)timer->milliseconds[TIMED_FRAMES - 1], (double)median);
    ui_row("Picture", NULL);
    ui_value("%u × %u", picture->left.width, picture->left.height);
    ui_row("Triangles", "Of the main pass, after culling.");
    ui_value("%u in %u draws", picture->stats.triangles, picture->stats.draw_calls);
    ui_row("Lights", "Live and in view.");
    ui_value("%u", picture->stats.lights);
    ui_row("Shadow maps", "Cascades and cube faces that the last frame drew again.");
    ui_value("%u", picture->stats.shadow_maps_drawn);
    ui_row("Programs", "Compiled so far.");
    ui_value("%u", picture->stats.programs);
}

static void problem_rows(problem_journal *journal) {
    ui_heading("Errors and warnings");
    if (!journal_count(journal)) {
        ui_text(UI_DIM, "None, from plugins or from files.");
        return;
    }
    if (ui_icon_button(UI_ICON_REMOVE, 0, true)) journal_clear(journal);
    ui_help("Clear", "Empties the list.");
    journal_entry entry;
    for (uint32_t age = 0; journal_read(journal, age, &entry); age++) {
        ui_text(UI_ERROR, "%s", entry.text);
        ui_gap();
    }
}

void page_status(page_state *state) {
    if (state->stage->journal) problem_rows(state->stage->journal);
    ui_heading("Driver");
    ui_text(UI_PLAIN, "%s", state->picture->driver);
    frame_rows(state->picture);
}
