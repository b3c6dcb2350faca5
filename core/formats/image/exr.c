/* OpenEXR, through tinyexr. */
#include "formats/image/image.h"

#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/guard.h"
#include "formats/image/exr_check_private.h"

enum { MAX_CHANNELS = 64, SPARE_BYTES = 1 << 20, PLANE_OVERHEAD = 96 };

static lw_result fail_tinyexr(const char *message, lw_error *err) {
    const char *cause = message ? message : "damaged or cut short";
    error_set(err, LW_ERR_FORMAT, "OpenEXR: %.*s", (int)strcspn(cause, "\n"), cause);
    if (message) FreeEXRErrorMessage(message);
    return LW_ERR_FORMAT;
}

/* tinyexr writes to what malloc gives it without looking, and aborts if zlib runs short. So what
 * it will take is tried first, with a little over. */
static lw_result check_room(uint64_t bytes, lw_error *err) {
    void *volatile trial = bytes < PTRDIFF_MAX ? malloc((size_t)bytes + SPARE_BYTES) : NULL;
    if (!trial) return FAIL_MEMORY(err);
    free(trial);
    return LW_OK;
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

typedef struct exr_reader {
    const uint8_t *bytes;
    size_t size;
    EXRVersion version;
    EXRHeader header;
    EXRImage image;
    lw_image *out;
} exr_reader;

static lw_result load_planes(exr_reader *reader, lw_error *err) {
    const EXRHeader *header = &reader->header;
    const lw_image *out = reader->out;
    const uint64_t width = header->tiled ? (uint64_t)header->tile_size_x : out->width;
    const uint64_t height = header->tiled ? (uint64_t)header->tile_size_y : out->height;
    const uint64_t tiles = ((out->width - 1) / width + 1) * ((out->height - 1) / height + 1);
    const uint64_t planes = tiles * (uint64_t)header->num_channels;
    TRY(check_room(planes * (width * height * sizeof(float) + PLANE_OVERHEAD), err));
    /* FreeEXRImage goes by these counts, but tinyexr sets them only on success. */
    reader->image.num_channels = header->num_channels;
    reader->image.num_tiles = header->tiled ? (int)tiles : 0;
    const char *message = NULL;
    if (LoadEXRImageFromMemory(&reader->image, header, reader->bytes, reader->size, &message) ==
        TINYEXR_SUCCESS)
        return LW_OK;
    reader->image = (EXRImage){0}; /* it has freed the planes */
    return fail_tinyexr(message, err);
}

static lw_result read_exr(void *user, lw_error *err) {
    exr_reader *reader = user;
    EXRHeader *header = &reader->header;
    lw_image *out = reader->out;
    const char *message = NULL;
    TRY(check_room(2 * (uint64_t)reader->size, err)); /* it holds an attribute twice */
    if (ParseEXRHeaderFromMemory(header, &reader->version, reader->bytes, reader->size, &message) !=
        TINYEXR_SUCCESS)
        return fail_tinyexr(message, err);
    int rgba[4];
    TRY(check_layout(header, err));
    TRY(choose_channels(header, rgba, err));
    const EXRBox2i window = header->data_window;
    TRY(image_allocate((int64_t)window.max_x - window.min_x + 1,
                       (int64_t)window.max_y - window.min_y + 1, LW_PIXEL_RGBA32F, out, err));
    TRY(exr_check_blocks(reader->bytes, reader->size, header, out, err));
    /* Only the blocks that were checked are read: no smaller levels. */
    header->chunk_count = 0;
    header->tile_level_mode = TINYEXR_TILE_ONE_LEVEL;
    for (int c = 0; c < header->num_channels; c++) {
        if (header->pixel_types[c] != TINYEXR_PIXELTYPE_HALF) continue;
        header->requested_pixel_types[c] = TINYEXR_PIXELTYPE_FLOAT;
    }
    /* This is only the order of storage, but tinyexr takes it to mean upside down. */
    header->line_order = 0;
    TRY(load_planes(reader, err));
    copy_pixels(header, &reader->image, rgba, out);
    return LW_OK;
}

lw_result image_decode_exr(const uint8_t *bytes, size_t size, lw_image *out, lw_error *err) {
    exr_reader reader = {bytes, size, .out = out};
    if (ParseEXRVersionFromMemory(&reader.version, bytes, size) != TINYEXR_SUCCESS) {
        return fail_tinyexr(NULL, err);
    }
    if (reader.version.multipart || reader.version.non_image) {
        return FAIL(err, LW_ERR_FORMAT, "OpenEXR: multi-part and deep files are not supported");
    }
    TRY(exr_check_attributes(bytes, size, reader.version.tiled, err));
    const lw_result result = call_guarded(read_exr, &reader, LW_ERR_FORMAT, err);
    FreeEXRImage(&reader.image);
    FreeEXRHeader(&reader.header);
    return result;
}

typedef struct exr_writer {
    const EXRImage *image;
    const EXRHeader *header;
    blob *out;
} exr_writer;

static lw_result write_exr(void *user, lw_error *err) {
    const exr_writer *writer = user;
    const EXRImage *image = writer->image;
    /* At worst nothing shrinks, and it holds the blocks beside the whole file. */
    TRY(check_room((uint64_t)image->width * (uint64_t)image->height * 2 * sizeof(float[3]), err));
    const char *message = NULL;
    writer->out->size = SaveEXRImageToMemory(image, writer->header, &writer->out->bytes, &message);
    return writer->out->size > 0 ? LW_OK : fail_tinyexr(message, err);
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
    const lw_result result =
        call_guarded(write_exr, &(exr_writer){&planar, &header, out}, LW_ERR_FORMAT, err);
    free(bgr);
    return result;
}
