/* Asks what to do with unsaved edits. */
#include "viewer/panel/private.h"
#include "viewer/ui/ui.h"

static void ask_about_reload(stage *shown) {
    const bool itself = stage_file_has_changed(shown);
    ui_text(UI_TITLE, "%s has changed on disk", itself ? shown->name : "A file of the scene");
    ui_text(UI_DIM, "Loading the scene again drops the edits that you have not saved.%s",
            itself ? " If you keep them, Save puts them in a new file beside this one." : "");
    ui_gap();
    if (ui_button("Keep my edits", UI_CHOSEN, 0, 2)) stage_answer(shown, REPLY_CANCEL);
    if (ui_button("Drop them and load", UI_NORMAL, 1, 2)) stage_answer(shown, REPLY_DISCARD);
}

static void ask_about_leaving(stage *shown) {
    char path[PATH_MAX];
    stage_save_path(shown, path);
    ui_text(UI_TITLE, "Save your edits before %s?",
            shown->question == WISH_QUIT ? "quitting" : "opening another");
    ui_text(UI_DIM, "They go to %s.", path);
    ui_gap();
    if (ui_button("Save", UI_CHOSEN, 0, 3)) stage_answer(shown, REPLY_SAVE);
    if (ui_button("Don't save", UI_NORMAL, 1, 3)) stage_answer(shown, REPLY_DISCARD);
    if (ui_button("Cancel", UI_NORMAL, 2, 3)) stage_answer(shown, REPLY_CANCEL);
}

void panel_question(stage *shown) {
    if (!ui_begin_dialog(shown->question != WISH_NONE)) return;
    if (shown->question == WISH_RELOAD)
        ask_about_reload(shown);
    else
        ask_about_leaving(shown);
    ui_end_dialog();
}
