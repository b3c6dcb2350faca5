/* The host's GL state: put aside when a call starts, and put back when it ends. */
#pragma once

#include <glad/gl.h>
#include <stdbool.h>
#include <stdint.h>

enum {
    TEXTURE_UNITS = 32,  /* that the library may touch */
    TEXTURE_TARGETS = 7, /* likewise */
    BLOCK_BINDINGS = 5,
    SAVED_SWITCHES = 32,
    SAVED_PIXEL_STORES = 16
};

typedef struct saved_unit {
    bool has_sampler;
    uint8_t has_texture; /* a bit per target */
    GLint sampler, textures[TEXTURE_TARGETS];
} saved_unit;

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
    struct {
        GLint buffer;
        GLint64 start, size;
    } blocks[BLOCK_BINDINGS];
    saved_unit units[TEXTURE_UNITS];
} host_state;

/* Saves all but the texture units, and leaves GL's defaults, with seamless cube maps. */
void host_state_save(host_state *state, const GladGLContext *gl);

/* Call with the unit active, before changing what is bound to it. */
void host_state_save_unit(host_state *state, const GladGLContext *gl, uint32_t unit, GLenum target);

void host_state_restore(const host_state *state, const GladGLContext *gl);
