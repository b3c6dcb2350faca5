/* Reads a material's map on the CPU, as the GPU would. */
#pragma once

#include "scene/scene.h"

typedef struct map_reader {
    const lw_image *image; /* NULL: white */
    const lw_texture_slot *slot;
    float decoded[256]; /* the value of each byte of R, G or B */
} map_reader;

map_reader map_reader_for(const lw_scene *scene, const lw_texture_slot *slot, bool srgb);

/* Through the slot's transform and filter, from the full-size image. With `weighted`, the colour
 * comes multiplied by the alpha, so that what is transparent adds nothing. */
vec4s map_sample(const map_reader *map, vec2s uv, bool weighted);

/* The mean of all the image's texels. */
vec4s map_mean(const map_reader *map);
