/* Table files, and the operators against their formulas. */
#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "support/test.h"

static lw_context *context;
static captured_log messages;
static lw_lut *lut;

static const lw_table_desc *load(const char *source, uint32_t size) {
    lw_lut_destroy(lut);
    assert_ok(lw_lut_load(context, source, size, &lut, &err));
    return lw_lut_table(lut);
}

typedef double formula(const double rgb[3], uint32_t channel);

static void expect_cube(const lw_table_desc *table, formula *expected, double tolerance) {
    const uint32_t size = table->cube_size;
    assert_true(size >= 2);
    for (uint32_t i = 0; i < size * size * size; i++) {
        double rgb[3];
        for (uint32_t c = 0, rest = i; c < 3; c++, rest /= size)
            rgb[c] = rest % size / (size - 1.0);
        for (uint32_t c = 0; c < 3; c++) {
            assert_near(table->cube[3 * i + c], fmin(fmax(expected(rgb, c), 0), 1), tolerance);
        }
    }
}

static void expect_layers(const char *layers, formula *expected) {
    char grade[512];
    snprintf(grade, sizeof grade, "{\"size\": 9, \"operators\": [%s]}", layers);
    expect_cube(load(scratch_write_text("grade.json", grade), 0), expected, 1e-5);
    assert_int_equal(lw_lut_table(lut)->cube_size, 9);
}

static double luma(const double rgb[3]) {
    return 0.2126 * rgb[0] + 0.7152 * rgb[1] + 0.0722 * rgb[2];
}

static double same(const double rgb[3], uint32_t c) {
    return rgb[c];
}

static double levelled(const double rgb[3], uint32_t c) {
    return 0.1 + 0.8 * pow(fmin(fmax((rgb[c] - 0.2) / 0.6, 0), 1), 1.0 / (c + 1));
}

static double balanced(const double rgb[3], uint32_t c) {
    const double y = luma(rgb);
    return rgb[c] + (double[]){0.2 * (1 - y) * (1 - y), -0.2 * y * (1 - y), 0.3 * y * y}[c];
}

static double balanced_evenly(const double rgb[3], uint32_t c) {
    const double shifted[] = {balanced(rgb, 0), balanced(rgb, 1), balanced(rgb, 2)};
    return shifted[c] - luma(shifted) + luma(rgb);
}

static double vivid(const double rgb[3], uint32_t c) {
    return 1.5 * rgb[c] - 0.5 * luma(rgb);
}

static double filtered(const double rgb[3], uint32_t c) {
    const double linear = rgb[c] > 0 ? pow((rgb[c] + 0.055) / 1.055, 2.4) * 0.5 * (c + 1) : 0;
    return fmax(1.055 * pow(linear, 1 / 2.4) - 0.055, 0);
}

static double toned(const double rgb[3], uint32_t c) {
    return 0.75 * rgb[c] + 0.25 * luma(rgb) * (1 - 0.25 * c);
}

static double toned_negative(const double rgb[3], uint32_t c) {
    return 1 - toned(rgb, c);
}

/* Red is a step between flat tangents, and all three are then halved. */
static double curved(const double rgb[3], uint32_t c) {
    const double t = fmin(fmax(2 * rgb[0] - 0.5, 0), 1);
    return 0.5 * (c ? rgb[c] : t * t * (3 - 2 * t));
}

#define BALANCE                                                                                    \
    "{\"type\": \"color_balance\", \"shadows\": [0.2, 0, 0], \"midtones\": [0, -0.1, 0], "         \
    "\"highlights\": [0, 0, 0.3]"
#define TINT "{\"type\": \"tint\", \"tint\": [1, 0.75, 0.5], \"opacity\": 0.25}"

