/* Always run under scripts/gl41, whose cap must really hold. */
#include <signal.h>
#include <stdio.h>

#include "embed/host.h"

static GLuint compile(const GladGLContext *gl, GLenum type, const char *source) {
    const GLuint shader = gl->CreateShader(type);
    GLint compiled = 0;
    gl->ShaderSource(shader, 1, &source, NULL);
    gl->CompileShader(shader);
    gl->GetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    return compiled ? shader : 0;
}

/* 0 if it does not link. The context's end frees it. */
static GLuint link_with(const GladGLContext *gl, const char *fragment) {
    const GLuint program = gl->CreateProgram();
    gl->AttachShader(program,
                     compile(gl, GL_VERTEX_SHADER,
                             "#version 410 core\nvoid main() { gl_Position = vec4(0.0); }"));
    gl->AttachShader(program, compile(gl, GL_FRAGMENT_SHADER, fragment));
    gl->LinkProgram(program);
    GLint linked = 0;
    gl->GetProgramiv(program, GL_LINK_STATUS, &linked);
    return linked ? program : 0;
}

static void nothing_newer_than_4_1_is_offered(void **state) {
    (void)state;
    const GladGLContext gl = load_gl();
    if (!strstr((const char *)gl.GetString(GL_VERSION), "Mesa")) skip();
    assert_contains((const char *)gl.GetString(GL_VERSION), "4.1 (Core");
    assert_true(compile(&gl, GL_VERTEX_SHADER, "#version 410 core\nvoid main() {}"));
    assert_false(compile(&gl, GL_VERTEX_SHADER, "#version 420 core\nvoid main() {}"));
    assert_false(gl.ARB_clip_control || gl.EXT_texture_filter_anisotropic || gl.KHR_debug);
}

static bool links_samplers(const GladGLContext *gl, int count) {
    char source[512];
    snprintf(source, sizeof source,
             "#version 410 core\nuniform sampler2D maps[%d]; out vec4 sum;\n"
             "void main() { sum = vec4(0.0); for (int i = 0; i < %d; i++) sum += texture(maps[i], "
             "vec2(0.5)); }",
             count, count);
    return link_with(gl, source);
}

static void the_limits_are_the_least(void **state) {
    (void)state;
    const GladGLContext gl = load_gl();
    GLint texels = 0;
    gl.GetIntegerv(GL_MAX_TEXTURE_BUFFER_SIZE, &texels);
    assert_int_equal(texels, 65536);
    assert_true(links_samplers(&gl, 16));
    assert_false(links_samplers(&gl, 17));
}

static sigjmp_buf aborted;

static void leave_abort(int number) {
    siglongjmp(aborted, number); /* NOLINT(bugprone-signal-handler,cert-sig30-c): POSIX allows it */
}

static void a_block_with_no_buffer_ends_the_process(void **state) {
    (void)state;
    const GladGLContext gl = load_gl();
    gl.UseProgram(link_with(&gl, "#version 410 core\nlayout(std140) uniform Unbound { vec4 x; };\n"
                                 "out vec4 color; void main() { color = x; }"));
    signal(SIGABRT, leave_abort);
    if (sigsetjmp(aborted, 1) == 0) {
        gl.DrawArrays(GL_TRIANGLES, 0, 0);
        fail_msg("the draw went through");
    }
    signal(SIGABRT, SIG_DFL);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(nothing_newer_than_4_1_is_offered),
                                       cmocka_unit_test(the_limits_are_the_least),
                                       cmocka_unit_test(a_block_with_no_buffer_ends_the_process)};
    return RUN_STAGE_TESTS(tests);
}
