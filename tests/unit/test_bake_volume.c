/* Ambient cubes against closed forms and a ray tracer of the test's own. */
#include "bake/probes/volume.h"
#include "lighting/volume.h"
#include "unit/volume_fixture.h"

enum { PLUS_X, MINUS_X, PLUS_Y, MINUS_Y, PLUS_Z, MINUS_Z };

static float cube_face(vec3s point, uint32_t face) {
    float cube[6][3];
    assert_ok(lw_scene_ambient_cube(scene, point.raw, cube, &err));
    return cube[face][1];
}

static void use_nearest(void) {
    lw_bake_desc desc = {sizeof desc};
    assert_ok(lw_scene_get_bake_settings(scene, &desc, &err));
    desc.lookup = LW_LOOKUP_NEAREST;
    assert_ok(lw_scene_set_bake_settings(scene, &desc, &err));
}

/* Radius 1, seen from inside. */
static void add_hollow_ball(lw_material_desc look) {
    enum { RINGS = 24, COLUMNS = 2 * RINGS + 1, VERTICES = (RINGS + 1) * COLUMNS };
    static float positions[VERTICES * 3];
    static float normals[VERTICES * 3];
    static uint32_t indices[VERTICES * 6];
    uint32_t count = 0;
    for (uint32_t i = 0; i < VERTICES; i++) {
        const uint32_t ring = i / COLUMNS;
        const float down = PI * (float)ring / RINGS;
        const float around = PI * (float)(i % COLUMNS) / RINGS;
        const vec3s point = v3(sinf(down) * cosf(around), cosf(down), sinf(down) * sinf(around));
        v3_store(&positions[(size_t)3 * i], point);
        v3_store(&normals[(size_t)3 * i], v3_scale(point, -1.0f));
        if (ring == RINGS || i % COLUMNS == COLUMNS - 1) continue;
        const uint32_t quad[6] = {i, i + COLUMNS, i + 1, i + 1, i + COLUMNS, i + COLUMNS + 1};
        memcpy(&indices[count], quad, sizeof quad);
        count += 6;
    }
    const lw_mesh_desc desc = {sizeof desc,         VERTICES, "ball",
                               positions,           normals,  .indices = indices,
                               .index_count = count};
    add_object((lw_object_desc){.mesh = add_mesh(desc), .material = add_material(look)});
}

/* The wall has the even luminance a E / (pi (1 - a)), which is then irradiance / pi everywhere. */
static void inside_a_ball_matches_the_closed_form(void **state) {
    (void)state;
    add_hollow_ball(gray(0.6f));
    add_lamp(v3_all(0.0f), 100.0f, LW_MODE_MIXED);
    bake_spaced(0.15f, 32, 0.0f);
    const float expected = 0.6f * 100.0f / (PI * 0.4f);
    const vec3s points[] = {
        {{0, 0, 0}}, {{0.5f, 0.3f, -0.2f}}, {{0, -0.9f, 0}}, {{-0.65f, 0, 0.65f}}};
    for (uint32_t i = 0; i < 4 * 6; i++) {
        assert_near(cube_face(points[i / 6], i % 6), expected, 0.03f * expected);
    }
}

/* A yard whose ground alone reflects, so that one bounce is the whole answer. */
#define GROUND_HALF 5.0f
#define GROUND_ALBEDO 0.5f
#define SUN_LUX 1000.0f
#define SKY 2.0f
static const vec3s TO_SUN = {{0.0f, 0.6f, -0.8f}};
static const box WALL = {{{-4.0f, 0.0f, -1.1f}}, {{4.0f, 2.0f, -1.0f}}};
static const box PILLAR = {{{-0.6f, 0.0f, -3.9f}}, {{0.6f, 2.0f, -2.9f}}};

static bool hits_box(box shape, vec3s from, vec3s direction, float length) {
    const vec3s a = glms_vec3_div(v3_sub(shape.min, from), direction);
    const vec3s b = glms_vec3_div(v3_sub(shape.max, from), direction);
    return fmaxf(glms_vec3_max(glms_vec3_minv(a, b)), 0.0f) <
           fminf(glms_vec3_min(glms_vec3_maxv(a, b)), length);
}

static bool yard_blocks(vec3s from, vec3s direction, float length) {
    return hits_box(WALL, from, direction, length) || hits_box(PILLAR, from, direction, length);
}

