/* Bytes on the GPU: vertices, indices and uniform blocks. */
#pragma once

#include "gpu/device.h"

typedef enum gpu_usage { GPU_STATIC, GPU_EVERY_FRAME, GPU_READ_BACK } gpu_usage;

typedef struct gpu_buffer {
    uint32_t name;
    size_t size, largest_size;
} gpu_buffer;

/* Replaces the contents, without waiting for draws that use them. `bytes` may be NULL. */
lw_result gpu_buffer_set(gpu_device *gpu, gpu_buffer *buffer, const char *label, gpu_usage usage,
                         const void *bytes, size_t size, lw_error *err);
void gpu_buffer_write(gpu_device *gpu, const gpu_buffer *buffer, size_t offset, const void *bytes,
                      size_t size);
void gpu_buffer_free(gpu_device *gpu, gpu_buffer *buffer);

void gpu_bind_block(gpu_device *gpu, uint32_t binding, const gpu_buffer *buffer, size_t offset,
                    size_t size);

/* Replaces the contents of a buffer that holds one uniform block, and binds it. Does nothing if
 * these bytes are bound there already. */
lw_result gpu_set_block(gpu_device *gpu, uint32_t binding, gpu_buffer *buffer, const char *label,
                        const void *bytes, size_t size, lw_error *err);

/* The room that a uniform block takes when several share a buffer. */
uint32_t gpu_block_stride(const gpu_device *gpu, size_t size);
