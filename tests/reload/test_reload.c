/* Replacing a plugin under a running renderer, as a build or an editor does. */
#include <fcntl.h>
#include <glad/gl.h>
#include <stdio.h>
#include <stdlib.h>

#include "image/shapes.h"

static const vec CHANNELS[3] = {{255, 0, 0}, {0, 255, 0}, {0, 0, 255}};

/* Overwrites the live plugin in place, with this share of a build. */
static void write_build(uint32_t channel, double share) {
    static char bytes[1 << 21];
    char path[4096];
    (void)snprintf(path, sizeof path, LW_TEST_BUILD_DIR "/tests/paints/paint%u.so", channel);
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    const size_t size = fread(bytes, 1, sizeof bytes, file);
    assert_int_equal(fclose(file), 0);
    scratch_write("live/paint.so", bytes, (size_t)(share * (double)size));
}

static void write_glsl(const char *color) {
    char source[512];
    (void)snprintf(
        source, sizeof source,
        "struct Shade { float x; };\nShade surface(inout LwSurface s) { return Shade(0.0); }\n"
        "void light(LwSurface s, LwLight l, inout Shade shade) {}\nvoid indirect(LwSurface s, "
        "inout Shade shade) {}\n"
        "vec3 finish(LwSurface s, Shade shade) {\n%s\n}\n",
        color);
    scratch_write_text("paint.glsl", source);
}

static int open_with_paint(void **state) {
    stage *s = *state;
    lw_renderer_destroy(s->renderer);
    lw_scene_destroy(s->scene);
    lw_context_destroy(s->context);
    s->renderer = NULL;
    s->scene = NULL;
    write_build(0, 1);
    (void)remove(scratch_path("paint.glsl"));
    assert_int_equal(setenv("PAINT_GLSL", scratch_path("paint.glsl"), 1), 0);
    const char *const folders[] = {scratch_path("live"), LW_TEST_PLUGIN_DIR};
    const lw_context_desc desc = {sizeof desc,
                                  .plugin_paths = folders,
                                  .plugin_path_count = 2,
                                  .only_plugin_paths = true,
                                  .cache_dir = scratch_path("cache"),
                                  .reloadable = true};
    assert_ok(lw_context_create(&desc, &s->context, &err));
    restart_renderer(s, 0);
    stage_reset(state);
    set_size(s, 8);
    place(s, quad_mesh(s), (lw_material){0}, (placement){0});
    assert_ok(lw_scene_set_shading(s->scene, "paint", &err));
    return 0;
}

static void expect_color(stage *s, vec color) {
    expect_pixel(capture_display(s), 4, 4, color, 0.005, 255);
}

/* The first look at a change never acts on it. */
static lw_result reload(stage *s, lw_renderer *renderer, uint32_t expected, lw_error *cause) {
    uint32_t count = 0;
    assert_ok(lw_plugins_reload(s->context, renderer, &count, &err));
    assert_int_equal(count, 0);
    const lw_result result = lw_plugins_reload(s->context, renderer, &count, cause);
    assert_int_equal(count, expected);
    return result;
}

static void the_last_build_shows_though_none_can_be_unmapped(void **state) {
    stage *s = *state;
    expect_color(s, CHANNELS[0]);
    for (uint32_t i = 1; i < 5; i++) {
        write_build(2 - i % 2, 1);
        assert_ok(reload(s, s->renderer, 1, &err));
        expect_color(s, CHANNELS[2 - i % 2]);
    }
}

static void a_half_written_library_leaves_the_old_look(void **state) {
    stage *s = *state;
    for (int step = 0; step < 2; step++) {
        write_build(1, 0.3 * step);
        expect_color(s, CHANNELS[0]);
        assert_fails(reload(s, s->renderer, 0, &err), LW_ERR_PLUGIN, "paint.so");
        assert_ok(reload(s, s->renderer, 0, &err)); /* it is said once */
        expect_color(s, CHANNELS[0]);
    }
    write_build(1, 1);
    assert_ok(reload(s, s->renderer, 1, &err));
    expect_color(s, CHANNELS[1]);
}

static void saved_glsl_shows_unless_it_has_an_error(void **state) {
    stage *s = *state;
    write_glsl("return vec3(1, 1, 0);");
    write_build(0, 1);
    assert_ok(reload(s, s->renderer, 1, &err));
    expect_color(s, (vec){255, 255, 0});
    write_glsl("#if LW_WORLD\nreturn oops;\n#endif\nreturn vec3(1);");
    assert_fails(reload(s, s->renderer, 0, &err), LW_ERR_SHADER, "paint.glsl:7", "oops");
    expect_color(s, (vec){255, 255, 0});
    write_glsl("return vec3(0, 1, 1);");
    assert_ok(reload(s, s->renderer, 1, &err));
    expect_color(s, (vec){0, 255, 255});
}

