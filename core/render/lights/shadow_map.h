/* A depth texture that shadow casters are drawn into, a region at a time. */
#pragma once

#include "gpu/target.h"
#include "render/draw/draw.h"

/* The filter reaches two texels, so a sloping caster is pushed back as far as it falls in two. */
#define SHADOW_RASTER                                                                              \
    { GPU_LESS_OR_EQUAL, .slope_bias = 2.0f, .unit_bias = 4.0f }

typedef struct shadow_map {
    gpu_target target;
    draw_queue queue;
} shadow_map;

typedef struct shadow_region {
    uint32_t layer;
    gpu_rect viewport;
    gpu_rect scissor; /* the part of it to redraw */
    mat4s view_projection;
    queue_request casters;
} shadow_region;

/* With 0 layers, it is a plain 2D texture. A new size discards the contents. */
lw_result shadow_map_fit(shadow_map *map, gpu_device *gpu, const char *label, uint32_t width,
                         uint32_t height, uint32_t layers, lw_error *err);
lw_result shadow_map_draw(shadow_map *map, draw_setup *setup, const shadow_region *region,
                          lw_error *err);
gpu_sampled shadow_map_sampled(const shadow_map *map, gpu_device *gpu);
void shadow_map_free(shadow_map *map, gpu_device *gpu);
