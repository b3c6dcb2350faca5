/* Tables of more than the 65,536 texels that OpenGL 4.1 promises a buffer texture. */
#include "driver/busy_scene.h"

enum { SIDE = 128 };

static void look_at_grid(stage *s) {
    const float middle = 0.5f * (SIDE - 1);
    set_size(s, SIDE);
    set_camera(s, (lw_camera_desc){.position = {middle, middle, 4},
                                   .target = {middle, middle, 0},
                                   .ortho_height = SIDE});
}

static void move_tile(stage *s, lw_object tile, uint32_t x, uint32_t y) {
    float transform[16];
    lw_transform((const float[]){(float)x, (float)y, 0}, NULL, (const float[]){0.5f, 0.5f, 1},
                 transform);
    assert_ok(lw_object_move(s->scene, tile, transform, &err));
}

/* A tile to a pixel, but for the top row. */
static void each_of_many_objects_keeps_its_place(void **state) {
    stage *s = *state;
    look_at_grid(s);
    const lw_mesh quad = quad_mesh(s);
    const lw_material glows[3] = {add_material(s, glowing(grey(10))),
                                  add_material(s, glowing(grey(20))),
                                  add_material(s, glowing(grey(30)))};
    static lw_object tiles[SIDE * (SIDE - 1)];
    for (uint32_t i = 0; i < LW_COUNT(tiles); i++) {
        tiles[i] = place(s, quad, glows[i % 3], (placement){0});
        move_tile(s, tiles[i], i % SIDE, i / SIDE);
    }
    capture_luminance(s);

    /* One at a time, so that only a part of the table is sent. */
    static const uint32_t moved[] = {0, 682, 683, 9000, LW_COUNT(tiles) - 1};
    static double expected[SIDE * SIDE];
    for (uint32_t i = 0; i < LW_COUNT(tiles); i++) expected[i] = 10 * (1 + i % 3);
    for (uint32_t step = 0; step < LW_COUNT(moved); step++) {
        move_tile(s, tiles[moved[step]], step, SIDE - 1);
        expected[LW_COUNT(tiles) + step] = expected[moved[step]];
        expected[moved[step]] = 0;
        const lw_image image = capture_luminance(s);
        for (uint32_t i = 0; i < SIDE * SIDE; i++)
            expect_pixel(image, i % SIDE, SIDE - 1 - i / SIDE, grey(expected[i]), 0.001, 1);
    }
    assert_int_equal(last_stats(s).draw_calls, 3);
}

/* A lamp 0.1 m over each pixel of a white wall, which reaches no other pixel. */
static void each_of_many_lights_keeps_its_own(void **state) {
    stage *s = *state;
    look_at_grid(s);
    place(s, quad_mesh(s), add_material(s, matte(grey(1))),
          (placement){.scale = {2 * SIDE, 2 * SIDE, 1}});
    s->frame.shading = "source";
    set_number(s, (lw_material){0}, "source", "phong", 0);
    for (uint32_t i = 0; i < SIDE * SIDE; i++) {
        const uint32_t row = i / SIDE;
        lw_light_desc lamp = point_light((vec){i % SIDE, row, 0.1}, (float)(1 + i % 7));
        lamp.range = 0.9f;
        add_light(s, lamp);
    }
    const lw_image image = capture_luminance(s);
    for (uint32_t i = 0; i < SIDE * SIDE; i++)
        expect_pixel(image, i % SIDE, SIDE - 1 - i / SIDE, grey((1 + i % 7) / 0.01 / PI), 0.01, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {HOST_TEST(each_of_many_objects_keeps_its_place),
                                       HOST_TEST(each_of_many_lights_keeps_its_own)};
    return RUN_HOST_TESTS(tests);
}
