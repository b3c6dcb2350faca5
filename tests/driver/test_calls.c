/* Watches the calls that reach the driver: the passes, the labels, the queries and the repeats. */
#include <stdio.h>

#include "driver/busy_scene.h"

static GladGLContext gl;
static struct {
    char passes[1024], labels[16384];
    int depth;
    uint32_t queries, binds, repeats;
} seen;

static void note(char *list, size_t size, const char *name) {
    const size_t length = strlen(list);
    snprintf(list + length, size - length, "%s, ", name);
}

static void push_group(GLenum source, GLuint id, GLsizei length, const GLchar *name) {
    note(seen.passes, sizeof seen.passes, name);
    seen.depth++;
    gl.PushDebugGroup(source, id, length, name);
}

static void pop_group(void) {
    seen.depth--;
    gl.PopDebugGroup();
}

static void label(GLenum type, GLuint name, GLsizei length, const GLchar *text) {
    note(seen.labels, sizeof seen.labels, text);
    gl.ObjectLabel(type, name, length, text);
}

/* Only within a pass: on entry, the renderer cannot know what is bound. */
static void note_bind(GLenum query, GLuint name) {
    GLint bound = 0;
    gl.GetIntegerv(query, &bound);
    seen.binds += seen.depth > 0;
    seen.repeats += seen.depth > 0 && name && (GLuint)bound == name;
}

static void use_program(GLuint program) {
    note_bind(GL_CURRENT_PROGRAM, program);
    gl.UseProgram(program);
}

static void bind_vertex_array(GLuint name) {
    note_bind(GL_VERTEX_ARRAY_BINDING, name);
    gl.BindVertexArray(name);
}

static void bind_texture(GLenum target, GLuint name) {
    if (target == GL_TEXTURE_2D) note_bind(GL_TEXTURE_BINDING_2D, name);
    gl.BindTexture(target, name);
}

static void enable(GLenum name) {
    seen.repeats += seen.depth > 0 && gl.IsEnabled(name);
    gl.Enable(name);
}

#define QUERY(function, result, parameters, statement)                                             \
    static result count_##function parameters {                                                    \
        seen.queries++;                                                                            \
        statement;                                                                                 \
    }
QUERY(GetIntegerv, void, (GLenum name, GLint *out), gl.GetIntegerv(name, out))
QUERY(GetFloatv, void, (GLenum name, GLfloat *out), gl.GetFloatv(name, out))
QUERY(GetDoublev, void, (GLenum name, GLdouble *out), gl.GetDoublev(name, out))
QUERY(GetBooleanv, void, (GLenum name, GLboolean *out), gl.GetBooleanv(name, out))
QUERY(GetIntegeri_v, void, (GLenum name, GLuint i, GLint *out), gl.GetIntegeri_v(name, i, out))
QUERY(IsEnabled, GLboolean, (GLenum name), return gl.IsEnabled(name))
QUERY(IsEnabledi, GLboolean, (GLenum name, GLuint i), return gl.IsEnabledi(name, i))
QUERY(GetError, GLenum, (void), return gl.GetError())

static lw_gl_proc watching_proc(const char *name) {
    static const struct {
        const char *name;
        lw_gl_proc stand_in;
    } stand_ins[] = {{"glPushDebugGroup", (lw_gl_proc)push_group},
                     {"glPopDebugGroup", (lw_gl_proc)pop_group},
                     {"glObjectLabel", (lw_gl_proc)label},
                     {"glUseProgram", (lw_gl_proc)use_program},
                     {"glBindVertexArray", (lw_gl_proc)bind_vertex_array},
                     {"glBindTexture", (lw_gl_proc)bind_texture},
                     {"glEnable", (lw_gl_proc)enable},
                     {"glGetIntegerv", (lw_gl_proc)count_GetIntegerv},
                     {"glGetFloatv", (lw_gl_proc)count_GetFloatv},
                     {"glGetDoublev", (lw_gl_proc)count_GetDoublev},
                     {"glGetBooleanv", (lw_gl_proc)count_GetBooleanv},
                     {"glGetIntegeri_v", (lw_gl_proc)count_GetIntegeri_v},
                     {"glIsEnabled", (lw_gl_proc)count_IsEnabled},
                     {"glIsEnabledi", (lw_gl_proc)count_IsEnabledi},
                     {"glGetError", (lw_gl_proc)count_GetError}};
    for (uint32_t i = 0; i < LW_COUNT(stand_ins); i++) {
        if (strcmp(stand_ins[i].name, name) == 0) return stand_ins[i].stand_in;
    }
    return headless_proc(name);
}

static void watch(stage *s, bool no_state_restore) {
    gl = load_gl();
    use_renderer(
        s, (lw_renderer_desc){.load_gl = watching_proc, .no_state_restore = no_state_restore});
    memset(&seen, 0, sizeof seen);
}

