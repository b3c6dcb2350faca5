/* Each of the GPU's allocations fails in turn, as a driver's does: with an error flag, no more. */
#include "driver/busy_scene.h"

void throw_bad_alloc(void);

static GladGLContext gl;
static bool fails_allocations, fails_draws, throws;
static GLenum raised;
static struct {
    GLint64 shapes[256][3];
    uint32_t count;
} refused;

/* The first allocation of each format and size fails. */
static bool may_allocate(GLint64 format, GLint64 width, GLint64 height) {
    const GLint64 shape[3] = {format, width, height};
    for (uint32_t i = 0; i < refused.count; i++) {
        if (memcmp(refused.shapes[i], shape, sizeof shape) == 0) return true;
    }
    if (!fails_allocations) return true;
    assert_true(refused.count < LW_COUNT(refused.shapes));
    memcpy(refused.shapes[refused.count++], shape, sizeof shape);
    raised = GL_OUT_OF_MEMORY;
    return false;
}

static GLenum get_error(void) {
    const GLenum error = raised ? raised : gl.GetError();
    raised = GL_NO_ERROR;
    return error;
}

/* A buffer that is refilled keeps its room. */
static void buffer_data(GLenum target, GLsizeiptr size, const void *data, GLenum usage) {
    GLint had = 0;
    gl.GetBufferParameteriv(target, GL_BUFFER_SIZE, &had);
    if (had || may_allocate(usage, size, 0)) gl.BufferData(target, size, data, usage);
}

static void image_2d(GLenum target, GLint level, GLint stored, GLsizei width, GLsizei height,
                     GLint border, GLenum format, GLenum type, const void *pixels) {
    if (level || may_allocate(stored, width, height))
        gl.TexImage2D(target, level, stored, width, height, border, format, type, pixels);
}

static void image_3d(GLenum target, GLint level, GLint stored, GLsizei width, GLsizei height,
                     GLsizei depth, GLint border, GLenum format, GLenum type, const void *pixels) {
    if (level || may_allocate(-stored, width, height))
        gl.TexImage3D(target, level, stored, width, height, depth, border, format, type, pixels);
}

static void image_multisample(GLenum target, GLsizei samples, GLenum stored, GLsizei width,
                              GLsizei height, GLboolean fixed) {
    if (may_allocate(stored, width, -height))
        gl.TexImage2DMultisample(target, samples, stored, width, height, fixed);
}

static void draw_arrays(GLenum mode, GLint first, GLsizei count, GLsizei instances) {
    if (throws) throw_bad_alloc();
    if (fails_draws)
        raised = GL_OUT_OF_MEMORY;
    else
        gl.DrawArraysInstanced(mode, first, count, instances);
}

static lw_gl_proc failing_proc(const char *name) {
    if (!strcmp(name, "glGetError")) return (lw_gl_proc)get_error;
    if (!strcmp(name, "glBufferData")) return (lw_gl_proc)buffer_data;
    if (!strcmp(name, "glTexImage2D")) return (lw_gl_proc)image_2d;
    if (!strcmp(name, "glTexImage3D")) return (lw_gl_proc)image_3d;
    if (!strcmp(name, "glTexImage2DMultisample")) return (lw_gl_proc)image_multisample;
    if (!strcmp(name, "glDrawArraysInstanced")) return (lw_gl_proc)draw_arrays;
    return headless_proc(name);
}

static lw_image set_up(stage *s) {
    gl = load_gl();
    add_busy_scene(s);
    assert_ok(lw_scene_set_effects(s->scene, (const char *[]){"bloom", "fxaa"}, 2, &err));
    use_renderer(s, (lw_renderer_desc){.shadow_texels = 256, .load_gl = headless_proc});
    return capture_display(s);
}

