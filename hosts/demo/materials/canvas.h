/* A surface to paint on, which wraps at its edges. Colours are sRGB, where mixing looks even. */
#pragma once

#include "demo/materials/numbers.h"
#include "demo/materials/palette.h"

typedef struct texel {
    vec3s color;
    float height; /* in texels */
} texel;

typedef struct canvas {
    int width, height;
    texel *texels;
    uint32_t seed;
} canvas;

/* One pull of a flat brush, centred on x, y. Lengths are in texels. */
typedef struct stroke {
    float x, y, angle, length, width;
    vec3s color;
    float opacity, relief;
} stroke;

/* Many like strokes all over the canvas. Lengths are fractions of its width. */
typedef struct wash {
    int count;
    float degrees, scatter, length, width;
    uint32_t colors[2]; /* Each stroke takes a mix. */
    float opacity, relief;
} wash;

/* x and y may stray up to one canvas beyond an edge. */
static inline texel *canvas_at(const canvas *c, int x, int y) {
    if ((unsigned)x >= (unsigned)c->width) x += x < 0 ? c->width : -c->width;
    if ((unsigned)y >= (unsigned)c->height) y += y < 0 ? c->height : -c->height;
    return &c->texels[y * c->width + x];
}

static inline void texel_tint(texel *t, vec3s color, float opacity) {
    for (int i = 0; i < 3; i++) t->color.raw[i] += (color.raw[i] - t->color.raw[i]) * opacity;
}

/* Covers the rows from `top` to before `bottom` with flat colour. */
void canvas_fill(canvas *c, int top, int bottom, vec3s color);
void canvas_stroke(canvas *c, const stroke *s);
void canvas_wash(canvas *c, const wash *w);

/* Write four bytes for each texel. */
void canvas_colors(const canvas *c, uint8_t *rgba);
void canvas_normals(const canvas *c, uint8_t *rgba);
