/* Colour tables as pixels: Source's .raw, Hald images and tiles. */
#include <stdlib.h>

#include "formats/image/image.h"
#include "formats/lut/lut.h"

enum { MOST_STRIP = 128, SHAPED_SIZE = 64 };

/* Where an image keeps each cell. */
typedef struct cell_order {
    uint32_t size;
    uint32_t tiles_across; /* A tile has one blue. 0: the pixels are in the cube's own order. */
} cell_order;

static size_t pixel_of(cell_order order, size_t cell) {
    if (!order.tiles_across) return cell;
    const size_t size = order.size;
    const size_t blue = cell / (size * size);
    const size_t x = blue % order.tiles_across * size + cell % size;
    const size_t y = blue / order.tiles_across * size + cell / size % size;
    return y * size * order.tiles_across + x;
}

static float channel_of(const lw_image *image, size_t pixel, uint32_t c) {
    if (image->format == LW_PIXEL_RGBA32F) return ((const float *)image->pixels)[4 * pixel + c];
    return (float)((const uint8_t *)image->pixels)[4 * pixel + c] / 255.0f;
}

/* The sum of the steps along green and blue. The wrong arrangement scrambles those two. */
static double roughness(const lw_image *image, cell_order order) {
    const size_t size = order.size;
    double sum = 0;
    for (size_t cell = size * size; cell < lut_cells(order.size); cell++) {
        if (cell / size % size == 0) continue;
        const size_t here = pixel_of(order, cell);
        const size_t less_green = pixel_of(order, cell - size);
        const size_t less_blue = pixel_of(order, cell - size * size);
        for (uint32_t c = 0; c < 3; c++) {
            const float value = channel_of(image, here, c);
            const double green = (double)(value - channel_of(image, less_green, c));
            const double blue = (double)(value - channel_of(image, less_blue, c));
            sum += green * green + blue * blue;
        }
    }
    return sum;
}

static lw_result find_arrangement(const lw_image *image, cell_order *out, lw_error *err) {
    const size_t pixels = (size_t)image->width * image->height;
    const uint32_t size = (uint32_t)lround(cbrt((double)pixels));
    if (size < 2 || size > LUT_MOST_SIZE || lut_cells(size) != pixels || image->width % size ||
        image->height % size) {
        return FAIL(err, LW_ERR_FORMAT,
                    "a %u x %u image is no colour table: expected a Hald square such as 512 x 512, "
                    "or a strip such as 1024 x 32",
                    image->width, image->height);
    }
    *out = (cell_order){size, image->width / size};
    /* A Hald image and a square of tiles have the same size. */
    const cell_order hald = {size, 0};
    if (image->width == image->height && roughness(image, hald) <= roughness(image, *out)) {
        *out = hald;
    }
    return LW_OK;
}

static lw_result from_image(const lw_image *image, lw_lut **out, lw_error *err) {
    cell_order order;
    TRY(find_arrangement(image, &order, err));
    TRY(lut_allocate(0, order.size, out, err));
    for (size_t cell = 0; cell < lut_cells(order.size); cell++) {
        const size_t pixel = pixel_of(order, cell);
        for (uint32_t c = 0; c < 3; c++) {
            (*out)->values[3 * cell + c] = channel_of(image, pixel, c);
            if (isfinite((*out)->values[3 * cell + c])) continue;
            return FAIL(err, LW_ERR_FORMAT, "pixel %zu, %zu is not finite", pixel % image->width,
                        pixel / image->width);
        }
    }
    return LW_OK;
}

lw_result lut_decode_image(const blob *content, lw_lut **out, lw_error *err) {
    lw_image image;
    TRY(image_decode_deep(content->bytes, content->size, &image, err));
    const lw_result result = from_image(&image, out, err);
    lw_image_free(&image);
    return result;
}

lw_result lut_decode_raw(const blob *content, lw_lut **out, lw_error *err) {
    const size_t bytes = 3 * lut_cells(LUT_RAW_SIZE);
    if (content->size != bytes) {
        return FAIL(err, LW_ERR_FORMAT, "a .raw table has %zu bytes (32 x 32 x 32 RGB), not %zu",
                    bytes, content->size);
    }
    TRY(lut_allocate(0, LUT_RAW_SIZE, out, err));
    for (size_t i = 0; i < bytes; i++) (*out)->values[i] = (float)content->bytes[i] / 255.0f;
    return LW_OK;
}

/* NULL if out of memory. A fourth channel is left at zero. */
static uint8_t *to_pixels(const lw_lut *lut, cell_order order, size_t channels) {
    uint8_t *pixels = array_new(lut_cells(order.size), channels);
    for (size_t cell = 0; pixels && cell < lut_cells(order.size); cell++) {
        const vec3s color = lut_apply(lut, lut_cell_color(order.size, cell));
        uint8_t *pixel = &pixels[channels * pixel_of(order, cell)];
        for (uint32_t c = 0; c < 3; c++) {
            pixel[c] = (uint8_t)lroundf(255.0f * glm_clamp_zo(color.raw[c]));
        }
    }
    return pixels;
}

lw_result lut_save_raw(const lw_lut *lut, const char *path, lw_error *err) {
    uint8_t *pixels = to_pixels(lut, (cell_order){LUT_RAW_SIZE, 0}, 3);
    if (!pixels) return FAIL_MEMORY(err);
    const lw_result result = file_write(path, pixels, 3 * lut_cells(LUT_RAW_SIZE), err);
    free(pixels);
    return result;
}

lw_result lut_save_png(const lw_lut *lut, const char *path, lw_lut_layout layout, lw_error *err) {
    const uint32_t wanted = lut_is_plain(lut) ? lut->desc.cube_size : SHAPED_SIZE;
    const uint32_t level = (uint32_t)ceil(sqrt((double)wanted));
    const uint32_t tiles = wanted < MOST_STRIP ? wanted : MOST_STRIP;
    const bool is_strip = layout == LW_LUT_STRIP;
    const cell_order order = {is_strip ? tiles : level * level, is_strip ? tiles : 0};
    const lw_image image = {order.size * (is_strip ? tiles : level),
                            order.size * (is_strip ? 1 : level), LW_PIXEL_RGBA8,
                            to_pixels(lut, order, 4)};
    if (!image.pixels) return FAIL_MEMORY(err);
    const lw_result result = lw_image_save(&image, path, err);
    free(image.pixels);
    return result;
}
