#include "formats/image/exr_check_private.h"

#include <string.h>

enum { PREAMBLE_SIZE = 8, TILES_SIZE = 9, PIZ_BITMAP_SIZE = 8192 };

/* Reading past the end gives zeros and sets `cut`. */
typedef struct cursor {
    const uint8_t *at;
    size_t left;
    bool cut;
} cursor;

static cursor take(cursor *in, uint64_t size) {
    if (size > in->left) in->cut = true;
    const cursor part = {in->at, in->cut ? 0 : (size_t)size, in->cut};
    in->at += part.left;
    in->left -= part.left;
    return part;
}

static uint64_t take_integer(cursor *in, size_t size) {
    const cursor part = take(in, size);
    uint64_t value = 0;
    for (size_t i = part.left; i-- > 0;) value = value << 8 | part.at[i];
    return value;
}

static const char *take_name(cursor *in) {
    const uint8_t *end = memchr(in->at, 0, in->left);
    const cursor part = take(in, end ? (uint64_t)(end - in->at) + 1 : UINT64_MAX);
    return part.cut ? "" : (const char *)part.at;
}

static bool is_word(cursor value, const char *word) {
    return value.left == strlen(word) && memcmp(value.at, word, value.left) == 0;
}

static bool attribute_is_sound(const char *name, cursor value, bool tiled) {
    if (strcmp(name, "type") == 0) return is_word(value, tiled ? "tiledimage" : "scanlineimage");
    return strcmp(name, "tiles") != 0 || value.left == TILES_SIZE;
}

lw_result exr_check_attributes(const uint8_t *bytes, size_t size, bool tiled, lw_error *err) {
    cursor in = {bytes, size, false};
    take(&in, PREAMBLE_SIZE);
    bool has_tiles = false;
    for (const char *name = take_name(&in); name[0]; name = take_name(&in)) {
        take_name(&in);
        const cursor value = take(&in, take_integer(&in, 4));
        if (in.cut) break;
        if (!attribute_is_sound(name, value, tiled)) {
            return FAIL(err, LW_ERR_FORMAT, "OpenEXR: the attribute \"%s\" is damaged", name);
        }
        if (strcmp(name, "compression") == 0 && value.left == 1 &&
            value.at[0] > TINYEXR_COMPRESSIONTYPE_PIZ) {
            return FAIL(err, LW_ERR_FORMAT,
                        "OpenEXR: its compression is not supported; save it with ZIP, PIZ or RLE");
        }
        if (strcmp(name, "tiles") == 0) has_tiles = true;
    }
    if (in.cut) return FAIL_CUT_IMAGE(err);
    return !tiled || has_tiles ? LW_OK : FAIL(err, LW_ERR_FORMAT, "OpenEXR: no tile size");
}

static uint64_t smaller(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

/* A block that did not shrink is stored as it is. */
static bool data_is_sound(cursor data, const EXRHeader *header, uint64_t pixel_count) {
    uint64_t plain_size = 0;
    for (int c = 0; c < header->num_channels; c++) {
        plain_size += pixel_count * (header->pixel_types[c] == TINYEXR_PIXELTYPE_HALF ? 2 : 4);
    }
    if (data.left == plain_size) return true;
    if (header->compression_type != TINYEXR_COMPRESSIONTYPE_PIZ) {
        return header->compression_type != TINYEXR_COMPRESSIONTYPE_NONE;
    }
    const uint64_t first = take_integer(&data, 2);
    const uint64_t last = take_integer(&data, 2);
    if (first <= last) take(&data, last - first + 1);
    take(&data, take_integer(&data, 4));
    return last < PIZ_BITMAP_SIZE && !data.cut;
}

static uint64_t block_height(const EXRHeader *header) {
    if (header->tiled) return (uint64_t)header->tile_size_y;
    if (header->compression_type == TINYEXR_COMPRESSIONTYPE_PIZ) return 32;
    return header->compression_type == TINYEXR_COMPRESSIONTYPE_ZIP ? 16 : 1;
}

static bool take_place(cursor *block, const EXRHeader *header, uint64_t column, uint64_t row) {
    if (header->tiled) {
        return take_integer(block, 4) == column && take_integer(block, 4) == row &&
               take_integer(block, 8) == 0;
    }
    const uint64_t top = (uint32_t)header->data_window.min_y + row * block_height(header);
    return take_integer(block, 4) == (uint32_t)top;
}

lw_result exr_check_blocks(const uint8_t *bytes, size_t size, const EXRHeader *header,
                           const lw_image *image, lw_error *err) {
    const uint64_t width = header->tiled ? (uint64_t)header->tile_size_x : image->width;
    const uint64_t height = block_height(header);
    cursor table = {bytes, size, false};
    take(&table, (uint64_t)PREAMBLE_SIZE + header->header_len);
    for (uint64_t y = 0; y < image->height; y += height) {
        for (uint64_t x = 0; x < image->width; x += width) {
            cursor block = {bytes, size, false};
            const uint64_t offset = take_integer(&table, 8);
            take(&block, offset);
            const bool placed = take_place(&block, header, x / width, y / height);
            const cursor data = take(&block, placed ? take_integer(&block, 4) : 0);
            if (table.cut || block.cut) return FAIL_CUT_IMAGE(err);
            const uint64_t pixel_count =
                smaller(width, image->width - x) * smaller(height, image->height - y);
            if (placed && offset > 0 && data_is_sound(data, header, pixel_count)) continue;
            return FAIL(err, LW_ERR_FORMAT, "OpenEXR: byte %zu: a damaged block", (size_t)offset);
        }
    }
    return LW_OK;
}
