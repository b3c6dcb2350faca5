/* Baked area lights against closed forms. Their luminance is 1, so a lightmap is a form factor. */
#include "bake/trace/lamps.h"
#include "unit/lightmap_fixture.h"

static void add_area_light(lw_light_type type, float height) {
    lw_light_desc desc = lw_light_defaults(type);
    desc.position[1] = height;
    if (type == LW_LIGHT_TUBE) v3_store(desc.direction, v3(1, 0, 0));
    desc.unit = LW_UNIT_LUMINANCE;
    desc.intensity = 1;
    desc.radius = 0.5f;
    desc.length = 200;
    desc.mode = LW_MODE_BAKED;
    desc.visible = true;
    assert_ok(lw_light_create(scene, &desc, &(lw_light){0}, &err));
}

static float form_factor(lw_light_type type, float height) {
    const float ratio = 0.5f / height;
    const float slope = ratio / hypotf(1, ratio);
    switch (type) {
    case LW_LIGHT_SPHERE: return fminf(ratio * ratio, 1);
    case LW_LIGHT_DISK: return slope * slope;
    case LW_LIGHT_RECTANGLE: return 4 / PI * slope * atanf(slope);
    default: return fminf(ratio, 1); /* an endless cylinder */
    }
}

static void few_samples_are_enough_at_any_distance(void **state) {
    (void)state;
    static const float heights[] = {0.001f, 0.1f, 0.501f, 2, 10, 1000};
    for (lw_light_type type = LW_LIGHT_SPHERE; type <= LW_LIGHT_TUBE; type++) {
        add_area_light(type, 0);
        const light *source = pool_at(&scene->lights, type - LW_LIGHT_SPHERE);
        const world_light lamp = {source->emitter};
        for (uint32_t i = 0; i < LW_COUNT(heights) - (type == LW_LIGHT_TUBE); i++) {
            float sum = 0;
            for (uint32_t k = 0; k < 64; k++) {
                const lamp_sample sample =
                    lamp_pick(&lamp, v3(0, -heights[i], 0), sample_square(k, i));
                sum += sample.illuminance.x * fmaxf(sample.ray.direction.y, 0) / (64 * PI);
            }
            assert_within(sum, form_factor(type, heights[i]), 0.02);
        }
    }
}

static void lightmaps_hold_the_form_factor(void **state) {
    for (lw_light_type type = LW_LIGHT_SPHERE; type <= LW_LIGHT_TUBE; type++) {
        add_ground(0.2f, 0);
        add_area_light(type, 0.7f);
        bake_with(quick_settings(0.05f, 4));
        assert_within(ground_light(0, 0), form_factor(type, 0.7f), 0.02);
        close_baked_scene(state);
        open_scene(state);
    }
}

static void an_edge_under_the_centre_hides_half(void **state) {
    (void)state;
    add_ground(0.2f, 0);
    add_quad(v3(0, 1, -1), v3(1, 0, 0), v3(0, 0, 2), gray(0));
    add_area_light(LW_LIGHT_RECTANGLE, 2);
    bake_with(quick_settings(0.05f, 4));
    assert_within(ground_light(0, 0), form_factor(LW_LIGHT_RECTANGLE, 2) / 2, 0.04);
}

static void the_standard_albedo_bounces_less_from_chalk(void **state) {
    (void)state;
    lw_material_desc chalk = gray(1);
    chalk.roughness = 0;
    chalk.reflectance = 0;
    add_object(ceiling_desc(1, 1, chalk));
    lw_bake_desc settings = quick_settings(1, 4);
    settings.albedo = LW_ALBEDO_STANDARD;
    bake_with(settings);
    /* Each of Disney's two factors then has a cosine-weighted mean of 20/21. */
    assert_within(world_albedo_at(&baked_world, &(world_hit){0}).x, 400.0 / 441, 0.005);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        BAKE_TEST(few_samples_are_enough_at_any_distance),
        BAKE_TEST(lightmaps_hold_the_form_factor),
        BAKE_TEST(an_edge_under_the_centre_hides_half),
        BAKE_TEST(the_standard_albedo_bounces_less_from_chalk),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
