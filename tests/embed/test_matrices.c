/* The host's own matrices, judged by the scene's camera and by crops of larger pictures. */
#include "embed/host.h"

enum { SIZE = 64 };
static const vec EYE = {2, 3, 6};
static const vec TARGET = {0, 0.5, 0};

/* Shadows of both kinds, clustered lights, a decal, fog, a sky and a skybox. */
static void add_scene(stage *s) {
    const lw_material clay = add_material(s, matte(grey(0.6)));
    const lw_mesh ball = sphere_mesh(s, 8);
    add_floor(s, clay, 4);
    place(s, ball, clay, (placement){.position = {0, 1, 0}});
    lw_object_desc hill = {.struct_size = sizeof hill, .mesh = ball, .skybox = true};
    lw_transform((const float[]){-200, -380, -900}, NULL, (const float[]){200, 200, 200},
                 hill.transform);
    lw_object placed;
    assert_ok(lw_object_create(s->scene, &hill, &placed, &err));
    lw_light_desc sun = sun_light((vec){1, -1.5, 0.2}, 200);
    sun.shadows = true;
    add_light(s, sun);
    for (int i = 0; i < 6; i++) {
        lw_light_desc lamp = point_light((vec){2.5 * cos(i), 0.5, 2.5 * sin(i)}, 60);
        lamp.range = 1.5f;
        lamp.shadows = i == 0;
        add_light(s, lamp);
    }
    lw_decal_desc mark = lw_decal_defaults();
    mark.material = add_material(s, matte((vec){1, 0, 0}));
    store(mark.position, (vec){1, 0, 1.5});
    lw_decal marked;
    assert_ok(lw_decal_create(s->scene, &mark, &marked, &err));
    const lw_environment_desc sky = {sizeof sky, LW_ENVIRONMENT_SKY, .scale = 30};
    assert_ok(lw_scene_set_environment(s->scene, &sky, &err));
    const lw_fog_desc fog = {sizeof fog, 2, 20, 0.5f};
    assert_ok(lw_scene_set_fog(s->scene, &fog, &err));
}

static lw_image capture_with(stage *s, matrix view, matrix projection) {
    s->frame.view = view.m;
    s->frame.projection = projection.m;
    const lw_image picture = capture_display(s);
    s->frame.view = s->frame.projection = NULL;
    return picture;
}

static lw_image capture_by_lens(stage *s, float ortho_height) {
    lw_camera_desc lens = {.fov_y = (float)(2 * atan(0.5) * 180 / PI),
                           .ortho_height = ortho_height};
    store(lens.position, EYE);
    store(lens.target, TARGET);
    set_camera(s, lens);
    const lw_image picture = capture_display(s);
    set_camera(s, (lw_camera_desc){.position = {0, 50, 1}, .target = {0, 99, 0}});
    return picture;
}

/* Shadow maps are fitted to each view, so their edges may differ in a few pixels. */
static void expect_crop(lw_image part, lw_image whole, uint32_t left, uint32_t top) {
    uint32_t different = 0;
    for (uint32_t y = 0; y < part.height; y++) {
        for (uint32_t x = 0; x < part.width; x++)
            different += largest(sub(pixel_at(part, x, y), pixel_at(whole, left + x, top + y))) > 2;
    }
    assert_in_range(different, 0, part.width * part.height / 100);
}

static void any_perspective_shows_what_the_same_lens_does(void **state) {
    stage *s = *state;
    add_scene(s);
    assert_ok(lw_scene_set_effects(s->scene, (const char *[]){"depth_unsharp"}, 1, &err));
    const lw_image expected = capture_by_lens(s, 0);
    const matrix view = look_at(EYE, TARGET);
    const matrix endless = frustum(-0.05, 0.05, -0.05, 0.05, 0.1, INFINITY);
    expect_crop(capture_with(s, view, frustum(-0.05, 0.05, -0.05, 0.05, 0.1, 30)), expected, 0, 0);
    expect_crop(capture_with(s, view, endless), expected, 0, 0);
    matrix in_centimetres = view;
    for (int i = 0; i < 15; i++) in_centimetres.m[i] *= 100;
    expect_crop(capture_with(s, in_centimetres, frustum(-5, 5, -5, 5, 10, 3000)), expected, 0, 0);
    s->frame.depth_zero_to_one = true;
    expect_crop(capture_with(s, view, reversed(endless)), expected, 0, 0);
}

