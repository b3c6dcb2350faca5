/* Always run under scripts/gl41, whose cap must really hold. */
#include <glad/gl.h>

#include "common/headless.h"
#include "support/test.h"

static bool compiles(const GladGLContext *gl, const char *source) {
    const GLuint shader = gl->CreateShader(GL_VERTEX_SHADER);
    GLint compiled = 0;
    gl->ShaderSource(shader, 1, &source, NULL);
    gl->CompileShader(shader);
    gl->GetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    gl->DeleteShader(shader);
    return compiled;
}

static void nothing_newer_than_4_1_is_offered(void **state) {
    (void)state;
    headless *context = NULL;
    GladGLContext gl;
    assert_ok(headless_open(&context, &err));
    const int version = gladLoadGLContext(&gl, headless_proc);
    if (!strstr((const char *)gl.GetString(GL_VERSION), "Mesa")) skip();
    assert_int_equal(version, GLAD_MAKE_VERSION(4, 1));
    assert_true(compiles(&gl, "#version 410 core\nvoid main() {}"));
    assert_false(compiles(&gl, "#version 420 core\nvoid main() {}"));
    assert_false(gl.ARB_clip_control || gl.EXT_texture_filter_anisotropic);
    headless_close(context);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(nothing_newer_than_4_1_is_offered)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
