#include "viewer/controls/params.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "viewer/controls/rows.h"

typedef struct help_text {
    char text[1024];
} help_text;

/* A range far wider than its default, as an exponent's is, is dragged in proportion. */
static ui_range dragged_range(const lw_param *param) {
    ui_range range = range_of_param(param);
    const float typical = fabsf(param->value[0]);
    const bool is_wide = range.max > 15 * fmaxf(typical, 0.5f);
    if (is_wide && (range.min >= 0 || range.max > 1000))
        range.knee = range.whole ? 4 : typical > 0 ? typical / 4 : 0.25f;
    return range;
}

/* After "rim_mask", "rim_mask_texture" is an indented "Texture". */
static caption label_of(const lw_look *look, uint32_t index) {
    const char *name = look->params[index]->name;
    size_t parent = 0;
    for (uint32_t i = index; i-- > 0;) {
        const char *earlier = look->params[i]->name;
        const size_t shared = strcspn(name, "_");
        if (strncmp(name, earlier, shared) != 0) break;
        const size_t length = strlen(earlier);
        if (strncmp(name, earlier, length) == 0 && name[length] == '_') parent = length + 1;
    }
    caption label;
    snprintf(label.text, sizeof label.text, "%s%.150s", parent ? "    " : "",
             caption_of_name(name + parent).text);
    return label;
}

static uint32_t count_own_values(const lw_scene *scene, const setting *param) {
    uint32_t count = 0;
    for (lw_material each = {0}; (each = lw_material_next(scene, each)).id;)
        count += lw_param_is_set(scene, each, param->look, param->param);
    return count;
}

static help_text help_for(const viewer_stage *stage, const lw_param *param,
                          const setting *param_setting) {
    const bool follows =
        param_setting->absent && (param->flags & LW_PARAM_DERIVED || param->default_from);
    const uint32_t own = param_setting->id ? 0 : count_own_values(stage->scene, param_setting);
    char owners[96] = "";
    if (own) {
        snprintf(owners, sizeof owners, "\n\nMaterials with a value of their own, which wins: %u.",
                 own);
    }
    help_text help;
    snprintf(help.text, sizeof help.text, "%.600s%s%s\n\n%s.%s", param->help ? param->help : "",
             follows ? "\n\nAutomatic until you set it." : "", owners, param_setting->look,
             param_setting->param);
    return help;
}

static void file_field(viewer_stage *stage, const setting *param_setting, const char *hint) {
    const char *name = lw_texture_name(stage->scene, param_setting->value.texture);
    char text[PATH_MAX];
    snprintf(text, sizeof text, "%s", name ? name : "");
    if (!ui_field(text, sizeof text, param_setting->value.texture.id ? "(no file)" : hint)) return;
    setting removed = *param_setting;
    removed.absent = true;
    if (text[0])
        stage_edit_from_text(stage, param_setting, text);
    else if (!param_setting->absent)
        stage_edit(stage, &removed);
}

static void preset_row(viewer_stage *stage, const setting *param_setting) {
    const char *name = lw_texture_name(stage->scene, param_setting->value.texture);
    const char *current = "Choose...";
    const char *preset = NULL;
    for (uint32_t i = 0; name && (preset = lw_lut_preset_at(i)); i++)
        if (strcmp(preset, name) == 0) current = preset;
    ui_row("    Preset", "A table that comes with Lightwarp.");
    if (!ui_begin_list(caption_of_name(current).text)) return;
    for (uint32_t i = 0; (preset = lw_lut_preset_at(i)); i++)
        if (ui_option(caption_of_name(preset).text, preset == current))
            stage_edit_from_text(stage, param_setting, preset);
    ui_end_list();
}

static bool choice_row(const char *label, const lw_param *param, setting *param_setting,
                       const char *help) {
    const int chosen =
        row_choice(label, param->choices, (int)param_setting->value.numbers[0], help);
    if (chosen >= 0) setting_set_text(param_setting, param->choices[chosen]);
    return chosen >= 0;
}

/* True if `param_setting` has a new value. A file is loaded on the spot instead. */
static bool control(viewer_stage *stage, const char *label, const lw_param *param,
                    setting *param_setting) {
    const help_text help = help_for(stage, param, param_setting);
    if (param->type == LW_PARAM_ENUM) return choice_row(label, param, param_setting, help.text);
    ui_row(label, help.text);
    float *numbers = param_setting->value.numbers;
    ui_range range = dragged_range(param);
    switch (param->type) {
    case LW_PARAM_BOOL: {
        bool on = numbers[0] != 0;
        const bool changed = ui_check(&on);
        numbers[0] = on;
        return changed;
    }
    case LW_PARAM_COLOR:
        if (!ui_color(numbers, range.max)) return false;
        for (uint32_t i = 0; i < 3; i++) numbers[i] = fmaxf(numbers[i], range.min);
        return true;
    case LW_PARAM_TEXTURE:
        file_field(stage, param_setting,
                   param->texture ? "Built in, or an image" : "An image file");
        return false;
    case LW_PARAM_TABLE: file_field(stage, param_setting, "A .cube or other file"); return false;
    default: return ui_numbers(numbers, param_setting->value.count, range);
    }
}

static void param_rows(viewer_stage *stage, const lw_look *look, uint32_t index,
                       lw_material material) {
    const lw_param *param = look->params[index];
    setting param_setting = setting_read_param(stage->scene, material, look->id, param->name);
    const bool was_set = !param_setting.absent;
    if (control(stage, label_of(look, index).text, param, &param_setting)) {
        param_setting.absent = false;
        stage_edit(stage, &param_setting);
    }
    if (was_set && ui_reset(material.id ? "Follow the scene's value, or the default."
                                        : "Go back to the default.")) {
        param_setting.absent = true;
        stage_edit(stage, &param_setting);
    }
    if (param->type == LW_PARAM_TABLE) preset_row(stage, &param_setting);
}

void rows_of_params(viewer_stage *stage, const lw_look *look, lw_material material) {
    ui_push(look->id);
    for (uint32_t i = 0; i < look->param_count; i++) {
        ui_push_number(i);
        param_rows(stage, look, i, material);
        ui_pop();
    }
    ui_pop();
    if (!look->param_count) ui_text(UI_DIM, "It has no parameters.");
}
