#include "support/test.h"

#include <stdlib.h>
#include <string.h>

#include "formats/image/image.h"
#include "scene/scene.h"

enum { WIDTH = 19, HEIGHT = 18, SAMPLES = WIDTH * HEIGHT * 4 };

static int set_up(void **state) {
    *state = test_context(NULL, NULL);
    return 0;
}

static int tear_down(void **state) {
    lw_context_destroy(*state);
    return 0;
}

/* Each cut is a copy, so that a sanitizer sees any read past it. */
static void assert_truncations_fail(const uint8_t *bytes, size_t size) {
    for (size_t kept = 0; kept < size; kept++) {
        uint8_t *cut = array_copy(bytes, kept, 1);
        lw_image image;
        const lw_result result = image_decode(cut, kept, &image, NULL);
        free(cut);
        if (result != LW_ERR_FORMAT) fail_msg("%zu of %zu bytes were accepted", kept, size);
        assert_null(image.pixels);
    }
}

static lw_image decode_whole_only(const void *bytes, size_t size) {
    lw_image image;
    assert_truncations_fail(bytes, size);
    assert_ok(image_decode(bytes, size, &image, &err));
    return image;
}

static lw_image round_trip(const lw_context *context, const lw_image *image, const char *name) {
    blob content;
    assert_ok(lw_image_save(image, scratch_path(name), &err));
    assert_ok(file_read(context, scratch_path(name), &content, &err));
    const lw_image back = decode_whole_only(content.bytes, content.size);
    free(content.bytes);
    assert_int_equal(back.width, image->width);
    assert_int_equal(back.height, image->height);
    assert_int_equal(back.format, image->format);
    return back;
}

static void png_and_jpeg_round_trip(void **state) {
    uint8_t pixels[SAMPLES];
    for (int i = 0; i < SAMPLES; i++) {
        pixels[i] = (uint8_t)(i / 4 % WIDTH * 3 + i / 4 / WIDTH * 5 + i % 4 * 30);
    }
    const lw_image image = {WIDTH, HEIGHT, LW_PIXEL_RGBA8, pixels};
    lw_image png = round_trip(*state, &image, "a.png");
    lw_image jpeg = round_trip(*state, &image, "a.JPG");
    for (int i = 0; i < SAMPLES; i++) {
        const int expected = i % 4 == 3 ? 255 : pixels[i];
        assert_int_equal(((const uint8_t *)png.pixels)[i], expected);
        assert_near(((const uint8_t *)jpeg.pixels)[i], expected, 3);
    }
    lw_image_free(&png);
    lw_image_free(&jpeg);
}

static void exr_and_pfm_keep_every_bit(void **state) {
    float pixels[SAMPLES];
    for (int i = 0; i < SAMPLES; i++) pixels[i] = i % 4 == 3 ? 1.0f : (float)(i - 9) * 1234.567f;
    const lw_image image = {WIDTH, HEIGHT, LW_PIXEL_RGBA32F, pixels};
    static const char *const names[] = {"a.exr", "a.pfm"};
    for (int i = 0; i < 2; i++) {
        lw_image back = round_trip(*state, &image, names[i]);
        assert_memory_equal(back.pixels, pixels, sizeof pixels);
        lw_image_free(&back);
    }
}

static void a_damaged_exr_never_ends_the_program(void **state) {
    (void)state;
    float pixels[SAMPLES] = {1.0f};
    blob file = {0};
    lw_image image;
    assert_ok(image_encode_exr(&(lw_image){WIDTH, HEIGHT, LW_PIXEL_RGBA32F, pixels}, &file, &err));
    for (size_t i = 0; i < file.size; i++) {
        file.bytes[i] ^= 0x12;
        const lw_result result = image_decode(file.bytes, file.size, &image, NULL);
        assert_true(result == LW_OK || result == LW_ERR_FORMAT);
        lw_image_free(&image);
        file.bytes[i] ^= 0x12;
    }
    free(file.bytes);
    static const char wrong_type[] = "v/1\1\2\0\0\0type\0string\0\3\0\0\0odd";
    assert_fails(image_decode((const uint8_t *)wrong_type, sizeof wrong_type, &image, &err),
                 LW_ERR_FORMAT, "\"type\" is damaged");
}

static void pfm_may_be_grey_and_big_endian(void **state) {
    (void)state;
    static const char file[] = "Pf\n1 2\n1.0\n\x3F\x80\0\0\x40\x20\0\0";
    static const float expected[] = {2.5f, 2.5f, 2.5f, 1, 1, 1, 1, 1};
    lw_image image = decode_whole_only(file, sizeof file - 1);
    assert_memory_equal(image.pixels, expected, sizeof expected);
    lw_image_free(&image);
}

