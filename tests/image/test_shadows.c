/* Shadow maps against traced rays: balls above a floor. */
#include "image/shapes.h"

typedef struct ball {
    float center[3], radius;
} ball;

/* They surround the point light, so that shadows cross the faces of its cube. The last is far off,
 * in another of the sun's cascades. */
static const ball BALLS[] = {{{0, 1.1f, 0}, 0.7f},
                             {{2.6f, 0.6f, 1}, 0.6f},
                             {{-2, 1.4f, 1.5f}, 0.5f},
                             {{-0.5f, 0.8f, 3.5f}, 0.4f},
                             {{-4, 2.5f, -14}, 2}};
enum { BALL_COUNT = LW_COUNT(BALLS) };
static const float FLOOR_HALF_SIZE = 20;

/* Filtering may move an edge by this share of a ball's radius. */
static const double EDGE_MARGIN = 0.15;

static lw_object add_scene(stage *s) {
    set_size(s, 128);
    set_camera(s, (lw_camera_desc){.position = {1, 6, 10}, .target = {0, 0, -1}, .fov_y = 55});
    const lw_material material = add_material(s, matte(grey(0.7)));
    add_floor(s, material, FLOOR_HALF_SIZE);
    const lw_mesh sphere = sphere_mesh(s, 32);
    lw_object first = {0};
    for (uint32_t i = BALL_COUNT; i-- > 0;) {
        const ball *b = &BALLS[i];
        first = place(s, sphere, material,
                      (placement){.position = {b->center[0], b->center[1], b->center[2]},
                                  .scale = {b->radius, b->radius, b->radius}});
    }
    return first;
}

/* The ball that a ray hits first, with all radii scaled; BALL_COUNT for none within *distance. */
static uint32_t first_ball(ray path, double scale, uint32_t ignored, double *distance) {
    uint32_t found = BALL_COUNT;
    for (uint32_t i = 0; i < BALL_COUNT; i++) {
        const double hit = hit_sphere(path, vec_of(BALLS[i].center), BALLS[i].radius * scale);
        if (i == ignored || hit >= *distance) continue;
        *distance = hit;
        found = i;
    }
    return found;
}

static bool blocked(ray path, double scale, uint32_t ignored, double distance) {
    return first_ball(path, scale, ignored, &distance) != BALL_COUNT;
}

typedef enum verdict { UNSURE, LIT, SHADOWED } verdict;

static verdict trace(ray path, const lw_light_desc *light) {
    const double to_floor = path.direction.y < 0 ? -path.origin.y / path.direction.y : 1e6;
    double distance = to_floor;
    const uint32_t hit = first_ball(path, 1.0, BALL_COUNT, &distance);
    if (blocked(path, 0.98, BALL_COUNT, to_floor) != (hit != BALL_COUNT)) return UNSURE;
    const vec point = add(path.origin, times(path.direction, distance));
    if (largest(point) > FLOOR_HALF_SIZE) return UNSURE;
    const vec n = hit == BALL_COUNT ? (vec){0, 1, 0} : unit(sub(point, vec_of(BALLS[hit].center)));
    const incoming arriving = light_at(light, point);
    if (dot(n, arriving.l) < 0.15 || arriving.c.y < 0.5) return UNSURE;
    const ray to_light = {point, arriving.l};
    if (blocked(to_light, 1.0 - EDGE_MARGIN, hit, arriving.distance)) return SHADOWED;
    return blocked(to_light, 1.0 + EDGE_MARGIN, hit, arriving.distance) ? UNSURE : LIT;
}

static lw_light_desc casting(lw_light_desc light) {
    light.shadows = true;
    return light;
}

static void expect_shadows(stage *s, lw_light_desc light) {
    const lw_light id = add_light(s, casting(light));
    s->frame.no_shadows = true;
    const lw_image open = capture_luminance(s);
    s->frame.no_shadows = false;
    const lw_image shaded = capture_luminance(s);
    uint32_t counts[3] = {0};
    for (uint32_t pixel = 0; pixel < open.width * open.height; pixel++) {
        const uint32_t x = pixel % open.width;
        const uint32_t y = pixel / open.width;
        const verdict expected = trace(camera_ray(&s->camera, open.width, x, y), &light);
        counts[expected]++;
        const double share = pixel_at(shaded, x, y).y / pixel_at(open, x, y).y;
        if (expected == UNSURE || fabs(share - (expected == LIT)) <= 0.02) continue;
        fail_msg("pixel %u, %u gets %.3f of the light, not %d", x, y, share, expected == LIT);
    }
    assert_true(counts[LIT] > 1500 && counts[SHADOWED] > 100);
    assert_ok(lw_light_destroy(s->scene, id, &err));
}

static void the_sun_casts_true_shadows_high_and_low(void **state) {
    add_scene(*state);
    expect_shadows(*state, sun_light((vec){0.6, -1, 0.5}, 500));
    expect_shadows(*state, sun_light((vec){1, -0.25, 0.3}, 500));
    expect_shadows(*state, sun_light((vec){0, -1, 0}, 500));
}

