/* The color_correction effect, drawn over a chart of colours. */
#include <locale.h>
#include <math.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

#include "image/shapes.h"

/* 18 levels fall between the points of every table here. */
enum { LEVELS = 18, STEP = 15, COLORS = LEVELS * LEVELS * LEVELS, SIDE = 77, LINE = 256 };
static const lw_material SCENE = {0};
static const char *const EFFECT = "color_correction";

static vec chart_color(uint32_t i) {
    const uint32_t green = i / LEVELS % LEVELS;
    const uint32_t blue = i / (LEVELS * LEVELS);
    return (vec){STEP * (i % LEVELS), STEP * green, STEP * blue};
}

static float linear_of(double level) {
    return level > 0 ? (float)pow((level / 255 + 0.055) / 1.055, 2.4) : 0;
}

/* In floats: drivers decode sRGB bytes approximately, and a steep table magnifies that. */
static void show_chart(stage *s) {
    static float texels[SIDE * SIDE][4];
    for (uint32_t i = 0; i < COLORS; i++) {
        const vec c = chart_color(i);
        const float texel[] = {linear_of(c.x), linear_of(c.y), linear_of(c.z), 1};
        memcpy(texels[i], texel, sizeof texel);
    }
    const lw_texture_desc texture = {sizeof texture,
                                     .image = {SIDE, SIDE, LW_PIXEL_RGBA32F, texels}};
    lw_material_desc chart = glowing(grey(1.2));
    assert_ok(lw_texture_create(s->scene, &texture, &chart.emissive_texture.texture, &err));
    chart.emissive_texture.nearest = chart.emissive_texture.no_mipmaps = true;
    place(s, quad_mesh(s), add_material(s, chart), (placement){0});
    set_size(s, SIDE);
    s->frame.msaa = 1;
    set_ev100(s, 0);
    set_camera(s, (lw_camera_desc){.position = {0, 0, 1}, .fov_y = 90});
    assert_ok(lw_scene_set_tone_map(s->scene, "linear", &err));
    assert_ok(lw_scene_set_effects(s->scene, &EFFECT, 1, &err));
}

static void set(stage *s, const char *name, const char *value) {
    assert_ok(lw_param_parse(s->scene, SCENE, EFFECT, name, value, &err));
}

static FILE *open_file(const char *path, const char *mode) {
    FILE *file = fopen(path, mode);
    assert_non_null(file);
    return file;
}

/* Has OpenColorIO apply a table to the chart's colours. Skips the test if it is not installed. */
static const char *ask_ocio(const char *table, const char *interpolation) {
    const char *config = scratch_path("config.ocio");
    const char *answer = scratch_path("answer.cube");
    FILE *file = open_file(config, "w");
    fprintf(file,
            "ocio_profile_version: 2\nroles: {default: a}\n"
            "displays: {d: [!<View> {name: v, colorspace: a}]}\n"
            "colorspaces:\n  - !<ColorSpace> {name: a}\n"
            "  - !<ColorSpace> {name: b, from_scene_reference: "
            "!<FileTransform> {src: \"%s\", interpolation: %s}}\n",
            table, interpolation);
    fclose(file);
    char words[][2 * LINE] = {"ociobakelut", "--iconfig",     "",   "--inputspace",
                              "a",           "--outputspace", "b",  "--format",
                              "iridas_cube", "--cubesize",    "18", ""};
    snprintf(words[2], sizeof *words, "%s", config);
    snprintf(words[11], sizeof *words, "%s", answer);
    char *arguments[LW_COUNT(words) + 1] = {0};
    for (uint32_t i = 0; i < LW_COUNT(words); i++) arguments[i] = words[i];
    pid_t child = 0;
    int status = 0;
    if (posix_spawnp(&child, words[0], NULL, NULL, arguments, (char *[]){NULL}) != 0) skip();
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
    return answer;
}

static double distance_from(lw_image picture, const char *answer) {
    FILE *file = open_file(answer, "r");
    const uint8_t *pixels = picture.pixels;
    size_t count = 0;
    double worst = 0;
    for (char line[LINE]; count < COLORS && fgets(line, sizeof line, file);) {
        if (!strchr("-0123456789", line[0])) continue;
        char *at = line;
        for (size_t c = 0; c < 3; c++) {
            const double level = 255 * fmin(fmax(strtod(at, &at), 0), 1);
            worst = fmax(worst, fabs(level - pixels[4 * count + c]));
        }
        count++;
    }
    fclose(file);
    assert_int_equal(count, COLORS);
    return worst;
}

