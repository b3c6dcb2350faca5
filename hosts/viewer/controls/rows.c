#include "viewer/controls/rows.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

caption caption_of_name(const char *name) {
    caption made;
    snprintf(made.text, sizeof made.text, "%s", name);
    for (char *gap = made.text; (gap = strchr(gap, '_'));) *gap = ' ';
    made.text[0] = (char)toupper((unsigned char)made.text[0]);
    return made;
}

caption caption_of_thing(const char *name, const char *kind, uint32_t number) {
    caption made;
    if (name && *name)
        snprintf(made.text, sizeof made.text, "%s", name);
    else
        snprintf(made.text, sizeof made.text, "%s %u", kind, number);
    return made;
}

bool row_number(const char *label, float *value, ui_range range, const char *help) {
    ui_row(label, help);
    return ui_numbers(value, 1, range);
}

bool row_count(const char *label, uint32_t *value, ui_range range, const char *help) {
    float number = (float)*value;
    if (!row_number(label, &number, range, help)) return false;
    *value = (uint32_t)number;
    return true;
}

bool row_check(const char *label, bool *value, const char *help) {
    ui_row(label, help);
    return ui_check(value);
}

int row_choice(const char *label, const char *const *names, int current, const char *help) {
    ui_row(label, help);
    if (!ui_begin_list(caption_of_name(names[current]).text)) return -1;
    int chosen = -1;
    for (int i = 0; names[i]; i++)
        if (ui_option(caption_of_name(names[i]).text, i == current)) chosen = i;
    ui_end_list();
    return chosen;
}

bool row_look(const char *label, const lw_context *context, lw_look_kind kind, const char *none,
              setting *choice, const char *help) {
    const lw_look *current = choice->text[0] ? lw_look_find(context, choice->text) : NULL;
    ui_row(label, help);
    if (!ui_begin_list(current                    ? look_title(current)
                       : none && !choice->text[0] ? none
                                                  : choice->text))
        return false;
    bool changed = none && ui_option(none, !choice->text[0]);
    if (changed) setting_set_text(choice, NULL);
    const lw_look *look = NULL;
    for (uint32_t i = 0; (look = lw_look_at(context, kind, i)); i++) {
        if (ui_option(look_title(look), look == current)) {
            setting_set_text(choice, look->id);
            changed = true;
        }
        ui_help(look_title(look), look->help);
    }
    ui_end_list();
    return changed;
}

static caption caption_of_object(const lw_scene *scene, lw_object object, uint32_t number) {
    lw_object_desc desc = {.struct_size = sizeof desc};
    lw_object_get(scene, object, &desc, NULL);
    const char *name = desc.name && *desc.name ? desc.name : lw_model_name(scene, desc.model);
    const char *slash = name ? strrchr(name, '/') : NULL;
    return caption_of_thing(slash ? slash + 1 : name, "Object", number);
}

bool row_object(viewer_stage *stage, bool (*fits)(const lw_scene *scene, lw_object object),
                lw_object *choice, const char *help) {
    const lw_scene *scene = stage->scene;
    uint32_t number = 1;
    for (lw_object each = {0}; (each = lw_object_next(scene, each)).id && each.id != choice->id;)
        number++;
    ui_row("Object", help);
    if (!ui_begin_list(choice->id ? caption_of_object(scene, *choice, number).text : "None"))
        return false;
    const uint64_t before = choice->id;
    number = 1;
    for (lw_object each = {0}; (each = lw_object_next(scene, each)).id; number++) {
        if (fits && !fits(scene, each)) continue;
        if (ui_option(caption_of_object(scene, each, number).text, each.id == before))
            *choice = each;
    }
    ui_end_list();
    return choice->id != before;
}

bool row_luminance(const char *label, const char *color_label, float rgb[3], ui_range range,
                   const char *help) {
    float peak = fmaxf(fmaxf(rgb[0], rgb[1]), rgb[2]);
    float tint[3];
    for (uint32_t i = 0; i < 3; i++) tint[i] = peak > 0 ? rgb[i] / peak : 1;
    bool changed = row_number(label, &peak, range, help);
    if (peak > 0) {
        ui_row(color_label, NULL);
        changed |= ui_color(tint, 1);
    }
    /* A darker tint would lower the peak again in every frame of a drag. */
    const float brightest = fmaxf(fmaxf(tint[0], tint[1]), tint[2]);
    if (!changed || brightest <= 0) return false;
    for (uint32_t i = 0; i < 3; i++) rgb[i] = peak * tint[i] / brightest;
    return true;
}