static uint32_t count_handles(const GladGLContext *gl) {
    uint32_t count = 0;
    for (GLuint name = 1; name < 4096; name++) {
        count += (uint32_t)(gl->IsTexture(name) + gl->IsProgram(name) + gl->IsShader(name) +
                            gl->IsBuffer(name));
        count += name < 256 && fcntl((int)name, F_GETFD) != -1;
    }
    return count;
}

static void two_hundred_reloads_keep_values_and_leak_nothing(void **state) {
    stage *s = *state;
    GladGLContext gl;
    assert_true(gladLoadGLContext(&gl, headless_proc));
    set_number(s, (lw_material){0}, "paint", "level", 0.5f);
    expect_color(s, (vec){srgb_level(0.5), 0, 0});
    const uint32_t handles = count_handles(&gl);
    for (uint32_t i = 1; i <= 200; i++) {
        write_build(0, 1);
        assert_ok(reload(s, NULL, 1, &err));
        assert_string_equal(lw_look_find(s->context, "paint")->params[0]->help, "How bright.");
        if (i % 5 == 0) expect_color(s, (vec){srgb_level(0.5), 0, 0});
    }
    assert_int_equal(count_handles(&gl), handles);
}

static void plugins_come_and_go_through_the_api(void **state) {
    stage *s = *state;
    set_number(s, (lw_material){0}, "paint", "level", 0.5f);
    assert_ok(lw_plugin_load(s->context, LW_TEST_BUILD_DIR "/tests/paints/paint2.so", &err));
    expect_color(s, (vec){0, 0, srgb_level(0.5)});
    assert_ok(lw_plugin_unload(s->context, lw_look_find(s->context, "paint")->plugin_path, &err));
    expect_color(s, (vec){srgb_level(0.5), 0, 0});
    assert_ok(lw_plugin_unload(s->context, scratch_path("live/paint.so"), &err));
    assert_ok(reload(s, NULL, 0, &err));
    assert_null(lw_look_find(s->context, "paint"));
    assert_fails(lw_plugin_unload(s->context, scratch_path("live/paint.so"), &err),
                 LW_ERR_NOT_FOUND, "paint.so");
    assert_fails(lw_plugin_load(s->context, scratch_write_text("junk.so", "junk"), &err),
                 LW_ERR_PLUGIN, "junk.so");
}

static void a_plugin_with_shorter_structs_draws(void **state) {
    stage *s = *state;
    assert_ok(lw_plugin_load(s->context, LW_TEST_BUILD_DIR "/tests/fixtures/older/older.so", &err));
    assert_ok(lw_scene_set_shading(s->scene, "antique", &err));
    set_number(s, (lw_material){0}, "antique", "first", 0.5f);
    assert_ok(lw_param_parse(s->scene, (lw_material){0}, "antique", "second", "1,0.25", &err));
    expect_color(s, (vec){srgb_level(0.5), 255, srgb_level(0.25)});
}

static void every_look_that_ships_passes_the_check(void **state) {
    stage *s = *state;
    for (lw_look_kind kind = LW_LOOK_SHADING; kind <= LW_LOOK_EFFECT; kind++) {
        const lw_look *look = NULL;
        for (uint32_t i = 0; (look = lw_look_at(s->context, kind, i)); i++)
            assert_ok(lw_renderer_check_look(s->renderer, look->id, &err));
    }
}

#define RELOAD_TEST(function) cmocka_unit_test_setup(function, open_with_paint)

int main(void) {
    const struct CMUnitTest tests[] = {
        RELOAD_TEST(the_last_build_shows_though_none_can_be_unmapped),
        RELOAD_TEST(a_half_written_library_leaves_the_old_look),
        RELOAD_TEST(saved_glsl_shows_unless_it_has_an_error),
        RELOAD_TEST(two_hundred_reloads_keep_values_and_leak_nothing),
        RELOAD_TEST(plugins_come_and_go_through_the_api),
        RELOAD_TEST(a_plugin_with_shorter_structs_draws),
        RELOAD_TEST(every_look_that_ships_passes_the_check),
    };
    return RUN_STAGE_TESTS(tests);
}
