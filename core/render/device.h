/* The GL context: its functions, its limits, and what is bound to it during a call. */
#pragma once

#include <lightwarp/material.h>
#include <lightwarp/render.h>

#include "base/context.h"
#include "render/host_state.h"

/* A texture as a shader reads it. */
typedef struct sampled {
    GLenum target;
    GLuint texture, sampler;
} sampled;

typedef enum filter {
    FILTER_NEAREST,
    FILTER_LINEAR,
    FILTER_MIPMAPS,
    FILTER_PIXELS,
    FILTER_COUNT
} filter;

enum { UPLOAD_UNIT = TEXTURE_UNITS - 1 }; /* no program reads it */

typedef struct device {
    GladGLContext gl;
    const lw_context *context;
    uint32_t max_size, max_layers, max_samples, max_buffer_texels, block_alignment;
    float anisotropy;
    uint64_t driver_hash;
    host_state host;
    sampled bound[TEXTURE_UNITS];
    GLuint program;
    GLuint samplers[FILTER_COUNT][3][3]; /* by wrap; made on first use */
    GLuint empty_vertex_array;
} device;

lw_result device_open(device *dev, const lw_context *context, lw_gl_proc (*load)(const char *name),
                      lw_error *err);
void device_close(device *dev);

/* These bracket every call that touches GL state. */
void device_enter(device *dev);
void device_leave(device *dev);

void device_use_program(device *dev, GLuint program);
void device_bind(device *dev, uint32_t unit, sampled what);
void device_viewport(const device *dev, int32_t x, int32_t y, uint32_t width, uint32_t height);

/* FILTER_PIXELS is mipmapped, but magnifies without filtering. */
GLuint device_sampler(device *dev, filter kind, lw_wrap wrap_u, lw_wrap wrap_v);

/* Makes *texture if it is 0, and binds it for glTexImage and the like. */
void device_edit_texture(device *dev, GLenum target, GLuint *texture);

/* Zeroes *texture. */
void device_delete_texture(device *dev, GLuint *texture);

/* Replaces a buffer's contents without waiting for draws that use them. Makes *buffer if it is 0,
 * and leaves it bound to GL_ARRAY_BUFFER. */
void device_upload(const device *dev, GLuint *buffer, const void *bytes, size_t size, GLenum usage);

/* The room that a uniform block takes when several share a buffer. */
static inline uint32_t device_block_stride(const device *dev, size_t size) {
    return (uint32_t)(size + dev->block_alignment - 1) / dev->block_alignment *
           dev->block_alignment;
}

/* An array that shaders read with texelFetch. */
typedef struct table {
    GLuint buffer, texture;
} table;

lw_result table_upload(device *dev, table *target, GLenum format, const void *texels, size_t count,
                       size_t texel_size, lw_error *err);
void table_free(device *dev, table *target);

static inline sampled table_sampled(const table *source) {
    return (sampled){GL_TEXTURE_BUFFER, source->texture, 0};
}

/* GL takes buffer offsets as pointers. */
static inline const void *buffer_offset(size_t bytes) {
    return (const void *)bytes; /* NOLINT(performance-no-int-to-ptr) */
}
