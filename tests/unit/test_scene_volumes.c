/* Volumes' influence and blends, the exposure's settings, and both in the scene file. */
#include <math.h>

#include "support/scene_fixture.h"

static const float ORIGIN[3] = {0};

static lw_volume add(const scene_fixture *f, lw_volume_desc desc) {
    lw_volume made;
    assert_ok(lw_volume_create(f->scene, &desc, &made, &err));
    return made;
}

static float influence(const scene_fixture *f, lw_volume zone, float x, float y, float z) {
    float found = NAN;
    assert_ok(lw_volume_influence(f->scene, zone, (const float[]){x, y, z}, &found, &err));
    return found;
}

static double faded(double outside, double fade_distance) {
    const double t = 1 - outside / fade_distance;
    return 3 * t * t - 2 * t * t * t;
}

static lw_volume add_shine(const scene_fixture *f, int32_t priority, float weight, float shine) {
    lw_volume_desc desc = lw_volume_defaults(LW_VOLUME_GLOBAL);
    desc.priority = priority;
    desc.weight = weight;
    const lw_volume made = add(f, desc);
    assert_ok(lw_volume_param_set(f->scene, made, "film", "shine", &(lw_value){1, {shine}}, &err));
    return made;
}

static float shine_at_origin(const scene_fixture *f) {
    lw_value value;
    assert_ok(lw_param_get_blended(f->scene, ORIGIN, "film", "shine", &value, &err));
    return value.numbers[0];
}

static lw_volume_desc desc_of(const scene_fixture *f, lw_volume zone) {
    lw_volume_desc desc = {.struct_size = sizeof desc};
    assert_ok(lw_volume_get(f->scene, zone, &desc, &err));
    return desc;
}

static void boxes_and_points_fade_by_distance(void **state) {
    scene_fixture *f = *state;
    load_cleanly(f, "'volumes': [{'shape': 'box', 'name': 'Hall', 'position': [10, 0, 0], "
                    "'size': [8, 2, 2], 'rotation': [0, 30, 0], 'fade_distance': 2}, "
                    "{'shape': 'point', 'name': 'Fire', 'position': [0, 1, 0], 'radius': 1, "
                    "'fade_distance': 5, 'weight': 0.5}, "
                    "{'shape': 'box', 'name': 'Hard', 'fade_distance': 0}]");
    const lw_volume hall = lw_volume_find(f->scene, "Hall");
    const float along = sqrtf(0.75f); /* its long axis is (cos 30, 0, -sin 30) */
    assert_near(influence(f, hall, 10 + 3.9f * along, 0, -1.95f), 1, 0);
    assert_near(influence(f, hall, 10 + 4.5f * along, 0, -2.25f), faded(0.5, 2), 1e-5);
    assert_near(influence(f, hall, 10 + 4.6f * along, 1.8f, -2.3f), faded(1, 2), 1e-5);
    assert_near(influence(f, hall, 10, 3.1f, 0), 0, 0);
    const lw_volume fire = lw_volume_find(f->scene, "Fire");
    assert_near(influence(f, fire, 0, 1.9f, 0), 0.5, 0);
    assert_near(influence(f, fire, 3, 1, 4), 0.5 * faded(4, 5), 1e-6);
    assert_near(influence(f, lw_volume_find(f->scene, "Hard"), 0.5f, 0, 0), 1, 0);
    assert_near(influence(f, lw_volume_find(f->scene, "Hard"), 0.51f, 0, 0), 0, 0);
    assert_int_equal(lw_volume_find(f->scene, "Cellar").id, 0);
}

static void values_mix_by_priority_then_by_age(void **state) {
    scene_fixture *f = *state;
    load_cleanly(f, "'tone_map': {'id': 'film', 'shine': 2}");
    const lw_volume gone = add_shine(f, 0, 1, 0);
    const lw_volume top = add_shine(f, 5, 0.25f, 10);
    add_shine(f, 0, 0.5f, 4);
    assert_ok(lw_volume_destroy(f->scene, gone, &err));
    add_shine(f, 0, 0.5f, 7); /* in the first one's slot, but the youngest */
    assert_near(shine_at_origin(f), 0.75 * (((2 + 4) / 2.0 + 7) / 2) + 0.25 * 10, 1e-5);
    lw_volume_desc desc = desc_of(f, top);
    desc.priority = -1;
    assert_ok(lw_volume_set(f->scene, top, &desc, &err));
    assert_near(shine_at_origin(f), ((0.75 * 2 + 0.25 * 10 + 4) / 2 + 7) / 2, 1e-5);
    assert_ok(lw_volume_param_set(f->scene, top, "film", "shine", NULL, &err));
    assert_near(shine_at_origin(f), 5, 1e-5);
    lw_value own;
    assert_ok(lw_param_get(f->scene, (lw_material){0}, "film", "shine", &own, NULL, &err));
    assert_near(own.numbers[0], 2, 0);
}

