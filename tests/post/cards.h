/* Glowing cards placed by the pixel, and exposed so that the display shows their level. */
#pragma once

#include "image/shapes.h"

#define USE(s, ...) use_effects((s), (const char *const[]){__VA_ARGS__, NULL})
void use_effects(stage *s, const char *const *ids);

/* Sets a parameter for the whole scene. */
void tune(stage *s, const char *id, const char *name, double number);

/* A square picture, seen from the origin down -Z with a view of 90 degrees and no tone curve. */
void face_cards(stage *s, uint32_t size);

typedef struct card {
    double x, y; /* its centre, in pixels from the top left */
    double width, height;
    vec level;    /* linear; 1 is white */
    double depth; /* metres; default 4 */
    double turn;  /* degrees about the view */
} card;

lw_object add_card(stage *s, card shape);

/* The linear value of a displayed pixel's green. */
double light_shown(lw_image picture, uint32_t x, uint32_t y);
