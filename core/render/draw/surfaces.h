/* A surface is one material under one shading model: its variant and its uniform block. */
#pragma once

#include "base/id_map.h"
#include "gpu/buffer.h"
#include "render/programs/blocks.h"
#include "render/programs/variant.h"

typedef struct draw_surface {
    const material *material;
    tuned_look shading;
    variant_key key; /* the material's part of it */
    bool has_hull;
    uint32_t block_offset, block_size;
    uint32_t leader; /* the first surface of the same look */
} draw_surface;

typedef struct surface_set {
    ARRAY(draw_surface) all;
    id_map by_key;
    ARRAY(uint8_t) blocks;
    gpu_buffer buffer;
    bool uploaded;
} surface_set;

/* Forgets them all, and makes room for `most`, so that pointers to the new ones stay good. */
lw_result surfaces_reset(surface_set *set, uint32_t most, lw_error *err);

lw_result surfaces_get(surface_set *set, gpu_device *gpu, const lw_scene *scene,
                       const material *source, const look *shading, const draw_surface **out,
                       lw_error *err);

/* Runs each look's frame callback, unless `frame` is NULL, and uploads the blocks if they have
 * changed. */
lw_result surfaces_upload(surface_set *set, gpu_device *gpu, const frame_block *frame,
                          lw_error *err);

/* The material's maps, numbered as in shaders/draw/surface.glsl. */
const lw_texture_slot *material_map(const material *source, uint32_t map);

static inline bool material_map_is_srgb(uint32_t map) {
    return map == 0 || map == MATERIAL_MAPS - 1;
}

void surfaces_free(surface_set *set, gpu_device *gpu);
