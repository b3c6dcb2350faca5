/* A host's GL state neither harms the picture nor is harmed by the renderer. */
#include "embed/host.h"

enum { SIZE = 32, UNITS = 80, BLOCKS = 36 }; /* as many as OpenGL 4.1 promises */

/* clang-format off */
static const GLenum SWITCHES[] = {
    GL_BLEND, GL_CULL_FACE, GL_DEPTH_TEST, GL_STENCIL_TEST, GL_SCISSOR_TEST, GL_DITHER,
    GL_FRAMEBUFFER_SRGB, GL_MULTISAMPLE, GL_SAMPLE_ALPHA_TO_COVERAGE, GL_SAMPLE_ALPHA_TO_ONE,
    GL_SAMPLE_COVERAGE, GL_SAMPLE_MASK, GL_SAMPLE_SHADING, GL_RASTERIZER_DISCARD, GL_COLOR_LOGIC_OP,
    GL_POLYGON_OFFSET_FILL, GL_POLYGON_SMOOTH, GL_DEPTH_CLAMP, GL_PRIMITIVE_RESTART,
    GL_TEXTURE_CUBE_MAP_SEAMLESS, GL_CLIP_DISTANCE0};

static const GLenum STORES[] = {
    GL_UNPACK_ROW_LENGTH, GL_UNPACK_SKIP_ROWS, GL_UNPACK_SKIP_PIXELS, GL_UNPACK_IMAGE_HEIGHT,
    GL_UNPACK_SKIP_IMAGES, GL_UNPACK_ALIGNMENT, GL_UNPACK_SWAP_BYTES, GL_PACK_ROW_LENGTH,
    GL_PACK_SKIP_ROWS, GL_PACK_SKIP_PIXELS, GL_PACK_ALIGNMENT, GL_PACK_SWAP_BYTES};

static const GLenum VALUES[] = {
    GL_VIEWPORT, GL_SCISSOR_BOX, GL_COLOR_WRITEMASK, GL_DEPTH_WRITEMASK, GL_DEPTH_FUNC,
    GL_DEPTH_RANGE, GL_DEPTH_CLEAR_VALUE, GL_COLOR_CLEAR_VALUE, GL_CULL_FACE_MODE, GL_FRONT_FACE,
    GL_POLYGON_MODE, GL_POLYGON_OFFSET_FACTOR, GL_POLYGON_OFFSET_UNITS, GL_BLEND_SRC_RGB,
    GL_BLEND_DST_RGB, GL_BLEND_SRC_ALPHA, GL_BLEND_DST_ALPHA, GL_BLEND_EQUATION_RGB,
    GL_BLEND_EQUATION_ALPHA, GL_STENCIL_FUNC, GL_PROVOKING_VERTEX, GL_CURRENT_PROGRAM,
    GL_ACTIVE_TEXTURE, GL_VERTEX_ARRAY_BINDING, GL_ARRAY_BUFFER_BINDING,
    GL_ELEMENT_ARRAY_BUFFER_BINDING, GL_UNIFORM_BUFFER_BINDING, GL_PIXEL_PACK_BUFFER_BINDING,
    GL_PIXEL_UNPACK_BUFFER_BINDING, GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, GL_TEXTURE_BUFFER,
    GL_DRAW_FRAMEBUFFER_BINDING, GL_READ_FRAMEBUFFER_BINDING, GL_RENDERBUFFER_BINDING};

static const GLenum BUFFER_TARGETS[] = {
    GL_ARRAY_BUFFER, GL_ELEMENT_ARRAY_BUFFER, GL_UNIFORM_BUFFER, GL_PIXEL_PACK_BUFFER,
    GL_PIXEL_UNPACK_BUFFER, GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, GL_TEXTURE_BUFFER};

static const GLenum TEXTURE_TARGETS[] = {
    GL_TEXTURE_2D, GL_TEXTURE_2D_ARRAY, GL_TEXTURE_3D, GL_TEXTURE_CUBE_MAP, GL_TEXTURE_BUFFER,
    GL_TEXTURE_2D_MULTISAMPLE, GL_TEXTURE_CUBE_MAP_ARRAY};

