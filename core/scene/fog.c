#include "scene/edit.h"

static lw_result read_fog(lw_fog_desc *out, const lw_fog_desc *given, lw_error *err) {
    TRY(DESC_READ(lw_fog_desc, out, given, err));
    TRY(check_amounts(out->luminance, 3, "luminance", err));
    TRY(check_amounts(&out->start, 1, "start", err));
    TRY(check_amounts(&out->end, 1, "end", err));
    TRY(check_range(&out->max_density, 1, 0.0f, 1.0f, "max_density", err));
    if (out->max_density == 0.0f) out->max_density = 1.0f;
    if (out->end > out->start || (out->end == 0.0f && out->start == 0.0f)) return LW_OK;
    return FAIL(err, LW_ERR_ARGUMENT, "end (%g) must be farther than start (%g)", (double)out->end,
                (double)out->start);
}

lw_result lw_scene_set_fog(lw_scene *scene, const lw_fog_desc *desc, lw_error *err) {
    REQUIRE(scene, err);
    lw_fog_desc fog = {0};
    if (desc) TRY(with_item_name(read_fog(&fog, desc, err), "fog", NULL, err));
    scene->fog = fog;
    scene_changed(scene);
    return LW_OK;
}

lw_result lw_scene_get_fog(const lw_scene *scene, lw_fog_desc *out, lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(out, err);
    return DESC_WRITE(lw_fog_desc, out, &scene->fog, err);
}

vec3s scene_fog_luminance(const lw_scene *scene) {
    enum { STEPS = 16 };
    if (scene->fog.own_luminance) return v3_load(scene->fog.luminance);
    vec3s sum = v3_all(0.0f);
    for (uint32_t i = 0; i < STEPS; i++) {
        const float turn = 2.0f * PI * (float)i / STEPS;
        sum = v3_add(sum, environment_radiance(&scene->environment,
                                               v3_unit(v3(cosf(turn), 0.08f, sinf(turn)))));
    }
    return v3_scale(sum, 1.0f / STEPS);
}
