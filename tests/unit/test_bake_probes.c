/* Reflection probes, and the visibility of baked lights. */
#include "base/rgb9e5.h"
#include "lighting/light_visibility.h"
#include "unit/volume_fixture.h"

static const box ROOM = {{{-2, -2, -2}}, {{2, 2, 2}}};

/* The lookup of the OpenGL specification. */
static vec3s probe_texel(uint32_t level, vec3s d) {
    const vec3s a = glms_vec3_abs(d);
    const float major = glms_vec3_max(a);
    uint32_t face = 0;
    while (a.raw[face / 2] < major || (d.raw[face / 2] < 0.0f) != (face % 2 == 1)) face++;
    const float s[6] = {-d.z, d.z, d.x, d.x, d.x, -d.x};
    const float t[6] = {-d.y, -d.y, d.z, -d.z, -d.y, -d.y};
    const baked_probe *captured = &scene->bake->probes[0];
    const uint32_t *texels = captured->texels;
    size_t size = PROBE_SIZE;
    for (uint32_t i = 0; i < level; i++, size /= 2) texels += 6 * size * size;
    const size_t column = (size_t)((0.5f + 0.5f * s[face] / major) * (float)size);
    const size_t row = (size_t)((0.5f + 0.5f * t[face] / major) * (float)size);
    return v3_scale(rgb9e5_unpack(texels[(face * size + row) * size + column]), captured->scale);
}

/* Each wall glows at its own level, one is missing, and a block marks a corner. */
static void faces_are_the_right_way_round(void **state) {
    (void)state;
    for (uint32_t side = 0; side < 5; side++) {
        add_box_side(ROOM, side, true, glowing(v3(100.0f * (float)(side + 1), 50, 0)));
    }
    add_solid((box){{{0.8f, 0.5f, -1.3f}}, {{1.2f, 0.9f, -0.9f}}}, glowing(v3(0, 0, 900)));
    set_sky(30.0f);
    set_probe(v3_all(0.0f));
    bake_spaced(1.0f, 16, 2.0f);
    for (uint32_t side = 0; side < 5; side++) {
        vec3s direction = v3_all(0.01f);
        direction.raw[side / 2] = side % 2 ? -1.0f : 1.0f;
        assert_v3(probe_texel(0, direction), 100.0f * (float)(side + 1), 50, 0, 2.0f);
        assert_v3(probe_texel(2, direction), 100.0f * (float)(side + 1), 50, 0, 10.0f);
    }
    assert_v3(probe_texel(0, v3(0, 0, -1)), 30, 30, 30, 0.2f);
    assert_v3(probe_texel(0, v3(1.0f, 0.7f, -1.1f)), 0, 0, 900, 2.0f);
    assert_near(probe_texel(0, v3(1.0f, -0.7f, -1.1f)).z, 30, 0.2f);
    assert_near(probe_texel(0, v3(-1.0f, 0.7f, -1.1f)).z, 30, 0.2f);
}

/* The luxels are a metre wide, and the shadow's edge is at x = 0. */
static void a_mixed_sun_casts_sharp_shadows(void **state) {
    (void)state;
    add_ground(4.0f, 0.5f);
    add_solid((box){{{0, 3, -4}}, {{4, 3.1f, 4}}}, gray(0.0f));
    add_mixed_sun(v3(0, -1, 0), 1000.0f);
    set_probe(v3(0, 2, 0));
    bake_spaced(1.0f, 16, 2.0f);
    assert_near(probe_texel(0, v3(-0.1f, -2, 0)).y, 0.5f * 1000.0f / PI, 1.0f);
    assert_near(probe_texel(0, v3(0.1f, -2, 0)).y, 0, 1.0f);
}

static void a_closed_room_gets_a_probe_in_its_middle(void **state) {
    (void)state;
    add_room(ROOM, gray(0.5f));
    bake_spaced(1.0f, 16, 0.0f);
    assert_int_equal(scene->bake->probe_count, 1);
    assert_v3(scene->bake->probes[0].position, 0, 0, 0, 0.5f);
}

