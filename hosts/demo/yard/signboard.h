#pragma once

#include "demo/materials/signs.h"
#include "demo/shapes/builder.h"

/* A board that faces +Z, a quarter as tall as it is wide. */
void add_sign(builder *b, sign_id sign, const float centre[3], float tilt, float width);
