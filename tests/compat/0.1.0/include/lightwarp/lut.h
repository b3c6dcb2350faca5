/* Colour tables from files and from layered operators.
 *
 * lw_table_load puts a file or a preset straight into a scene. An lw_lut is a table in memory,
 * apart from any scene: load or bake one, then save it, or give lw_lut_table to lw_table_create. */
#ifndef LIGHTWARP_LUT_H
#define LIGHTWARP_LUT_H

#include <string.h>

#include "post.h"

typedef struct lw_lut lw_lut;

/* `source` is a preset's name, or a file: .cube, Source's .raw, a .json grade, or a Hald or strip
 * image. The result is for a parameter of type LW_PARAM_TABLE; lw_texture_destroy frees it. */
LW_API lw_result lw_table_load(lw_scene *scene, const char *source, lw_texture *out, lw_error *err);

/* The name of a built-in grade; NULL past the last. */
LW_API const char *lw_lut_preset_at(uint32_t index);

/* Reads what lw_table_load does. A `size` of 0 keeps the source's own form; one from 2 to 256 gives
 * a plain cube of that many points a side, over 0 to 1. On failure *out is NULL. */
LW_API lw_result lw_lut_load(lw_context *context, const char *source, uint32_t size, lw_lut **out,
                             lw_error *err);

/* Operators work on sRGB-encoded values from 0 to 1. y is their Rec. 709 luma. */
typedef enum lw_lut_operator {
    LW_LUT_CURVES = 0,
    LW_LUT_LEVELS = 1,
    LW_LUT_COLOR_BALANCE = 2,
    LW_LUT_SATURATION = 3,
    LW_LUT_GAIN = 4,
    LW_LUT_TINT = 5,
    LW_LUT_TABLE = 6
} lw_lut_operator;

/* A smooth curve that never overshoots its points, and is flat beyond the first and the last. Its
 * layout never changes. */
typedef struct lw_lut_curve {
    const float *points; /* (input, output) pairs from 0 to 1, with rising inputs. */
    uint32_t count;      /* 0 for no change, or 2 and up. */
} lw_lut_curve;

/* Start from lw_lut_layer_defaults. Only the fields of its operator are used. */
typedef struct lw_lut_layer {
    uint32_t struct_size;
    lw_lut_operator type;
    float opacity; /* 0 to 1: mixes the result, clamped to 0..1, with the layer's input. */

    /* Curves: red, green and blue, then one for all three. */
    lw_lut_curve curves[4];

    /* Levels: maps the input range to the output range. A gamma above 1 lightens the middle. */
    float input_black[3], input_white[3], gamma[3], output_black[3], output_white[3];

    /* Colour balance: offsets from -1 to 1, weighted by (1-y)^2, 2y(1-y) and y^2. */
    float shadows[3], midtones[3], highlights[3];
    bool preserve_luminance;

    float saturation; /* 0 is grey; 1 changes nothing. */
    float gain[3];    /* Multiplies linear light, as a filter on the lens does. */
    float tint[3];    /* The result is y * tint: a toned monochrome. */

    const lw_lut *table; /* Read tetrahedrally. */
} lw_lut_layer;

/* A layer that is opaque and, but for a tint, changes nothing until a field is set. */
static inline lw_lut_layer lw_lut_layer_defaults(lw_lut_operator type) {
    lw_lut_layer layer;
    memset(&layer, 0, sizeof layer);
    layer.struct_size = sizeof layer;
    layer.type = type;
    layer.opacity = layer.saturation = 1.0f;
    layer.preserve_luminance = true;
    for (int i = 0; i < 3; i++) {
        layer.input_white[i] = layer.gamma[i] = layer.output_white[i] = 1.0f;
        layer.gain[i] = layer.tint[i] = 1.0f;
    }
    return layer;
}

/* Applies the layers, first to last, to a cube of `size` points a side: 2 to 256, or 0 for 33. No
 * layers give a neutral table. On failure *out is NULL. */
LW_API lw_result lw_lut_bake(const lw_lut_layer *layers, uint32_t count, uint32_t size,
                             lw_lut **out, lw_error *err);

/* Its numbers, as lw_table_create takes them. NULL for NULL. */
LW_API const lw_table_desc *lw_lut_table(const lw_lut *lut);

/* How an image holds a cube of N points a side. Red rises to the right in both. */
typedef enum lw_lut_layout {
    LW_LUT_HALD = 0, /* A square, in the order of a .cube file. N is a square number. */
    LW_LUT_STRIP = 1 /* N tiles in a row, of rising blue; green rises downwards. N is up to 128. */
} lw_lut_layout;

/* Writes .cube, which keeps everything, or 8 bits over 0 to 1 as .raw or .png, resampled if the
 * format cannot hold the table's size. `layout` is for .png. The file appears whole or not at
 * all. */
LW_API lw_result lw_lut_save(const lw_lut *lut, const char *path, lw_lut_layout layout,
                             lw_error *err);

/* NULL is allowed. */
LW_API void lw_lut_destroy(lw_lut *lut);

#endif
