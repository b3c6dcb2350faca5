/* Image codecs. Their messages give the cause alone; the caller puts the file's name first. */
#pragma once

#include <lightwarp/image.h>

#include "base/file.h"

enum { IMAGE_MAX_SIDE = 16384 };

/* lw_image_load from memory. Safe on any thread. *out is zeroed on failure. */
lw_result image_decode(const uint8_t *bytes, size_t size, lw_image *out, lw_error *err);

/* The same, but a 16-bit PNG keeps its depth: as floats from 0 to 1, still encoded. */
lw_result image_decode_deep(const uint8_t *bytes, size_t size, lw_image *out, lw_error *err);

/* By the importer that claims the path, or else by image_decode. Messages start with the path. */
lw_result image_decode_file(const lw_context *context, const char *path, const blob *content,
                            lw_image *out, lw_error *err);

/* Finds what can be wrong with a PNG, JPEG, TGA or BMP short of decoding it, and gives the bytes
 * that its pixels will take. Only a file that has passed may go to image_decode_8bit. */
lw_result image_check_8bit(const uint8_t *bytes, size_t size, uint64_t *decoded_size,
                           lw_error *err);

/* Refuses an image that is empty or past the limits. */
lw_result image_check_size(int64_t width, int64_t height, lw_pixel_format format, lw_error *err);

/* Checks the size, then allocates zeroed pixels. */
lw_result image_allocate(int64_t width, int64_t height, lw_pixel_format format, lw_image *out,
                         lw_error *err);

#define FAIL_CUT_IMAGE(err) FAIL((err), LW_ERR_FORMAT, "the image is cut short")

/* A decoder that fails may leave pixels in *out, for the caller to free. */
lw_result image_decode_8bit(const uint8_t *bytes, size_t size, lw_image *out, lw_error *err);
lw_result image_decode_radiance(const uint8_t *bytes, size_t size, lw_image *out, lw_error *err);
lw_result image_decode_exr(const uint8_t *bytes, size_t size, lw_image *out, lw_error *err);
lw_result image_decode_pfm(const uint8_t *bytes, size_t size, lw_image *out, lw_error *err);

/* The caller frees out->bytes, on failure too. */
lw_result image_encode_png(const lw_image *image, blob *out, lw_error *err);
lw_result image_encode_png_with_alpha(const lw_image *image, blob *out, lw_error *err);
lw_result image_encode_jpeg(const lw_image *image, blob *out, lw_error *err);
lw_result image_encode_exr(const lw_image *image, blob *out, lw_error *err);
lw_result image_encode_pfm(const lw_image *image, blob *out, lw_error *err);