static void an_off_centre_view_is_a_crop(void **state) {
    stage *s = *state;
    add_scene(s);
    const matrix view = look_at(EYE, TARGET);
    const lw_image wide = capture_by_lens(s, 0);
    const lw_image flat = capture_by_lens(s, 6);
    expect_crop(capture_with(s, view, ortho(-3, 3, -3, 3, 0, 30)), flat, 0, 0);
    set_size(s, SIZE / 2);
    expect_crop(capture_with(s, view, frustum(-0.05, 0, 0, 0.05, 0.1, 30)), wide, 0, 0);
    expect_crop(capture_with(s, view, frustum(0, 0.05, -0.05, 0, 0.1, 30)), wide, 32, 32);
    expect_crop(capture_with(s, view, ortho(-1.5, 1.5, -2.25, 0.75, 0, 30)), flat, 16, 24);
}

static void an_orthographic_view_may_see_behind_its_eye(void **state) {
    stage *s = *state;
    add_scene(s);
    assert_ok(lw_scene_set_fog(s->scene, NULL, &err));
    const lw_image expected = capture_by_lens(s, 6);
    const matrix past = look_at(mix(EYE, TARGET, 3), mix(EYE, TARGET, 4));
    expect_crop(capture_with(s, past, ortho(-3, 3, -3, 3, -100, 100)), expected, 0, 0);
}

static void the_planes_clip_and_the_meter_follows(void **state) {
    stage *s = *state;
    const lw_mesh quad = quad_mesh(s);
    place(s, quad, add_material(s, glowing(grey(100))), (placement){.position = {0, 0, -2}});
    place(s, quad, add_material(s, glowing(grey(1600))), (placement){.position = {0, 0, -4}});
    const lw_exposure_desc automatic = lw_exposure_defaults();
    assert_ok(lw_scene_set_exposure(s->scene, &automatic, &err));
    const matrix view = look_at(grey(0), (vec){0, 0, -1});
    capture_with(s, view, frustum(-0.1, 0.1, -0.1, 0.1, 1, 9));
    const float dim = last_stats(s).ev100;
    capture_with(s, view, frustum(-0.1, 0.1, -0.1, 0.1, 3, 9));
    assert_near(last_stats(s).ev100, dim + 4, 0.2);
    assert_int_equal(last_stats(s).instances, 1);
    capture_with(s, view, frustum(-0.1, 0.1, -0.1, 0.1, 1, 1.9));
    assert_int_equal(last_stats(s).instances, 0);
}

static void a_frame_reports_matrices_that_draw_it_again(void **state) {
    stage *s = *state;
    add_scene(s);
    for (int variant = 0; variant < 4; variant++) {
        s->frame.depth_zero_to_one = variant / 2;
        const lw_image expected = capture_by_lens(s, variant % 2 ? 6 : 0);
        const lw_frame_stats used = last_stats(s);
        s->frame.view = used.view;
        s->frame.projection = used.projection;
        expect_crop(capture_display(s), expected, 0, 0);
        assert_memory_equal(last_stats(s).projection, used.projection, sizeof used.projection);
        s->frame.view = s->frame.projection = NULL;
    }
}

static void matrices_that_cannot_be_drawn_are_refused(void **state) {
    static const struct {
        int element; /* the projection's follow the view's */
        float value;
        const char *words;
    } faults[] = {{0, -1, "view may turn"},         {5, 2, "view may turn"},
                  {3, 1, "view is not affine"},     {13, NAN, "view[13]"},
                  {16, NAN, "projection[0]"},       {21, -1, "projection flips"},
                  {27, 1, "projection is neither"}, {18, 0.3f, "oblique"},
                  {30, 0, "the same depth"},        {26, 3, "no near plane"}};
    stage *s = *state;
    for (uint32_t i = 0; i < LW_COUNT(faults); i++) {
        matrix pair[2] = {look_at(grey(0), (vec){0, 0, -1}), frustum(-1, 1, -1, 1, 1, 9)};
        pair[faults[i].element / 16].m[faults[i].element % 16] = faults[i].value;
        lw_frame_desc frame = s->frame;
        frame.view = pair[0].m;
        frame.projection = pair[1].m;
        lw_image picture;
        assert_fails(
            lw_renderer_capture(s->renderer, s->scene, &frame, LW_PIXEL_RGBA8, &picture, &err),
            LW_ERR_ARGUMENT, faults[i].words);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        HOST_TEST(any_perspective_shows_what_the_same_lens_does),
        HOST_TEST(an_off_centre_view_is_a_crop),
        HOST_TEST(an_orthographic_view_may_see_behind_its_eye),
        HOST_TEST(the_planes_clip_and_the_meter_follows),
        HOST_TEST(a_frame_reports_matrices_that_draw_it_again),
        HOST_TEST(matrices_that_cannot_be_drawn_are_refused),
    };
    return RUN_HOST_TESTS(tests);
}
