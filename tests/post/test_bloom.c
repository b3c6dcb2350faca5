/* Bloom's energy, steadiness and size, and Source's bloom against its formula. */
#include <stdlib.h>

#include "post/cards.h"

/* Of the light within `radius` of a point. */
typedef struct glow {
    double energy, x;
} glow;

static glow glow_within(lw_image picture, double x, double y, double radius) {
    glow sum = {0};
    for (uint32_t row = 0; row < picture.height; row++) {
        for (uint32_t column = 0; column < picture.width; column++) {
            if (hypot(column + 0.5 - x, row + 0.5 - y) > radius) continue;
            const double light = light_shown(picture, column, row);
            sum.energy += light;
            sum.x += light * (column + 0.5);
        }
    }
    sum.x /= sum.energy;
    return sum;
}

static void bloom_moves_light_and_adds_none(void **state) {
    stage *s = *state;
    face_cards(s, 150); /* which no level divides */
    add_card(s, (card){70, 80, 20, 20, grey(0.9)});
    USE(s, "bloom");
    const double energy = 20 * 20 * 0.9;
    for (int quarters = 1; quarters <= 4; quarters *= 2) {
        tune(s, "bloom", "strength", quarters / 4.0);
        const lw_image picture = capture_display(s);
        assert_near(glow_within(picture, 70, 80, INFINITY).energy, energy, 0.01 * energy);
        assert_true(light_shown(picture, 82, 80) > 0.03 * quarters);
    }
}

static void an_even_picture_is_unchanged(void **state) {
    stage *s = *state;
    face_cards(s, 61);
    add_card(s, (card){30, 30, 100, 100, {0.5, 0.2, 0.01}});
    const lw_image plain = capture_display(s);
    USE(s, "bloom");
    tune(s, "bloom", "strength", 1);
    assert_true(largest_difference(plain, capture_display(s)) <= 1);
}

/* One pixel's worth of light crosses two texels of the first level, a quarter pixel at a time. */
static void a_tiny_highlight_glows_steadily_as_it_moves(void **state) {
    stage *s = *state;
    face_cards(s, 90);
    USE(s, "bloom");
    tune(s, "bloom", "strength", 1);
    for (s->frame.msaa = 1; s->frame.msaa <= 4; s->frame.msaa += 3) {
        double least = INFINITY;
        double most = 0;
        for (int step = 0; step < 32; step++) {
            const double x = 41.05 + step / 4.0;
            const lw_object spark = add_card(s, (card){x, 45.3, 1, 1, grey(60)});
            const lw_image picture = capture_display(s);
            assert_ok(lw_object_destroy(s->scene, spark, &err));
            const glow whole = glow_within(picture, x, 45.3, INFINITY);
            assert_near(whole.energy, 60, 0.02 * 60);
            assert_near(whole.x, x, 1.1); /* half a pixel to the sample, and half to the filter */
            const double core = glow_within(picture, x, 45.3, 8).energy;
            least = fmin(least, core);
            most = fmax(most, core);
        }
        assert_true(most < 1.05 * least);
    }
}

static void the_glow_has_one_shape_at_any_resolution(void **state) {
    stage *s = *state;
    face_cards(s, 200);
    add_card(s, (card){100, 100, 4, 4, grey(15)});
    USE(s, "bloom");
    tune(s, "bloom", "strength", 1);
    tune(s, "bloom", "radius", 0.4);
    const lw_image small = capture_display(s);
    set_size(s, 550);
    const lw_image large = capture_display(s);
    for (int rings = 1; rings <= 4; rings *= 2) {
        const double radius = 0.08 * rings;
        assert_near(glow_within(small, 100, 100, 200 * radius).energy / (15 * 4 * 4),
                    glow_within(large, 275, 275, 550 * radius).energy / (15 * 11 * 11), 0.02);
    }
}

/* Source's blur, at a quarter-size texel, of a stripe that fills texels 14 to 17. */
static double blurred_stripe(double texel) {
    static const double offsets[] = {0, 1.3366, 3.4295, 5.4264, 7.4359, 9.4436, 11.4401};
    static const double weights[] = {0.2013, 0.2185, 0.0821, 0.0461, 0.0262, 0.0162, 0.0102};
    double sum = 0;
    for (int i = -6; i <= 6; i++) {
        const double at = texel + copysign(offsets[abs(i)], i);
        sum += weights[abs(i)] * sat(fmin(at - 13, 18 - at));
    }
    return sum;
}

static double source_spread(uint32_t pixel) {
    const double texel = (pixel + 0.5) / 4 - 0.5;
    return lerp(blurred_stripe(floor(texel)), blurred_stripe(floor(texel) + 1),
                texel - floor(texel));
}

static void after_the_tone_map_it_is_sources_bloom(void **state) {
    stage *s = *state;
    face_cards(s, 128);
    s->frame.no_dither = true;
    add_card(s, (card){64, 64, 16, 16, {0.9, 0.5, 0.2}});
    const lw_image plain = capture_display(s);
    const vec c = times(pixel_at(plain, 64, 64), 1.0 / 255);
    const vec shaped =
        times((vec){pow(c.x, 2.2), pow(c.y, 2.2), pow(c.z, 2.2)}, dot(c, (vec){0.3, 0.59, 0.11}));
    USE(s, "bloom");
    tune(s, "bloom", "after_tone_map", 1);
    tune(s, "bloom", "scale", 2);
    const lw_image picture = capture_display(s);
    assert_true(last_stats(s).single_pass);
    for (uint32_t i = 0; i < 128 * 128; i++) {
        const uint32_t x = i % 128;
        const uint32_t y = i / 128;
        const vec sum = add(pixel_at(plain, x, y),
                            times(shaped, 2 * 255 * source_spread(x) * source_spread(y)));
        expect_pixel(picture, x, y, (vec){fmin(sum.x, 255), fmin(sum.y, 255), fmin(sum.z, 255)},
                     1.0 / 255, 255);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        STAGE_TEST(bloom_moves_light_and_adds_none),
        STAGE_TEST(an_even_picture_is_unchanged),
        STAGE_TEST(a_tiny_highlight_glows_steadily_as_it_moves),
        STAGE_TEST(the_glow_has_one_shape_at_any_resolution),
        STAGE_TEST(after_the_tone_map_it_is_sources_bloom),
    };
    return RUN_STAGE_TESTS(tests);
}