static void operators_follow_their_formulas(void **state) {
    (void)state;
    expect_layers("", same);
    expect_layers("{\"type\": \"levels\", \"input_black\": 0.2, \"input_white\": 0.8, "
                  "\"gamma\": [1, 2, 3], \"output_black\": 0.1, \"output_white\": 0.9}",
                  levelled);
    expect_layers(BALANCE ", \"preserve_luminance\": false}", balanced);
    expect_layers(BALANCE "}", balanced_evenly);
    expect_layers("{\"type\": \"saturation\", \"saturation\": 1.5}", vivid);
    expect_layers("{\"type\": \"gain\", \"gain\": [0.5, 1, 1.5]}", filtered);
    expect_layers(TINT, toned);
    expect_layers("{\"type\": \"curves\", \"rgb\": [[0, 0], [0.3, 0.15], [1, 0.5]], "
                  "\"red\": [[0.1, 0], [0.25, 0], [0.75, 1], [0.9, 1]]}",
                  curved);
    scratch_write_text("negative.cube", "LUT_1D_SIZE 2\n1 1 1\n0 0 0\n");
    expect_layers(TINT ", {\"type\": \"table\", \"table\": \"negative.cube\"}", toned_negative);
    expect_layers("{\"type\": \"table\", \"table\": {\"operators\": [" TINT "]}}", toned);
    for (uint32_t i = 0; lw_lut_preset_at(i); i++) load(lw_lut_preset_at(i), 0);
    assert_int_equal(messages.warnings, 0);
}

static void a_steep_curve_meets_its_points_and_never_falls(void **state) {
    (void)state;
    lw_lut_layer layer = lw_lut_layer_defaults(LW_LUT_CURVES);
    layer.curves[0] = (lw_lut_curve){(const float[]){0, 0, 0.5f, 0.02f, 0.625f, 0.97f, 1, 1}, 4};
    lw_lut_destroy(lut);
    assert_ok(lw_lut_bake(&layer, 1, 0, &lut, &err));
    const float *red = lw_lut_table(lut)->cube;
    for (size_t i = 1; i < 33; i++) assert_true(red[3 * i] > red[3 * i - 3]);
    assert_near(red[48], 0.02, 1e-6);
    assert_near(red[60], 0.97, 1e-6);
    lw_lut *refused = lut;
    layer.opacity = NAN;
    assert_fails(lw_lut_bake(&layer, 1, 0, &refused, &err), LW_ERR_ARGUMENT, "layers[0]",
                 "opacity");
    assert_fails(lw_lut_bake(NULL, 0, 257, &refused, &err), LW_ERR_ARGUMENT, "size");
    assert_null(refused);
}

#define ROWS(end)                                                                                  \
    "0 0 0" end "1.0 0 0" end "0 1e0 0" end "+1 10E-1 -0" end " 0\t0  1 " end "1. .0 1" end        \
    "0 1 1 # cyan" end "1 1 1"

static void an_identity_stays_one_however_it_is_spelled(void **state) {
    (void)state;
    static const char *const files[] = {
        "LUT_3D_SIZE 2\n" ROWS("\n"),
        "\xEF\xBB\xBFTITLE \"a # b\"\r\n# note\r\n\r\nLUT_3D_SIZE 2\r\n" ROWS("\r\n") "\r\n",
        "TITLE \"caf\xE9\"\rLUT_3D_SIZE 2\rDOMAIN_MIN 0 0 0\rDOMAIN_MAX 1 1 1\r" ROWS("\r"),
        "LUT_3D_INPUT_RANGE 0.0 1.0\nLUT_3D_SIZE 2\n" ROWS("\n\n"),
        "LUT_1D_SIZE 2\nLUT_1D_INPUT_RANGE -1 3\nLUT_3D_SIZE 2\n-1 -1 -1\n3 3 3\n" ROWS("\n"),
    };
    for (uint32_t i = 0; i < LW_COUNT(files); i++) {
        expect_cube(load(scratch_write_text("identity.CUBE", files[i]), 6), same, 1e-6);
    }
}

