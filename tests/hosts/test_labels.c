/* Text in the system's font and in the built-in one. */
#include <string.h>

#include "common/canvas.h"
#include "support/test.h"

static void check_ink_stays_in_its_box(font *face) {
    enum { WIDTH = 120, HEIGHT = 40, RIGHT = 90, LEFT = 10, TOP = 10, SIZE = 17 };
    const text_style style = {face, SIZE, {255, 255, 255, 255}};
    lw_image canvas = {0};
    assert_ok(canvas_create(WIDTH, HEIGHT, (color){0}, &canvas, &err));
    canvas_write(&canvas, style, LEFT, TOP, RIGHT, "Warp \xe2\x9d\xa4 \xff far past the edge");
    const color *pixels = canvas.pixels;
    int solid = 0;
    int partial = 0;
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        if (pixels[i].a == 0) continue;
        assert_in_range(i % WIDTH, LEFT - 1, RIGHT - 1);
        assert_in_range(i / WIDTH, TOP, TOP + SIZE);
        ++*(pixels[i].a > 200 ? &solid : &partial);
    }
    assert_true(solid > 20 && partial > 20);

    /* Far larger than the canvas, and over each of its edges. */
    canvas_write(&canvas, (text_style){face, 1000, style.ink}, -30, -30, 1000, "WWWW");
    canvas_free(&canvas);
    font_close(face);
}

static void text_is_smooth_and_clipped(void **state) {
    (void)state;
    check_ink_stays_in_its_box(font_open());
    check_ink_stays_in_its_box(font_open_builtin());
}

static void a_cut_character_does_not_run_past_the_end(void **state) {
    (void)state;
    const char *text = "\xe2\x9d\xa4\xe2\x9d";
    assert_int_equal(font_next_character(&text), 0x2764);
    assert_int_equal(font_next_character(&text), '?');
    assert_string_equal(text, "");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(text_is_smooth_and_clipped),
        cmocka_unit_test(a_cut_character_does_not_run_past_the_end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
