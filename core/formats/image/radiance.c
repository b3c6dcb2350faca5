/* Radiance RGBE. stb's reader never returns from some cut files, so this one is ours. */
#include "formats/image/image.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"

enum { LINE_SIZE = 128 };

typedef struct input {
    const uint8_t *at, *end;
} input;

static size_t bytes_left(const input *in) {
    return (size_t)(in->end - in->at);
}

/* Keeps as much of the line as fits. */
static lw_result read_line(input *in, char line[LINE_SIZE], lw_error *err) {
    const uint8_t *stop = memchr(in->at, '\n', bytes_left(in));
    if (!stop) return FAIL_CUT_IMAGE(err);
    size_t length = (size_t)(stop - in->at);
    if (length > 0 && stop[-1] == '\r') length--;
    if (length >= LINE_SIZE) length = LINE_SIZE - 1;
    memcpy(line, in->at, length);
    line[length] = '\0';
    in->at = stop + 1;
    return LW_OK;
}

static lw_result read_header(input *in, lw_image *out, bool *bottom_up, lw_error *err) {
    char line[LINE_SIZE] = "";
    do {
        TRY(read_line(in, line, err));
        if (strncmp(line, "FORMAT=", 7) == 0 && !strstr(line, "32-bit_rle_rgbe")) {
            return FAIL(err, LW_ERR_FORMAT, "only Radiance files in RGBE format are supported");
        }
    } while (line[0]);
    TRY(read_line(in, line, err));
    const char *columns = strstr(line, " +X ");
    *bottom_up = strncmp(line, "+Y ", 3) == 0;
    if (!columns || (!*bottom_up && strncmp(line, "-Y ", 3) != 0)) {
        return FAIL(err, LW_ERR_FORMAT, "expected a Radiance size line: -Y HEIGHT +X WIDTH");
    }
    return image_allocate(strtoll(columns + 4, NULL, 10), strtoll(line + 3, NULL, 10),
                          LW_PIXEL_RGBA32F, out, err);
}

/* Writes every fourth byte of `row`. */
static lw_result read_runs(input *in, uint32_t width, uint8_t *row, lw_error *err) {
    for (size_t x = 0; x < width;) {
        if (bytes_left(in) == 0) return FAIL_CUT_IMAGE(err);
        const bool repeats = *in->at > 128;
        const size_t count = *in->at++ - (repeats ? 128u : 0u);
        if (count == 0 || count > width - x) {
            return FAIL(err, LW_ERR_FORMAT, "a run of pixels does not fit its row");
        }
        const size_t stored = repeats ? 1 : count;
        if (bytes_left(in) < stored) return FAIL_CUT_IMAGE(err);
        for (size_t i = 0; i < count; i++) row[4 * x++] = in->at[repeats ? 0 : i];
        in->at += stored;
    }
    return LW_OK;
}

static lw_result read_row(input *in, uint32_t width, uint8_t *row, lw_error *err) {
    const uint8_t packed[] = {2, 2, (uint8_t)(width >> 8), (uint8_t)width};
    if (width >= 8 && bytes_left(in) >= 4 && memcmp(in->at, packed, 4) == 0) {
        in->at += 4;
        for (size_t c = 0; c < 4; c++) TRY(read_runs(in, width, row + c, err));
        return LW_OK;
    }
    const size_t size = (size_t)width * 4;
    if (bytes_left(in) < size) return FAIL_CUT_IMAGE(err);
    memcpy(row, in->at, size);
    in->at += size;
    return LW_OK;
}

static void expand_row(const uint8_t *rgbe, uint32_t width, float *rgba) {
    for (uint32_t x = 0; x < width; x++, rgbe += 4, rgba += 4) {
        const float scale = rgbe[3] ? ldexpf(1.0f, rgbe[3] - 136) : 0.0f;
        for (int c = 0; c < 3; c++) rgba[c] = (float)rgbe[c] * scale;
        rgba[3] = 1.0f;
    }
}

lw_result image_decode_radiance(const uint8_t *bytes, size_t size, lw_image *out, lw_error *err) {
    input in = {bytes, bytes + size};
    bool bottom_up = false;
    TRY(read_header(&in, out, &bottom_up, err));
    uint8_t *row = array_new(out->width, 4);
    lw_result result = row ? LW_OK : FAIL_MEMORY(err);
    for (size_t y = 0; y < out->height && result == LW_OK; y++) {
        const size_t place = bottom_up ? out->height - 1 - y : y;
        result = read_row(&in, out->width, row, err);
        expand_row(row, out->width, (float *)out->pixels + place * out->width * 4);
    }
    free(row);
    return result;
}
