#include "render/camera/histogram.h"

#include "base/vector.h"

static const float HIGHLIGHT_HALF_BAND = 0.01f;

static uint32_t bin_at(float place, uint32_t bin_count) {
    return (uint32_t)glm_clamp(place, 0.0f, (float)(bin_count - 1));
}

void histogram_fill(histogram *out, const light_sample *samples, uint32_t count) {
    *out = (histogram){0};
    float center = 0.0f;
    for (uint32_t i = 0; i < count; i++) {
        center += samples[i].stops * samples[i].weight;
        out->total += samples[i].weight;
    }
    if (out->total == 0.0f) return;
    center /= out->total;
    for (uint32_t i = 0; i < count; i++) {
        const light_sample each = samples[i];
        const uint32_t bin =
            bin_at((each.stops - center) * HISTOGRAM_BINS_PER_STOP + 0.5f * (HISTOGRAM_BINS + 1),
                   HISTOGRAM_BINS);
        out->weights[bin] += each.weight;
        out->stop_sums[bin] += each.stops * each.weight;
        const float place = (each.stops - HISTOGRAM_FIRST_STOP) * HISTOGRAM_BINS_PER_STOP;
        out->shares[bin_at(place, LW_HISTOGRAM_BINS)] += each.weight;
    }
    for (uint32_t i = 0; i < LW_HISTOGRAM_BINS; i++) out->shares[i] /= out->total;
}

/* The mean log2 luminance of the samples between two shares of the total weight. */
static float mean_stops(const histogram *counts, float low_share, float high_share) {
    float below = 0.0f;
    float sum = 0.0f;
    float taken = 0.0f;
    for (uint32_t i = 0; i < HISTOGRAM_BINS; i++) {
        const float above = below + counts->weights[i] / counts->total;
        const float share = fminf(above, high_share) - fmaxf(below, low_share);
        below = above;
        if (share <= 0.0f) continue;
        sum += share * counts->stop_sums[i] / counts->weights[i];
        taken += share;
    }
    return sum / taken;
}

float histogram_ev100(const histogram *counts, const lw_exposure_desc *settings) {
    const float band =
        mean_stops(counts, settings->low_percentile / 100.0f, settings->high_percentile / 100.0f);
    const float white = band - log2f(settings->level);
    const float top = settings->highlight_percentile / 100.0f;
    const float highlights =
        mean_stops(counts, top - HIGHLIGHT_HALF_BAND, top + HIGHLIGHT_HALF_BAND);
    return glm_clamp(highlights, white, white + settings->highlight_stops) - log2f(1.2f);
}
