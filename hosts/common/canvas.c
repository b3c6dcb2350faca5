#include "common/canvas.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "common/failure.h"

static color *pixel_at(const lw_image *canvas, uint32_t x, uint32_t y) {
    return (color *)canvas->pixels + (size_t)y * canvas->width + x;
}

lw_result canvas_create(uint32_t width, uint32_t height, color fill, lw_image *out, lw_error *err) {
    const size_t count = (size_t)width * height;
    color *pixels = calloc(count ? count : 1, sizeof *pixels);
    if (!pixels) return OUT_OF_MEMORY(err);
    for (size_t i = 0; i < count; i++) pixels[i] = fill;
    *out = (lw_image){width, height, LW_PIXEL_RGBA8, pixels};
    return LW_OK;
}

void canvas_free(lw_image *canvas) {
    free(canvas->pixels);
    *canvas = (lw_image){0};
}

void canvas_paste(lw_image *canvas, const lw_image *picture, uint32_t x, uint32_t y) {
    for (uint32_t row = 0; row < picture->height; row++)
        memcpy(pixel_at(canvas, x, y + row), pixel_at(picture, 0, row),
               picture->width * sizeof(color));
}

static uint8_t mix(uint8_t from, uint8_t to, uint8_t amount) {
    return (uint8_t)((from * (255 - amount) + to * amount + 127) / 255);
}

static void stamp(lw_image *canvas, const glyph *shape, color ink, int left, int top, int right) {
    for (int row = 0; row < shape->height; row++)
        for (int column = 0; column < shape->width; column++) {
            const int x = left + shape->left + column;
            const int y = top + shape->top + row;
            if (x < 0 || y < 0 || x >= right || y >= (int)canvas->height) continue;
            const uint8_t amount = shape->coverage[row][column];
            color *pixel = pixel_at(canvas, (uint32_t)x, (uint32_t)y);
            *pixel = (color){mix(pixel->r, ink.r, amount), mix(pixel->g, ink.g, amount),
                             mix(pixel->b, ink.b, amount), mix(pixel->a, ink.a, amount)};
        }
}

float canvas_write(lw_image *canvas, text_style style, float x, int y, int right,
                   const char *text) {
    if (right > (int)canvas->width) right = (int)canvas->width;
    glyph shape;
    while (*text && x < (float)right) {
        const uint32_t character = font_next_character(&text);
        font_rasterize(style.face, style.size, character, x - floorf(x), &shape);
        stamp(canvas, &shape, style.ink, (int)floorf(x), y, right);
        x += font_advance(style.face, style.size, character);
    }
    return x;
}
