/* Drawing: a program with its raster state, and the vertices that go through it. */
#pragma once

#include "gpu/buffer.h"
#include "gpu/program.h"

typedef enum gpu_depth_test {
    GPU_NO_DEPTH, /* neither tested nor written */
    GPU_LESS_OR_EQUAL,
    GPU_GREATER_OR_EQUAL,
    GPU_ALWAYS
} gpu_depth_test;

typedef enum gpu_blend {
    GPU_REPLACE,
    GPU_OVER,
    GPU_OVER_KEEPING_ALPHA,
    GPU_OVER_PREMULTIPLIED
} gpu_blend;

/* Zero draws both sides of everything over whatever is there. */
typedef struct gpu_raster {
    gpu_depth_test depth_test;
    gpu_blend blend;
    bool culls_back, clockwise;    /* the second says which faces are the front ones */
    bool keeps_depth, keeps_color; /* that is, does not write it */
    float depth_insets[2];         /* the stored depths run from the first to 1 less the second */
    float slope_bias, unit_bias;
} gpu_raster;

typedef struct gpu_pipeline {
    gpu_program program;
    gpu_raster raster;
} gpu_pipeline;

/* One vertex attribute, tightly packed. */
typedef struct gpu_attribute {
    uint32_t location, components;
    bool shorts; /* unsigned, and read as floats; else floats */
} gpu_attribute;

enum { GPU_INSTANCE_LOCATION = 10 }; /* the attribute that gets each instance's number */

/* Indexed triangles. The buffers of its attributes are the caller's. */
typedef struct gpu_geometry {
    uint32_t vertex_array;
    gpu_buffer indices;
    bool short_indices;
} gpu_geometry;

lw_result gpu_geometry_create(gpu_device *gpu, gpu_geometry *geometry, const char *label,
                              const uint32_t *indices, uint32_t index_count, uint32_t vertex_count,
                              lw_error *err);
void gpu_geometry_attach(gpu_device *gpu, const gpu_geometry *geometry, gpu_attribute attribute,
                         const gpu_buffer *buffer, size_t offset);
void gpu_geometry_free(gpu_device *gpu, gpu_geometry *geometry);

/* A run of a buffer that holds a uint32_t for each instance. */
typedef struct gpu_instances {
    const gpu_buffer *numbers;
    uint32_t first, count;
} gpu_instances;

void gpu_draw_geometry(gpu_device *gpu, const gpu_pipeline *pipeline, const gpu_geometry *geometry,
                       uint32_t index_count, gpu_instances instances);

/* Triangles with no attributes, which the vertex stage makes from their numbers. */
void gpu_draw_vertices(gpu_device *gpu, const gpu_pipeline *pipeline, uint32_t vertex_count,
                       uint32_t instance_count);
