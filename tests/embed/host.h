/* The stage, with what a host adds: GL calls, framebuffers and matrices of its own. A test fails if
 * GL's debug output reports an error during it. */
#pragma once

#include <glad/gl.h>

#include "image/shapes.h"

int host_open(void **state);
int host_check(void **state);

#define HOST_TEST(function) cmocka_unit_test_setup_teardown(function, stage_reset, host_check)
#define RUN_HOST_TESTS(tests) cmocka_run_group_tests(tests, host_open, stage_close)

GladGLContext load_gl(void);

/* Square, left bound, and cleared to red and the far plane. The context's end frees it. */
GLuint make_framebuffer(const GladGLContext *gl, GLsizei size, GLenum color, GLenum depth,
                        GLsizei samples);

typedef struct matrix {
    float m[16];
} matrix;

/* As gluLookAt with +Y up, glFrustum and glOrtho make them. A frustum's far may be INFINITY. */
matrix look_at(vec eye, vec target);
matrix frustum(double left, double right, double bottom, double top, double near, double far);
matrix ortho(double left, double right, double bottom, double top, double near, double far);

/* The same projection, with clip-space depth from 1 at the near plane to 0 at the far one. */
matrix reversed(matrix projection);

/* Normalised device coordinates. */
vec project(const float view[16], const float projection[16], vec point);
