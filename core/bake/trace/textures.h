/* The world's own copies of textures. */
#pragma once

#include "scene/scene.h"

typedef struct world_map {
    const lw_image *image; /* NULL: white */
    lw_texture_slot slot;
    bool is_data; /* its bytes are not sRGB */
} world_map;

typedef struct world_textures {
    uint32_t count;
    bool filtered;
    lw_image *images;  /* by the texture's slot; no pixels where it is not used */
    float linear[256]; /* of each sRGB byte */
} world_textures;

bool world_textures_create(const lw_scene *scene, world_textures *out);
void world_textures_free(world_textures *textures);

/* Copies the slot's texture, if this is its first use. False if out of memory. */
bool world_map_create(world_textures *textures, const lw_scene *scene, const lw_texture_slot *slot,
                      world_map *out);

/* Linear: the nearest texel, or a blend of four if the textures are `filtered`. */
vec4s world_map_read(const world_textures *textures, const world_map *map, vec2s uv);
