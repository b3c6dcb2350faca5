#include "texels.h"

#include <math.h>
#include <string.h>

typedef enum coding { PACKED, BLUE_SCREEN, HALF, DXT1, DXT3, DXT5 } coding;

struct texel_format {
    uint8_t size;              /* of a texel, or of a 4 x 4 block */
    uint8_t shift[4], bits[4]; /* of red, green, blue and alpha */
    coding coding;
};

enum { BGR565 = 17 };

static const texel_format FORMATS[] = {
    [0] = {4, {0, 8, 16, 24}, {8, 8, 8, 8}},        /* RGBA8888 */
    [1] = {4, {24, 16, 8, 0}, {8, 8, 8, 8}},        /* ABGR8888 */
    [2] = {3, {0, 8, 16}, {8, 8, 8}},               /* RGB888 */
    [3] = {3, {16, 8, 0}, {8, 8, 8}},               /* BGR888 */
    [4] = {2, {0, 5, 11}, {5, 6, 5}},               /* RGB565 */
    [5] = {1, {0, 0, 0}, {8, 8, 8}},                /* I8 */
    [6] = {2, {0, 0, 0, 8}, {8, 8, 8, 8}},          /* IA88 */
    [8] = {1, {0}, {0, 0, 0, 8}},                   /* A8 */
    [9] = {3, {0, 8, 16}, {8, 8, 8}, BLUE_SCREEN},  /* RGB888 */
    [10] = {3, {16, 8, 0}, {8, 8, 8}, BLUE_SCREEN}, /* BGR888 */
    [11] = {4, {8, 16, 24, 0}, {8, 8, 8, 8}},       /* ARGB8888 */
    [12] = {4, {16, 8, 0, 24}, {8, 8, 8, 8}},       /* BGRA8888 */
    [13] = {8, .coding = DXT1},
    [14] = {16, .coding = DXT3},
    [15] = {16, .coding = DXT5},
    [16] = {4, {16, 8, 0}, {8, 8, 8}}, /* BGRX8888 */
    [BGR565] = {2, {11, 5, 0}, {5, 6, 5}},
    [18] = {2, {10, 5, 0}, {5, 5, 5}},        /* BGRX5551 */
    [19] = {2, {8, 4, 0, 12}, {4, 4, 4, 4}},  /* BGRA4444 */
    [20] = {8, .coding = DXT1},               /* with one bit of alpha */
    [21] = {2, {10, 5, 0, 15}, {5, 5, 5, 1}}, /* BGRA5551 */
    [22] = {2, {0, 8}, {8, 8}},               /* UV88 */
    [23] = {4, {0, 8, 16, 24}, {8, 8, 8, 8}}, /* UVWQ8888 */
    [24] = {8, .coding = HALF},
    [25] = {8, {8, 24, 40, 56}, {8, 8, 8, 8}}, /* RGBA16, by its high bytes */
    [26] = {4, {0, 8, 16, 24}, {8, 8, 8, 8}},  /* UVLX8888 */
};

const texel_format *texel_format_of(uint32_t number) {
    return number < LW_COUNT(FORMATS) && FORMATS[number].size ? &FORMATS[number] : NULL;
}

uint64_t texels_size(const texel_format *format, uint32_t width, uint32_t height) {
    const uint32_t edge = format->coding >= DXT1 ? 4 : 1;
    return (uint64_t)((width + edge - 1) / edge) * ((height + edge - 1) / edge) * format->size;
}

static uint32_t bits_at(uint64_t word, uint32_t shift, uint32_t count) {
    return (uint32_t)(word >> shift) % (1U << count);
}

static void unpack(const texel_format *format, const uint8_t *bytes, uint8_t rgba[4]) {
    const uint64_t word = little_endian(bytes, format->size);
    for (uint32_t c = 0; c < 4; c++) {
        const uint32_t most = (1U << format->bits[c]) - 1;
        const uint32_t stored = bits_at(word, format->shift[c], format->bits[c]);
        const uint32_t absent = c == 3 ? 255 : 0;
        rgba[c] = (uint8_t)(most ? (stored * 255 + most / 2) / most : absent);
    }
    if (format->coding == BLUE_SCREEN && !rgba[0] && !rgba[1] && rgba[2] == 255) memset(rgba, 0, 4);
}

