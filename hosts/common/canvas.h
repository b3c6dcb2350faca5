/* Flat colour, pictures and text in an 8-bit image with premultiplied alpha. */
#pragma once

#include <lightwarp/image.h>

#include "common/font.h"

typedef struct color {
    uint8_t r, g, b, a;
} color;

typedef struct text_style {
    const font *face;
    float size;
    color ink;
} text_style;

/* Free it with canvas_free. */
lw_result canvas_create(uint32_t width, uint32_t height, color fill, lw_image *out, lw_error *err);
void canvas_free(lw_image *canvas);

/* The picture must lie inside the canvas. */
void canvas_paste(lw_image *canvas, const lw_image *picture, uint32_t x, uint32_t y);

/* Writes one line from its top left corner, cut at column `right`. Returns where the pen stops. */
float canvas_write(lw_image *canvas, text_style style, float x, int y, int right, const char *text);
