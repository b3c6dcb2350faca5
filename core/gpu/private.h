/* The device's insides, for this folder alone. */
#pragma once

#include <glad/gl.h>

#include "gpu/pipeline.h"
#include "gpu/target.h"

enum { UPLOAD_UNIT = GPU_TEXTURE_UNITS, SAVED_SWITCHES = 32, SAVED_PIXEL_STORES = 16 };

typedef struct saved_unit {
    bool has_sampler;
    uint8_t has_texture; /* a bit per kind */
    GLint sampler, textures[GPU_TEXTURE_KINDS];
} saved_unit;

typedef struct block_range {
    GLint buffer;
    GLint64 start, size;
} block_range;

/* What the host had set. Units and blocks are saved when they are first touched. */
typedef struct host_state {
    GLboolean switches[SAVED_SWITCHES], blend, scissor, depth_mask, color_mask[4];
    GLint pixel_stores[SAVED_PIXEL_STORES];
    GLint program, vertex_array, array_buffer, uniform_buffer, pack_buffer, unpack_buffer;
    GLint draw_framebuffer, read_framebuffer, active_texture;
    GLint blend_factors[4], blend_equations[2], scissor_box[4];
    GLint depth_func, cull_face, front_face, polygon_mode[2], clamp_read, provoking_vertex;
    GLint clip_origin, clip_depth;
    GLfloat viewport[4], polygon_offset[2];
    GLdouble depth_range[2];
    uint32_t has_block; /* a bit per binding */
    block_range blocks[GPU_BLOCK_BINDINGS];
    saved_unit units[UPLOAD_UNIT + 1];
} host_state;

/* What we have set in this gpu_run, so that nothing is set twice. Zero is "not yet". */
typedef struct bound_state {
    GLuint program, vertex_array, array_buffer, framebuffer;
    GLenum active_texture;
    gpu_raster raster; /* but this is true from the start */
    gpu_rect viewport;
    bool scissored, in_group;
    block_range blocks[GPU_BLOCK_BINDINGS];
    uint64_t block_hashes[GPU_BLOCK_BINDINGS]; /* of the bytes, where gpu_set_block bound them */
    gpu_sampled units[UPLOAD_UNIT + 1];
} bound_state;

struct gpu_device {
    GladGLContext gl;
    const lw_context *context;
    gpu_limits limits;
    float anisotropy;
    uint64_t driver_hash;
    bool restores_state;
    bool owns_errors; /* whatever glGetError gives from now on is ours */
    bool warned_of_error;
    host_state host;
    bound_state bound;
    GLuint samplers[GPU_FILTERS][3][3]; /* by wrap; made on first use */
    GLuint empty_vertex_array;
};

/* Saves the host's state, and leaves the one that a zeroed bound_state stands for. */
void host_state_save(gpu_device *gpu);
/* Call before changing either; the unit must be the active one. */
void host_state_save_unit(gpu_device *gpu, uint32_t unit, gpu_texture_kind kind);
void host_state_save_block(gpu_device *gpu, uint32_t binding);
void host_state_restore(const gpu_device *gpu);

/* These bracket an allocation, which has failed if the second gives false. */
void begin_allocation(gpu_device *gpu);
bool end_allocation(gpu_device *gpu);

void label_object(const gpu_device *gpu, GLenum type, GLuint name, const char *label);
GLenum texture_target(gpu_texture_kind kind);
void begin_edit(gpu_device *gpu, const gpu_texture *image);
void bind_array_buffer(gpu_device *gpu, GLuint buffer);
void set_raster(gpu_device *gpu, const gpu_raster *wanted);

/* GL takes buffer offsets as pointers. */
static inline const void *buffer_offset(size_t bytes) {
    return (const void *)bytes; /* NOLINT(performance-no-int-to-ptr) */
}
