/* Draws the interface over the window. Every call needs the GL context current. */
#pragma once

#include <glad/gl.h>
#include <lightwarp/types.h>

typedef struct overlay {
    const GladGLContext *gl;
    GLuint program, vertex_array, vertices, indices, glyphs;
    const char *font_path;
    float scale;
    int height;
} overlay;

lw_result overlay_create(const GladGLContext *gl, overlay *out, lw_error *err);

/* A zeroed overlay is allowed. */
void overlay_destroy(const overlay *layer);

/* Sizes the interface and its glyphs. scale is the display's: 2 on a typical HiDPI one. */
void overlay_set_scale(overlay *layer, float scale);

/* The interface's last frame, in a window of this size. */
void overlay_draw(overlay *layer, int width, int height);

/* Fills a texture with RGBA8 pixels, or with NULL makes room for them. Makes it if *texture is 0.
 */
void overlay_upload(const GladGLContext *gl, GLuint *texture, int width, int height,
                    const void *pixels);
