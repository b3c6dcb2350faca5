/* The tone map and the chain of post effects. */
#include <stdio.h>
#include <string.h>

#include "viewer/controls/params.h"
#include "viewer/controls/rows.h"
#include "viewer/pages/pages.h"

static void tone_map_rows(viewer_stage *stage) {
    setting choice = setting_read(stage->scene, SETTING_TONE_MAP, 0);
    if (row_look("Tone map", stage->context, LW_LOOK_TONE_MAP, NULL, &choice,
                 "Turns the exposed light into what a display can show."))
        stage_edit(stage, &choice);
    const lw_look *look = lw_scene_look(stage->scene, LW_LOOK_TONE_MAP);
    if (look && look->param_count) rows_of_params(stage, look, (lw_material){0});
}

static bool has_effect(const effect_chain *chain, const char *id) {
    for (uint32_t i = 0; i < chain->count; i++)
        if (strcmp(chain->ids[i], id) == 0) return true;
    return false;
}

static bool add_row(const lw_context *context, effect_chain *chain) {
    ui_row("Add an effect", "Effects on HDR light run before the tone map and the rest after it, "
                            "each in the order of this list.");
    if (!ui_begin_list("Choose...")) return false;
    const uint32_t before = chain->count;
    const lw_look *look = NULL;
    for (uint32_t i = 0; (look = lw_look_at(context, LW_LOOK_EFFECT, i)); i++) {
        if (has_effect(chain, look->id)) continue;
        if (ui_option(look_title(look), false) && chain->count < LW_MAX_EFFECTS)
            snprintf(chain->ids[chain->count++], ID_CAPACITY, "%s", look->id);
        ui_help(look_title(look), look->help);
    }
    ui_end_list();
    return chain->count != before;
}

static void swap_with_next(effect_chain *chain, uint32_t index) {
    char held[ID_CAPACITY];
    memcpy(held, chain->ids[index], ID_CAPACITY);
    memcpy(chain->ids[index], chain->ids[index + 1], ID_CAPACITY);
    memcpy(chain->ids[index + 1], held, ID_CAPACITY);
}

/* True if it has rearranged the chain. */
static bool effect_rows(viewer_stage *stage, effect_chain *chain, uint32_t index) {
    const lw_look *look = lw_look_find(stage->context, chain->ids[index]);
    ui_push(chain->ids[index]);
    const bool open = ui_fold(look ? look_title(look) : chain->ids[index], true);
    if (look) ui_help(look_title(look), look->help);
    const bool raised = ui_icon_button(UI_ICON_UP, 2, index > 0);
    ui_help("Earlier", "Runs it before the effect above.");
    const bool lowered = ui_icon_button(UI_ICON_DOWN, 1, index + 1 < chain->count);
    ui_help("Later", "Runs it after the effect below.");
    const bool removed = ui_icon_button(UI_ICON_REMOVE, 0, true);
    ui_help("Remove", "Takes it out of the chain. Its values are kept.");
    if (open && look) rows_of_params(stage, look, (lw_material){0});
    if (!look) ui_text(UI_ERROR, "No plugin offers this effect.");
    ui_pop();
    if (raised) swap_with_next(chain, index - 1);
    if (lowered) swap_with_next(chain, index);
    if (removed) {
        for (uint32_t i = index; i + 1 < chain->count; i++) swap_with_next(chain, i);
        chain->count--;
    }
    return raised || lowered || removed;
}

void page_post(page_state *state) {
    viewer_stage *stage = state->stage;
    tone_map_rows(stage);
    setting post = setting_read(stage->scene, SETTING_EFFECTS, 0);
    bool changed = add_row(stage->context, &post.effects);
    bool on = !stage->frame.no_effects;
    if ((post.effects.count || !on) &&
        row_check("Show effects", &on,
                  "For a look without them; it is not saved. P does the same."))
        stage_toggle_effects(stage);
    for (uint32_t i = 0; !changed && i < post.effects.count; i++)
        changed = effect_rows(stage, &post.effects, i);
    if (changed) stage_edit(stage, &post);
}