static void radiance_may_be_flat_or_run_length_coded(void **state) {
    (void)state;
    static const char flat[] = "#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n+Y 2 +X 1\n"
                               "\x80\x40\x20\x81\x80\x80\x80\x00";
    static const float expected[] = {0, 0, 0, 1, 1, 0.5f, 0.25f, 1};
    lw_image image = decode_whole_only(flat, sizeof flat - 1);
    assert_memory_equal(image.pixels, expected, sizeof expected);
    lw_image_free(&image);

    static const char runs[] =
        "#?RGBE\n\n-Y 1 +X 8\n\2\2\0\x08\x88\x80\x86\0\2\1\x40\x88\x20\x88\x81";
    image = decode_whole_only(runs, sizeof runs - 1);
    assert_memory_equal((const float *)image.pixels + 28, expected + 4, 4 * sizeof(float));
    lw_image_free(&image);
}

/* Both are grey ramps of 64 x 2, longer than the decoder's read-ahead. */
static void tga_and_bmp_are_read_whole_or_refused(void **state) {
    (void)state;
    enum { DATA = 64 * 2 * 3 };
    uint8_t tga[18 + DATA] = {[2] = 2, [12] = 64, [14] = 2, [16] = 24};
    uint8_t bmp[54 + DATA] = {
        'B', 'M', [10] = 54, [14] = 40, [18] = 64, [22] = 2, [26] = 1, [28] = 24};
    for (int i = 0; i < DATA; i++) tga[18 + i] = bmp[54 + i] = (uint8_t)(i / 3);
    lw_image images[] = {decode_whole_only(tga, sizeof tga), decode_whole_only(bmp, sizeof bmp)};
    for (int i = 0; i < 2; i++) {
        assert_memory_equal(images[i].pixels, "\x40\x40\x40\xFF\x41", 5); /* bottom row first */
        lw_image_free(&images[i]);
    }
}

static void bad_files_are_refused_by_name(void **state) {
    static const char *const cases[][2] = {
        {"", "empty"},
        {"hello, this is not a picture", "not a readable"},
        {"PF\n100000 100000\n-1\n", "100000 x 100000"},
        {"PF\n-1 1\n-1\n", "limits"},
        {"PF\nwide\n", "header"},
        {"#?RADIANCE\n\n-Y 16384 +X 16384\n", "2 GiB"},
        {"#?RADIANCE\nFORMAT=32-bit_rle_xyze\n\n", "RGBE"},
        {"\xFF\xD8\xFF\xC4\x01\x01", "cut short"},
    };
    lw_image image;
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        assert_fails(lw_image_load(*state, scratch_write_text("bad", cases[i][0]), &image, &err),
                     LW_ERR_FORMAT, "bad: ", cases[i][1]);
    }
    const uint8_t huge_tga[32] = {[2] = 2, [13] = 0xF0, [15] = 0xF0, [16] = 24};
    assert_fails(image_decode(huge_tga, sizeof huge_tga, &image, &err), LW_ERR_FORMAT, "limits");
    uint8_t jpeg[600] = {0xFF, 0xD8, 0xFF, 0xC4, 2, 17, 0, [21] = 255, [22] = 255};
    assert_fails(image_decode(jpeg, sizeof jpeg, &image, &err), LW_ERR_FORMAT, "damaged JPEG");
    assert_fails(lw_image_load(*state, scratch_path("no.png"), &image, &err), LW_ERR_FILE,
                 "no.png");
}

static void the_name_picks_the_format_to_save_but_not_to_load(void **state) {
    uint8_t pixel[4] = {1, 2, 3, 255};
    const lw_image image = {1, 1, LW_PIXEL_RGBA8, pixel};
    lw_pixel_format format = LW_PIXEL_RGBA8;
    assert_ok(lw_image_format_for("x.EXR", &format, &err));
    assert_int_equal(format, LW_PIXEL_RGBA32F);
    assert_fails(lw_image_format_for("x.gif", &format, &err), LW_ERR_ARGUMENT, ".png", ".pfm");
    assert_fails(lw_image_save(&image, scratch_path("x.exr"), &err), LW_ERR_ARGUMENT, "RGBA32F");

    blob png = {0};
    assert_ok(image_encode_png(&image, &png, &err));
    lw_scene *scene;
    lw_texture id;
    assert_ok(lw_scene_create(*state, &scene, &err));
    assert_ok(lw_texture_load(scene, scratch_write("x.hdr", png.bytes, png.size), &id, &err));
    const texture *loaded = pool_find(&scene->textures, id.id);
    assert_memory_equal(loaded->image.pixels, pixel, 4);
    lw_scene_destroy(scene);
    free(png.bytes);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(png_and_jpeg_round_trip),
        cmocka_unit_test(exr_and_pfm_keep_every_bit),
        cmocka_unit_test(a_damaged_exr_never_ends_the_program),
        cmocka_unit_test(pfm_may_be_grey_and_big_endian),
        cmocka_unit_test(radiance_may_be_flat_or_run_length_coded),
        cmocka_unit_test(tga_and_bmp_are_read_whole_or_refused),
        cmocka_unit_test(bad_files_are_refused_by_name),
        cmocka_unit_test(the_name_picks_the_format_to_save_but_not_to_load),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
