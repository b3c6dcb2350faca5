/* The parsers of single assets: profiles, colour tables, materials and images. */
#include "formats/lut/lut.h"
#include "fuzz/harness.h"

static void use_profile(lw_scene *scene, lw_profile measured) {
    lw_profile_info info = {.struct_size = sizeof info};
    CHECK(lw_profile_get_info(scene, measured, &info, NULL) == LW_OK);
    CHECK(isfinite(info.peak_candela) && isfinite(info.lumens) && info.lumens >= 0.0f);
    for (int i = 0; i <= 12; i++) {
        float candela = -1.0f;
        CHECK(lw_profile_candela(scene, measured, 15.0f * (float)i, 67.5f * (float)i, &candela,
                                 NULL) == LW_OK);
        CHECK(candela >= 0.0f && candela <= 1.001f * info.peak_candela + FLT_MIN);
    }
}

bool run_profile(harness *rig) {
    lw_scene *scene = empty_scene(rig);
    lw_profile measured;
    const bool loaded =
        accepted(rig, lw_profile_load(scene, rig->target->path, &measured, &rig->error));
    if (loaded) use_profile(scene, measured);
    lw_scene_destroy(scene);
    return loaded;
}

bool run_table(harness *rig) {
    lw_lut *lut = NULL;
    if (!accepted(rig, lw_lut_load(rig->context, rig->target->path, 0, &lut, &rig->error)))
        return false;
    for (int i = -1; i <= 5; i++) {
        const vec3s color = lut_apply(lut, v3(0.25f * (float)i, 0.6f, 1.0f - 0.2f * (float)i));
        CHECK(all_finite(color.raw, 3));
    }
    lw_scene *scene = empty_scene(rig);
    CHECK(lw_table_create(scene, lw_lut_table(lut), &(lw_texture){0}, NULL) == LW_OK);
    lw_scene_destroy(scene);
    lw_lut_destroy(lut);
    return true;
}

bool run_material(harness *rig) {
    lw_scene *scene = empty_scene(rig);
    const lw_material_desc plain = lw_material_defaults();
    lw_material changed;
    CHECK(lw_material_create(scene, &plain, &changed, NULL) == LW_OK);
    const bool loaded =
        accepted(rig, lw_material_load(scene, changed, rig->target->path, &rig->error));
    lw_material_desc result = {.struct_size = sizeof result};
    CHECK(lw_material_get(scene, changed, &result, NULL) == LW_OK);
    CHECK(lw_material_set(scene, changed, &result, NULL) == LW_OK);
    lw_scene_destroy(scene);
    return loaded;
}

bool run_image(harness *rig) {
    lw_scene *scene = empty_scene(rig);
    const bool loaded =
        accepted(rig, lw_texture_load(scene, rig->target->path, &(lw_texture){0}, &rig->error));
    lw_scene_destroy(scene);
    return loaded;
}
