/* What C lays out for GLSL to read. shaders/programs/frame.glsl and shaders/draw/material.glsl
 * describe the fields of the std140 blocks. */
#pragma once

#include <stdint.h>

#include "base/vector.h"

enum { MAX_SUNS = 4, MAX_CASCADES = 4, MATERIAL_MAPS = 5, MAX_SCREEN_PARAMS = 512 };

/* Of the frame's table. A light's texels are:
 * 0: position; 1 / range^2          1: intensity or luminance, over pi; cone offset
 * 2: direction; cone scale          3: shadow map
 * 4: x axis; shape, negated if seen 5: y axis; radius, or a punctual light's profile layer */
enum { LIGHT_TEXELS = 6 };

/* One part of one object in the table of objects, as shaders/draw/mesh_vertex.glsl reads it. */
typedef struct object_record {
    vec4s rows[3];
    vec3s min;
    uint32_t first_joint; /* a texel of the same table */
    vec3s max;
    uint32_t first_weight; /* likewise */
    vec4s probes;
} object_record;

enum { OBJECT_TEXELS = sizeof(object_record) / sizeof(vec4s) };

typedef enum block_binding {
    BLOCK_FRAME,
    BLOCK_PASS,
    BLOCK_MATERIAL,
    BLOCK_OBJECT,
    BLOCK_SCREEN,
    BLOCK_COUNT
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
    float reflection_roughness, reflection_thickness, unused[2];
    int32_t first_light, first_light_range, first_light_everywhere, first_probe_volume;
    int32_t profile_size[2], probe_volume_count, unused_count;
    vec4s fog_color, fog_ramp;
    vec4s picture;
} frame_block;

typedef struct pass_block {
    mat4s view_projection;
    vec4s values;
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

/* Of shaders/programs/screen.glsl. */
typedef struct screen_block {
    mat4s from_screen, to_previous;
    vec4s depth_curve, scalars;
    float params[MAX_SCREEN_PARAMS + 1][4];
} screen_block;
