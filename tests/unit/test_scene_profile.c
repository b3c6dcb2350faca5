/* Profiles in a scene and in its bake. */
#include "unit/lightmap_fixture.h"

/* The same at every polar angle down to the horizon: 1, 2, 3 and 4 times `level` at the azimuths.
 */
static lw_profile add_profile(float level) {
    const float values[] = {level,     level,     2 * level, 2 * level,
                            3 * level, 3 * level, 4 * level, 4 * level};
    const lw_profile_desc desc = {
        sizeof desc, "wash", 2, 4, (const float[]){0, 90}, (const float[]){0, 90, 180, 270},
        values};
    lw_profile id = {0};
    assert_ok(lw_profile_create(scene, &desc, &id, &err));
    return id;
}

static lw_light_desc lamp_with(lw_profile id) {
    lw_light_desc desc = lw_light_defaults(LW_LIGHT_POINT);
    desc.position[1] = 1;
    desc.profile = id;
    desc.unit = LW_UNIT_PROFILE;
    desc.intensity = 1;
    desc.mode = LW_MODE_BAKED;
    return desc;
}

static lw_light place_lamp(lw_light_desc desc) {
    lw_light id = {0};
    assert_ok(lw_light_create(scene, &desc, &id, &err));
    return id;
}

static void a_profile_knows_its_peak_and_its_lumens(void **state) {
    (void)state;
    lw_profile_info info = {sizeof info};
    assert_ok(lw_profile_get_info(scene, add_profile(10), &info, &err));
    assert_near(info.peak_candela, 40, 0);
    assert_near(info.lumens, 25 * 2 * PI, 1e-3);
}

static void bad_tables_are_refused(void **state) {
    (void)state;
    const float rising[] = {0, 90};
    lw_profile_desc desc = {sizeof desc, "odd", 2, 1, (const float[]){90, 0}, rising, rising};
    lw_profile id = {0};
    assert_fails(lw_profile_create(scene, &desc, &id, &err), LW_ERR_ARGUMENT, "odd", "must rise");
    desc.polar_angles = rising;
    desc.azimuths = (const float[]){360};
    assert_fails(lw_profile_create(scene, &desc, &id, &err), LW_ERR_ARGUMENT, "under 360");
    desc.azimuths = rising;
    desc.candela = (const float[]){1, NAN};
    assert_fails(lw_profile_create(scene, &desc, &id, &err), LW_ERR_ARGUMENT, "candela");
}

static void lights_and_models_hold_their_profile(void **state) {
    (void)state;
    const lw_profile id = add_profile(1);
    const lw_light_desc lamp = lamp_with(id);
    lw_light placed = place_lamp(lamp);
    assert_fails(lw_profile_destroy(scene, id, &err), LW_ERR_IN_USE, "wash", "light");
    assert_ok(lw_light_destroy(scene, placed, &err));

    lw_node_desc holder = lw_node_defaults();
    holder.light = &lamp;
    const lw_model_desc fitting = {sizeof fitting, .name = "sconce", .nodes = &holder,
                                   .node_count = 1};
    lw_model made = {0};
    assert_ok(lw_model_create(scene, &fitting, &made, &err));
    assert_fails(lw_profile_destroy(scene, id, &err), LW_ERR_IN_USE, "sconce");
    assert_ok(lw_model_destroy(scene, made, &err));

    assert_ok(lw_profile_destroy(scene, id, &err));
    assert_fails(lw_light_create(scene, &lamp, &placed, &err), LW_ERR_STALE, "profile");
    assert_fails(lw_model_create(scene, &fitting, &made, &err), LW_ERR_STALE, "profile");
}

static void a_mask_scales_the_bare_light(void **state) {
    (void)state;
    lw_light_desc desc = lamp_with(add_profile(10));
    desc.unit = LW_UNIT_LUMENS;
    desc.intensity = 400 * PI;
    const light *source = pool_find(&scene->lights, place_lamp(desc).id);
    assert_near(emitter_illuminance(&source->emitter, v3(0, 1, 1), NULL).x, 100, 1e-2);
    assert_near(emitter_illuminance(&source->emitter, v3(1, 1, 0), NULL).x, 25, 1e-2);
}

static uint64_t hash_with(lw_light_desc desc) {
    const lw_light id = place_lamp(desc);
    uint64_t hashes[BAKE_INPUT_COUNT];
    scene_bake_inputs(scene, hashes);
    assert_ok(lw_light_destroy(scene, id, &err));
    return hashes[BAKE_LIGHTS];
}

static void a_bake_depends_on_the_table_and_its_frame(void **state) {
    (void)state;
    lw_light_desc desc = lamp_with(add_profile(1));
    const uint64_t first = hash_with(desc);
    assert_int_equal(hash_with(lamp_with(add_profile(1))), first);
    assert_int_not_equal(hash_with(lamp_with(add_profile(2))), first);
    desc.up[0] = 1;
    assert_int_not_equal(hash_with(desc), first);
    desc.up[0] = 0;
    desc.direction[0] = 1;
    assert_int_not_equal(hash_with(desc), first);
}

static void a_profile_is_baked_the_right_way_round(void **state) {
    (void)state;
    add_ground(2, 0);
    place_lamp(lamp_with(add_profile(10)));
    bake_with(quick_settings(0.05f, 16));
    /* Between the table's azimuths, where the mean over a luxel is the value at its centre. */
    const float per_candela = 1 / (3 * sqrtf(3) * PI);
    assert_within(ground_light(1, -1), 15 * per_candela, 0.02);
    assert_within(ground_light(-1, -1), 25 * per_candela, 0.02);
    assert_within(ground_light(-1, 1), 35 * per_candela, 0.02);
    assert_within(ground_light(1, 1), 25 * per_candela, 0.02);
}

static void a_snapshot_outlives_its_scene(void **state) {
    (void)state;
    place_lamp(lamp_with(add_profile(10)));
    const void *original = pool_at(&scene->profiles, 0);
    assert_ok(world_snapshot(scene, &baked_world, &err));
    assert_ptr_not_equal(baked_world.lights[0].emitter.profile, original);
    lw_scene_destroy(scene);
    scene = NULL;
    assert_near(emitter_illuminance(&baked_world.lights[0].emitter, v3(0, 1, -1), NULL).x, 20,
                1e-3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SCENE_TEST(a_profile_knows_its_peak_and_its_lumens),
        SCENE_TEST(bad_tables_are_refused),
        SCENE_TEST(lights_and_models_hold_their_profile),
        SCENE_TEST(a_mask_scales_the_bare_light),
        SCENE_TEST(a_bake_depends_on_the_table_and_its_frame),
        BAKE_TEST(a_profile_is_baked_the_right_way_round),
        BAKE_TEST(a_snapshot_outlives_its_scene),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
