/* What lies over the picture: the look's name, messages, and the split. */
#include <math.h>
#include <string.h>

#include "viewer/controls/rows.h"
#include "viewer/panel/private.h"

static const double NOTE_SECONDS = 6;

/* An error stays until the user does something. */
static void message(viewer_panel *panel, double now) {
    viewer_stage *stage = panel->stage;
    if (panel->message_number != stage->message_number) panel->message_time = now;
    panel->message_number = stage->message_number;
    if (!stage->message_is_error && now - panel->message_time > NOTE_SECONDS)
        stage_clear_message(stage);
    const int first_line = (int)strcspn(stage->message, "\n");
    if (first_line)
        ui_text(stage->message_is_error ? UI_ERROR : UI_ACCENT, "%.*s", first_line, stage->message);
    if (stage->message[first_line] && stage->message[first_line + 1])
        ui_text(UI_DIM, "The Status page has the rest");
}

static bool is_unlit(const viewer_stage *stage) {
    return !stage->baking.loaded[0] && !lw_light_next(stage->scene, (lw_light){0}).id &&
           setting_read(stage->scene, SETTING_ENVIRONMENT, 0).environment.type ==
               LW_ENVIRONMENT_NONE;
}

static void status_card(viewer_panel *panel, float margin, float width, double now) {
    const viewer_stage *stage = panel->stage;
    const lw_look *shading = stage_shading(stage);
    ui_begin_card("status", margin, margin, 0, width);
    ui_text(UI_TITLE, "%s", shading ? look_title(shading) : "No shading plugin");
    if (!stage->frame.shading) ui_text(UI_DIM, "The scene's own mix");
    if (is_unlit(stage)) ui_text(UI_PLAIN, "This scene has no lights: add one under Lights");
    char words[256];
    if (stage_animation_label(stage, words, sizeof words)) ui_text(UI_PLAIN, "%s", words);
    if (stage->frame.term) ui_text(UI_PLAIN, "Term: %s", caption_of_name(stage->frame.term).text);
    if (stage->frame.no_effects) ui_text(UI_PLAIN, "Post effects off");
    if (fabsf(stage_brightness(stage)) > 0.01f)
        ui_text(UI_PLAIN, "%+.1f stops", (double)stage_brightness(stage));
    message(panel, now);
    if (stage->baking.line[0]) {
        ui_text(UI_PLAIN, "%s", stage->baking.line);
        ui_progress(stage->baking.done);
    }
    ui_end();
}

static void split(const viewer_panel *panel, ui_box place, float margin) {
    viewer_stage *stage = panel->stage;
    const lw_look *rival = stage_rival(stage);
    const bool traces = stage->split == SPLIT_REFERENCE;
    if (!rival && !traces) return;
    if (traces && panel->reference->texture)
        ui_backdrop(panel->reference->texture, place, roundf(stage->split_at * place.right));
    ui_divider(place, &stage->split_at);
    ui_begin_card("right", place.right - margin, margin, 1, place.right / 2);
    ui_text(UI_TITLE, "%s", rival ? look_title(rival) : "Reference");
    if (traces) ui_text(UI_DIM, "%u of %d samples", panel->reference->samples, REFERENCE_SAMPLES);
    ui_end();
}

void panel_labels(viewer_panel *panel, double now) {
    const ui_box place = {0, 0, (float)panel_picture_width(panel), (float)panel->height};
    const float margin = 12 * panel->scale;
    split(panel, place, margin);
    status_card(panel, margin, fminf(place.right - 3 * margin, 620 * panel->scale), now);
}
