#include <string.h>

#include "base/hash.h"
#include "gpu/private.h"

void bind_array_buffer(gpu_device *gpu, GLuint buffer) {
    if (gpu->bound.array_buffer != buffer) gpu->gl.BindBuffer(GL_ARRAY_BUFFER, buffer);
    gpu->bound.array_buffer = buffer;
}

lw_result gpu_buffer_set(gpu_device *gpu, gpu_buffer *buffer, const char *label, gpu_usage usage,
                         const void *bytes, size_t size, lw_error *err) {
    static const GLenum usages[] = {GL_STATIC_DRAW, GL_STREAM_DRAW, GL_STREAM_READ};
    const bool is_new = !buffer->name;
    /* Asking for errors makes a threaded driver wait, so a refill is left to gpu_run's end. */
    const bool grows = is_new || size > buffer->largest_size;
    if (grows) begin_allocation(gpu);
    if (is_new) gpu->gl.GenBuffers(1, &buffer->name);
    bind_array_buffer(gpu, buffer->name);
    if (is_new) label_object(gpu, GL_BUFFER, buffer->name, label);
    gpu->gl.BufferData(GL_ARRAY_BUFFER, (GLsizeiptr)size, bytes, usages[usage]);
    if (grows && !end_allocation(gpu)) {
        gpu_buffer_free(gpu, buffer);
        return FAIL(err, LW_ERR_GL, "the GPU has no room for %s (%zu bytes)", label, size);
    }
    buffer->size = size;
    if (grows) buffer->largest_size = size;
    return LW_OK;
}

void gpu_buffer_write(gpu_device *gpu, const gpu_buffer *buffer, size_t offset, const void *bytes,
                      size_t size) {
    bind_array_buffer(gpu, buffer->name);
    gpu->gl.BufferSubData(GL_ARRAY_BUFFER, (GLintptr)offset, (GLsizeiptr)size, bytes);
}

void gpu_buffer_free(gpu_device *gpu, gpu_buffer *buffer) {
    if (!buffer->name) return;
    gpu->gl.DeleteBuffers(1, &buffer->name);
    /* GL may hand the name out again. */
    gpu->bound.array_buffer = 0;
    memset(gpu->bound.blocks, 0, sizeof gpu->bound.blocks);
    *buffer = (gpu_buffer){0};
}

void gpu_bind_block(gpu_device *gpu, uint32_t binding, const gpu_buffer *buffer, size_t offset,
                    size_t size) {
    const block_range wanted = {(GLint)buffer->name, (GLint64)offset, (GLint64)size};
    block_range *bound = &gpu->bound.blocks[binding];
    if (bound->buffer == wanted.buffer && bound->start == wanted.start &&
        bound->size == wanted.size)
        return;
    host_state_save_block(gpu, binding);
    gpu->gl.BindBufferRange(GL_UNIFORM_BUFFER, binding, buffer->name, wanted.start, wanted.size);
    *bound = wanted;
    gpu->bound.block_hashes[binding] = 0;
}

lw_result gpu_set_block(gpu_device *gpu, uint32_t binding, gpu_buffer *buffer, const char *label,
                        const void *bytes, size_t size, lw_error *err) {
    const uint64_t hash = hash_bytes(0, bytes, size) | 1U;
    if (gpu->bound.blocks[binding].buffer && gpu->bound.block_hashes[binding] == hash) return LW_OK;
    TRY(gpu_buffer_set(gpu, buffer, label, GPU_EVERY_FRAME, bytes, size, err));
    gpu_bind_block(gpu, binding, buffer, 0, size);
    gpu->bound.block_hashes[binding] = hash;
    return LW_OK;
}

uint32_t gpu_block_stride(const gpu_device *gpu, size_t size) {
    const uint32_t alignment = gpu->limits.block_alignment;
    return (uint32_t)(size + alignment - 1) / alignment * alignment;
}
