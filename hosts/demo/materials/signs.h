/* Lettered boards, which share one texture. */
#pragma once

#include "demo/materials/canvas.h"

typedef enum sign_id { SIGN_DAIRY, SIGN_WORKS, SIGN_WARNING, SIGN_ARROW, SIGN_COUNT } sign_id;

/* Paints the boards one above another. */
void signs_paint(canvas *c);