static void expect_agreement(stage *s, const char *ours, const char *theirs) {
    static const char *const names[][2] = {{"trilinear", "linear"}, {"tetrahedral", "tetrahedral"}};
    set(s, "lut", ours);
    for (uint32_t i = 0; i < LW_COUNT(names); i++) {
        const char *answer = ask_ocio(theirs, names[i][1]);
        set(s, "interpolation", names[i][0]);
        const double worst = distance_from(capture_display(s), answer);
        print_message("%s, %s: %.2f / 255\n", strrchr(ours, '/') + 1, names[i][0], worst);
        assert_near(worst, 0, 2);
    }
}

/* OpenColorIO refuses TITLE in Resolve's form. */
static const char *without_title(const char *path) {
    const char *copy = scratch_path("untitled.cube");
    FILE *from = open_file(path, "r");
    FILE *to = open_file(copy, "w");
    for (char line[LINE]; fgets(line, sizeof line, from);) {
        if (strncmp(line, "TITLE", 5) != 0) fputs(line, to);
    }
    fclose(from);
    fclose(to);
    return copy;
}

static void real_cubes_agree_with_opencolorio(void **state) {
    static const char *const names[] = {"lut/iridas_ACES_Proxy_10_to_ACES.cube",
                                        "lut/iridas_Colour_Correct.cube",
                                        "lut/iridas_Demo.cube",
                                        "lut/iridas_RGB_1_0.5_0.25.cube",
                                        "lut/iridas_Unit.cube",
                                        "lut/iridas_eotf_sRGB_3D.cube",
                                        "lut/resolve_LogC_Video.cube",
                                        "lut/resolve_Three_Dimensional_Table_With_Shaper.cube"};
    show_chart(*state);
    for (uint32_t i = 0; i < LW_COUNT(names); i++) {
        const char *path = shared_data_or_skip(names[i]);
        expect_agreement(*state, path, without_title(path));
    }
}

/* OpenColorIO reads no images, so it gets their pixels as rows. */
static void expect_hald_agreement(stage *s, const char *path, uint32_t size) {
    lw_image image;
    assert_ok(lw_image_load(s->context, path, &image, &err));
    const char *copy = scratch_path("hald.cube");
    FILE *file = open_file(copy, "w");
    fprintf(file, "LUT_3D_SIZE %u\n", size);
    for (uint32_t i = 0; i < image.width * image.height; i++) {
        const vec c = pixel_at(image, i % image.width, i / image.width);
        fprintf(file, "%.4f %.4f %.4f\n", c.x / 255, c.y / 255, c.z / 255);
    }
    fclose(file);
    lw_image_free(&image);
    expect_agreement(s, path, copy);
}

static void real_hald_images_agree_with_opencolorio(void **state) {
    show_chart(*state);
    expect_hald_agreement(*state, shared_data_or_skip("lut/hald.4.png"), 16);
    expect_hald_agreement(*state, shared_data_or_skip("lut/hald.6.hefe.png"), 36);
}

/* Ripples within a few cells, so that the two interpolations differ by more than the tolerance. */
static const char *rippled_cube(const char *name, uint32_t size) {
    const char *path = scratch_path(name);
    FILE *file = open_file(path, "w");
    fprintf(file, "LUT_3D_SIZE %u\n", size);
    for (uint32_t i = 0; i < size * size * size; i++) {
        const uint32_t r = i % size;
        const uint32_t g = i / size % size;
        const uint32_t b = i / (size * size);
        fprintf(file, "%ue-3 %ue-3 %ue-3\n", 900 * g / size + 90 * ((r + b) % 2),
                900 * b / size + 45 * ((r + g) % 3), 900 * r / size + 30 * ((g + b) % 4));
    }
    fclose(file);
    return path;
}

static void large_cubes_agree_with_opencolorio(void **state) {
    stage *s = *state;
    show_chart(s);
    const char *paths[] = {rippled_cube("33.cube", 33), rippled_cube("65.cube", 65)};
    for (uint32_t i = 0; i < LW_COUNT(paths); i++) expect_agreement(s, paths[i], paths[i]);
    const lw_image tetrahedral = capture_display(s);
    set(s, "interpolation", "trilinear");
    assert_true(largest_difference(tetrahedral, capture_display(s)) > 4);
}