static void bad_tables_name_their_place(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"a.cube", "", "no LUT_3D_SIZE"},
        {"a.cube", "LUT_3D_SIZE 3\r\n" ROWS("\r\n"), "line 9: the table ends after 8 of its 27"},
        {"a.cube", "LUT_1D_SIZE 7\n" ROWS("\n"), "line 9: more rows than the 7"},
        {"a.cube", "LUT_3D_SIZE 256\n", "line 1: the table ends after 0"},
        {"a.cube", "\nLUT_3D_SIZE 257", "line 2: the size is 257"},
        {"a.cube", "LUT_3D_SIZE 2.5", "line 1: the size is 2.5"},
        {"a.cube", "LUT_3D_SIZE 2\nLUT_3D_SIZE 3", "line 2: the size is given twice"},
        {"a.cube", "0 0 0", "line 1: LUT_3D_SIZE or LUT_1D_SIZE must come before"},
        {"a.cube", "LUT_1D_SIZE 2\n0 0\n1 1 1", "line 2: expected 3 numbers, not 2"},
        {"a.cube", "LUT_1D_SIZE 2\n0 0 nan", "line 2: expected a finite number"},
        {"a.cube", "LUT_1D_SIZE 2\n0,5 0 0", "use a decimal point"},
        {"a.cube", "LUT_SIZE 2", "line 1: expected a row of numbers or a known keyword"},
        {"a.cube", "LUT_3D_SIZE 2\nDOMAIN_MAX 0 0 0\n" ROWS("\n"), "line 2: the domain runs"},
        {"a.raw", "short", "98304 bytes"},
        {"a.png", "not a picture", "not a readable"},
        {"a.json", "{}", "operators"},
        {"a.json", "{\"operators\": [{\"type\": \"blur\"}]}", "operators[0].type"},
        {"a.json", "{\"operators\": [{\"type\": \"levels\", \"gamma\": 0}]}", "[0]: gamma"},
        {"a.json", "{\"operators\": [{\"type\": \"curves\", \"red\": [[1, 0], [0, 1]]}]}", "rise"},
        {"a.json", "{\"operators\": [{\"type\": \"table\", \"table\": \"a.json\"}]}", "itself"},
    };
    for (uint32_t i = 0; i < LW_COUNT(cases); i++) {
        lw_lut *refused = lut;
        const char *path = scratch_write_text(cases[i][0], cases[i][1]);
        assert_fails(lw_lut_load(context, path, 0, &refused, &err), LW_ERR_FORMAT, cases[i][0],
                     cases[i][2]);
        assert_null(refused);
    }
}

static void tiles_are_read_in_a_row_a_column_or_a_grid(void **state) {
    (void)state;
    const char *path = scratch_path("tiles.png");
    uint8_t pixels[64][4] = {0};
    for (uint32_t across = 1; across <= 4; across *= 2) {
        for (uint32_t i = 0; i < 64; i++) {
            const uint32_t x = i % (4 * across);
            const uint32_t y = i / (4 * across);
            pixels[i][0] = (uint8_t)(85 * (x % 4));
            pixels[i][1] = (uint8_t)(85 * (y % 4));
            pixels[i][2] = (uint8_t)(85 * (x / 4 + y / 4 * across));
        }
        assert_ok(
            lw_image_save(&(lw_image){4 * across, 16 / across, .pixels = pixels}, path, &err));
        expect_cube(load(path, 0), same, 1e-6);
    }
    lw_lut *refused = NULL;
    assert_ok(lw_image_save(&(lw_image){7, 9, .pixels = pixels}, path, &err));
    assert_fails(lw_lut_load(context, path, 0, &refused, &err), LW_ERR_FORMAT, "7 x 9", "Hald");
}

static void every_format_holds_a_grade(void **state) {
    (void)state;
    static const struct {
        const char *name;
        lw_lut_layout layout;
        uint32_t size;
        double tolerance;
    } formats[] = {{"t.cube", LW_LUT_HALD, 9, 1e-6},
                   {"t.raw", LW_LUT_HALD, 32, 0.501 / 255},
                   {"t.png", LW_LUT_HALD, 9, 0.501 / 255},
                   {"t.png", LW_LUT_STRIP, 9, 0.501 / 255}};
    for (uint32_t i = 0; i < LW_COUNT(formats); i++) {
        const char *path = scratch_path(formats[i].name);
        expect_layers(TINT, toned);
        assert_ok(lw_lut_save(lut, path, formats[i].layout, &err));
        expect_cube(load(path, 0), toned, formats[i].tolerance);
        assert_int_equal(lw_lut_table(lut)->cube_size, formats[i].size);
    }
}

static void files_ignore_a_comma_locale(void **state) {
    if (!setlocale(LC_ALL, "de_DE.UTF-8")) skip();
    every_format_holds_a_grade(state);
    an_identity_stays_one_however_it_is_spelled(state);
    setlocale(LC_ALL, "C");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(operators_follow_their_formulas),
        cmocka_unit_test(a_steep_curve_meets_its_points_and_never_falls),
        cmocka_unit_test(an_identity_stays_one_however_it_is_spelled),
        cmocka_unit_test(bad_tables_name_their_place),
        cmocka_unit_test(tiles_are_read_in_a_row_a_column_or_a_grid),
        cmocka_unit_test(every_format_holds_a_grade),
        cmocka_unit_test(files_ignore_a_comma_locale),
    };
    context = test_context(NULL, &messages);
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    lw_lut_destroy(lut);
    lw_context_destroy(context);
    return failures;
}
