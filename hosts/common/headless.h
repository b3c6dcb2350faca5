/* An OpenGL 4.1 core context that needs no display. */
#pragma once

#include <lightwarp/render.h>

typedef struct headless headless;

/* Makes the context current on this thread. It has no default framebuffer. On failure *out is NULL
 * and err, if given, says what to install. */
lw_result headless_open(headless **out, lw_error *err);

/* NULL is allowed. */
void headless_close(headless *gl);

/* For lw_renderer_desc.load_gl. */
lw_gl_proc headless_proc(const char *name);
