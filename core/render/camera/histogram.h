/* A histogram of log2 luminance, and the exposure that it asks for. */
#pragma once

#include <lightwarp/render.h>
#include <lightwarp/scene.h>

enum { HISTOGRAM_BINS = 128, HISTOGRAM_BINS_PER_STOP = 4, HISTOGRAM_FIRST_STOP = -16 };

typedef struct light_sample {
    float stops; /* log2 of cd/m^2 */
    float weight;
} light_sample;

typedef struct histogram {
    /* These bins sit about the mean, so a scene reads the same however bright its units are. */
    float weights[HISTOGRAM_BINS], stop_sums[HISTOGRAM_BINS];
    float shares[LW_HISTOGRAM_BINS]; /* of the total, in absolute bins, for the host */
    float total;                     /* 0: nothing was seen */
} histogram;

void histogram_fill(histogram *out, const light_sample *samples, uint32_t count);

/* Before limits and compensation. The total must not be 0. */
float histogram_ev100(const histogram *counts, const lw_exposure_desc *settings);
