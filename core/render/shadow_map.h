/* A depth texture that shadow casters are drawn into, a region at a time. */
#pragma once

#include "render/painter.h"

typedef struct shadow_map {
    GLuint texture, framebuffer;
    uint32_t width, height, layers; /* 0 layers: a plain 2D texture */
    draw_queue queue;
    uint32_t regions_drawn; /* this frame */
} shadow_map;

typedef struct shadow_region {
    uint32_t layer;
    int32_t x, y;
    uint32_t size;
    int32_t scissor[4]; /* x, y, width, height: the part of it to redraw */
    mat4s view_projection;
    queue_request casters;
} shadow_region;

/* Discards the contents. */
void shadow_map_resize(shadow_map *map, device *dev, uint32_t width, uint32_t height,
                       uint32_t layers);
lw_result shadow_map_draw(shadow_map *map, painter *brush, const shadow_region *region,
                          lw_error *err);
sampled shadow_map_sampled(const shadow_map *map, device *dev);
void shadow_map_free(shadow_map *map, device *dev);