static const GLenum UNIT_VALUES[] = {
    GL_TEXTURE_BINDING_2D, GL_TEXTURE_BINDING_2D_ARRAY, GL_TEXTURE_BINDING_3D,
    GL_TEXTURE_BINDING_CUBE_MAP, GL_TEXTURE_BINDING_BUFFER, GL_TEXTURE_BINDING_2D_MULTISAMPLE,
    GL_TEXTURE_BINDING_CUBE_MAP_ARRAY, GL_SAMPLER_BINDING};

static const GLenum BLOCK_VALUES[] = {
    GL_UNIFORM_BUFFER_BINDING, GL_UNIFORM_BUFFER_START, GL_UNIFORM_BUFFER_SIZE};
/* clang-format on */

typedef struct snapshot {
    uint32_t count;
    struct {
        GLenum name;
        GLfloat numbers[4];
    } entries[1024];
} snapshot;

static void record(const GladGLContext *gl, snapshot *out, const GLenum *names, uint32_t count) {
    for (uint32_t i = 0; i < count; i++, out->count++) {
        out->entries[out->count].name = names[i];
        gl->GetFloatv(names[i], out->entries[out->count].numbers);
    }
}

static snapshot take_snapshot(const GladGLContext *gl) {
    snapshot out = {0};
    record(gl, &out, SWITCHES, LW_COUNT(SWITCHES));
    record(gl, &out, STORES, LW_COUNT(STORES));
    record(gl, &out, VALUES, LW_COUNT(VALUES));
    GLint active = 0;
    gl->GetIntegerv(GL_ACTIVE_TEXTURE, &active);
    for (GLuint unit = 0; unit < UNITS; unit++) {
        gl->ActiveTexture(GL_TEXTURE0 + unit);
        record(gl, &out, UNIT_VALUES, LW_COUNT(UNIT_VALUES));
        for (uint32_t i = 0; unit < BLOCKS && i < LW_COUNT(BLOCK_VALUES); i++, out.count++) {
            out.entries[out.count].name = BLOCK_VALUES[i];
            gl->GetFloati_v(BLOCK_VALUES[i], unit, out.entries[out.count].numbers);
        }
    }
    gl->ActiveTexture((GLenum)active);
    assert_int_equal(gl->GetError(), GL_NO_ERROR);
    return out;
}

static void expect_unchanged(const GladGLContext *gl, const snapshot *before) {
    const snapshot after = take_snapshot(gl);
    for (uint32_t i = 0; i < 4 * after.count; i++) {
        const double was = before->entries[i / 4].numbers[i % 4];
        const double is = after.entries[i / 4].numbers[i % 4];
        if (was != is)
            fail_msg("state 0x%04X went from %g to %g", after.entries[i / 4].name, was, is);
    }
}

/* Every switch goes the other way, and every value to one that would spoil a picture. */
static void dirty_values(const GladGLContext *gl) {
    for (uint32_t i = 0; i < LW_COUNT(SWITCHES); i++) {
        (gl->IsEnabled(SWITCHES[i]) ? gl->Disable : gl->Enable)(SWITCHES[i]);
    }
    for (uint32_t i = 0; i < LW_COUNT(STORES); i++) gl->PixelStorei(STORES[i], 8);
    gl->Viewport(3, 4, 5, 6);
    gl->Scissor(1, 1, 2, 2);
    gl->ColorMask(GL_FALSE, GL_TRUE, GL_FALSE, GL_FALSE);
    gl->DepthMask(GL_FALSE);
    gl->DepthFunc(GL_NEVER);
    gl->DepthRange(0.75, 0.25);
    gl->ClearDepth(0.125);
    gl->ClearColor(1, 0, 1, 0.5f);
    gl->CullFace(GL_FRONT_AND_BACK);
    gl->FrontFace(GL_CW);
    gl->PolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    gl->PolygonOffset(50, 5000);
    gl->BlendFuncSeparate(GL_ZERO, GL_DST_COLOR, GL_DST_ALPHA, GL_ZERO);
    gl->BlendEquationSeparate(GL_MIN, GL_FUNC_SUBTRACT);
    gl->StencilFunc(GL_NEVER, 1, 1);
    gl->LogicOp(GL_INVERT);
    gl->SampleCoverage(0.25f, GL_FALSE);
    gl->SampleMaski(0, 1);
    gl->PrimitiveRestartIndex(2);
    gl->ProvokingVertex(GL_FIRST_VERTEX_CONVENTION);
}

