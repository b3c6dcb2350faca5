/* The sRGB transfer curve. */
#pragma once

#include <math.h>
#include <stdint.h>

static inline float srgb_decode(float encoded) {
    return encoded <= 0.04045f ? encoded / 12.92f : powf((encoded + 0.055f) / 1.055f, 2.4f);
}

static inline float srgb_encode(float linear) {
    return linear <= 0.0031308f ? linear * 12.92f : 1.055f * powf(linear, 1.0f / 2.4f) - 0.055f;
}

/* The linear value of each byte. */
static inline void srgb_fill_table(float linear[256]) {
    for (uint32_t i = 0; i < 256; i++) linear[i] = srgb_decode((float)i / 255.0f);
}
