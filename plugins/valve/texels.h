/* VTF's pixel formats. */
#pragma once

#include <lightwarp/plugin.h>

typedef struct texel_format texel_format;

/* NULL for a number that is unknown, or whose format has no colours of its own. */
const texel_format *texel_format_of(uint32_t number);

uint64_t texels_size(const texel_format *format, uint32_t width, uint32_t height);

/* Gives the job the image in these texels_size bytes. */
bool texels_give(const lw_import *job, const texel_format *format, const uint8_t *bytes,
                 uint32_t width, uint32_t height);

static inline uint64_t little_endian(const uint8_t *bytes, uint32_t count) {
    uint64_t value = 0;
    for (uint32_t i = 0; i < count; i++) value |= (uint64_t)bytes[i] << 8 * i;
    return value;
}
