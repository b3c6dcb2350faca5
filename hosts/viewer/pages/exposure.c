/* Exposure, and the histogram that the meter reads. */
#include <math.h>

#include "viewer/controls/rows.h"
#include "viewer/pages/pages.h"

static ui_range exposure_range(const char *key, soft_range soft) {
    return field_range("exposure", key, soft);
}

/* The part of the histogram on show, in stops from the luminance that is exposed to white. */
enum { STOPS_BELOW = 10, STOPS_ABOVE = 4, MAX_BARS = LW_HISTOGRAM_BINS };

static void histogram_chart(const lw_histogram *histogram, const lw_exposure_desc *desc) {
    const float white = log2f(1.2f) + histogram->ev100;
    const int count = (int)fminf((STOPS_BELOW + STOPS_ABOVE) / histogram->stops_per_bin, MAX_BARS);
    const int first =
        (int)lroundf((white - STOPS_BELOW - histogram->first_stop) / histogram->stops_per_bin);
    float bars[MAX_BARS] = {0};
    float percentile = 0;
    float top = 0;
    uint32_t first_lit = MAX_BARS;
    uint32_t end_lit = 0;
    for (int bin = 0; bin < LW_HISTOGRAM_BINS; bin++) {
        const uint32_t bar = (uint32_t)fminf(fmaxf((float)(bin - first), 0), (float)(count - 1));
        if (percentile < desc->high_percentile) end_lit = bar + 1;
        percentile += 100 * histogram->shares[bin];
        if (percentile > desc->low_percentile && bar < first_lit) first_lit = bar;
        bars[bar] += histogram->shares[bin];
    }
    /* A flat sky would else dwarf the rest. */
    for (int bar = 0; bar < count; bar++) top = fmaxf(top, bars[bar] = sqrtf(bars[bar]));
    ui_chart(bars, (uint32_t)count, top, first_lit, end_lit,
             (float)STOPS_BELOW / (STOPS_BELOW + STOPS_ABOVE));
    ui_help("Histogram", "How much of the picture has each luminance. The line is white, and the "
                         "meter averages the bright bars.");
    ui_axis("-10 stops", "-3", "+4");
}

static bool meter_rows(lw_exposure_desc *desc) {
    ui_range darkest = exposure_range("low_percentile", WHOLE_RANGE);
    ui_range brightest = exposure_range("high_percentile", WHOLE_RANGE);
    ui_range lowest = exposure_range("min_ev100", WHOLE_RANGE);
    ui_range highest = exposure_range("max_ev100", WHOLE_RANGE);
    darkest.max = desc->high_percentile - 1;
    brightest.min = desc->low_percentile + 1;
    lowest.max = desc->max_ev100;
    highest.min = desc->min_ev100;
    ui_heading("Meter");
    bool changed = row_number("Level", &desc->level,
                              exposure_range("level", (soft_range){.min = 0.01f, .max = 1}),
                              "How bright the average of the metered pixels is made.");
    changed |= row_number("Ignore below", &desc->low_percentile, darkest,
                          "This much of the picture, the darkest, is not metered.");
    changed |= row_number("Ignore above", &desc->high_percentile, brightest,
                          "Pixels brighter than this much of the picture are not metered.");
    changed |= row_number("Save highlights", &desc->highlight_stops,
                          exposure_range("highlight_stops", (soft_range){.max = 6}),
                          "The picture darkens by up to this to keep its highlights.");
    changed |= row_number("Lowest EV100", &desc->min_ev100, lowest, "Raise it to keep night dark.");
    changed |=
        row_number("Highest EV100", &desc->max_ev100, highest, "Lower it to keep noon bright.");
    changed |= row_number("Speed into light", &desc->speed_up,
                          exposure_range("speed_up", (soft_range){.knee = 0.5f}),
                          "How fast the eye adapts.");
    changed |= row_number("Speed into dark", &desc->speed_down,
                          exposure_range("speed_down", (soft_range){.knee = 0.5f}),
                          "How fast the eye adapts.");
    return changed;
}

void page_exposure(page_state *state) {
    viewer_stage *stage = state->stage;
    setting exposure = setting_read(stage->scene, SETTING_EXPOSURE, 0);
    lw_exposure_desc *desc = &exposure.exposure;
    bool automatic = !desc->manual;
    bool changed = row_check("Automatic", &automatic, "Meters the picture, as a camera does.");
    if (changed && !automatic) desc->ev100 = state->picture->stats.ev100 + desc->compensation;
    desc->manual = !automatic;
    static const char ev_help[] = "Higher is darker. Sunlight is about 15, and a lit room about 6.";
    if (desc->manual) {
        changed |=
            row_number("EV100", &desc->ev100,
                       exposure_range("ev100", (soft_range){.min = -10, .max = 24}), ev_help);
    } else {
        ui_row("EV100", ev_help);
        ui_value("%.1f", round(10.0 * state->picture->stats.ev100) / 10 + 0.0); /* never "-0.0" */
    }
    changed |= row_number("Compensation", &desc->compensation,
                          exposure_range("compensation", (soft_range){.min = -8, .max = 8}),
                          "More is brighter.");
    if (desc->compensation != 0 && ui_reset("No compensation.")) {
        desc->compensation = 0;
        changed = true;
    }
    lw_histogram histogram = {.struct_size = sizeof histogram, .empty = true};
    lw_renderer_get_histogram(state->picture->renderer, &histogram, NULL);
    ui_gap();
    if (desc->manual) ui_text(UI_DIM, "The meter and its histogram rest while exposure is manual.");
    if (!desc->manual && !histogram.empty) histogram_chart(&histogram, desc);
    if (!desc->manual) changed |= meter_rows(desc);
    if (changed) stage_edit(stage, &exposure);
}
