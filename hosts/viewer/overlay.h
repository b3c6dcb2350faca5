/* Blends small images over the window. Every call needs the GL context current. */
#pragma once

#include <glad/gl.h>
#include <lightwarp/image.h>

typedef struct overlay {
    const GladGLContext *gl;
    GLuint program, vertex_array, texture;
} overlay;

lw_result overlay_create(const GladGLContext *gl, overlay *out, lw_error *err);

/* A zeroed overlay is allowed. */
void overlay_destroy(const overlay *layer);

/* The picture has premultiplied alpha; (x, y) is its bottom left corner in the window. */
void overlay_draw(const overlay *layer, const lw_image *picture, int x, int y);