/* Infinities and NaNs come out large and finite. */
static float from_half(uint64_t half) {
    const int exponent = (int)bits_at(half, 10, 5);
    const float fraction = (float)bits_at(half, 0, 10);
    const float size = exponent ? ldexpf(1024 + fraction, exponent - 25) : ldexpf(fraction, -24);
    return bits_at(half, 15, 1) ? -size : size;
}

static void decode_colors(const uint8_t *block, bool may_be_clear, uint8_t texels[16][4]) {
    uint8_t palette[4][4];
    unpack(&FORMATS[BGR565], block, palette[0]);
    unpack(&FORMATS[BGR565], block + 2, palette[1]);
    const bool has_clear = may_be_clear && little_endian(block, 2) <= little_endian(block + 2, 2);
    for (uint32_t c = 0; c < 4; c++) {
        const uint32_t first = palette[0][c], last = palette[1][c];
        palette[2][c] = (uint8_t)(has_clear ? (first + last) / 2 : (2 * first + last) / 3);
        palette[3][c] = (uint8_t)(has_clear ? 0 : (first + 2 * last) / 3);
    }
    const uint64_t picks = little_endian(block + 4, 4);
    for (uint32_t i = 0; i < 16; i++) memcpy(texels[i], palette[bits_at(picks, 2 * i, 2)], 4);
}

static uint32_t graded_alpha(uint32_t first, uint32_t last, uint32_t pick) {
    if (pick < 2) return pick ? last : first;
    const uint32_t steps = first > last ? 7 : 5;
    if (pick > steps) return pick == 6 ? 0 : 255;
    return ((steps + 1 - pick) * first + (pick - 1) * last) / steps;
}

static void decode_block(coding kind, const uint8_t *block, uint8_t texels[16][4]) {
    decode_colors(kind == DXT1 ? block : block + 8, kind == DXT1, texels);
    const uint64_t alphas = little_endian(block, 8);
    for (uint32_t i = 0; i < 16 && kind != DXT1; i++) {
        texels[i][3] = (uint8_t)(kind == DXT3 ? 17 * bits_at(alphas, 4 * i, 4)
                                              : graded_alpha(block[0], block[1],
                                                             bits_at(alphas, 16 + 3 * i, 3)));
    }
}

static void decode_blocks(const texel_format *format, const uint8_t *bytes, uint32_t width,
                          uint32_t height, uint8_t *rgba) {
    for (size_t top = 0; top < height; top += 4) {
        for (size_t left = 0; left < width; left += 4, bytes += format->size) {
            uint8_t texels[16][4];
            decode_block(format->coding, bytes, texels);
            for (size_t i = 0; i < 16; i++) {
                const size_t x = left + i % 4, y = top + i / 4;
                if (x < width && y < height) memcpy(rgba + 4 * (y * width + x), texels[i], 4);
            }
        }
    }
}

bool texels_give(const lw_import *job, const texel_format *format, const uint8_t *bytes,
                 uint32_t width, uint32_t height) {
    const bool is_float = format->coding == HALF;
    void *out = job->give_image(job, width, height, is_float ? LW_PIXEL_RGBA32F : LW_PIXEL_RGBA8);
    if (!out) return false;
    const size_t count = (size_t)width * height;
    if (is_float) {
        float *channels = out;
        for (size_t i = 0; i < 4 * count; i++)
            channels[i] = from_half(little_endian(bytes + 2 * i, 2));
    } else if (format->coding >= DXT1) {
        decode_blocks(format, bytes, width, height, out);
    } else {
        uint8_t *rgba = out;
        for (size_t i = 0; i < count; i++) unpack(format, bytes + i * format->size, rgba + 4 * i);
    }
    return true;
}
