#include "warps.h"

#include <math.h>
#include <stddef.h>

/* After the paper's Figure 6: a cool shadow, a narrow red terminator, then grey to just over half.
 * The red lies on the lit side, so that a figure's own shadow, which stops at 0.5, stays cool. */
static const float STOPS[][4] = {{0.000f, 0.018f, 0.032f, 0.075f}, {0.420f, 0.028f, 0.044f, 0.098f},
                                 {0.503f, 0.040f, 0.050f, 0.102f}, {0.525f, 0.290f, 0.062f, 0.040f},
                                 {0.565f, 0.490f, 0.145f, 0.050f}, {0.600f, 0.480f, 0.290f, 0.175f},
                                 {0.645f, 0.445f, 0.405f, 0.365f}, {0.750f, 0.470f, 0.460f, 0.445f},
                                 {1.000f, 0.540f, 0.535f, 0.525f}};

static float texel_center(uint32_t index, uint32_t count) {
    return ((float)index + 0.5f) / (float)count;
}

static float saturate(float x) {
    return fminf(fmaxf(x, 0.0f), 1.0f);
}

static void warp_at(float at, float texel[4]) {
    uint32_t next = 1;
    while (STOPS[next][0] < at) next++;
    const float *low = STOPS[next - 1];
    const float *high = STOPS[next];
    const float t = (at - low[0]) / (high[0] - low[0]);
    for (uint32_t c = 0; c < 3; c++) texel[c] = low[c + 1] + t * (high[c + 1] - low[c + 1]);
    texel[3] = 1.0f;
}

void fill_warp(void *user, void *pixels, uint32_t width, uint32_t height) {
    (void)user;
    (void)height;
    float(*texels)[4] = pixels;
    for (uint32_t x = 0; x < width; x++) warp_at(texel_center(x, width), texels[x]);
}

/* One channel of the most saturated colour of a hue. */
static float pure_hue(float hue, uint32_t channel) {
    const float turns = hue - (float)channel / 3.0f;
    return saturate(2.0f - 6.0f * fabsf(turns - roundf(turns)));
}

/* About the terminator the light takes the albedo's own hue in place of red, which saturates it. */
static void saturate_terminator(float at, float hue, float texel[4]) {
    const float amount = saturate(1.6f - fabsf(at - 0.56f) / 0.06f);
    const float peak = fmaxf(texel[0], fmaxf(texel[1], texel[2]));
    for (uint32_t c = 0; c < 3; c++) {
        texel[c] += amount * (peak * (0.25f + 0.75f * pure_hue(hue, c)) - texel[c]);
    }
}

void fill_hue_warp(void *user, void *pixels, uint32_t width, uint32_t height) {
    (void)user;
    float(*texels)[4] = pixels;
    for (uint32_t y = 0; y < height; y++) {
        for (uint32_t x = 0; x < width; x++) {
            float *texel = texels[(size_t)y * width + x];
            warp_at(texel_center(x, width), texel);
            saturate_terminator(texel_center(x, width), texel_center(y, height), texel);
        }
    }
}
