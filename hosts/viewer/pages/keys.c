/* The list of keys. */
#include "viewer/controls/rows.h"
#include "viewer/pages/pages.h"

/* An entry with no action is a heading. */
static const char *const keys[][2] = {
    {"Look", NULL},
    {"Tab, 1 to 9", "Shading model"},
    {"0", "The scene's own mix"},
    {"T", "One term alone"},
    {"C, V", "Compare: model, reference"},
    {"- +, P", "Exposure, post effects"},
    {"Space, N", "Pause, next animation"},
    {"B, L", "Bake, show the bake"},
    {"Camera", NULL},
    {"Drag, wheel", "Orbit, zoom; Shift pans"},
    {"W A S D, Q E", "Fly; right drag looks"},
    {"F, R", "Frame all, reset the view"},
    {"Editing", NULL},
    {"Click", "Select in the picture"},
    {"Double click", "Type a number"},
    {"Ctrl+Z, Ctrl+Y", "Undo, redo"},
    {"Ctrl+S, F12", "Save, screenshot"},
    {"Ctrl+1 to 9, H", "Pages, hide the panel"},
    {"Drop a file, Esc", "Open it, quit"},
};

void page_keys(page_state *state) {
    (void)state;
    for (uint32_t i = 0; i < LW_COUNT(keys); i++) {
        if (keys[i][1]) {
            ui_row(keys[i][0], NULL);
            ui_value("%s", keys[i][1]);
        } else {
            ui_heading(keys[i][0]);
        }
    }
}