/* The ground's sky light is taken as unshadowed, an error of under 1 cd/m^2. */
static float yard_luminance(vec3s from, vec3s direction) {
    const float length = direction.y < 0.0f ? -from.y / direction.y : INFINITY;
    if (yard_blocks(from, direction, length)) return 0.0f;
    const vec3s at = v3_madd(from, direction, length);
    if (!(fabsf(at.x) < GROUND_HALF && fabsf(at.z) < GROUND_HALF)) return SKY;
    const float sun = yard_blocks(at, TO_SUN, INFINITY) ? 0.0f : SUN_LUX * TO_SUN.y / PI;
    return GROUND_ALBEDO * (sun + SKY);
}

static float traced_face(vec3s point, uint32_t face) {
    enum { RAYS = 2000 };
    float sum = 0.0f;
    for (uint32_t i = 0; i < RAYS; i++) {
        const float radius = sqrtf(((float)i + 0.5f) / RAYS);
        vec3s direction = v3_all(sqrtf(1.0f - radius * radius) * (face % 2 ? -1.0f : 1.0f));
        direction.raw[(face / 2 + 1) % 3] = radius * cosf(2.39996f * (float)i + 1.0f);
        direction.raw[(face / 2 + 2) % 3] = radius * sinf(2.39996f * (float)i + 1.0f);
        sum += yard_luminance(point, direction);
    }
    return sum / RAYS;
}

/* In steps of 1 cm. The limits are shares of the sunlit ground's luminance. */
static void walk(vec3s from, vec3s to, float error_limit, float step_limit) {
    const float lit = GROUND_ALBEDO * SUN_LUX * TO_SUN.y / PI;
    const uint32_t steps = (uint32_t)(100.0f * v3_length(v3_sub(to, from)));
    for (uint32_t face = 0; face < 6; face++) {
        float before = cube_face(from, face);
        for (uint32_t i = 0; i <= steps; i++) {
            const vec3s point = v3_mix(from, to, (float)i / (float)steps);
            const float now = cube_face(point, face);
            assert_near(now, before, step_limit * lit);
            if (i % 25 == 0) assert_near(now, traced_face(point, face), error_limit * lit);
            before = now;
        }
    }
}

static void a_moving_model_follows_the_traced_light(void **state) {
    (void)state;
    add_ground(GROUND_HALF, GROUND_ALBEDO);
    add_solid(WALL, gray(0.0f));
    add_solid(PILLAR, gray(0.0f));
    add_mixed_sun(v3_scale(TO_SUN, -1.0f), SUN_LUX);
    set_sky(SKY);
    set_probe(v3(0, 1, 0));
    bake_spaced(0.15f, 32, 0.6f);

    lw_bake_info info = {sizeof info};
    assert_ok(lw_scene_get_bake_info(scene, &info, &err));
    assert_true(info.volume_samples < volume_sample_count(&scene->bake->volume));

    walk(v3(-3, 0.9f, -4.2f), v3(3, 0.9f, -4.2f), 0.1f, 0.02f);    /* past the pillar */
    walk(v3(-3, 0.9f, -0.85f), v3(3, 0.9f, -0.85f), 0.03f, 0.01f); /* behind the wall */
    walk(v3(0, 0.9f, 2), v3(0, 0.9f, 5.2f), 0.1f, 0.01f);          /* to the ground's edge */
    walk(v3(0, 0.9f, 5.2f), v3(0, 0.9f, 12), 0.3f, 0.01f);         /* out of the volume */
    assert_near(cube_face(v3(0, 1, 3000), MINUS_Y), SKY, 0.01f * SKY);
    assert_near(cube_face(v3(3e38f, 1, -3e38f), MINUS_Y), SKY, 0.01f * SKY);
}

/* The walls are 5 cm thick. */
static void no_light_enters_a_sealed_room(void **state) {
    (void)state;
    add_ground(7.0f, 0.8f);
    add_solid((box){{{-2.05f, -0.05f, -1.55f}}, {{1.35f, 2.55f, 2.05f}}}, gray(0.8f));
    const box room = {{{-2.0f, 0.01f, -1.5f}}, {{1.3f, 2.5f, 2.0f}}};
    add_room(room, gray(0.8f));
    set_sky(1000.0f);
    set_probe(v3(0, 1, 0));
    bake_spaced(0.5f, 16, 0.0f);
    for (uint32_t pass = 0; pass < 2; pass++) {
        for (uint32_t i = 0; i < 8 * 8 * 8; i++) {
            const vec3s cell = v3((float)(i & 7U), (float)(i >> 3U & 7U), (float)(i >> 6U));
            const vec3s span = v3_sub(box_half_size(room), v3_all(0.2f));
            const vec3s offset = v3_madd(v3_all(-1.0f), cell, 2.0f / 7.0f);
            assert_near(cube_face(v3_add(box_center(room), v3_mul(span, offset)), PLUS_Y), 0, 1.0f);
        }
        assert_near(cube_face(v3(1.55f, 1.2f, 0), PLUS_X), 880.0f, 100.0f);
        use_nearest();
    }
}

