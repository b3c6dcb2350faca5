/* The std140 blocks of shaders/frame.glsl and shaders/material.glsl, which describe the fields. */
#pragma once

#include <stdint.h>

#include "base/vector.h"

enum { MAX_SUNS = 4, MAX_CASCADES = 4, MATERIAL_MAPS = 5, MAX_SCREEN_PARAMS = 512 };

typedef enum block_binding {
    BLOCK_FRAME,
    BLOCK_PASS,
    BLOCK_MATERIAL,
    BLOCK_OBJECT,
    BLOCK_SCREEN
} block_binding;

typedef struct sun_block {
    vec4s direction, color, to_light[3], cascades[MAX_CASCADES];
} sun_block;

typedef struct frame_block {
    mat4s screen_to_ray;
    vec4s eye, forward;
    float exposure, time, pixel_size, largest_value;
    float sky_scale, sky_last_level, sky_rotation, lightmap_scale;
    vec4s ambient[6];
    vec4s slices;
    int32_t clusters[4];
    vec4s decal_slices;
    int32_t decal_clusters[4];
    vec4s atlas;
    sun_block suns[MAX_SUNS];
    vec4s mirrors;
    vec4s fog_color, fog_ramp;
    vec4s picture;
} frame_block;

typedef struct pass_block {
    mat4s view_projection;
    vec4s pixel_to_tile;
} pass_block;

/* The shading model's parameters follow it, a vec4 each. */
typedef struct material_block {
    vec4s base_color, properties, emissive, strengths, mean_color;
    vec4s uv_rows[2 * MATERIAL_MAPS];
    float frame_data[4][4];
} material_block;

typedef struct object_block {
    vec4s ambient[6];
    float data[4][4];
    float sun_weights[MAX_SUNS];
    int32_t first_light, light_count, unused[2];
} object_block;

/* Of shaders/screen.glsl. */
typedef struct screen_block {
    mat4s from_screen, to_previous;
    vec4s depth_curve, scalars;
    float params[MAX_SCREEN_PARAMS + 1][4];
} screen_block;
