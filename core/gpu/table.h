/* An array of 16-byte texels that shaders index, through shaders/programs/tables.glsl.
 * It is a buffer texture, which is quickest to fill and to read. But OpenGL 4.1 promises one only
 * 65,536 texels, so where the driver has little room it is the rows of a 2D texture. */
#pragma once

#include "gpu/buffer.h"
#include "gpu/texture.h"

enum { GPU_TABLE_SHIFT = 12, GPU_TABLE_WIDTH = 1 << GPU_TABLE_SHIFT };

typedef struct gpu_texel {
    uint32_t words[4];
} gpu_texel;

typedef struct gpu_table {
    ARRAY(gpu_texel) texels; /* lower its count to drop the end */
    uint32_t first_changed, end_changed;
    gpu_texture image;
    gpu_buffer buffer;
} gpu_table;

/* Adds texels for `size` bytes, copied from `bytes` unless that is NULL. */
lw_result gpu_table_append(gpu_table *table, const void *bytes, size_t size, lw_error *err);

/* Overwrites texels that it already has. */
void gpu_table_write(gpu_table *table, size_t first, const void *bytes, size_t size);

/* Sends what has changed. */
lw_result gpu_table_upload(gpu_device *gpu, gpu_table *table, const char *label, gpu_sampled *out,
                           lw_error *err);

/* Frees the copy in memory, of an uploaded table that will not change again. */
void gpu_table_freeze(gpu_table *table);
void gpu_table_free(gpu_device *gpu, gpu_table *table);