static void dirty_bindings(const GladGLContext *gl) {
    GLuint name = 0;
    gl->GenVertexArrays(1, &name);
    gl->BindVertexArray(name);
    gl->GenBuffers(1, &name);
    for (uint32_t i = 0; i < LW_COUNT(BUFFER_TARGETS); i++) gl->BindBuffer(BUFFER_TARGETS[i], name);
    gl->BufferData(GL_ARRAY_BUFFER, 1024, NULL, GL_STATIC_DRAW);
    for (GLuint unit = 0; unit < BLOCKS; unit++) {
        gl->BindBufferRange(GL_UNIFORM_BUFFER, unit, name, 256, 64);
    }
    for (GLuint unit = 0; unit < UNITS; unit++) {
        gl->ActiveTexture(GL_TEXTURE0 + unit);
        for (uint32_t i = 0; i < LW_COUNT(TEXTURE_TARGETS); i++) {
            gl->GenTextures(1, &name);
            gl->BindTexture(TEXTURE_TARGETS[i], name);
        }
        gl->GenSamplers(1, &name);
        gl->BindSampler(unit, name);
    }
    gl->GenRenderbuffers(1, &name);
    gl->BindRenderbuffer(GL_RENDERBUFFER, name);
    gl->GenFramebuffers(1, &name);
    gl->BindFramebuffer(GL_DRAW_FRAMEBUFFER, name);
    gl->GenFramebuffers(1, &name);
    gl->BindFramebuffer(GL_READ_FRAMEBUFFER, name);
}

/* The bytes as stored, turned top row first. */
static lw_image read_target(const GladGLContext *gl, GLuint framebuffer,
                            uint8_t pixels[SIZE][SIZE][4]) {
    gl->Disable(GL_FRAMEBUFFER_SRGB);
    gl->BindBuffer(GL_PIXEL_PACK_BUFFER, 0);
    for (uint32_t i = 0; i < LW_COUNT(STORES); i++) {
        const bool alignment = STORES[i] == GL_PACK_ALIGNMENT || STORES[i] == GL_UNPACK_ALIGNMENT;
        gl->PixelStorei(STORES[i], alignment ? 4 : 0);
    }
    gl->BindFramebuffer(GL_READ_FRAMEBUFFER, framebuffer);
    for (int row = 0; row < SIZE; row++) {
        gl->ReadPixels(0, SIZE - 1 - row, SIZE, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixels[row]);
    }
    return (lw_image){SIZE, SIZE, LW_PIXEL_RGBA8, pixels};
}

static void any_target_gets_srgb_values_within_the_frame_alone(void **state) {
    stage *s = *state;
    const GladGLContext gl = load_gl();
    place(s, quad_mesh(s), add_material(s, glowing(grey(0.5 * 1.2 * 128))),
          (placement){.scale = {3, 3, 1}});
    set_size(s, SIZE / 2);
    s->frame.x = SIZE / 2;
    for (int variant = 0; variant < 8; variant++) {
        const bool flag = variant % 2 == 1;
        s->frame.framebuffer =
            make_framebuffer(&gl, SIZE, variant % 4 < 2 ? GL_RGBA8 : GL_SRGB8_ALPHA8, GL_NONE, 0);
        s->frame.msaa = variant < 4 ? 1 : 4;
        (flag ? gl.Enable : gl.Disable)(GL_FRAMEBUFFER_SRGB);
        assert_ok(lw_renderer_draw(s->renderer, s->scene, &s->frame, &err));
        assert_int_equal(gl.IsEnabled(GL_FRAMEBUFFER_SRGB), flag);
        uint8_t pixels[SIZE][SIZE][4];
        const lw_image picture = read_target(&gl, s->frame.framebuffer, pixels);
        for (uint32_t i = 0; i < SIZE * SIZE; i++) {
            const bool inside = i % SIZE >= SIZE / 2 && i / SIZE >= SIZE / 2;
            const vec expected = inside ? grey(188) : (vec){255, 0, 0};
            expect_pixel(picture, i % SIZE, i / SIZE, expected, 1.0 / 255, 255);
        }
    }
}