static void triggers_fade_by_the_scenes_clock(void **state) {
    scene_fixture *f = *state;
    load_cleanly(f, "'volumes': [{'shape': 'global', 'name': 'Hurt'}]");
    const lw_volume hurt = lw_volume_find(f->scene, "Hurt");
    assert_near(influence(f, hurt, 1e6f, 0, 0), 0, 0);
    assert_ok(lw_scene_set_time(f->scene, 100, &err));
    assert_ok(lw_volume_trigger(f->scene, hurt, 0.8f, 2, &err));
    assert_ok(lw_scene_set_time(f->scene, 100.5, &err));
    const lw_volume_desc same = desc_of(f, hurt);
    assert_ok(lw_volume_set(f->scene, hurt, &same, &err));
    assert_near(influence(f, hurt, 1e6f, 0, 0), 0.2, 1e-6);
    assert_true(lw_scene_is_playing(f->scene));
    assert_ok(lw_volume_trigger(f->scene, hurt, 0, 1, &err)); /* from where it has got to */
    assert_ok(lw_scene_set_time(f->scene, 101, &err));
    assert_near(influence(f, hurt, 0, 0, 0), 0.1, 1e-6);
    assert_ok(lw_scene_set_time(f->scene, 102, &err));
    assert_false(lw_scene_is_playing(f->scene));
    assert_ok(lw_volume_trigger(f->scene, hurt, 1, 0, &err));
    assert_fails(lw_volume_trigger(f->scene, hurt, 2, 0, &err), LW_ERR_ARGUMENT, "weight");
    assert_fails(lw_volume_trigger(f->scene, hurt, 0, NAN, &err), LW_ERR_ARGUMENT, "seconds");
    assert_near(influence(f, hurt, 0, 0, 0), 1, 0);
}

static void stale_ids_are_refused(void **state) {
    scene_fixture *f = *state;
    load_cleanly(f, "'volumes': []");
    const lw_volume old = add_shine(f, 0, 1, 3);
    lw_volume_desc desc = desc_of(f, old);
    desc.name = NULL;
    assert_ok(lw_volume_destroy(f->scene, old, &err));
    const lw_volume fresh = add(f, desc);
    float found = 0;
    assert_fails(lw_volume_get(f->scene, old, &desc, &err), LW_ERR_STALE, "volume");
    assert_fails(lw_volume_set(f->scene, old, &desc, &err), LW_ERR_STALE, "volume");
    assert_fails(lw_volume_trigger(f->scene, old, 1, 1, &err), LW_ERR_STALE, "volume");
    assert_fails(lw_volume_influence(f->scene, old, ORIGIN, &found, &err), LW_ERR_STALE, "volume");
    assert_fails(lw_volume_param_set(f->scene, old, "film", "shine", NULL, &err), LW_ERR_STALE,
                 "volume");
    assert_fails(lw_volume_destroy(f->scene, old, &err), LW_ERR_STALE, "volume");
    assert_int_equal(lw_volume_next(f->scene, (lw_volume){0}).id, fresh.id);
    assert_int_equal(lw_volume_next(f->scene, fresh).id, 0);
}

static void values_outlast_a_missing_plugin(void **state) {
    scene_fixture *f = *state;
    assert_ok(load_members(f,
                           "'volumes': [{'shape': 'box', 'radius': 1, 'params': "
                           "{'flim': {'tint': [1, 2, 3]}, 'film': {'shine': 6, 'shin': 1}}}]",
                           &err));
    assert_int_equal(f->log.warnings, 3);
    assert_contains(f->log.lines, "params.flim: no plugin");
    assert_contains(f->log.lines, "does not apply to a box");
    lw_value kept;
    const lw_volume zone = lw_volume_next(f->scene, (lw_volume){0});
    assert_ok(lw_volume_param_get(f->scene, zone, "flim", "tint", &kept, &err));
    assert_xyz(kept.numbers, 1, 2, 3);
    assert_near(shine_at_origin(f), 6, 0);
}

