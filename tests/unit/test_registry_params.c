#include <stdlib.h>

#include "registry/plugins_private.h"
#include "scene_fixture.h"

static const lw_material whole_scene = {0};

static lw_result set(lw_material target, const char *name, lw_value value, lw_error *err) {
    return lw_param_set(scene, target, "fancy", name, &value, err);
}

static lw_value get(lw_material target, const char *name, bool expect_stated) {
    lw_value value = {0};
    bool stated = !expect_stated;
    assert_ok(lw_param_get(scene, target, "fancy", name, &value, &stated, &err));
    assert_true(stated == expect_stated);
    return value;
}

static void material_wins_over_scene_over_default(void **state) {
    (void)state;
    const lw_material brass = add_material(lw_material_defaults());
    assert_near(get(brass, "gain", false).numbers[0], 2, 0);
    assert_ok(set(whole_scene, "gain", (lw_value){1, {3}}, &err));
    assert_ok(set(brass, "gain", (lw_value){1, {9}}, &err));
    assert_ok(set(brass, "gain", (lw_value){1, {4}}, &err));
    assert_ok(lw_scene_set_shading(scene, "plain", &err));
    assert_near(get(brass, "gain", true).numbers[0], 4, 0);
    assert_ok(lw_param_set(scene, brass, "fancy", "gain", NULL, &err));
    assert_near(get(brass, "gain", true).numbers[0], 3, 0);

    /* As if it had been stored under an earlier schema. */
    assert_ok(scene_store_value(scene, brass, "fancy", "gain", &(lw_value){1, {99}}, &err));
    assert_near(get(brass, "gain", true).numbers[0], 3, 0);
}

static void values_resolve_in_schema_order(void **state) {
    (void)state;
    lw_material_desc desc = lw_material_defaults();
    desc.base_color[1] = 0.25f;
    desc.roughness = 1;
    const lw_material brass = add_material(desc);
    const lw_texture ramp = add_texel();
    assert_ok(set(brass, "ramp", (lw_value){.texture = ramp}, &err));
    assert_ok(set(whole_scene, "style", (lw_value){.text = "2x"}, &err));

    const look *fancy = NULL;
    assert_ok(registry_find(scene->context, LW_LOOK_SHADING, "fancy", &fancy, &err));
    param_values values;
    params_resolve(fancy, scene, pool_find(&scene->materials, brass.id), &values);
    assert_int_equal(values.stated, 1U << 3U | 1U << 6U);
    assert_near(values.numbers[3][0], 2, 0);
    assert_v3(v3_load(values.numbers[4]), 1, 0.25f, 1, 0);
    assert_near(values.numbers[5][0], 0.8f, 0);
    assert_int_equal(values.textures[6]->item.id, ramp.id);

    assert_fails(lw_texture_destroy(scene, ramp, &err), LW_ERR_IN_USE, "parameter");
    assert_ok(lw_material_destroy(scene, brass, &err));
    assert_ok(lw_texture_destroy(scene, ramp, &err));
    assert_fails(set(whole_scene, "ramp", (lw_value){.texture = ramp}, &err), LW_ERR_STALE, "ramp");
}

static void values_may_be_given_in_short(void **state) {
    (void)state;
    assert_ok(set(whole_scene, "tint", (lw_value){1, {0.5f}}, &err));
    assert_v3(v3_load(get(whole_scene, "tint", true).numbers), 0.5f, 0.5f, 0.5f, 0);
    assert_ok(set(whole_scene, "style", (lw_value){1, {0}}, &err));
    assert_ok(set(whole_scene, "style", get(whole_scene, "style", true), &err));
    assert_string_equal(get(whole_scene, "style", true).text, "soft");
}

static void assert_unfit(const char *name, lw_value value, const char *expected) {
    assert_fails(set(whole_scene, name, value, &err), LW_ERR_ARGUMENT, name, expected);
    get(whole_scene, name, false);
}

static void wrong_values_say_what_is_expected(void **state) {
    (void)state;
    assert_unfit("gain", (lw_value){1, {11}}, "from 0 to 10");
    assert_unfit("gain", (lw_value){1, {NAN}}, "finite");
    assert_unfit("gain", (lw_value){.text = "high"}, "one number");
    assert_unfit("outline", (lw_value){1, {2}}, "true");
    assert_unfit("bands", (lw_value){1, {2.5f}}, "whole");
    assert_unfit("style", (lw_value){.text = "harsh"}, "soft, hard, 2x");
    assert_unfit("style", (lw_value){1, {3}}, "soft, hard, 2x");
    assert_unfit("tint", (lw_value){9}, "3 numbers");
    assert_unfit("ramp", (lw_value){1}, "texture");
    assert_fails(set(whole_scene, "gian", (lw_value){1}, &err), LW_ERR_NOT_FOUND, "\"gain\"");
    assert_fails(lw_param_set(scene, whole_scene, "fansy", "gain", NULL, &err), LW_ERR_NOT_FOUND,
                 "\"fancy\"");
}

