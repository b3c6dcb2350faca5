/* Portable float maps: a text header, then rows from the bottom up. A negative scale marks
 * little-endian data. */
#include "formats/image/image.h"

#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/text.h"

enum { HEADER_SIZE = 128 };

static float load_float(const uint8_t *bytes, bool little_endian) {
    uint32_t bits = 0;
    for (int i = 0; i < 4; i++) bits = bits << 8 | bytes[little_endian ? 3 - i : i];
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static void store_little_endian(uint8_t *bytes, float value) {
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    for (int i = 0; i < 4; i++) bytes[i] = (uint8_t)(bits >> 8 * i);
}

lw_result image_decode_pfm(const uint8_t *bytes, size_t size, lw_image *out, lw_error *err) {
    char header[HEADER_SIZE + 1] = "";
    memcpy(header, bytes, size < HEADER_SIZE ? size : HEADER_SIZE);
    char *after_size = header + 2;
    const int64_t width = strtoll(after_size, &after_size, 10);
    const int64_t height = strtoll(after_size, &after_size, 10);
    const char *end = NULL;
    const double scale = os_parse_double(after_size, &end);
    if (scale == 0.0 || !*end || !strchr(" \t\r\n", *end)) {
        return FAIL(err, LW_ERR_FORMAT, "expected a width, a height and a scale in the PFM header");
    }
    TRY(image_check_size(width, height, LW_PIXEL_RGBA32F, err));
    const size_t channels = header[1] == 'F' ? 3 : 1;
    const size_t start = (size_t)(end - header) + (strncmp(end, "\r\n", 2) == 0 ? 2 : 1);
    if (size - start < (size_t)(width * height) * channels * 4) return FAIL_CUT_IMAGE(err);
    TRY(image_allocate(width, height, LW_PIXEL_RGBA32F, out, err));

    const uint8_t *source = bytes + start;
    for (size_t y = out->height; y-- > 0;) {
        float *pixel = (float *)out->pixels + y * out->width * 4;
        for (uint32_t x = 0; x < out->width; x++, pixel += 4, source += channels * 4) {
            for (size_t c = 0; c < 3; c++) {
                pixel[c] = load_float(source + c % channels * 4, scale < 0.0);
            }
            pixel[3] = 1.0f;
        }
    }
    return LW_OK;
}

lw_result image_encode_pfm(const lw_image *image, blob *out, lw_error *err) {
    char header[HEADER_SIZE];
    text_format(header, sizeof header, "PF\n%u %u\n-1.0\n", image->width, image->height);
    const size_t start = strlen(header);
    out->size = start + (size_t)image->width * image->height * 3 * sizeof(float);
    out->bytes = array_new(out->size, 1);
    if (!out->bytes) return FAIL_MEMORY(err);
    memcpy(out->bytes, header, start);

    uint8_t *target = out->bytes + start;
    for (size_t y = image->height; y-- > 0;) {
        const float *pixel = (const float *)image->pixels + y * image->width * 4;
        for (uint32_t x = 0; x < image->width; x++, pixel += 4) {
            for (int c = 0; c < 3; c++, target += 4) store_little_endian(target, pixel[c]);
        }
    }
    return LW_OK;
}
