/* The shading model on show, its terms, the split, and its parameters for the whole scene. */
#include <string.h>

#include "viewer/controls/params.h"
#include "viewer/controls/rows.h"
#include "viewer/pages/pages.h"

static void shading_row(viewer_stage *stage) {
    setting choice = {0};
    setting_set_text(&choice, stage->frame.shading);
    if (row_look("Shading model", stage->context, LW_LOOK_SHADING, "The scene's own mix", &choice,
                 "Shades everything with one model, or each thing with the one that the scene "
                 "gives it. Tab goes through them."))
        stage_show_shading(stage, choice.text[0] ? choice.text : NULL);
}

static void term_row(viewer_stage *stage, const lw_look *shading) {
    static const char whole[] = "The whole picture";
    const char *current = stage->frame.term;
    ui_row("Term", "Shows one part of the shading alone. T goes through them.");
    if (!ui_begin_list(current ? caption_of_name(current).text : whole)) return;
    if (ui_option(whole, !current)) stage_show_term(stage, NULL);
    const char *term = NULL;
    for (uint32_t i = 0; (term = term_at(shading, i)); i++)
        if (ui_option(caption_of_name(term).text, current && strcmp(term, current) == 0))
            stage_show_term(stage, term);
    ui_end_list();
}

static void split_row(viewer_stage *stage) {
    static const char reference_title[] = "Path-traced reference";
    const lw_look *rival = stage_rival(stage);
    const bool traces = stage->split == SPLIT_REFERENCE;
    ui_row("Compare with", "Splits the picture. Drag the line to move the split.");
    if (!ui_begin_list(rival ? look_title(rival) : traces ? reference_title : "Nothing")) return;
    if (ui_option("Nothing", !rival && !traces)) stage_split(stage, SPLIT_NONE, NULL);
    const lw_look *shading = NULL;
    for (uint32_t i = 0; (shading = lw_look_at(stage->context, LW_LOOK_SHADING, i)); i++)
        if (ui_option(look_title(shading), shading == rival))
            stage_split(stage, SPLIT_SHADING, shading->id);
    if (ui_option(reference_title, traces)) stage_split(stage, SPLIT_REFERENCE, NULL);
    ui_end_list();
}

void page_look(page_state *state) {
    viewer_stage *stage = state->stage;
    shading_row(stage);
    const lw_look *shading = stage_shading(stage);
    if (!shading) {
        ui_text(UI_ERROR, "No plugin offers this shading model. See Status.");
        return;
    }
    term_row(stage, shading);
    split_row(stage);
    ui_heading(look_title(shading));
    if (shading->help[0]) ui_text(UI_DIM, "%s", shading->help);
    if (shading != lw_scene_look(stage->scene, LW_LOOK_SHADING)) {
        if (ui_button("Make it the scene's model", UI_NORMAL, 0, 1)) stage_adopt_shading(stage);
        ui_help("The scene's model", "It shades every object and material that names no other.");
    }
    ui_gap();
    rows_of_params(stage, shading, (lw_material){0});
}
