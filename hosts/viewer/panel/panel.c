#include "viewer/panel/panel.h"

#include <GLFW/glfw3.h>
#include <math.h>
#include <stdio.h>

#include "viewer/panel/private.h"
#include "viewer/ui/ui.h"

static const struct {
    const char *name;
    void (*build)(page_state *state);
} pages[PAGE_COUNT] = {
    [PAGE_LOOK] = {"Look", page_look},
    [PAGE_MATERIAL] = {"Material", page_material},
    [PAGE_LIGHTS] = {"Lights", page_lights},
    [PAGE_POST] = {"Post", page_post},
    [PAGE_EXPOSURE] = {"Exposure", page_exposure},
    [PAGE_ANIMATION] = {"Animation", page_animation},
    [PAGE_BAKE] = {"Bake", page_bake},
    [PAGE_STATUS] = {"Status", page_status},
    [PAGE_KEYS] = {"Keys", page_keys},
};

int panel_picture_width(const viewer_panel *panel) {
    const float most = 0.75f * (float)panel->width;
    return panel->width -
           (panel->hidden ? 0 : (int)fminf(roundf(PANEL_WIDTH * panel->scale), most));
}

static void commands(viewer_stage *stage) {
    const edit_history *history = &stage->history;
    if (ui_button("Undo", history->done ? UI_NORMAL : UI_DISABLED, 0, 3)) stage_travel(stage, -1);
    if (ui_button("Redo", history->done < history->count ? UI_NORMAL : UI_DISABLED, 1, 3))
        stage_travel(stage, 1);
    if (ui_button("Save", history_is_unsaved(history) ? UI_CHOSEN : UI_NORMAL, 2, 3))
        stage_request_save(stage);
    ui_help("Save (Ctrl+S)", stage->is_scene_file
                                 ? "Writes your edits and the camera to the scene file."
                                 : "Writes a new scene file, with your edits and the camera.");
}

static void tabs(viewer_panel *panel) {
    enum { FIRST_LINE = 5 };
    const uint32_t problem_count = panel->stage->journal ? journal_count(panel->stage->journal) : 0;
    for (uint32_t page = 0; page < PAGE_COUNT; page++) {
        const bool alarmed = page == PAGE_STATUS && problem_count;
        char label[32];
        snprintf(label, sizeof label, alarmed ? "%s (%u)" : "%s", pages[page].name, problem_count);
        const ui_state state = page == panel->page ? UI_CURRENT : alarmed ? UI_ALARMED : UI_QUIET;
        if (ui_button(label, state, page % FIRST_LINE,
                      page < FIRST_LINE ? FIRST_LINE : PAGE_COUNT - FIRST_LINE))
            panel->page = (panel_page)page;
    }
}

static void sidebar(viewer_panel *panel) {
    ui_begin_sidebar(
        (ui_box){(float)panel_picture_width(panel), 0, (float)panel->width, (float)panel->height});
    commands(panel->stage);
    ui_gap();
    tabs(panel);
    ui_begin_page(pages[panel->page].name);
    pages[panel->page].build(&panel->pages);
    ui_end_page();
    ui_end();
}

void panel_update(viewer_panel *panel) {
    const double now = glfwGetTime();
    ui_begin_frame((float)panel->width, (float)panel->height, now);
    if (!panel->hidden) sidebar(panel);
    panel_labels(panel, now);
    panel_question(panel->stage);
    if (!ui_is_busy()) history_seal(&panel->stage->history);
    ui_end_frame();
}
