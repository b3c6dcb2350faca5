/* Sharing a framebuffer's depth and colour with the host's own drawing. */
#include "embed/host.h"

/* The frame is the middle of the framebuffer. */
enum { SIZE = 32, FRAME = 16, MARGIN = 8, MIDDLE = 16 };
static const double WHITE = 1.2 * 128; /* cd/m^2 at the stage's exposure */
static const vec RED = {255, 0, 0};

typedef struct readout {
    uint8_t colors[SIZE][SIZE][4];
    float depths[SIZE][SIZE];
} readout;

static readout draw_and_read(const stage *s, const GladGLContext *gl, GLenum depth_format) {
    assert_ok(lw_renderer_draw(s->renderer, s->scene, &s->frame, &err));
    const GLuint resolved = make_framebuffer(gl, SIZE, GL_RGBA8, depth_format, 0);
    gl->BindFramebuffer(GL_READ_FRAMEBUFFER, s->frame.framebuffer);
    gl->BlitFramebuffer(0, 0, SIZE, SIZE, 0, 0, SIZE, SIZE,
                        GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT, GL_NEAREST);
    gl->BindFramebuffer(GL_READ_FRAMEBUFFER, resolved);
    readout out;
    gl->ReadPixels(0, 0, SIZE, SIZE, GL_RGBA, GL_UNSIGNED_BYTE, out.colors);
    gl->ReadPixels(0, 0, SIZE, SIZE, GL_DEPTH_COMPONENT, GL_FLOAT, out.depths);
    return out;
}

static void expect_color(readout *seen, uint32_t x, uint32_t y, vec expected) {
    expect_pixel((lw_image){SIZE, SIZE, LW_PIXEL_RGBA8, seen->colors}, x, y, expected, 2.0 / 255,
                 255);
}

static void expect_margin_untouched(readout *seen, double depth) {
    for (uint32_t y = 0; y < SIZE; y++) {
        for (uint32_t x = 0; x < SIZE; x++) {
            if (x - MARGIN < FRAME && y - MARGIN < FRAME) continue;
            expect_color(seen, x, y, RED);
            assert_near(seen->depths[y][x], depth, 2e-5);
        }
    }
}

/* A grey card at the origin, which fills the middle of the frame, under a white sky. */
static void add_card(stage *s, lw_material_desc desc) {
    place(s, quad_mesh(s), add_material(s, desc), (placement){.scale = {0.5f, 0.5f, 1}});
    set_uniform_environment(s, (float)WHITE);
    set_size(s, FRAME);
    s->frame.x = s->frame.y = MARGIN;
}

static void set_depth(const GladGLContext *gl, GLuint framebuffer, float depth) {
    gl->BindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    gl->ClearBufferfv(GL_DEPTH, 0, &depth);
}

static double card_depth(const stage *s) {
    const lw_frame_stats used = last_stats(s);
    const double z = project(used.view, used.projection, grey(0)).z;
    return s->frame.depth_zero_to_one ? z : 0.5 * z + 0.5;
}

static void depth_reaches_any_framebuffer_by_any_path(void **state) {
    static const GLenum formats[] = {GL_DEPTH_COMPONENT16, GL_DEPTH_COMPONENT24,
                                     GL_DEPTH24_STENCIL8, GL_DEPTH_COMPONENT32F};
    stage *s = *state;
    const GladGLContext gl = load_gl();
    add_card(s, glowing(grey(0.5 * WHITE)));
    s->frame.write_depth = true;
    for (uint32_t variant = 0; variant < 48; variant++) {
        const GLenum format = formats[variant % 4];
        s->frame.framebuffer = make_framebuffer(&gl, SIZE, GL_RGBA8, format, variant & 4U ? 4 : 0);
        set_depth(&gl, s->frame.framebuffer, 0.25f);
        s->frame.msaa = variant & 8U ? 4 : 1;
        s->frame.force_hdr = variant / 16 == 1;
        assert_ok(lw_scene_set_effects(s->scene, (const char *[]){"fxaa"}, variant / 32, &err));
        readout seen = draw_and_read(s, &gl, format);
        expect_color(&seen, MIDDLE, MIDDLE, grey(188));
        expect_color(&seen, MARGIN, MARGIN, grey(255));
        assert_near(seen.depths[MIDDLE][MIDDLE], card_depth(s), 2e-5);
        assert_true(seen.depths[MIDDLE][MIDDLE] < 1);
        assert_near(seen.depths[MARGIN][MARGIN], 1, 0);
        expect_margin_untouched(&seen, 0.25);
    }
}

