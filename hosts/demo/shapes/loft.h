/* Soft shapes: a skin stretched smoothly over a row of rings, with rounded ends. */
#pragma once

#include "demo/shapes/builder.h"

enum { RING_LIMIT = 10 };

typedef struct ring {
    float centre[3];
    float width, depth; /* Radii: along the loft's side, and across it. Depth 0: round. */
    uint16_t joint;     /* 0: the builder's. */
} ring;

/* A thumb stroke on the clay: lifts and tints the surface near a line. */
typedef struct dab {
    float from[3], to[3], radius, lift;
    uint32_t color;
    float opacity;
} dab;

typedef struct loft {
    finish_id finish;
    uint32_t sides, steps;  /* Around, and from ring to ring. */
    ring rings[RING_LIMIT]; /* Up to the first of no width. */
    float ends[2];          /* How far each end bulges: 1 is a half ball. */
    float side[3];          /* Never along the path. Default +X. */
    float squareness;       /* 0 is an ellipse, and 4 nearly a rectangle. */
    bool level;             /* The rings lie flat, however the path leans. */
    const dab *dabs;        /* Up to the first of no radius. */
} loft;

/* A panel sewn on a loft. Each row has its left and then its right edge, as a ring's number and
 * degrees from the loft's front. */
typedef struct patch {
    finish_id finish;
    float thickness;
    uint32_t columns, count;
    float rows[RING_LIMIT][4];
} patch;

void add_lofts(builder *b, const loft *lofts, size_t count);
void add_patches(builder *b, const loft *base, const patch *patches, size_t count);