static void exposure_settings_default_together(void **state) {
    scene_fixture *f = *state;
    load_cleanly(f, "'exposure': {'min_ev100': 0, 'max_ev100': 14, 'low_percentile': 0, "
                    "'high_percentile': 80, 'level': 0.18, 'highlight_percentile': 99, "
                    "'highlight_stops': 0, 'speed_up': 4, 'speed_down': 1}, 'volumes': "
                    "[{'shape': 'box', 'exposure': {'min_ev100': 6}}]");
    lw_exposure_desc got = {.struct_size = sizeof got};
    assert_ok(lw_scene_get_exposure(f->scene, &got, &err));
    assert_xyz(((float[]){got.min_ev100, got.max_ev100, got.level}), 0, 14, 0.18);
    assert_xyz(((float[]){got.low_percentile, got.high_percentile, got.speed_up}), 0, 80, 4);
    assert_xyz(((float[]){got.highlight_percentile, got.highlight_stops, got.speed_down}), 99, 0,
               1);
    const lw_volume_desc zone = desc_of(f, lw_volume_next(f->scene, (lw_volume){0}));
    assert_true(zone.has_limits && !zone.has_compensation);
    assert_near(zone.max_ev100, 14, 0);

    lw_exposure_desc zeroed = {sizeof zeroed, .compensation = 1};
    assert_ok(lw_scene_set_exposure(f->scene, &zeroed, &err));
    assert_ok(lw_scene_get_exposure(f->scene, &got, &err));
    assert_xyz(((float[]){got.compensation, got.min_ev100, got.level}), 1, -LW_MAX_STOPS, 0.28);
    zeroed.max_ev100 = 10;
    assert_fails(lw_scene_set_exposure(f->scene, &zeroed, &err), LW_ERR_ARGUMENT,
                 "lw_exposure_defaults");
}

static void bad_input_names_its_place(void **state) {
    static const char *const faults[][3] = {
        {"'exposure': {'min_ev100': 9, 'max_ev100': 3}", "exposure:", "at most max_ev100"},
        {"'exposure': {'low_percentile': 95}", "exposure:", "below high_percentile"},
        {"'exposure': {'highlight_percentile': 101}", "highlight_percentile", "0 to 100"},
        {"'exposure': {'level': 0}", "exposure.level:", "above 0"},
        {"'exposure': {'speed_down': 0}", "speed_down", "0.01"},
        {"'volumes': {}", "volumes:", "expected an array"},
        {"'volumes': [3]", "volumes[0]:", "expected an object"},
        {"'volumes': [{}]", "volumes[0].shape:", "missing"},
        {"'volumes': [{'shape': 'cone'}]", "volumes[0].shape:", "global"},
        {"'volumes': [{'shape': 'box', 'size': -1}]", "volumes[0].size:", "0 or more"},
        {"'volumes': [{'shape': 'box', 'weight': 2}]", "volumes[0].weight:", "1"},
        {"'volumes': [{'shape': 'box', 'priority': 0.5}]", "volumes[0].priority:", "whole"},
        {"'volumes': [{'shape': 'box', 'exposure': 3}]", "volumes[0].exposure:", "an object"},
        {"'volumes': [{'shape': 'box', 'exposure': {'min_ev100': 2, 'max_ev100': 1}}]",
         "volumes[0]:", "at most max_ev100"},
        {"'volumes': [{'shape': 'box', 'params': {'film': 1}}]", "params.film:", "an object"},
        {"'volumes': [{'shape': 'box', 'params': {'film': {'shine': 11}}}]",
         "params.film.shine:", "0 to 10"},
        {"'volumes': [{'shape': 'box', 'params': {'film': {'shine': 'a'}}}]",
         "params.film.shine:", "one number"},
        {"'volumes': [{'shape': 'box', 'params': {'paint': {'shine': 1}}}]",
         "params.paint.shine:", "shading model"},
    };
    for (uint32_t i = 0; i < LW_COUNT(faults); i++) {
        assert_fails(load_members(*state, faults[i][0], &err), LW_ERR_FORMAT, faults[i][1],
                     faults[i][2]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(boxes_and_points_fade_by_distance),
        cmocka_unit_test(values_mix_by_priority_then_by_age),
        cmocka_unit_test(triggers_fade_by_the_scenes_clock),
        cmocka_unit_test(stale_ids_are_refused),
        cmocka_unit_test(values_outlast_a_missing_plugin),
        cmocka_unit_test(exposure_settings_default_together),
        cmocka_unit_test(bad_input_names_its_place),
    };
    return cmocka_run_group_tests(tests, scene_fixture_open, scene_fixture_close);
}
