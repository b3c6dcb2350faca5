/* What lies over the picture: the look's name, messages, and the split. */
#include <math.h>
#include <string.h>

#include "viewer/controls/rows.h"
#include "viewer/panel/private.h"

static const double NOTE_SECONDS = 6;

/* An error stays until the user does something. */
static void message(panel *side, double now) {
    stage *shown = side->shown;
    if (side->message_number != shown->message_number) side->message_time = now;
    side->message_number = shown->message_number;
    if (!shown->message_is_error && now - side->message_time > NOTE_SECONDS)
        stage_clear_message(shown);
    const int first_line = (int)strcspn(shown->message, "\n");
    if (first_line)
        ui_text(shown->message_is_error ? UI_ERROR : UI_ACCENT, "%.*s", first_line, shown->message);
    if (shown->message[first_line] && shown->message[first_line + 1])
        ui_text(UI_DIM, "The Status page has the rest");
}

static bool is_unlit(const stage *shown) {
    return !shown->baking.loaded[0] && !lw_light_next(shown->scene, (lw_light){0}).id &&
           setting_read(shown->scene, SETTING_ENVIRONMENT, 0).environment.type ==
               LW_ENVIRONMENT_NONE;
}

static void status_card(panel *side, float margin, float width, double now) {
    const stage *shown = side->shown;
    const lw_look *model = stage_model(shown);
    ui_begin_card("status", margin, margin, 0, width);
    ui_text(UI_TITLE, "%s", model ? look_title(model) : "No shading plugin");
    if (!shown->frame.shading) ui_text(UI_DIM, "The scene's own mix");
    if (is_unlit(shown)) ui_text(UI_PLAIN, "This scene has no lights: add one under Lights");
    char words[256];
    if (stage_animation_label(shown, words, sizeof words)) ui_text(UI_PLAIN, "%s", words);
    if (shown->frame.term) ui_text(UI_PLAIN, "Term: %s", caption_of_name(shown->frame.term).text);
    if (shown->frame.no_effects) ui_text(UI_PLAIN, "Post effects off");
    if (fabsf(stage_brightness(shown)) > 0.01f)
        ui_text(UI_PLAIN, "%+.1f stops", (double)stage_brightness(shown));
    message(side, now);
    if (shown->baking.line[0]) {
        ui_text(UI_PLAIN, "%s", shown->baking.line);
        ui_progress(shown->baking.done);
    }
    ui_end();
}

static void split(const panel *side, ui_box place, float margin) {
    stage *shown = side->shown;
    const lw_look *rival = stage_rival(shown);
    const bool traces = shown->split == SPLIT_REFERENCE;
    if (!rival && !traces) return;
    if (traces && side->traced->texture)
        ui_backdrop(side->traced->texture, place, roundf(shown->split_at * place.right));
    ui_divider(place, &shown->split_at);
    ui_begin_card("right", place.right - margin, margin, 1, place.right / 2);
    ui_text(UI_TITLE, "%s", rival ? look_title(rival) : "Reference");
    if (traces) ui_text(UI_DIM, "%u of %d samples", side->traced->samples, REFERENCE_SAMPLES);
    ui_end();
}

void panel_labels(panel *side, double now) {
    const ui_box place = {0, 0, (float)panel_picture_width(side), (float)side->height};
    const float margin = 12 * side->scale;
    split(side, place, margin);
    status_card(side, margin, fminf(place.right - 3 * margin, 620 * side->scale), now);
}