static void a_point_light_casts_true_shadows_all_round(void **state) {
    add_scene(*state);
    expect_shadows(*state, point_light((vec){0.2, 2.6, 1.6}, 3000));
}

static void a_spot_casts_true_shadows_narrow_and_wide(void **state) {
    add_scene(*state);
    expect_shadows(*state, spot_light((vec){-4, 7, -3}, (vec){0, 0, 1}, 30000, 25, 35));
    expect_shadows(*state, spot_light((vec){0, 4, 1}, (vec){0.3, 0, 1}, 8000, 60, 85));
}

static uint32_t maps_drawn(stage *s) {
    capture_luminance(s);
    return last_stats(s).shadow_maps_drawn;
}

/* What was kept equals what a new renderer draws from nothing. */
static void expect_same_as_new(stage *s) {
    const lw_image kept = capture_display(s);
    restart_renderer(s, 0);
    assert_near(largest_difference(kept, capture_display(s)), 0, 1);
}

static void expect_redraws(stage *s, lw_light_desc light) {
    const lw_object mover = add_scene(s);
    const lw_light id = add_light(s, light = casting(light));
    assert_true(maps_drawn(s) > 0);
    assert_int_equal(maps_drawn(s), 0);

    light.intensity *= 2;
    assert_ok(lw_light_set(s->scene, id, &light, &err));
    set_ev100(s, 8);
    assert_int_equal(maps_drawn(s), 0);

    float transform[16];
    lw_transform((const float[]){0.8f, 1.2f, -0.6f}, NULL, NULL, transform);
    assert_ok(lw_object_move(s->scene, mover, transform, &err));
    assert_true(maps_drawn(s) > 0);
    assert_int_equal(maps_drawn(s), 0);

    expect_same_as_new(s);

    /* A frame without shadows does not run their passes, which must still learn of its moves. */
    lw_transform((const float[]){0.3f, 1.2f, 0.2f}, NULL, NULL, transform);
    s->frame.no_shadows = true;
    assert_int_equal(maps_drawn(s), 0);
    s->frame.no_shadows = false;
    assert_int_equal(maps_drawn(s), 0);
    s->frame.no_shadows = true;
    assert_ok(lw_object_move(s->scene, mover, transform, &err));
    assert_int_equal(maps_drawn(s), 0);
    s->frame.no_shadows = false;
    assert_true(maps_drawn(s) > 0);

    expect_same_as_new(s);

    light.position[0] += 0.5f;
    light.direction[0] += 0.2f;
    assert_ok(lw_light_set(s->scene, id, &light, &err));
    assert_true(maps_drawn(s) > 0);
}

static void sun_shadows_are_redrawn_only_after_a_move(void **state) {
    expect_redraws(*state, sun_light((vec){0.6, -1, 0.5}, 500));
}

static void point_shadows_are_redrawn_only_after_a_move(void **state) {
    expect_redraws(*state, point_light((vec){0.2, 2.6, 1.6}, 3000));
}

static void spot_shadows_are_redrawn_only_after_a_move(void **state) {
    expect_redraws(*state, spot_light((vec){-4, 7, -3}, (vec){0, 0, 1}, 30000, 25, 35));
}

static void an_object_out_of_view_casts_unless_told_not_to(void **state) {
    stage *s = *state;
    const lw_material material = add_material(s, matte(grey(0.7)));
    add_floor(s, material, 5);
    const lw_object high = place(s, sphere_mesh(s, 16), material, (placement){{0, 30, 0}});
    add_light(s, casting(sun_light((vec){0, -1, 0}, 500)));
    set_camera(s, (lw_camera_desc){.position = {0, 3, 3}, .fov_y = 40});
    assert_near(pixel_at(capture_luminance(s), 32, 32).y, 0, 0.1);

    lw_object_desc desc = {.struct_size = sizeof desc};
    assert_ok(lw_object_get(s->scene, high, &desc, &err));
    desc.no_shadows = true;
    assert_ok(lw_object_set(s->scene, high, &desc, &err));
    assert_true(pixel_at(capture_luminance(s), 32, 32).y > 50);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        STAGE_TEST(the_sun_casts_true_shadows_high_and_low),
        STAGE_TEST(a_point_light_casts_true_shadows_all_round),
        STAGE_TEST(a_spot_casts_true_shadows_narrow_and_wide),
        STAGE_TEST(sun_shadows_are_redrawn_only_after_a_move),
        STAGE_TEST(point_shadows_are_redrawn_only_after_a_move),
        STAGE_TEST(spot_shadows_are_redrawn_only_after_a_move),
        STAGE_TEST(an_object_out_of_view_casts_unless_told_not_to),
    };
    return RUN_STAGE_TESTS(tests);
}