static void expect_each_failure_named(stage *s, bool no_state_restore) {
    const lw_image expected = set_up(s);
    use_renderer(s, (lw_renderer_desc){.shadow_texels = 256,
                                       .load_gl = failing_proc,
                                       .no_state_restore = no_state_restore});
    static char messages[1 << 16];
    size_t length = 0;
    lw_error error;
    messages[0] = '\0';
    lw_image image;
    refused.count = 0;
    fails_allocations = true;
    for (;;) {
        const uint32_t before = refused.count;
        const lw_result result =
            lw_renderer_capture(s->renderer, s->scene, &s->frame, LW_PIXEL_RGBA8, &image, &error);
        assert_int_equal(result, refused.count > before ? LW_ERR_GL : LW_OK);
        if (result == LW_OK) break;
        assert_contains(error.message, "the GPU has no room for ");
        assert_true(length + sizeof error.message < sizeof messages);
        memcpy(messages + length, error.message, strlen(error.message) + 1);
        length += strlen(error.message);
    }
    fails_allocations = false;
    assert_near(largest_difference(image, expected), 0, 0);
    lw_image_free(&image);
    static const char *const names[] = {"texture \"clay\"",
                                        "plugin texture",
                                        "unnamed mesh 0",
                                        "the table of objects",
                                        "the table of lights",
                                        "the suns' shadow maps",
                                        "the lamps' shadow maps",
                                        "the decals' maps",
                                        "the bake's lightmaps",
                                        "the bake's probes",
                                        "the environment",
                                        "the light meter's picture",
                                        "the picture (32x32, 4 samples",
                                        "a post effect's picture",
                                        "the captured picture"};
    for (uint32_t i = 0; i < LW_COUNT(names); i++) assert_contains(messages, names[i]);
}

static void each_failure_is_named_and_leaves_the_renderer_whole(void **state) {
    expect_each_failure_named(*state, false);
}

static void so_it_is_for_a_host_that_restores_its_own_state(void **state) {
    expect_each_failure_named(*state, true);
}

static void a_driver_may_run_out_only_when_it_draws(void **state) {
    stage *s = *state;
    gl = load_gl();
    set_uniform_environment(s, 100);
    use_renderer(s, (lw_renderer_desc){.load_gl = failing_proc});
    const lw_image expected = capture_display(s);
    fails_draws = true;
    lw_image image;
    assert_fails(
        lw_renderer_capture(s->renderer, s->scene, &s->frame, LW_PIXEL_RGBA8, &image, &err),
        LW_ERR_GL, "out of memory");
    fails_draws = false;
    assert_near(largest_difference(capture_display(s), expected), 0, 0);

    throws = true; /* as a driver's compiler does */
    assert_fails(
        lw_renderer_capture(s->renderer, s->scene, &s->frame, LW_PIXEL_RGBA8, &image, &err),
        LW_ERR_MEMORY, "out of memory");
    throws = false;
    assert_near(largest_difference(capture_display(s), expected), 0, 0);
}

static void an_error_that_the_host_left_is_only_a_warning(void **state) {
    (void)state;
    gl = load_gl();
    captured_log log = {0};
    stage own = {.context = test_context(LW_TEST_PLUGIN_DIR, &log),
                 .frame = {sizeof own.frame, 8, 8}};
    assert_ok(lw_scene_create(own.context, &own.scene, &err));
    use_renderer(&own, (lw_renderer_desc){.load_gl = failing_proc});
    raised = GL_OUT_OF_MEMORY;
    capture_display(&own);
    assert_int_equal(log.warnings, 1);
    assert_contains(log.lines, "0x0505, raised before the renderer's call");
    lw_image_free(&own.pictures[0]);
    lw_renderer_destroy(own.renderer);
    lw_scene_destroy(own.scene);
    lw_context_destroy(own.context);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        HOST_TEST(each_failure_is_named_and_leaves_the_renderer_whole),
        HOST_TEST(so_it_is_for_a_host_that_restores_its_own_state),
        HOST_TEST(a_driver_may_run_out_only_when_it_draws),
        HOST_TEST(an_error_that_the_host_left_is_only_a_warning),
    };
    return RUN_HOST_TESTS(tests);
}
