/* Images in memory and on disk. */
#ifndef LIGHTWARP_IMAGE_H
#define LIGHTWARP_IMAGE_H

#include "plugin.h"
#include "types.h"

/* Four channels, top row first, no padding. Its layout never changes. */
typedef struct lw_image {
    uint32_t width, height;
    lw_pixel_format format;
    void *pixels;
} lw_image;

/* Reads PNG, JPEG, TGA or BMP as LW_PIXEL_RGBA8, and Radiance HDR, OpenEXR or PFM as
 * LW_PIXEL_RGBA32F. The content decides, not the name. Free the result with lw_image_free. */
LW_API lw_result lw_image_load(lw_context *context, const char *path, lw_image *out, lw_error *err);

/* Writes the RGB of LW_PIXEL_RGBA8 as .png or .jpg, and of LW_PIXEL_RGBA32F as .exr or .pfm. The
 * file appears whole or not at all. */
LW_API lw_result lw_image_save(const lw_image *image, const char *path, lw_error *err);

/* The pixel format that lw_image_save needs for this file name, or an error that lists the
 * extensions. */
LW_API lw_result lw_image_format_for(const char *path, lw_pixel_format *out, lw_error *err);

/* Frees pixels that the library allocated, and zeroes the struct. NULL is allowed. */
LW_API void lw_image_free(lw_image *image);

#endif