static void a_scene_keeps_its_look_if_a_choice_fails(void **state) {
    (void)state;
    assert_ok(lw_scene_set_shading(scene, "fancy", &err));
    assert_fails(lw_scene_set_shading(scene, "absent", &err), LW_ERR_NOT_FOUND, "plain, fancy");
    assert_fails(lw_scene_set_tone_map(scene, "fancy", &err), LW_ERR_NOT_FOUND, "clip");
    assert_string_equal(lw_scene_look(scene, LW_LOOK_SHADING)->id, "fancy");
    assert_ok(lw_scene_set_shading(scene, NULL, &err));
    assert_string_equal(lw_scene_look(scene, LW_LOOK_SHADING)->id, "plain");
}

static lw_result offer(const lw_shading_desc *desc, lw_error *err) {
    plugin *record = calloc(1, sizeof *record);
    if (!record) return LW_ERR_MEMORY;
    record->context = scene->context;
    const lw_result result = plugin_add_shading(record, desc, err);
    plugin_free(record);
    return result;
}

/* Offers the parameter after a valid enum, "edge", whose constant is edge_mode_a. */
static void assert_schema_refused(lw_param param, const char *cause) {
    const lw_param params[] = {
        {sizeof param, LW_PARAM_ENUM, "edge", .choices = (const char *[]){"mode_a", NULL}}, param};
    const lw_shading_desc desc = {sizeof desc, .id = "toon", .params = params, .param_count = 2,
                                  .fragment = {.text = "//"}};
    assert_fails(offer(&desc, &err), LW_ERR_ARGUMENT, "\"toon\": params[1]", cause);
}

static void names_must_be_safe_in_glsl(void **state) {
    (void)state;
    const char *const unsafe[] = {"", "Gain", "a b", "a;", "a__b", "_a", "a_", "caf\xC3\xA9"};
    for (uint32_t i = 0; i < LW_COUNT(unsafe); i++)
        assert_schema_refused((lw_param){.name = unsafe[i]}, "lower-case");
    const char *const one[] = {"a", NULL};
    const char *const repeated[] = {"a", "a", NULL};
    assert_schema_refused((lw_param){0}, "name is NULL");
    assert_schema_refused((lw_param){.name = "2d"}, "start with a letter");
    assert_schema_refused((lw_param){.name = "edge"}, "twice");
    assert_schema_refused((lw_param){0, LW_PARAM_ENUM, "e", .choices = repeated}, "twice");
    assert_schema_refused((lw_param){0, LW_PARAM_ENUM, "gl", .choices = one}, "reserved");
    assert_schema_refused((lw_param){0, LW_PARAM_ENUM, "edge_mode", .choices = one}, "edge_mode_a");
}

static void schemas_must_agree_with_themselves(void **state) {
    (void)state;
    assert_schema_refused((lw_param){.name = "x", .min = 1, .max = 2}, "the default");
    assert_schema_refused((lw_param){.name = "x", .min = 2, .max = 1}, "max is 1");
    assert_schema_refused((lw_param){.name = "x", .value = {NAN}}, "finite");
    assert_schema_refused((lw_param){.name = "x", .flags = LW_PARAM_SRGB}, "LW_PARAM_TEXTURE");
    assert_schema_refused((lw_param){.name = "x", .default_from = LW_NEUTRAL_BASE_COLOR},
                          "default_from");
    assert_schema_refused((lw_param){.name = "x", .type = LW_PARAM_ENUM}, "needs choices");

    const lw_param width = {sizeof width, .name = "width"};
    lw_shading_desc desc = {sizeof desc, .id = "toon", .params = &width, .param_count = 1,
                            .hull_param = "width"};
    assert_fails(offer(&desc, &err), LW_ERR_ARGUMENT, "fragment.text");
    desc.fragment.text = "//";
    assert_fails(offer(&desc, &err), LW_ERR_ARGUMENT, "hull_param");
    desc.param_count = MAX_PARAMS + 1;
    assert_fails(offer(&desc, &err), LW_ERR_ARGUMENT, "param_count");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SCENE_TEST(material_wins_over_scene_over_default),
        SCENE_TEST(values_resolve_in_schema_order),
        SCENE_TEST(values_may_be_given_in_short),
        SCENE_TEST(wrong_values_say_what_is_expected),
        SCENE_TEST(a_scene_keeps_its_look_if_a_choice_fails),
        SCENE_TEST(names_must_be_safe_in_glsl),
        SCENE_TEST(schemas_must_agree_with_themselves),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