static void what_the_host_drew_nearer_stays(void **state) {
    stage *s = *state;
    const GladGLContext gl = load_gl();
    add_card(s, glowing(grey(0.5 * WHITE)));
    const lw_object_desc distant = {.struct_size = sizeof distant,
                                    .mesh = quad_mesh(s),
                                    .transform = {[0] = 1, [5] = 1, [10] = 1, [14] = -90, [15] = 1},
                                    .skybox = true};
    lw_object placed;
    assert_ok(lw_object_create(s->scene, &distant, &placed, &err));
    const matrix view = look_at((vec){0, 0, 4}, grey(0));
    const matrix projections[] = {
        frustum(-0.3, 0.3, -0.3, 0.3, 1, 50), frustum(-0.3, 0.3, -0.3, 0.3, 1, INFINITY),
        ortho(-1, 1, -1, 1, -10, 10), reversed(frustum(-0.3, 0.3, -0.3, 0.3, 1, INFINITY))};
    s->frame.view = view.m;
    s->frame.test_depth = true;
    for (uint32_t variant = 0; variant < 16; variant++) {
        const bool hidden = variant & 4U;
        s->frame.projection = projections[variant % 4].m;
        s->frame.depth_zero_to_one = variant % 4 == 3;
        s->frame.write_depth = variant & 8U;
        capture_display(s);
        const vec host_point = {0, 0, hidden ? 0.01 : -0.01};
        const double z = project(view.m, s->frame.projection, host_point).z;
        const double wall = s->frame.depth_zero_to_one ? z : 0.5 * z + 0.5;
        s->frame.framebuffer = make_framebuffer(&gl, SIZE, GL_RGBA8, GL_DEPTH_COMPONENT32F, 0);
        set_depth(&gl, s->frame.framebuffer, (float)wall);
        readout seen = draw_and_read(s, &gl, GL_DEPTH_COMPONENT32F);
        expect_color(&seen, MIDDLE, MIDDLE, hidden ? RED : grey(188));
        expect_color(&seen, MARGIN, MARGIN, RED);
        assert_near(seen.depths[MIDDLE][MIDDLE],
                    s->frame.write_depth && !hidden ? card_depth(s) : wall, 1e-6);
        expect_margin_untouched(&seen, wall);
    }
}

static void the_hosts_background_shows_through(void **state) {
    stage *s = *state;
    const GladGLContext gl = load_gl();
    lw_material_desc glass = glowing(grey(0.5 * WHITE));
    glass.alpha_mode = LW_ALPHA_BLEND;
    glass.base_color[3] = 0.25f;
    add_card(s, glass);
    s->frame.no_background = true;
    for (uint32_t msaa = 1; msaa <= 4; msaa *= 4) {
        s->frame.msaa = msaa;
        s->frame.framebuffer = make_framebuffer(&gl, SIZE, GL_RGBA8, GL_DEPTH_COMPONENT24, 0);
        readout seen = draw_and_read(s, &gl, GL_DEPTH_COMPONENT24);
        expect_color(&seen, MIDDLE, MIDDLE, mix(RED, grey(188), 0.25));
        expect_color(&seen, MARGIN, MARGIN, RED);
        expect_margin_untouched(&seen, 1);
    }
    const uint8_t(*captured)[FRAME][4] = capture_display(s).pixels;
    assert_int_equal(captured[0][0][3], 0);
    assert_near(captured[MIDDLE - MARGIN][MIDDLE - MARGIN][3], 64, 1);
}

static void edges_leave_no_fringe_on_a_background_of_their_colour(void **state) {
    stage *s = *state;
    const GladGLContext gl = load_gl();
    place(s, quad_mesh(s), add_material(s, glowing(grey(0.5 * WHITE))),
          (placement){.rotation = {0, 0, 20}, .scale = {0.6f, 0.6f, 1}});
    set_size(s, SIZE);
    s->frame.no_background = true;
    s->frame.msaa = 4;
    for (int hdr = 0; hdr < 2; hdr++) {
        s->frame.force_hdr = hdr;
        s->frame.framebuffer = make_framebuffer(&gl, SIZE, GL_RGBA8, GL_DEPTH_COMPONENT24, 0);
        gl.ClearBufferfv(GL_COLOR, 0, (const float[]){0.735f, 0.735f, 0.735f, 1});
        const readout seen = draw_and_read(s, &gl, GL_DEPTH_COMPONENT24);
        for (uint32_t y = 0; y < SIZE; y++) {
            for (uint32_t x = 0; x < SIZE; x++) assert_near(seen.colors[y][x][0], 188, 3);
        }
    }
}

static void depth_needs_a_depth_buffer(void **state) {
    stage *s = *state;
    const GladGLContext gl = load_gl();
    s->frame.framebuffer = make_framebuffer(&gl, SIZE, GL_RGBA8, GL_NONE, 0);
    s->frame.write_depth = true;
    assert_fails(lw_renderer_draw(s->renderer, s->scene, &s->frame, &err), LW_ERR_ARGUMENT,
                 "write_depth", "has no depth");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        HOST_TEST(depth_reaches_any_framebuffer_by_any_path),
        HOST_TEST(what_the_host_drew_nearer_stays),
        HOST_TEST(the_hosts_background_shows_through),
        HOST_TEST(edges_leave_no_fringe_on_a_background_of_their_colour),
        HOST_TEST(depth_needs_a_depth_buffer),
    };
    return RUN_HOST_TESTS(tests);
}
