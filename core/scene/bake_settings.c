/* What a scene says about its bake: the settings and the probes. */
#include <stdlib.h>

#include "base/text.h"
#include "scene/edit.h"

static lw_result check_count(uint32_t value, uint32_t min, uint32_t max, const char *field,
                             lw_error *err) {
    if (value >= min && value <= max) return LW_OK;
    return FAIL(err, LW_ERR_ARGUMENT, "%s is %u; it must be from %u to %u", field, value, min, max);
}

static lw_result read_settings(lw_bake_desc *out, const lw_bake_desc *given, lw_error *err) {
    *out = lw_bake_defaults();
    TRY(DESC_READ(lw_bake_desc, out, given, err));
    TRY(check_amounts(&out->luxel_size, 1, "luxel_size", err));
    if (out->luxel_size == 0.0f) return FAIL(err, LW_ERR_ARGUMENT, "luxel_size must be above 0");
    TRY(check_count(out->samples, 1, MOST_BAKE_SAMPLES, "samples", err));
    TRY(check_count(out->bounces, 0, MOST_BAKE_BOUNCES, "bounces", err));
    if (out->atlas_size != 0) {
        TRY(check_count(out->atlas_size, SMALLEST_ATLAS, LARGEST_ATLAS, "atlas_size", err));
    }
    TRY(check_amounts(out->volume_spacing, 3, "volume_spacing", err));
    TRY(check_enum(out->albedo, LW_ALBEDO_STANDARD, "albedo", err));
    return check_enum(out->lookup, LW_LOOKUP_NEAREST, "lookup", err);
}

lw_result lw_scene_set_bake_settings(lw_scene *scene, const lw_bake_desc *desc, lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(desc, err);
    lw_bake_desc settings;
    TRY(with_item_name(read_settings(&settings, desc, err), "bake", NULL, err));
    scene->bake_settings = settings;
    scene_changed(scene);
    return LW_OK;
}

lw_result lw_scene_get_bake_settings(const lw_scene *scene, lw_bake_desc *out, lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(out, err);
    return DESC_WRITE(lw_bake_desc, out, &scene->bake_settings, err);
}

void probes_free(probe *probes, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) free(probes[i].name);
    free(probes);
}

static lw_result check_volume(lw_probe_desc *desc, lw_error *err) {
    const float least = 1e-3f;
    const float most = 1e6f;
    TRY(check_enum(desc->shape, LW_PROBE_SPHERE, "shape", err));
    TRY(check_coordinates(desc->offset, 3, "offset", err));
    TRY(check_finite(desc->rotation, 3, "rotation", err));
    TRY(check_range(desc->size, 3, desc->shape == LW_PROBE_BOX ? least : 0.0f, most, "size", err));
    TRY(check_range(&desc->radius, 1, desc->shape == LW_PROBE_SPHERE ? least : 0.0f, most, "radius",
                    err));
    if (desc->fade == 0.0f) desc->fade = 0.3f;
    return check_range(&desc->fade, 1, least, most, "fade", err);
}

static lw_result read_probe(probe *probes, const lw_probe_desc *given, uint32_t index,
                            lw_error *err) {
    probe *own = &probes[index];
    TRY(DESC_READ_AT(lw_probe_desc, &own->desc, given, index, err));
    TRY(check_coordinates(own->desc.position, 3, "position", err));
    TRY(check_volume(&own->desc, err));
    own->name = text_copy(own->desc.name ? own->desc.name : "");
    if (!own->name) return FAIL_MEMORY(err);
    own->desc.name = own->name;
    for (uint32_t i = 0; *own->name && i < index; i++) {
        if (!text_equal(probes[i].name, own->name)) continue;
        return FAIL(err, LW_ERR_ARGUMENT, "probes[%u] is named \"%.100s\" too", i, own->name);
    }
    return LW_OK;
}

lw_result lw_scene_set_probes(lw_scene *scene, const lw_probe_desc *probes, uint32_t count,
                              lw_error *err) {
    REQUIRE(scene, err);
    if (count > 0) REQUIRE(probes, err);
    TRY(check_count(count, 0, MOST_SCENE_PROBES, "the count of probes", err));
    probe *own = array_new(count, sizeof *own);
    if (!own) return FAIL_MEMORY(err);
    for (uint32_t i = 0; i < count; i++) {
        const lw_result result = read_probe(own, probes, i, err);
        if (result == LW_OK) continue;
        probes_free(own, count);
        return with_array_index(result, "probes", i, err);
    }
    probes_free(scene->probes.items, scene->probes.count);
    scene->probes.items = own;
    scene->probes.count = scene->probes.capacity = count;
    scene_restructured(scene);
    return LW_OK;
}
