/* The selected object and material: the neutral base, and the shading model's values for it. */
#include "viewer/controls/params.h"
#include "viewer/controls/rows.h"
#include "viewer/pages/pages.h"

static ui_range material_range(const char *key, soft_range soft) {
    return field_range("materials", key, soft);
}

static lw_material material_at(const viewer_stage *stage, uint32_t index, lw_material previous) {
    return stage->selected.object.id
               ? lw_object_material_at(stage->scene, stage->selected.object, index)
               : lw_material_next(stage->scene, previous);
}

static caption caption_of_material(const lw_scene *scene, lw_material material) {
    const char *name = setting_read(scene, SETTING_MATERIAL, material.id).material.name;
    uint32_t number = 1;
    lw_material each = {0};
    while (!(name && *name) && (each = lw_material_next(scene, each)).id && each.id != material.id)
        number++;
    return caption_of_thing(name, "Material", number);
}

static void material_row(viewer_stage *stage) {
    const lw_material current = stage->selected.material;
    ui_row("Material", "One of the object's materials or, with no object, any of the scene's.");
    if (!ui_begin_list(current.id ? caption_of_material(stage->scene, current).text : "None"))
        return;
    lw_material each = {0};
    for (uint32_t i = 0; (each = material_at(stage, i, each)).id; i++)
        if (ui_option(caption_of_material(stage->scene, each).text, each.id == current.id))
            stage->selected.material = each;
    ui_end_list();
}

static bool placement_rows(float transform[16]) {
    float position[3];
    float rotation[3];
    float scale[3];
    if (!lw_transform_split(transform, position, rotation, scale)) return false;
    ui_row("Position", "X, Y and Z, in metres. Y is up.");
    bool changed = ui_numbers(position, 3, field_range("objects", "position", WHOLE_RANGE));
    ui_row("Rotation", "Degrees about X, then Y, then Z.");
    changed |=
        ui_numbers(rotation, 3, field_range("objects", "rotation", (soft_range){.knee = 30}));
    if (changed) lw_transform(position, rotation, scale, transform);
    return changed;
}

static void object_rows(viewer_stage *stage) {
    setting object_setting = setting_read(stage->scene, SETTING_OBJECT, stage->selected.object.id);
    lw_object_desc *desc = &object_setting.object;
    bool changed =
        row_look("Shading model", stage->context, LW_LOOK_SHADING, "Its materials'",
                 &object_setting, "Wins over the models of its materials and of the scene.");
    changed |= placement_rows(desc->transform);
    changed |= row_check("Hidden", &desc->hidden, NULL);
    changed |= row_check("Casts no shadow", &desc->no_shadows, NULL);
    if (changed) stage_edit(stage, &object_setting);
}

static bool alpha_rows(lw_material_desc *desc) {
    const int mode =
        row_choice("Transparency", field_choices("materials", "alpha_mode"), (int)desc->alpha_mode,
                   "A mask cuts holes; a blend shows what is behind.");
    bool changed = mode >= 0;
    if (changed) desc->alpha_mode = (lw_alpha_mode)mode;
    if (desc->alpha_mode == LW_ALPHA_BLEND)
        changed |= row_number("Opacity", &desc->base_color[3],
                              material_range("base_color", WHOLE_RANGE), NULL);
    if (desc->alpha_mode == LW_ALPHA_MASK)
        changed |=
            row_number("Cutoff", &desc->alpha_cutoff, material_range("alpha_cutoff", WHOLE_RANGE),
                       "Lower alpha is a hole.");
    return changed;
}

static void neutral_rows(viewer_stage *stage, setting *material_setting) {
    lw_material_desc *desc = &material_setting->material;
    ui_row("Base colour", "It multiplies the texture, if there is one.");
    bool changed = ui_color(desc->base_color, material_range("base_color", WHOLE_RANGE).max);
    changed |= row_number("Metallic", &desc->metallic, material_range("metallic", WHOLE_RANGE),
                          "A metal has no diffuse light, and tints its reflections.");
    changed |= row_number("Roughness", &desc->roughness, material_range("roughness", WHOLE_RANGE),
                          "0 is a mirror; 1 is matte.");
    changed |=
        row_number("Reflectance", &desc->reflectance, material_range("reflectance", WHOLE_RANGE),
                   "How much a non-metal reflects, head on. 0.5 is 4%, as most things do.");
    changed |= row_luminance("Glow", "Glow colour", desc->emissive,
                             material_range("emissive", SOFT_LUMINANCE),
                             "The light that it gives off, which also lights the bake.");
    if (desc->normal_texture.texture.id) {
        ui_range bumpiness = material_range("normal_scale", (soft_range){.max = 4});
        bumpiness.min = 0; /* Below that, bumps would turn into dents. */
        changed |=
            row_number("Bumpiness", &desc->normal_scale, bumpiness, "Scales the normal map.");
    }
    changed |= alpha_rows(desc);
    changed |= row_check("Double-sided", &desc->double_sided, NULL);
    changed |=
        row_look("Shading model", stage->context, LW_LOOK_SHADING, "The scene's", material_setting,
                 "Wins over the scene's model, while Look shows the scene's own mix.");
    if (changed) stage_edit(stage, material_setting);
}

static const lw_look *shading_in_effect(const viewer_stage *stage,
                                        const setting *material_setting) {
    const setting object_setting =
        setting_read(stage->scene, SETTING_OBJECT, stage->selected.object.id);
    const char *own = object_setting.text[0] ? object_setting.text : material_setting->text;
    const lw_look *shading = stage->frame.shading ? NULL : lw_look_find(stage->context, own);
    return shading ? shading : stage_shading(stage);
}

void page_material(page_state *state) {
    viewer_stage *stage = state->stage;
    stage_selection *selected = &stage->selected;
    if (row_object(stage, NULL, &selected->object, "Click in the picture to select one."))
        selected->material = lw_object_material_at(stage->scene, selected->object, 0);
    material_row(stage);
    ui_push("object");
    if (selected->object.id && ui_fold("Object", false)) object_rows(stage);
    ui_pop();
    if (!selected->material.id) {
        ui_gap();
        ui_text(UI_DIM, "Click on something in the picture to edit its material.");
        return;
    }
    setting material_setting = setting_read(stage->scene, SETTING_MATERIAL, selected->material.id);
    if (ui_fold("Surface, under every model", true)) neutral_rows(stage, &material_setting);
    const lw_look *shading = shading_in_effect(stage, &material_setting);
    if (shading && ui_fold(look_title(shading), true))
        rows_of_params(stage, shading, selected->material);
}
