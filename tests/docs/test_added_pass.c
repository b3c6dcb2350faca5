/* The core with the pass that docs/architecture.md adds to it. */
#include "image/stage.h"

static void the_vignette_darkens_the_corners(void **state) {
    stage *s = *state;
    set_uniform_environment(s, 100);
    const lw_image image = capture_luminance(s);
    for (uint32_t i = 0; i < image.width * image.height; i++) {
        const uint32_t x = i % image.width;
        const uint32_t y = i / image.width;
        const double across = 2 * (x + 0.5) / image.width - 1;
        const double down = 2 * (y + 0.5) / image.height - 1;
        expect_pixel(image, x, y, grey(100 * (1 - 0.25 * (across * across + down * down))), 1e-3,
                     0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {STAGE_TEST(the_vignette_darkens_the_corners)};
    return RUN_STAGE_TESTS(tests);
}
