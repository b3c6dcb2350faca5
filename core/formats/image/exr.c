/* OpenEXR, through tinyexr. */
#include "formats/image/image.h"

#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "formats/image/exr_check_private.h"

enum { MAX_CHANNELS = 64 };

static lw_result fail_tinyexr(const char *message, lw_error *err) {
    const char *cause = message ? message : "damaged or cut short";
    error_set(err, LW_ERR_FORMAT, "OpenEXR: %.*s", (int)strcspn(cause, "\n"), cause);
    if (message) FreeEXRErrorMessage(message);
    return LW_ERR_FORMAT;
}

/* The channel of that name, else the first one so named in a layer, else -1. */
static int find_channel(const EXRHeader *header, const char *name) {
    int found = -1;
    for (int c = 0; c < header->num_channels; c++) {
        if (header->pixel_types[c] == TINYEXR_PIXELTYPE_UINT) continue;
        if (strcmp(header->channels[c].name, name) == 0) return c;
        const char *dot = strrchr(header->channels[c].name, '.');
        if (found < 0 && dot && strcmp(dot + 1, name) == 0) found = c;
    }
    return found;
}

static lw_result choose_channels(const EXRHeader *header, int rgba[4], lw_error *err) {
    static const char *const names[] = {"R", "G", "B", "A"};
    for (int c = 0; c < 4; c++) rgba[c] = find_channel(header, names[c]);
    if (rgba[0] >= 0 && rgba[1] >= 0 && rgba[2] >= 0) return LW_OK;
    const bool single =
        header->num_channels == 1 && header->pixel_types[0] != TINYEXR_PIXELTYPE_UINT;
    rgba[0] = rgba[1] = rgba[2] = single ? 0 : find_channel(header, "Y");
    if (rgba[0] >= 0) return LW_OK;
    return FAIL(err, LW_ERR_FORMAT, "OpenEXR: no R, G and B channels, and no grey one");
}

static lw_result check_layout(const EXRHeader *header, lw_error *err) {
    if (header->num_channels < 1 || header->num_channels > MAX_CHANNELS) {
        return FAIL(err, LW_ERR_FORMAT, "OpenEXR: %d channels; the limit is %d",
                    header->num_channels, MAX_CHANNELS);
    }
    for (int c = 0; c < header->num_channels; c++) {
        if ((unsigned)header->pixel_types[c] > TINYEXR_PIXELTYPE_FLOAT) {
            return FAIL(err, LW_ERR_FORMAT, "OpenEXR: channel %d has an unknown type", c);
        }
        if (header->channels[c].x_sampling != 1 || header->channels[c].y_sampling != 1) {
            return FAIL(err, LW_ERR_FORMAT, "OpenEXR: subsampled channels are not supported");
        }
    }
    if (!header->tiled) return LW_OK;
    return image_check_size(header->tile_size_x, header->tile_size_y, LW_PIXEL_RGBA32F, err);
}

/* Copies planes of the given size to (left, top), clipped to the image. */
static void copy_block(unsigned char *const *planes, const int rgba[4], size_t left, size_t top,
                       size_t width, size_t height, const lw_image *out) {
    for (size_t y = 0; y < height && top + y < out->height; y++) {
        for (size_t x = 0; x < width && left + x < out->width; x++) {
            float *pixel = (float *)out->pixels + ((top + y) * out->width + left + x) * 4;
            pixel[3] = 1.0f;
            for (int c = 0; c < 4 && rgba[c] >= 0; c++) {
                memcpy(&pixel[c], planes[rgba[c]] + (y * width + x) * sizeof(float), sizeof(float));
            }
        }
    }
}

static void copy_pixels(const EXRHeader *header, const EXRImage *image, const int rgba[4],
                        const lw_image *out) {
    if (image->images) copy_block(image->images, rgba, 0, 0, out->width, out->height, out);
    const size_t width = (size_t)header->tile_size_x;
    const size_t height = (size_t)header->tile_size_y;
    for (int i = 0; image->tiles && i < image->num_tiles; i++) {
        const EXRTile *tile = &image->tiles[i];
        copy_block(tile->images, rgba, (uint32_t)tile->offset_x * width,
                   (uint32_t)tile->offset_y * height, width, height, out);
    }
}

