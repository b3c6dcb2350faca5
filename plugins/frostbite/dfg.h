/* The split sum's table of the BRDF's response to uniform light. */
#pragma once

#include <stdint.h>

/* RGBA floats. Columns run over sqrt(n.v) and rows over perceptual roughness, each from 0 to 1.
 * Specular is f0 R + f90 G; diffuse is albedo B. */
void dfg_fill(void *user, void *pixels, uint32_t width, uint32_t height);
