/* The tiling textures. They are pale, and take their hue from the vertices. */
#pragma once

#include <lightwarp/lightwarp.h>

typedef enum texture_id {
    TEXTURE_NONE,
    TEXTURE_PLANKS,
    TEXTURE_BRUSHED,
    TEXTURE_CONCRETE,
    TEXTURE_CORRUGATED,
    TEXTURE_DIRT,
    TEXTURE_SIGNS,
    TEXTURE_COUNT
} texture_id;

typedef struct texture_pair {
    lw_texture color, normal;
} texture_pair;

/* Fills in all but out[TEXTURE_NONE]. */
lw_result textures_create(lw_scene *scene, texture_pair out[TEXTURE_COUNT], lw_error *err);
