/* The sRGB transfer curve. */
#pragma once

#include <math.h>
#include <stdint.h>

/* The linear value of each byte. */
static inline void srgb_fill_table(float linear[256]) {
    for (uint32_t i = 0; i < 256; i++) {
        const float encoded = (float)i / 255.0f;
        linear[i] =
            encoded <= 0.04045f ? encoded / 12.92f : powf((encoded + 0.055f) / 1.055f, 2.4f);
    }
}
