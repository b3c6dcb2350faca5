/* Draws the interface over the window. Every call needs the GL context current. */
#pragma once

#include <glad/gl.h>
#include <lightwarp/types.h>

typedef struct ui_overlay {
    const GladGLContext *gl;
    GLuint program, vertex_array, vertices, indices, glyphs;
    const char *font_path;
    float scale;
    int height;
} ui_overlay;

lw_result overlay_create(const GladGLContext *gl, ui_overlay *out, lw_error *err);

/* A zeroed overlay is allowed. */
void overlay_destroy(const ui_overlay *overlay);

/* Sizes the interface and its glyphs. scale is the display's: 2 on a typical HiDPI one. */
void overlay_set_scale(ui_overlay *overlay, float scale);

/* The interface's last frame, in a window of this size. */
void overlay_draw(ui_overlay *overlay, int width, int height);

/* Fills a texture with RGBA8 pixels, or with NULL makes room for them. Makes it if *texture is 0.
 */
void overlay_upload(const GladGLContext *gl, GLuint *texture, int width, int height,
                    const void *pixels);
