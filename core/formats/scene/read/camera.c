/* The sections "camera" and "exposure". */
#include "base/vector.h"
#include "formats/scene/read/read.h"

#define CAMERA(member) offsetof(lw_camera_desc, member)
const field CAMERA_FIELDS[] = {
    {"position", FIELD_VECTOR, CAMERA(position), .unit = "m"},
    {"target", FIELD_VECTOR, CAMERA(target), .unit = "m"},
    {"up", FIELD_VECTOR, CAMERA(up)},
    {"fov_y", FIELD_POSITIVE, CAMERA(fov_y), .max = 179, .unit = "°"},
    {"ortho_height", FIELD_POSITIVE, CAMERA(ortho_height), .unit = "m"},
    {"near", FIELD_POSITIVE, CAMERA(near_plane), .unit = "m"},
    {"far", FIELD_POSITIVE, CAMERA(far_plane), .unit = "m"},
    {NULL},
};

/* A camera with a position looks at the scene's centre; one without starts as the default. */
static lw_result start_camera(const lw_scene *scene, const json *value, lw_camera_desc *desc,
                              lw_error *err) {
    if (json_find(value, "position")) {
        box bounds;
        lw_scene_bounds(scene, bounds.min.raw, bounds.max.raw);
        v3_store(desc->target, box_center(bounds));
        return LW_OK;
    }
    TRY(lw_scene_get_camera(scene, 1.0f, desc, err));
    if (json_find(value, "target")) v3_store(desc->up, v3_all(0.0f));
    if (json_find(value, "fov_y")) desc->ortho_height = 0.0f;
    return LW_OK;
}

lw_result read_camera(scene_reader *reader, const json *value, lw_error *err) {
    if (value->type == LW_JSON_NULL) return lw_scene_set_camera(reader->scene, NULL, err);
    lw_camera_desc desc = {.struct_size = sizeof desc};
    TRY(start_camera(reader->scene, value, &desc, err));
    TRY(read_fields(&reader->file, value, CAMERA_FIELDS, &desc, err));
    if (value->count == 0) return LW_OK;
    return with_key_path(value, lw_scene_set_camera(reader->scene, &desc, err), err);
}

#define STOPS .min = -LW_MAX_STOPS, .max = LW_MAX_STOPS
#define SPEED .min = SLOWEST_ADAPTATION, .max = FASTEST_ADAPTATION, .unit = "/s"
#define EXPOSURE(member) offsetof(exposure_entry, member)
const field EXPOSURE_FIELDS[] = {
    {"auto", FIELD_BOOL, EXPOSURE(automatic)},
    {"ev100", FIELD_NUMBER, EXPOSURE(desc.ev100), STOPS},
    {"aperture", FIELD_POSITIVE, EXPOSURE(aperture)},
    {"shutter", FIELD_POSITIVE, EXPOSURE(shutter), .unit = "s"},
    {"iso", FIELD_POSITIVE, EXPOSURE(iso)},
    {"compensation", FIELD_NUMBER, EXPOSURE(desc.compensation), STOPS, .unit = "stops"},
    {"min_ev100", FIELD_NUMBER, EXPOSURE(desc.min_ev100), STOPS},
    {"max_ev100", FIELD_NUMBER, EXPOSURE(desc.max_ev100), STOPS},
    {"low_percentile", FIELD_NUMBER, EXPOSURE(desc.low_percentile), .max = 100, .unit = "%"},
    {"high_percentile", FIELD_NUMBER, EXPOSURE(desc.high_percentile), .max = 100, .unit = "%"},
    {"level", FIELD_POSITIVE, EXPOSURE(desc.level), .min = LOWEST_METER_LEVEL,
     .max = HIGHEST_METER_LEVEL},
    {"highlight_percentile", FIELD_NUMBER, EXPOSURE(desc.highlight_percentile), .max = 100,
     .unit = "%"},
    {"highlight_stops", FIELD_NUMBER, EXPOSURE(desc.highlight_stops), .max = LW_MAX_STOPS,
     .unit = "stops"},
    {"speed_up", FIELD_NUMBER, EXPOSURE(desc.speed_up), SPEED},
    {"speed_down", FIELD_NUMBER, EXPOSURE(desc.speed_down), SPEED},
    {NULL},
};

static lw_result read_camera_settings(const json *value, exposure_entry *entry, lw_error *err) {
    static const char *const keys[] = {"aperture", "shutter", "iso"};
    bool any = false;
    for (uint32_t i = 0; i < LW_COUNT(keys); i++) {
        TRY(refuse_both(value, "ev100", keys[i], err));
        any = any || json_find(value, keys[i]);
    }
    if (!any) return LW_OK;
    TRY(json_require(value, "aperture", err));
    TRY(json_require(value, "shutter", err));
    entry->desc.manual = true;
    entry->desc.ev100 = lw_ev100(entry->aperture, entry->shutter, entry->iso);
    return LW_OK;
}

lw_result read_exposure(scene_reader *reader, const json *value, lw_error *err) {
    exposure_entry entry = {.desc = lw_exposure_defaults(), .iso = 100.0f};
    TRY(read_fields(&reader->file, value, EXPOSURE_FIELDS, &entry, err));
    entry.desc.manual = json_find(value, "ev100") != NULL;
    TRY(read_camera_settings(value, &entry, err));
    if (json_find(value, "auto") && entry.automatic == entry.desc.manual) {
        return JSON_FAIL(value, NULL, err,
                         "give one of \"auto\": true, \"ev100\", or \"aperture\" and \"shutter\"");
    }
    return with_key_path(value, lw_scene_set_exposure(reader->scene, &entry.desc, err), err);
}