/* Blind rays would find this panel once in ten thousand. */
static void a_small_emitter_gives_smooth_light(void **state) {
    (void)state;
    add_ground(2.0f, 0.0f);
    add_quad(v3(-0.025f, 3, -0.025f), v3(0.05f, 0, 0), v3(0, 0, 0.05f), glowing(v3_all(1e5f)));
    set_probe(v3(0, 1, 0));
    bake_spaced(0.5f, 16, 0.5f);
    for (int i = -5; i <= 5; i++) {
        const vec3s offset = v3(0.25f * (float)i, -2.5f, 0.1f);
        const float squared = v3_dot(offset, offset);
        const float expected = 1e5f * 0.0025f * offset.y * offset.y / (squared * squared * PI);
        assert_near(cube_face(v3_add(v3(0, 3, 0), offset), PLUS_Y), expected, 0.04f * expected);
    }
}

static void a_sun_in_the_panorama_gives_smooth_light(void **state) {
    (void)state;
    enum { WIDTH = 256, HEIGHT = 128 };
    static float pixels[HEIGHT][WIDTH][4];
    v3_store(pixels[32][40], v3_all(1e5f));
    const lw_environment_desc sky = {
        sizeof sky, LW_ENVIRONMENT_IMAGE,
        .image = add_texture((lw_image){WIDTH, HEIGHT, LW_PIXEL_RGBA32F, pixels})};
    assert_ok(lw_scene_set_environment(scene, &sky, &err));
    add_ground(2.0f, 0.0f);
    bake_spaced(0.5f, 32, 0.0f);
    const float down = PI * 32.5f / HEIGHT;
    const float expected = 1e5f * (PI / HEIGHT) * (PI / HEIGHT) * sinf(down) * cosf(down) / PI;
    for (int i = -5; i <= 5; i++) {
        assert_near(cube_face(v3(0.3f * (float)i, 0.5f, 0), PLUS_Y), expected, 0.05f * expected);
    }
}

static void an_empty_world_gives_the_environment(void **state) {
    (void)state;
    set_sky(7.0f);
    assert_near(cube_face(v3(1, 2, 3), MINUS_Z), 7.0f, 1e-3f);
    add_sun(v3(0, -1, 0), 0.5f);
    bake_spaced(0.5f, 16, 0.0f);
    assert_near(cube_face(v3(1, 2, 3), MINUS_Z), 7.0f, 1e-3f);
    float cube[6][3];
    assert_fails(lw_scene_ambient_cube(scene, (float[]){0, NAN, 0}, cube, &err), LW_ERR_ARGUMENT,
                 "position");
}

static void the_grid_fits_the_casters_and_is_bounded(void **state) {
    (void)state;
    world_part parts[2] = {{.bounds = {{{-12, 0, -12}}, {{12, 0, 12}}}, .casts_shadows = true},
                           {.bounds = {{{-900, 0, -900}}, {{900, 80, 900}}}}};
    const bake_world stage = {.part_count = 2, .parts = parts};
    baked_volume volume;
    assert_near(volume_plan(&stage, &volume), 1.0f, 0.0f);
    assert_v3(volume.spacing, 1.2f, 2.4f, 1.2f, 1e-6f);
    assert_true(volume.origin.y + (float)(volume.counts[1] - 1) * volume.spacing.y > 3.0f);

    parts[1].casts_shadows = true;
    assert_true(volume_plan(&stage, &volume) > 1.0f);
    assert_in_range(volume_sample_count(&volume), VOLUME_MAX_SAMPLES / 2, VOLUME_MAX_SAMPLES);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SCENE_TEST(inside_a_ball_matches_the_closed_form),
        SCENE_TEST(a_moving_model_follows_the_traced_light),
        SCENE_TEST(no_light_enters_a_sealed_room),
        SCENE_TEST(a_small_emitter_gives_smooth_light),
        SCENE_TEST(a_sun_in_the_panorama_gives_smooth_light),
        SCENE_TEST(an_empty_world_gives_the_environment),
        SCENE_TEST(the_grid_fits_the_casters_and_is_bounded),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
