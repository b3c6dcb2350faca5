/* A skinned, morphed sheet above a floor: its outline and its shadow, against traced rays. */
#include "image/shapes.h"

enum { SIZE = 96 };
static const double MARGIN = 0.15; /* metres around an edge that may go either way */
static const vec TO_SUN = {0, 1, 1};

/* At height 2, from -1 to 0 in Z. Its joint carries the right edge to x = time, and its morph
 * target the left edge to x = -1 - time / 2. */
static void add_sheet(stage *s) {
    const lw_mesh_desc shape = {sizeof shape,
                                4,
                                .positions =
                                    (const float[]){-1, 2, 0, 0, 2, 0, 0, 2, -1, -1, 2, -1},
                                .joints = (const uint16_t[16]){[4] = 1, [8] = 1},
                                .weights = (const float[16]){1, [4] = 1, [8] = 1, [12] = 1},
                                .indices = (const uint32_t[]){0, 1, 2, 0, 2, 3},
                                .index_count = 6,
                                .morph_count = 1,
                                .morph_positions = (const float[12]){-1, [9] = -1}};
    lw_part_desc piece = {sizeof piece, .material = add_material(s, glowing((vec){500, 0, 0})),
                          .skinned = true};
    assert_ok(lw_mesh_create(s->scene, &shape, &piece.mesh, &err));
    lw_node_desc nodes[] = {lw_node_defaults(), lw_node_defaults()};
    nodes[0].morph_count = 1;
    const lw_skin_desc bones = {sizeof bones, 2, (const uint32_t[]){0, 1}};
    const float keys[] = {0, 4};
    const lw_channel_desc channels[] = {
        {sizeof *channels, 1, .key_count = 2, .times = keys, .values = (const float[6]){[3] = 4}},
        {sizeof *channels, 0, LW_PATH_WEIGHTS, .key_count = 2, .times = keys,
         .values = (const float[]){0, 2}}};
    const lw_animation_desc clip = {sizeof clip, 2, "Spread", channels};
    const lw_model_desc rig = {sizeof rig, 2, 1, 1, 1, "sheet", nodes, &piece, &bones, &clip};
    lw_object_desc desc = {sizeof desc};
    lw_object placed;
    const lw_play_desc play = lw_play_defaults();
    assert_ok(lw_model_create(s->scene, &rig, &desc.model, &err));
    assert_ok(lw_object_create(s->scene, &desc, &placed, &err));
    assert_ok(lw_object_play(s->scene, placed, &play, &err));
}

static vec at_height(ray path, double y) {
    return add(path.origin, times(path.direction, (y - path.origin.y) / path.direction.y));
}

/* How far inside the sheet's outline the ray passes; negative outside. */
static double depth_inside(ray path, double time) {
    const vec p = at_height(path, 2);
    return fmin(fmin(time - p.x, p.x + 1 + time / 2), fmin(-p.z, p.z + 1));
}

static void expect_frame(stage *s, double time) {
    assert_ok(lw_scene_set_time(s->scene, time, &err));
    const lw_image picture = capture_luminance(s);
    const double position = fmod(time, 4);
    uint32_t covered = 0;
    uint32_t shadowed = 0;
    for (uint32_t i = 0; i < SIZE * SIZE; i++) {
        const ray path = camera_ray(&s->camera, SIZE, i % SIZE, i / SIZE);
        const vec color = pixel_at(picture, i % SIZE, i / SIZE);
        const double seen = depth_inside(path, position);
        const double shade = depth_inside((ray){at_height(path, 0), unit(TO_SUN)}, position);
        if (fabs(seen) < 0.01) continue;
        assert_int_equal(color.x - color.y > 250, seen > 0);
        covered += seen > 0;
        if (seen > 0 || fabs(shade) < MARGIN) continue;
        assert_int_equal(color.y<50, shade> 0);
        shadowed += shade > 0;
    }
    assert_true(covered > 50 && shadowed > 25);
}

static void the_outline_and_the_shadow_follow_the_pose(void **state) {
    stage *s = *state;
    set_size(s, SIZE);
    set_camera(s, (lw_camera_desc){.position = {0, 11, 0}, .target = {0, 0, -1.5f}, .fov_y = 45});
    add_floor(s, add_material(s, matte(grey(0.7))), 10);
    lw_light_desc sun = sun_light(times(TO_SUN, -1), 1000);
    sun.shadows = true;
    add_light(s, sun);
    add_sheet(s);
    /* Growing, then shrinking: a kept shadow map would be wrong either way. */
    const double moments[] = {0, 1.5, 3, 4.5};
    for (uint32_t i = 0; i < LW_COUNT(moments); i++) expect_frame(s, moments[i]);
}

int main(void) {
    const struct CMUnitTest tests[] = {STAGE_TEST(the_outline_and_the_shadow_follow_the_pose)};
    return RUN_STAGE_TESTS(tests);
}