static void each_room_gets_a_probe(void **state) {
    (void)state;
    const box rooms[3] = {{{{0, 0, 0}}, {{8, 3, 6}}},
                          {{{8.2f, 0, 0}}, {{12, 3, 6}}},
                          {{{12.2f, 0, 0}}, {{15, 3, 6}}}};
    for (uint32_t i = 0; i < 3; i++) add_room(rooms[i], gray(0.5f));
    bake_spaced(1.0f, 16, 0.0f);
    assert_int_equal(scene->bake->probe_count, 3);
    for (uint32_t i = 0; i < 3; i++) {
        assert_near(v3_length(v3_sub(scene->bake->probes[i].position, box_center(rooms[i]))), 0, 1);
    }
}

static void no_probe_goes_in_a_hollow_wall(void **state) {
    (void)state;
    lw_material_desc sheet = gray(0.5f);
    sheet.double_sided = true;
    const box wall = {{{-3, 0, -1}}, {{3, 4, 1}}};
    add_ground(4.0f, 0.5f);
    add_solid(wall, sheet);
    set_sky(100.0f);
    bake_spaced(1.0f, 16, 0.0f);
    for (uint32_t i = 0; i < scene->bake->probe_count; i++) {
        assert_true(box_distance(wall, scene->bake->probes[i].position) > 0.0f);
    }
}

/* A model half a metre wide goes under a roof in steps of 5 mm. It is half lit at x = 0. */
static void walk_into_the_shade(const baked_light *map) {
    float before = 1.0f;
    for (int i = -200; i <= 200; i++) {
        const float x = 0.005f * (float)i;
        const box bounds = {{{x - 0.25f, 0.0f, 0.2f}}, {{x + 0.25f, 1.8f, 0.7f}}};
        const float lit = light_visibility(map, bounds);
        assert_near(lit, before, 0.025f);
        assert_near(lit, saturate(0.5f - x / 0.5f), 0.15f);
        before = lit;
    }
    assert_near(before, 0.0f, 1e-6f);
}

static void baked_lights_fade_into_shade(void **state) {
    (void)state;
    add_ground(4.0f, 0.5f);
    add_solid((box){{{0, 3, -4}}, {{4, 3.1f, 4}}}, gray(0.5f));
    add_sun(v3(0, -1, 0.2f), 0.5f);
    add_lamp(v3(0, 9, 0), 1000.0f, LW_MODE_DYNAMIC);
    add_lamp(v3(0, 4, 0), 1000.0f, LW_MODE_BAKED);
    set_probe(v3(0, 2, 0));
    bake_spaced(1.0f, 16, 2.0f);
    assert_int_equal(scene->bake->light_count, 2);
    for (uint32_t i = 0; i < 2; i++) {
        const baked_light *map = &scene->bake->lights[i];
        walk_into_the_shade(map);
        assert_near(light_visibility(map, (box){{{2, 3.2f, 0}}, {{3, 3.8f, 1}}}), 1.0f, 1e-4f);
        assert_near(light_visibility(map, (box){{{-90, 0, 0}}, {{-89, 1, 1}}}), 1.0f, 1e-4f);
    }
}

static void assert_same_bakes(const bake *a, const bake *b) {
    const uint32_t *counts = a->volume.counts;
    assert_memory_equal(a->volume.samples, b->volume.samples,
                        sizeof(volume_sample) * counts[0] * counts[1] * counts[2]);
    assert_int_equal(a->probe_count, b->probe_count);
    assert_memory_equal(a->probes[0].texels, b->probes[0].texels, PROBE_TEXELS * sizeof(uint32_t));
    assert_memory_equal(a->lights[0].depths, b->lights[0].depths,
                        sizeof(float) * a->lights[0].size * a->lights[0].size);
}

static void threads_do_not_change_the_result(void **state) {
    lw_context *context = *state;
    add_room(ROOM, gray(0.5f));
    add_lamp(v3(1, 1, 0), 100.0f, LW_MODE_BAKED);
    context->threads = 1;
    bake_spaced(1.0f, 16, 1.0f);
    bake *first = scene->bake;
    scene->bake = NULL;
    context->threads = 5;
    bake_spaced(1.0f, 16, 1.0f);
    assert_same_bakes(first, scene->bake);
    bake_free(first);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SCENE_TEST(faces_are_the_right_way_round),
        SCENE_TEST(a_mixed_sun_casts_sharp_shadows),
        SCENE_TEST(a_closed_room_gets_a_probe_in_its_middle),
        SCENE_TEST(each_room_gets_a_probe),
        SCENE_TEST(no_probe_goes_in_a_hollow_wall),
        SCENE_TEST(baked_lights_fade_into_shade),
        SCENE_TEST(threads_do_not_change_the_result),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
