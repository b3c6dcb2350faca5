/* The bake's progress, settings and result. */
#include "viewer/controls/rows.h"
#include "viewer/pages/pages.h"

static ui_range bake_range(const char *key, soft_range soft) {
    return field_range("bake", key, soft);
}

/* Not during a drag, when the scene changes in every frame. */
static const lw_bake_info *bake_in_use(page_state *state) {
    const uint64_t revision = lw_scene_revision(state->stage->scene);
    if (state->bake_revision == revision || ui_is_busy()) return &state->bake;
    state->bake_revision = revision;
    state->bake = (lw_bake_info){.struct_size = sizeof state->bake};
    lw_scene_get_bake_info(state->stage->scene, &state->bake, NULL);
    return &state->bake;
}

static void settings_rows(viewer_stage *stage) {
    setting bake = setting_read(stage->scene, SETTING_BAKE, 0);
    lw_bake_desc *desc = &bake.bake;
    ui_heading("Quality");
    bool changed = row_number("Luxel size", &desc->luxel_size,
                              bake_range("luxel_size", (soft_range){0.005f, 10, 0.02f}),
                              "A lightmap's texel. Halving it takes four times as long.");
    changed |= row_count("Samples", &desc->samples, bake_range("samples", (soft_range){.knee = 8}),
                         "Rays for each luxel. More give less noise.");
    changed |= row_count("Bounces", &desc->bounces,
                         bake_range("bounces", (soft_range){.max = 64, .knee = 4}),
                         "At most; the bake stops when more would add nothing.");
    if (changed) stage_edit(stage, &bake);
}

static void result_rows(viewer_stage *stage, const lw_bake_info *info) {
    ui_heading("In use");
    ui_row("Lightmaps", NULL);
    ui_value("%u of %u × %u", info->pages, info->width, info->height);
    ui_row("Luxels", "Those that lie on a surface.");
    ui_value("%u, of %u samples", info->luxels, info->samples);
    ui_row("Ambient cubes", "They light whatever moves.");
    ui_value("%u", info->volume_samples);
    ui_row("Reflection probes", NULL);
    ui_value("%u", info->probes);
    ui_gap();
    if (ui_button("Show luxels, then cubes", UI_NORMAL, 0, 1)) stage_cycle_bake_view(stage);
}

void page_bake(page_state *state) {
    viewer_stage *stage = state->stage;
    const lw_bake_info *info = bake_in_use(state);
    const bool running = stage->baking.job != NULL;
    if (ui_button(running ? "Cancel" : "Bake", running || info->current ? UI_NORMAL : UI_CHOSEN, 0,
                  1))
        stage_toggle_bake(stage);
    if (running) {
        ui_progress(stage->baking.done);
        ui_text(UI_PLAIN, "%s", stage->baking.line);
    } else if (!info->width) {
        ui_text(UI_DIM, "There is no bake, so no light bounces.");
    } else {
        ui_text(info->current ? UI_DIM : UI_ERROR, "%s",
                info->current ? "The bake is up to date."
                              : "The scene has changed since its bake.");
    }
    settings_rows(stage);
    if (info->width) result_rows(stage, info);
}