static void watch_passes(stage *s) {
    watch(s, false);
    if (!gl.KHR_debug) skip();
}

static void expect_passes(const char *names) {
    assert_string_equal(seen.passes, names);
    assert_int_equal(seen.depth, 0);
    seen.passes[0] = '\0';
}

static void a_plain_scene_runs_no_optional_pass(void **state) {
    stage *s = *state;
    watch_passes(s);
    place(s, quad_mesh(s), add_material(s, matte(grey(0.5))), (placement){0});
    add_light(s, sun_light((vec){0, 0, -1}, 100));
    const lw_image luminance = capture_luminance(s);
    expect_passes("objects, visibility, light lists, baked light, exposure, look values, "
                  "effect values, opaque, distance, blended, post, ");

    assert_ok(lw_renderer_prepare(s->renderer, s->scene, &s->frame, &err));
    expect_passes("objects, visibility, light lists, baked light, rehearsal, look values, "
                  "effect values, opaque, distance, blended, ");

    lw_image developed;
    assert_ok(lw_renderer_develop(s->renderer, s->scene, &luminance, 7, &developed, &err));
    lw_image_free(&developed);
    expect_passes("effect values, post, ");

    s->frame.shading = "absent";
    assert_fails(lw_renderer_prepare(s->renderer, s->scene, &s->frame, &err), LW_ERR_NOT_FOUND,
                 "absent");
    expect_passes("objects, ");
}

static void a_capture_names_passes_and_objects(void **state) {
    stage *s = *state;
    watch_passes(s);
    add_busy_scene(s);
    s->frame.no_background = true;
    capture_display(s);
    expect_passes("objects, visibility, sun shadows, lamp shadows, light lists, decals, "
                  "baked light, sky, exposure, look values, effect values, reflected scene, "
                  "opaque, distance, blended, post, handover, ");
    static const char *const labels[] = {"texture \"clay\"",         "forward: frostbite",
                                         "effects: linear",          "the suns' shadow maps",
                                         "the depth of the picture", "the table of objects",
                                         "the materials' values"};
    for (uint32_t i = 0; i < LW_COUNT(labels); i++) assert_contains(seen.labels, labels[i]);
}

static void nothing_is_set_to_what_it_already_is(void **state) {
    stage *s = *state;
    watch_passes(s);
    const lw_material tiles = add_busy_scene(s);
    for (int i = 0; i < 5; i++) place(s, quad_mesh(s), tiles, (placement){{(float)i - 2, 1, 1}});
    capture_display(s);
    seen.binds = seen.repeats = 0;
    capture_display(s);
    assert_true(seen.binds > 20);
    assert_int_equal(seen.repeats, 0);
}

static uint32_t queries_in_a_later_frame(stage *s) {
    for (int frame = 0; frame < 3; frame++) {
        seen.queries = 0;
        assert_ok(lw_renderer_draw(s->renderer, s->scene, &s->frame, &err));
    }
    return seen.queries;
}

static void a_host_may_opt_out_of_the_queries(void **state) {
    stage *s = *state;
    watch(s, false);
    add_busy_scene(s);
    const lw_image expected = capture_display(s);
    s->frame.framebuffer = make_framebuffer(&gl, 32, GL_RGBA8, GL_NONE, 0);
    assert_true(queries_in_a_later_frame(s) > 80);

    watch(s, true);
    assert_int_equal(queries_in_a_later_frame(s), 1); /* the framebuffer's samples */
    gl.Enable(GL_RASTERIZER_DISCARD);
    gl.DepthMask(GL_FALSE);
    gl.PixelStorei(GL_PACK_SKIP_PIXELS, 3);
    assert_near(largest_difference(capture_display(s), expected), 0, 0);

    static const GLenum zeros[] = {GL_RASTERIZER_DISCARD,
                                   GL_DEPTH_TEST,
                                   GL_BLEND,
                                   GL_CULL_FACE,
                                   GL_SCISSOR_TEST,
                                   GL_CURRENT_PROGRAM,
                                   GL_VERTEX_ARRAY_BINDING,
                                   GL_ARRAY_BUFFER_BINDING,
                                   GL_DRAW_FRAMEBUFFER_BINDING,
                                   GL_READ_FRAMEBUFFER_BINDING,
                                   GL_TEXTURE_BINDING_2D,
                                   GL_SAMPLER_BINDING};
    for (uint32_t i = 0; i < LW_COUNT(zeros); i++) {
        GLint value = -1;
        gl.GetIntegerv(zeros[i], &value);
        assert_int_equal(value, 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        HOST_TEST(a_plain_scene_runs_no_optional_pass),
        HOST_TEST(a_capture_names_passes_and_objects),
        HOST_TEST(nothing_is_set_to_what_it_already_is),
        HOST_TEST(a_host_may_opt_out_of_the_queries),
    };
    return RUN_HOST_TESTS(tests);
}