/* Textures, shadows, blending, reflections, MSAA and metering: every kind of pass. */
static void add_busy_scene(stage *s) {
    static const uint8_t texels[] = {255, 60, 30, 255, 30, 200, 90, 255, 20, 40, 250, 255};
    lw_material_desc desc = lw_material_defaults();
    desc.base_color_texture.texture = add_texture(s, 3, 1, texels);
    add_floor(s, add_material(s, desc), 3);
    const lw_mesh sphere = sphere_mesh(s, 8);
    place(s, sphere, add_material(s, desc), (placement){.position = {-1, 1, 0}});
    desc.alpha_mode = LW_ALPHA_BLEND;
    desc.base_color[3] = 0.5f;
    place(s, sphere, add_material(s, desc), (placement){.position = {1, 1, 1}});
    add_light(s, lw_light_defaults(LW_LIGHT_SUN));
    lw_light_desc lamp = point_light((vec){-2, 3, 2}, 200000);
    lamp.shadows = true;
    lamp.range = 9;
    add_light(s, lamp);
    const lw_environment_desc sky = {sizeof sky, LW_ENVIRONMENT_SKY, .scale = 9000};
    assert_ok(lw_scene_set_environment(s->scene, &sky, &err));
    const lw_exposure_desc automatic = {.struct_size = sizeof automatic};
    assert_ok(lw_scene_set_exposure(s->scene, &automatic, &err));
    set_camera(s, (lw_camera_desc){.position = {0, 3, 6}, .target = {0, 1, 0}, .fov_y = 45});
    set_size(s, SIZE);
    s->frame.msaa = 4;
}

/* Last, since it leaves the context dirty. */
static void dirty_state_is_harmless_and_kept(void **state) {
    stage *s = *state;
    const GladGLContext gl = load_gl();
    add_busy_scene(s);
    s->frame.framebuffer = make_framebuffer(&gl, SIZE, GL_RGBA8, GL_DEPTH_COMPONENT24, 0);
    const snapshot clean = take_snapshot(&gl);
    const lw_image expected = capture_display(s);
    const lw_image exact = capture_luminance(s);
    expect_unchanged(&gl, &clean);

    dirty_values(&gl);
    dirty_bindings(&gl);
    const snapshot dirty = take_snapshot(&gl);
    restart_renderer(s, 0);
    expect_unchanged(&gl, &dirty);
    assert_near(largest_difference(capture_display(s), expected), 0, 0);
    assert_near(largest_difference(capture_luminance(s), exact), 0, 0);
    expect_unchanged(&gl, &dirty);
    assert_ok(lw_renderer_draw(s->renderer, s->scene, &s->frame, &err));
    expect_unchanged(&gl, &dirty);
    s->frame.write_depth = s->frame.test_depth = s->frame.no_background = true;
    assert_ok(lw_renderer_draw(s->renderer, s->scene, &s->frame, &err));
    expect_unchanged(&gl, &dirty);
    s->frame.no_background = false;
    assert_ok(lw_renderer_draw(s->renderer, s->scene, &s->frame, &err));
    s->frame.term = "no_such_term";
    assert_fails(lw_renderer_draw(s->renderer, s->scene, &s->frame, &err), LW_ERR_NOT_FOUND,
                 "no_such_term");
    expect_unchanged(&gl, &dirty);

    uint8_t pixels[SIZE][SIZE][4];
    assert_near(largest_difference(read_target(&gl, s->frame.framebuffer, pixels), expected), 0, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        HOST_TEST(any_target_gets_srgb_values_within_the_frame_alone),
        HOST_TEST(dirty_state_is_harmless_and_kept),
    };
    return RUN_HOST_TESTS(tests);
}
