/* Lettered boards, which share one texture. */
#pragma once

#include "demo/builder.h"
#include "demo/canvas.h"

typedef enum sign_id { SIGN_DAIRY, SIGN_WORKS, SIGN_WARNING, SIGN_ARROW, SIGN_COUNT } sign_id;

/* Paints the boards one above another. */
void signs_paint(canvas *c);

/* A board that faces +Z, a quarter as tall as it is wide. */
void add_sign(builder *b, sign_id sign, const float centre[3], float tilt, float width);
