/* The built-in light warps, as fill functions of RGBA32F textures. */
#pragma once

#include <stdint.h>

/* Half Lambert runs from left to right. */
void fill_warp(void *user, void *pixels, uint32_t width, uint32_t height);

/* The same, with the albedo's hue running from top to bottom: red, green, blue, red. */
void fill_hue_warp(void *user, void *pixels, uint32_t width, uint32_t height);
