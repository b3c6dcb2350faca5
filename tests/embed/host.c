#include "embed/host.h"

static uint32_t gl_errors;
static bool expecting_error;

static void count_error(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length,
                        const GLchar *message, const void *user) {
    (void)source, (void)id, (void)severity, (void)length, (void)user;
    if (type != GL_DEBUG_TYPE_ERROR && type != GL_DEBUG_TYPE_UNDEFINED_BEHAVIOR) return;
    if (!expecting_error) print_error("GL: %s\n", message);
    gl_errors++;
}

GladGLContext load_gl(void) {
    GladGLContext gl = {0};
    assert_true(gladLoadGLContext(&gl, headless_proc));
    return gl;
}

int host_open(void **state) {
    if (stage_open(state) != 0) return -1;
    const GladGLContext gl = load_gl();
    /* Mesa has it even where scripts/gl41 hides KHR_debug. */
    void (*const listen)(GLDEBUGPROC, const void *) =
        (void (*)(GLDEBUGPROC, const void *))headless_proc("glDebugMessageCallback");
    listen(count_error, NULL);
    gl.Enable(GL_DEBUG_OUTPUT);
    gl.Enable(GL_DEBUG_OUTPUT_SYNCHRONOUS);

    /* Silence would prove nothing if the driver never spoke. */
    expecting_error = true;
    gl.DepthFunc(GL_TEXTURE_2D);
    gl.GetError();
    expecting_error = false;
    const bool heard = gl_errors == 1;
    gl_errors = 0;
    return heard ? 0 : -1;
}

int host_check(void **state) {
    (void)state;
    const bool quiet = gl_errors == 0;
    gl_errors = 0;
    return quiet ? 0 : -1;
}

static void attach(const GladGLContext *gl, GLenum place, GLenum format, GLsizei size,
                   GLsizei samples) {
    GLuint storage = 0;
    gl->GenRenderbuffers(1, &storage);
    gl->BindRenderbuffer(GL_RENDERBUFFER, storage);
    gl->RenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, size, size);
    gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, place, GL_RENDERBUFFER, storage);
}

GLuint make_framebuffer(const GladGLContext *gl, GLsizei size, GLenum color, GLenum depth,
                        GLsizei samples) {
    GLuint framebuffer = 0;
    gl->GenFramebuffers(1, &framebuffer);
    gl->BindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    attach(gl, GL_COLOR_ATTACHMENT0, color, size, samples);
    if (depth) attach(gl, GL_DEPTH_ATTACHMENT, depth, size, samples);
    gl->ClearBufferfv(GL_COLOR, 0, (const GLfloat[]){1, 0, 0, 1});
    gl->ClearBufferfv(GL_DEPTH, 0, (const GLfloat[]){1});
    return framebuffer;
}

matrix look_at(vec eye, vec target) {
    const vec back = unit(sub(eye, target));
    const vec right = unit(cross((vec){0, 1, 0}, back));
    const vec axes[3] = {right, cross(back, right), back};
    matrix out = {.m[15] = 1};
    for (int row = 0; row < 3; row++) {
        out.m[row] = (float)axes[row].x;
        out.m[4 + row] = (float)axes[row].y;
        out.m[8 + row] = (float)axes[row].z;
        out.m[12 + row] = (float)-dot(axes[row], eye);
    }
    return out;
}

matrix frustum(double left, double right, double bottom, double top, double near, double far) {
    const double ratio = near / far;
    return (matrix){{[0] = (float)(2 * near / (right - left)),
                     [5] = (float)(2 * near / (top - bottom)),
                     [8] = (float)((right + left) / (right - left)),
                     [9] = (float)((top + bottom) / (top - bottom)),
                     [10] = (float)(-(1 + ratio) / (1 - ratio)),
                     [11] = -1,
                     [14] = (float)(-2 * near / (1 - ratio))}};
}

matrix ortho(double left, double right, double bottom, double top, double near, double far) {
    return (matrix){{[0] = (float)(2 / (right - left)),
                     [5] = (float)(2 / (top - bottom)),
                     [10] = (float)(-2 / (far - near)),
                     [12] = (float)(-(right + left) / (right - left)),
                     [13] = (float)(-(top + bottom) / (top - bottom)),
                     [14] = (float)(-(far + near) / (far - near)),
                     [15] = 1}};
}

matrix reversed(matrix projection) {
    for (int at = 2; at < 16; at += 4)
        projection.m[at] = 0.5f * (projection.m[at + 1] - projection.m[at]);
    return projection;
}

static void multiply(const float m[16], double point[4]) {
    double out[4] = {0};
    for (int i = 0; i < 16; i++) out[i % 4] += m[i] * point[i / 4];
    memcpy(point, out, sizeof out);
}

vec project(const float view[16], const float projection[16], vec point) {
    double clip[4] = {point.x, point.y, point.z, 1};
    multiply(view, clip);
    multiply(projection, clip);
    return times((vec){clip[0], clip[1], clip[2]}, 1 / clip[3]);
}
