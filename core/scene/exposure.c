/* The scene's exposure settings. */
#include "scene/edit.h"

static const float NARROWEST_BAND = 0.1f; /* percentiles */

lw_result check_stops(float stops, const char *field, lw_error *err) {
    return check_range(&stops, 1, -LW_MAX_STOPS, LW_MAX_STOPS, field, err);
}

lw_result check_ev100_limits(float min, float max, lw_error *err) {
    TRY(check_stops(min, "min_ev100", err));
    TRY(check_stops(max, "max_ev100", err));
    if (min <= max) return LW_OK;
    return FAIL(err, LW_ERR_ARGUMENT, "min_ev100 is %g; it must be at most max_ev100, %g", min,
                max);
}

static lw_result check_meter(const lw_exposure_desc *desc, lw_error *err) {
    if (desc->level == 0.0f) {
        return FAIL(err, LW_ERR_ARGUMENT,
                    "level is 0; to change the meter's settings, start from "
                    "lw_exposure_defaults()");
    }
    TRY(check_ev100_limits(desc->min_ev100, desc->max_ev100, err));
    TRY(check_range(&desc->low_percentile, 1, 0.0f, 100.0f, "low_percentile", err));
    TRY(check_range(&desc->high_percentile, 1, 0.0f, 100.0f, "high_percentile", err));
    if (desc->high_percentile - desc->low_percentile < NARROWEST_BAND * 0.99f) {
        return FAIL(err, LW_ERR_ARGUMENT,
                    "low_percentile is %g; it must be at least %g below high_percentile, %g",
                    desc->low_percentile, NARROWEST_BAND, desc->high_percentile);
    }
    TRY(check_range(&desc->level, 1, LOWEST_METER_LEVEL, HIGHEST_METER_LEVEL, "level", err));
    TRY(check_range(&desc->highlight_percentile, 1, 0.0f, 100.0f, "highlight_percentile", err));
    TRY(check_range(&desc->highlight_stops, 1, 0.0f, LW_MAX_STOPS, "highlight_stops", err));
    TRY(check_range(&desc->speed_up, 1, SLOWEST_ADAPTATION, FASTEST_ADAPTATION, "speed_up", err));
    return check_range(&desc->speed_down, 1, SLOWEST_ADAPTATION, FASTEST_ADAPTATION, "speed_down",
                       err);
}

static bool leaves_meter_unset(const lw_exposure_desc *desc) {
    const float settings[] = {desc->min_ev100,       desc->max_ev100, desc->low_percentile,
                              desc->high_percentile, desc->level,     desc->highlight_percentile,
                              desc->highlight_stops, desc->speed_up,  desc->speed_down};
    return all_zero(settings, LW_COUNT(settings));
}

static lw_result settle_exposure(lw_exposure_desc *out, const lw_exposure_desc *given,
                                 lw_error *err) {
    lw_exposure_desc stated = lw_exposure_defaults();
    TRY(DESC_READ(lw_exposure_desc, &stated, given, err));
    *out = leaves_meter_unset(&stated) ? lw_exposure_defaults() : stated;
    out->manual = stated.manual;
    out->ev100 = stated.ev100;
    out->compensation = stated.compensation;
    TRY(check_stops(out->ev100, "ev100", err));
    TRY(check_stops(out->compensation, "compensation", err));
    return check_meter(out, err);
}

lw_result lw_scene_set_exposure(lw_scene *scene, const lw_exposure_desc *desc, lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(desc, err);
    lw_exposure_desc exposure = {0};
    TRY(with_item_name(settle_exposure(&exposure, desc, err), "exposure", NULL, err));
    scene->exposure = exposure;
    scene_changed(scene);
    return LW_OK;
}

lw_result lw_scene_get_exposure(const lw_scene *scene, lw_exposure_desc *out, lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(out, err);
    return DESC_WRITE(lw_exposure_desc, out, &scene->exposure, err);
}

float lw_ev100(float aperture, float shutter, float iso) {
    return log2f(100.0f * aperture * aperture / (shutter * iso));
}