static void saved_cubes_are_read_by_opencolorio(void **state) {
    stage *s = *state;
    show_chart(s);
    const char *sources[] = {LW_TEST_SOURCE_DIR "/presets/archive.json",
                             scratch_write_text("shaped.cube",
                                                "LUT_1D_SIZE 2\nLUT_1D_INPUT_RANGE -1 2\n"
                                                "LUT_3D_SIZE 2\nLUT_3D_INPUT_RANGE 0 4\n"
                                                "0 0 0\n4 3 2\n0 0 0\n0 1 0\n0 0 1\n0 1 1\n"
                                                "1 0 0\n1 1 0\n1 0 1\n1 .5 1\n")};
    for (uint32_t i = 0; i < LW_COUNT(sources); i++) {
        lw_lut *lut = NULL;
        assert_ok(lw_lut_load(s->context, sources[i], 0, &lut, &err));
        assert_ok(lw_lut_save(lut, scratch_path("saved.cube"), LW_LUT_HALD, &err));
        lw_lut_destroy(lut);
        expect_agreement(s, sources[i], scratch_path("saved.cube"));
    }
}

/* The tables are flat red, green, blue and white. */
static void expect_blend(stage *s, const float weights[4], double kept, vec added) {
    static const char *const names[] = {"weight", "weight2", "weight3", "weight4"};
    for (uint32_t i = 0; i < 4; i++) set_number(s, SCENE, EFFECT, names[i], weights[i]);
    const lw_image picture = capture_display(s);
    for (uint32_t i = 0; i < COLORS; i++) {
        const vec c = chart_color(i);
        const vec expected = {kept * c.x + 255 * added.x, kept * c.y + 255 * added.y,
                              kept * c.z + 255 * added.z};
        expect_pixel(picture, i % SIDE, i / SIDE, expected, 2.0 / 255, 255);
    }
}

static void four_tables_blend_by_their_weights(void **state) {
    stage *s = *state;
    show_chart(s);
    expect_blend(s, (float[]){1, 1, 1, 1}, 1, grey(0));
    set(s, "lut", scratch_write_text("r.cube", "LUT_1D_SIZE 2\n1 0 0\n1 0 0"));
    expect_blend(s, (float[]){0.25f, 1, 1, 1}, 0.75, (vec){0.25, 0, 0});
    set(s, "lut2", scratch_write_text("g.cube", "LUT_1D_SIZE 2\n0 1 0\n0 1 0"));
    set(s, "lut3", scratch_write_text("b.cube", "LUT_1D_SIZE 2\n0 0 1\n0 0 1"));
    set(s, "lut4", scratch_write_text("w.cube", "LUT_1D_SIZE 2\n1 1 1\n1 1 1"));
    expect_blend(s, (float[]){0.1f, 0.2f, 0.3f, 0.15f}, 0.25, (vec){0.25, 0.35, 0.45});
    const uint32_t programs = last_stats(s).programs;
    expect_blend(s, (float[]){1, 0.5f, 0, 0.5f}, 0, (vec){0.75, 0.5, 0.25});
    expect_blend(s, (float[]){0, 0, 0, 0}, 1, grey(0));
    assert_int_equal(last_stats(s).programs, programs);
    assert_in_range(last_stats(s).screen_passes, 0, 1);

    assert_fails(lw_param_parse(s->scene, SCENE, EFFECT, "lut", "night", &err), LW_ERR_FILE,
                 "color_correction.lut", "day_for_night");
    set(s, "lut4", "none");
    expect_blend(s, (float[]){0.5f, 0, 0, 1}, 0.5, (vec){0.5, 0, 0});
}

static void a_comma_locale_draws_the_same(void **state) {
    stage *s = *state;
    const char *path = scratch_write_text(
        "half.cube", "LUT_1D_SIZE 2\nDOMAIN_MAX 1.5 1.5 1.5\n0.1 0.2 0.3\n0.9 0.75 0.5\n");
    lw_image pictures[2];
    for (uint32_t i = 0; i < 2; i++) {
        if (!setlocale(LC_ALL, i ? "de_DE.UTF-8" : "C")) skip();
        if (i == 0) show_chart(s);
        restart_renderer(s, 0);
        set(s, "lut", path);
        set(s, "lut2", "archive");
        set(s, "weight2", "0.5");
        pictures[i] = capture_display(s);
    }
    assert_string_equal(localeconv()->decimal_point, ",");
    setlocale(LC_ALL, "C");
    assert_near(largest_difference(pictures[0], pictures[1]), 0, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        STAGE_TEST(four_tables_blend_by_their_weights),
        STAGE_TEST(real_cubes_agree_with_opencolorio),
        STAGE_TEST(real_hald_images_agree_with_opencolorio),
        STAGE_TEST(large_cubes_agree_with_opencolorio),
        STAGE_TEST(saved_cubes_are_read_by_opencolorio),
        STAGE_TEST(a_comma_locale_draws_the_same),
    };
    return RUN_STAGE_TESTS(tests);
}
