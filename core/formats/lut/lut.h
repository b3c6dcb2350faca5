/* Colour tables in memory, and their codecs. A codec's messages give the place and the cause; the
 * caller puts the file's name first. One that fails may leave a table in *out, to be destroyed. */
#pragma once

#include <lightwarp/lut.h>

#include "base/file.h"
#include "base/vector.h"
#include "formats/json/fields.h"

enum { LUT_DEFAULT_SIZE = 33, LUT_MOST_SIZE = 256, LUT_MOST_SHAPER = 65536, LUT_RAW_SIZE = 32 };
enum { LUT_MOST_FILE_MIB = 1024 };

struct lw_lut {
    lw_table_desc desc; /* Its domains are always stated. */
    float values[];     /* The shaper's, then the cube's. */
};

static inline size_t lut_cells(uint32_t size) {
    return (size_t)size * size * size;
}

/* lut.c */

/* Zeroed, with domains from 0 to 1. */
lw_result lut_allocate(uint32_t shaper_size, uint32_t cube_size, lw_lut **out, lw_error *err);
/* Takes 0 too. */
lw_result lut_check_size(uint32_t size, lw_error *err);
/* The input at a cell of a plain cube. */
vec3s lut_cell_color(uint32_t size, size_t cell);
vec3s lut_apply(const lw_lut *lut, vec3s color);
/* A cube alone, over 0 to 1. */
bool lut_is_plain(const lw_lut *lut);
lw_result lut_resample(const lw_lut *lut, uint32_t size, lw_lut **out, lw_error *err);

/* layers.c */
lw_result lut_check_layer(const lw_lut_layer *layer, lw_error *err);

/* cube.c: decoding overwrites the content. */
lw_result lut_decode_cube(blob *content, lw_lut **out, lw_error *err);
lw_result lut_save_cube(const lw_lut *lut, const char *path, lw_error *err);

/* pixels.c */
lw_result lut_decode_raw(const blob *content, lw_lut **out, lw_error *err);
lw_result lut_decode_image(const blob *content, lw_lut **out, lw_error *err);
lw_result lut_save_raw(const lw_lut *lut, const char *path, lw_error *err);
lw_result lut_save_png(const lw_lut *lut, const char *path, lw_lut_layout layout, lw_error *err);

/* How a table is being read. */
typedef struct lut_request {
    uint32_t size;  /* As in lw_lut_load. */
    uint32_t depth; /* Of grades within grades. */
    size_t *cells;  /* Of the outermost grade and all its tables so far; NULL outside a grade. */
} lut_request;

/* file.c */
bool lut_is_preset(const char *name);
/* On failure *out is NULL, and the message starts with the source. */
lw_result lut_load(const lw_context *context, const char *source, lut_request request, lw_lut **out,
                   lw_error *err);

/* grade.c */

/* `value` is a grade's object, a preset's name, or a path relative to the file. On failure *out is
 * NULL. */
lw_result read_lut(json_file *file, const json *value, lut_request request, lw_lut **out,
                   lw_error *err);
