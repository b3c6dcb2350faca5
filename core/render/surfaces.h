/* A surface is one material under one shading model: its variant and its uniform block. */
#pragma once

#include "base/id_map.h"
#include "render/device.h"
#include "render/uniforms.h"
#include "render/variant.h"

typedef struct surface {
    const material *material;
    tuned_look shading;
    variant_key key; /* the material's part of it */
    bool has_hull;
    uint32_t block_offset, block_size;
    uint32_t leader; /* the first surface of the same look */
} surface;

typedef struct surfaces {
    ARRAY(surface) all;
    id_map by_key;
    ARRAY(uint8_t) blocks;
    GLuint buffer;
    bool uploaded;
} surfaces;

/* Forgets them all, and makes room for `most`, so that pointers to the new ones stay good. */
lw_result surfaces_reset(surfaces *set, uint32_t most, lw_error *err);

lw_result surfaces_get(surfaces *set, const device *dev, const lw_scene *scene,
                       const material *base, const look *shading, const surface **out,
                       lw_error *err);

/* Runs each look's frame callback, unless `frame` is NULL, and uploads the blocks if they have
 * changed. */
void surfaces_upload(surfaces *set, const device *dev, const frame_block *frame);

/* The material's maps, numbered as in shaders/surface.glsl. */
const lw_texture_slot *material_map(const material *base, uint32_t map);

static inline bool material_map_is_srgb(uint32_t map) {
    return map == 0 || map == MATERIAL_MAPS - 1;
}

void surfaces_free(surfaces *set, const device *dev);
