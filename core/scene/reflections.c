#include "scene/edit.h"

static lw_result read_reflections(lw_reflections_desc *out, const lw_reflections_desc *given,
                                  lw_error *err) {
    TRY(DESC_READ(lw_reflections_desc, out, given, err));
    TRY(check_range(&out->max_roughness, 1, 0.0f, 1.0f, "max_roughness", err));
    TRY(check_amounts(&out->thickness, 1, "thickness", err));
    if (out->max_roughness == 0.0f) out->max_roughness = 0.5f;
    if (out->thickness == 0.0f) out->thickness = 0.25f;
    return LW_OK;
}

lw_result lw_scene_set_reflections(lw_scene *scene, const lw_reflections_desc *desc,
                                   lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(desc, err);
    lw_reflections_desc own = {0};
    TRY(with_item_name(read_reflections(&own, desc, err), "reflections", NULL, err));
    scene->reflections = own;
    scene_changed(scene);
    return LW_OK;
}

lw_result lw_scene_get_reflections(const lw_scene *scene, lw_reflections_desc *out, lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(out, err);
    return DESC_WRITE(lw_reflections_desc, out, &scene->reflections, err);
}
