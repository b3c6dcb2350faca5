/* PNG, JPEG, TGA and BMP. stb is compiled here with static linkage, so a host's own copy and its
 * global flip flags cannot interfere. */
#include "formats/image/image.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "formats/bytes_out.h"

#define STB_IMAGE_STATIC
#define STB_IMAGE_WRITE_STATIC
#ifndef __clang_analyzer__
#define STB_IMAGE_IMPLEMENTATION
#define STB_IMAGE_WRITE_IMPLEMENTATION
#endif
#define STBI_ONLY_PNG
#define STBI_ONLY_JPEG
#define STBI_ONLY_TGA
#define STBI_ONLY_BMP
#define STBI_NO_STDIO
#define STBI_NO_LINEAR
#define STBI_WRITE_NO_STDIO
#define STBI_FAILURE_USERMSG
#define STBI_ASSERT(condition) ((void)0)
/* Zeroed, because a damaged JPEG can leave blocks unwritten. */
#define STBI_MALLOC(size) calloc(1, (size))
#define STBI_REALLOC realloc
#define STBI_FREE free
#include <stb_image.h>
#include <stb_image_write.h>

enum { JPEG_QUALITY = 95, JPEG_HUFFMAN = 0xC4, JPEG_END = 0xD9 };

/* stb reads zeros past the end of a file and often reports success, so its reads are watched. */
typedef struct watched_input {
    const uint8_t *bytes;
    size_t left;
    const char *read_ahead; /* stb's own buffer, which it fills with as much as there is */
    bool cut;
} watched_input;

static size_t advance(watched_input *input, int wanted) {
    const size_t taken = (size_t)wanted < input->left ? (size_t)wanted : input->left;
    input->bytes += taken;
    input->left -= taken;
    return taken;
}

static int read_input(void *user, char *data, int size) {
    watched_input *input = user;
    if (!input->read_ahead) input->read_ahead = data;
    const size_t taken = advance(input, size);
    memcpy(data, input->bytes - taken, taken);
    if (taken < (size_t)size && (taken == 0 || data != input->read_ahead)) input->cut = true;
    return (int)taken;
}

static void skip_input(void *user, int size) {
    watched_input *input = user;
    if (advance(input, size) < (size_t)size) input->cut = true;
}

static int input_ended(void *user) {
    return ((const watched_input *)user)->left == 0;
}

static bool huffman_tables_fit(const uint8_t *table, size_t size) {
    while (size > 0) {
        if (size < 17) return false;
        size_t codes = 0;
        for (size_t length = 1; length <= 16; length++) codes += table[length];
        if (codes > 256 || 17 + codes > size) return false;
        table += 17 + codes;
        size -= 17 + codes;
    }
    return true;
}

/* Before version 2.28, stb writes past its tables when a file declares too many Huffman codes. */
static lw_result check_jpeg_segments(const uint8_t *bytes, size_t size, lw_error *err) {
    for (size_t at = 0; at + 1 < size; at++) {
        const uint8_t marker = bytes[at + 1];
        if (bytes[at] != 0xFF || marker < 0xC0 || marker == 0xFF) continue;
        if (marker == JPEG_END) return LW_OK;
        if (marker >= 0xD0 && marker < JPEG_END) continue; /* these have no content */
        if (size - at < 4) break;
        const size_t length = (size_t)bytes[at + 2] << 8 | bytes[at + 3];
        if (length > size - at - 2) break;
        if (length < 2 ||
            (marker == JPEG_HUFFMAN && !huffman_tables_fit(bytes + at + 4, length - 2))) {
            return FAIL(err, LW_ERR_FORMAT, "byte %zu: a damaged JPEG segment", at);
        }
        at += length + 1;
    }
    return FAIL_CUT_IMAGE(err);
}

