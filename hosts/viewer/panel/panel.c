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

int panel_picture_width(const panel *side) {
    const float most = 0.75f * (float)side->width;
    return side->width - (side->hidden ? 0 : (int)fminf(roundf(PANEL_WIDTH * side->scale), most));
}

static void commands(stage *shown) {
    const history *edits = &shown->edits;
    if (ui_button("Undo", edits->done ? UI_NORMAL : UI_DISABLED, 0, 3)) stage_travel(shown, -1);
    if (ui_button("Redo", edits->done < edits->count ? UI_NORMAL : UI_DISABLED, 1, 3))
        stage_travel(shown, 1);
    if (ui_button("Save", history_is_unsaved(edits) ? UI_CHOSEN : UI_NORMAL, 2, 3))
        stage_request_save(shown);
    ui_help("Save (Ctrl+S)", shown->is_scene_file
                                 ? "Writes your edits and the camera to the scene file."
                                 : "Writes a new scene file, with your edits and the camera.");
}

static void tabs(panel *side) {
    enum { FIRST_LINE = 5 };
    const uint32_t problems = side->shown->problems ? journal_count(side->shown->problems) : 0;
    for (uint32_t page = 0; page < PAGE_COUNT; page++) {
        const bool alarmed = page == PAGE_STATUS && problems;
        char label[32];
        snprintf(label, sizeof label, alarmed ? "%s (%u)" : "%s", pages[page].name, problems);
        const ui_state state = page == side->page ? UI_CURRENT : alarmed ? UI_ALARMED : UI_QUIET;
        if (ui_button(label, state, page % FIRST_LINE,
                      page < FIRST_LINE ? FIRST_LINE : PAGE_COUNT - FIRST_LINE))
            side->page = (panel_page)page;
    }
}

static void sidebar(panel *side) {
    ui_begin_sidebar(
        (ui_box){(float)panel_picture_width(side), 0, (float)side->width, (float)side->height});
    commands(side->shown);
    ui_gap();
    tabs(side);
    ui_begin_page(pages[side->page].name);
    pages[side->page].build(&side->pages);
    ui_end_page();
    ui_end();
}

void panel_update(panel *side) {
    const double now = glfwGetTime();
    ui_begin_frame((float)side->width, (float)side->height, now);
    if (!side->hidden) sidebar(side);
    panel_labels(side, now);
    panel_question(side->shown);
    if (!ui_is_busy()) history_seal(&side->shown->edits);
    ui_end_frame();
}
