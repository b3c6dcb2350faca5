/* The shading model on show, its terms, the split, and its parameters for the whole scene. */
#include <string.h>

#include "viewer/controls/params.h"
#include "viewer/controls/rows.h"
#include "viewer/pages/pages.h"

static void model_row(stage *shown) {
    setting choice = {0};
    setting_set_text(&choice, shown->frame.shading);
    if (row_look("Shading model", shown->context, LW_LOOK_SHADING, "The scene's own mix", &choice,
                 "Shades everything with one model, or each thing with the one that the scene "
                 "gives it. Tab goes through them."))
        stage_show_shading(shown, choice.text[0] ? choice.text : NULL);
}

static void term_row(stage *shown, const lw_look *model) {
    static const char whole[] = "The whole picture";
    const char *current = shown->frame.term;
    ui_row("Term", "Shows one part of the shading alone. T goes through them.");
    if (!ui_begin_list(current ? caption_of_name(current).text : whole)) return;
    if (ui_option(whole, !current)) stage_show_term(shown, NULL);
    const char *term = NULL;
    for (uint32_t i = 0; (term = term_at(model, i)); i++)
        if (ui_option(caption_of_name(term).text, current && strcmp(term, current) == 0))
            stage_show_term(shown, term);
    ui_end_list();
}

static void split_row(stage *shown) {
    static const char traced[] = "Path-traced reference";
    const lw_look *rival = stage_rival(shown);
    const bool traces = shown->split == SPLIT_REFERENCE;
    ui_row("Compare with", "Splits the picture. Drag the line to move the split.");
    if (!ui_begin_list(rival ? look_title(rival) : traces ? traced : "Nothing")) return;
    if (ui_option("Nothing", !rival && !traces)) stage_split(shown, SPLIT_NONE, NULL);
    const lw_look *model = NULL;
    for (uint32_t i = 0; (model = lw_look_at(shown->context, LW_LOOK_SHADING, i)); i++)
        if (ui_option(look_title(model), model == rival))
            stage_split(shown, SPLIT_MODEL, model->id);
    if (ui_option(traced, traces)) stage_split(shown, SPLIT_REFERENCE, NULL);
    ui_end_list();
}

void page_look(page_state *state) {
    stage *shown = state->shown;
    model_row(shown);
    const lw_look *model = stage_model(shown);
    if (!model) {
        ui_text(UI_ERROR, "No plugin offers this shading model. See Status.");
        return;
    }
    term_row(shown, model);
    split_row(shown);
    ui_heading(look_title(model));
    if (model->help[0]) ui_text(UI_DIM, "%s", model->help);
    if (model != lw_scene_look(shown->scene, LW_LOOK_SHADING)) {
        if (ui_button("Make it the scene's model", UI_NORMAL, 0, 1)) stage_adopt_shading(shown);
        ui_help("The scene's model", "It shades every object and material that names no other.");
    }
    ui_gap();
    rows_of_params(shown, model, (lw_material){0});
}