lw_result image_check_8bit(const uint8_t *bytes, size_t size, uint64_t *decoded_size,
                           lw_error *err) {
    if (size > INT_MAX) return FAIL(err, LW_ERR_FORMAT, "the file is larger than 2 GiB");
    if (size > 0 && bytes[0] == 0xFF) TRY(check_jpeg_segments(bytes, size, err));
    int width, height, channels;
    if (!stbi_info_from_memory(bytes, (int)size, &width, &height, &channels)) {
        return FAIL(err, LW_ERR_FORMAT,
                    "not a readable PNG, JPEG, TGA, BMP, Radiance HDR, OpenEXR or PFM image");
    }
    /* A BMP stored top row first has a negative height. */
    TRY(image_check_size(width, llabs(height), LW_PIXEL_RGBA8, err));
    *decoded_size = (uint64_t)(llabs(height) * width * 4);
    return LW_OK;
}

lw_result image_decode_8bit(const uint8_t *bytes, size_t size, lw_image *out, lw_error *err) {
    int width = 0, height = 0, channels;
    static const stbi_io_callbacks callbacks = {read_input, skip_input, input_ended};
    watched_input input = {bytes, size, NULL, false};
    errno = 0;
    void *pixels = stbi_load_from_callbacks(&callbacks, &input, &width, &height, &channels, 4);
    *out = (lw_image){(uint32_t)width, (uint32_t)height, LW_PIXEL_RGBA8, pixels};
    if (input.cut) return FAIL_CUT_IMAGE(err);
    if (pixels) return LW_OK;
    if (errno == ENOMEM) return FAIL_MEMORY(err); /* stb does not always give it as the reason */
    const char *reason = stbi_failure_reason();
    return FAIL(err, LW_ERR_FORMAT, "the image cannot be decoded: %s", reason ? reason : "damaged");
}

lw_result image_decode_deep(const uint8_t *bytes, size_t size, lw_image *out, lw_error *err) {
    /* This finds whatever is wrong with the file. */
    TRY(image_decode(bytes, size, out, err));
    if (out->format != LW_PIXEL_RGBA8 || !stbi_is_16_bit_from_memory(bytes, (int)size))
        return LW_OK;
    lw_image_free(out);
    int width, height, channels;
    uint16_t *deep = stbi_load_16_from_memory(bytes, (int)size, &width, &height, &channels, 4);
    if (!deep) return FAIL_MEMORY(err);
    const lw_result result = image_allocate(width, height, LW_PIXEL_RGBA32F, out, err);
    for (size_t i = 0; result == LW_OK && i < 4 * (size_t)width * (size_t)height; i++) {
        ((float *)out->pixels)[i] = (float)deep[i] / (float)UINT16_MAX;
    }
    free(deep);
    return result;
}

static void write_output(void *output, void *data, int size) {
    put_bytes(output, data, (size_t)size);
}

static lw_result finish_output(const bytes_out *output, int written, blob *out, lw_error *err) {
    *out = (blob){output->bytes, output->size};
    return written && !output->failed ? LW_OK : FAIL_MEMORY(err);
}

lw_result image_encode_png(const lw_image *image, blob *out, lw_error *err) {
    const size_t count = (size_t)image->width * image->height;
    const uint8_t *rgba = image->pixels;
    uint8_t *rgb = array_new(count, 3);
    if (!rgb) return FAIL_MEMORY(err);
    for (size_t i = 0; i < count; i++) memcpy(rgb + 3 * i, rgba + 4 * i, 3);
    bytes_out output = {0};
    const int written = stbi_write_png_to_func(write_output, &output, (int)image->width,
                                               (int)image->height, 3, rgb, 0);
    free(rgb);
    return finish_output(&output, written, out, err);
}

lw_result image_encode_png_with_alpha(const lw_image *image, blob *out, lw_error *err) {
    bytes_out output = {0};
    const int written = stbi_write_png_to_func(write_output, &output, (int)image->width,
                                               (int)image->height, 4, image->pixels, 0);
    return finish_output(&output, written, out, err);
}

lw_result image_encode_jpeg(const lw_image *image, blob *out, lw_error *err) {
    bytes_out output = {0};
    const int written = stbi_write_jpg_to_func(write_output, &output, (int)image->width,
                                               (int)image->height, 4, image->pixels, JPEG_QUALITY);
    return finish_output(&output, written, out, err);
}