static lw_result decode_pixels(const uint8_t *bytes, size_t size, EXRHeader *header, lw_image *out,
                               lw_error *err) {
    int rgba[4];
    TRY(check_layout(header, err));
    TRY(choose_channels(header, rgba, err));
    const EXRBox2i window = header->data_window;
    TRY(image_allocate((int64_t)window.max_x - window.min_x + 1,
                       (int64_t)window.max_y - window.min_y + 1, LW_PIXEL_RGBA32F, out, err));
    TRY(exr_check_blocks(bytes, size, header, out, err));
    /* Only the blocks that were checked are read: no smaller levels. */
    header->chunk_count = 0;
    header->tile_level_mode = TINYEXR_TILE_ONE_LEVEL;
    for (int c = 0; c < header->num_channels; c++) {
        if (header->pixel_types[c] != TINYEXR_PIXELTYPE_HALF) continue;
        header->requested_pixel_types[c] = TINYEXR_PIXELTYPE_FLOAT;
    }
    /* This is only the order of storage, but tinyexr takes it to mean upside down. */
    header->line_order = 0;

    /* After a failure tinyexr frees this many planes, but it sets the count only on success. */
    EXRImage image = {.num_channels = header->num_channels};
    const char *message = NULL;
    if (LoadEXRImageFromMemory(&image, header, bytes, size, &message) != TINYEXR_SUCCESS) {
        return fail_tinyexr(message, err);
    }
    copy_pixels(header, &image, rgba, out);
    FreeEXRImage(&image);
    return LW_OK;
}

lw_result image_decode_exr(const uint8_t *bytes, size_t size, lw_image *out, lw_error *err) {
    EXRVersion version;
    if (ParseEXRVersionFromMemory(&version, bytes, size) != TINYEXR_SUCCESS) {
        return fail_tinyexr(NULL, err);
    }
    if (version.multipart || version.non_image) {
        return FAIL(err, LW_ERR_FORMAT, "OpenEXR: multi-part and deep files are not supported");
    }
    TRY(exr_check_attributes(bytes, size, version.tiled, err));
    EXRHeader header;
    InitEXRHeader(&header);
    const char *message = NULL;
    const lw_result result =
        ParseEXRHeaderFromMemory(&header, &version, bytes, size, &message) == TINYEXR_SUCCESS
            ? decode_pixels(bytes, size, &header, out, err)
            : fail_tinyexr(message, err);
    FreeEXRHeader(&header);
    return result;
}

lw_result image_encode_exr(const lw_image *image, blob *out, lw_error *err) {
    const size_t count = (size_t)image->width * image->height;
    const float *rgba = image->pixels;
    float *bgr = array_new(count, 3 * sizeof *bgr);
    if (!bgr) return FAIL_MEMORY(err);
    unsigned char *planes[3];
    for (size_t c = 0; c < 3; c++) {
        planes[c] = (unsigned char *)(bgr + c * count);
        for (size_t i = 0; i < count; i++) bgr[c * count + i] = rgba[4 * i + 2 - c];
    }

    /* The format wants its channels in alphabetical order. */
    EXRChannelInfo channels[] = {{.name = "B"}, {.name = "G"}, {.name = "R"}};
    int types[] = {TINYEXR_PIXELTYPE_FLOAT, TINYEXR_PIXELTYPE_FLOAT, TINYEXR_PIXELTYPE_FLOAT};
    const EXRHeader header = {.num_channels = 3,
                              .channels = channels,
                              .pixel_types = types,
                              .requested_pixel_types = types,
                              .compression_type = TINYEXR_COMPRESSIONTYPE_ZIP};
    const EXRImage planar = {.images = planes,
                             .width = (int)image->width,
                             .height = (int)image->height,
                             .num_channels = 3};
    const char *message = NULL;
    out->size = SaveEXRImageToMemory(&planar, &header, &out->bytes, &message);
    free(bgr);
    return out->size > 0 ? LW_OK : fail_tinyexr(message, err);
}
