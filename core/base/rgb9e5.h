/* OpenGL's shared-exponent colour: three 9-bit mantissas, red lowest, and a 5-bit exponent. */
#pragma once

#include <stdint.h>

#include "base/vector.h"

#define RGB9E5_MAX 65408.0f

/* Clamps to 0..RGB9E5_MAX; a NaN becomes 0. */
static inline uint32_t rgb9e5_pack(vec3s color) {
    for (uint32_t i = 0; i < 3; i++) color.raw[i] = fminf(fmaxf(color.raw[i], 0.0f), RGB9E5_MAX);
    int exponent = 0;
    /* The factor makes room for a largest channel that rounds up. */
    (void)frexpf(fmaxf(glms_vec3_max(color) * (1024.0f / 1023.0f), 0x1p-16f), &exponent);
    uint32_t packed = (uint32_t)(exponent + 15) << 27U;
    for (uint32_t i = 0; i < 3; i++) {
        packed |= (uint32_t)fminf(roundf(ldexpf(color.raw[i], 9 - exponent)), 511.0f) << 9 * i;
    }
    return packed;
}

static inline vec3s rgb9e5_unpack(uint32_t packed) {
    const vec3s mantissas =
        v3((float)(packed & 511U), (float)(packed >> 9U & 511U), (float)(packed >> 18U & 511U));
    return v3_scale(mantissas, ldexpf(1.0f, (int)(packed >> 27U) - 24));
}
