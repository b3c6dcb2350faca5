/* Asks what to do with unsaved edits. */
#include "viewer/panel/private.h"
#include "viewer/ui/ui.h"

static void ask_about_reload(viewer_stage *stage) {
    const bool itself = stage_file_has_changed(stage);
    ui_text(UI_TITLE, "%s has changed on disk", itself ? stage->name : "A file of the scene");
    ui_text(UI_DIM, "Loading the scene again drops the edits that you have not saved.%s",
            itself ? " If you keep them, Save puts them in a new file beside this one." : "");
    ui_gap();
    if (ui_button("Keep my edits", UI_CHOSEN, 0, 2)) stage_answer(stage, REPLY_CANCEL);
    if (ui_button("Drop them and load", UI_NORMAL, 1, 2)) stage_answer(stage, REPLY_DISCARD);
}

static void ask_about_leaving(viewer_stage *stage) {
    char path[PATH_MAX];
    stage_save_path(stage, path);
    ui_text(UI_TITLE, "Save your edits before %s?",
            stage->question == WISH_QUIT ? "quitting" : "opening another");
    ui_text(UI_DIM, "They go to %s.", path);
    ui_gap();
    if (ui_button("Save", UI_CHOSEN, 0, 3)) stage_answer(stage, REPLY_SAVE);
    if (ui_button("Don't save", UI_NORMAL, 1, 3)) stage_answer(stage, REPLY_DISCARD);
    if (ui_button("Cancel", UI_NORMAL, 2, 3)) stage_answer(stage, REPLY_CANCEL);
}

void panel_question(viewer_stage *stage) {
    if (!ui_begin_dialog(stage->question != WISH_NONE)) return;
    if (stage->question == WISH_RELOAD)
        ask_about_reload(stage);
    else
        ask_about_leaving(stage);
    ui_end_dialog();
}
