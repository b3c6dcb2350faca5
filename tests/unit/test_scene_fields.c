/* What editors are told of a scene's fields, against the manual and against what a file may say. */
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "support/scene_fixture.h"

static lw_param described(const char *section, const char *key) {
    lw_param param = {.struct_size = sizeof param};
    assert_ok(lw_field_get(section, key, &param, &err));
    assert_string_equal(param.name, key);
    return param;
}

static void fields_have_their_type_limits_and_unit(void **state) {
    (void)state;
    static const struct {
        const char *section, *key;
        lw_param_type type;
        float min, max;
        const char *unit;
    } cases[] = {
        {"lights", "kelvin", LW_PARAM_FLOAT, 1000, 15000, "K"},
        {"lights", "outer_angle", LW_PARAM_FLOAT, FLT_MIN, 90, "°"},
        {"lights", "color", LW_PARAM_COLOR, 0, FLT_MAX, ""},
        {"lights", "position", LW_PARAM_VEC3, 0, 0, "m"},
        {"bake", "samples", LW_PARAM_INT, 1, 65536, ""},
        {"bake", "luxel_size", LW_PARAM_FLOAT, FLT_MIN, FLT_MAX, "m"},
        {"exposure", "compensation", LW_PARAM_FLOAT, -50, 50, "stops"},
        {"materials", "base_color", LW_PARAM_VEC4, 0, 1, ""},
        {"materials", "normal_texture", LW_PARAM_TEXTURE, 0, 0, ""},
        {"objects", "shadows", LW_PARAM_BOOL, 0, 0, ""},
    };
    for (size_t i = 0; i < LW_COUNT(cases); i++) {
        const lw_param param = described(cases[i].section, cases[i].key);
        assert_int_equal(param.type, cases[i].type);
        assert_true(param.min == cases[i].min && param.max == cases[i].max);
        assert_string_equal(param.unit, cases[i].unit);
    }
}

static void choices_are_in_the_order_of_their_enum(void **state) {
    (void)state;
    const lw_param type = described("lights", "type");
    assert_int_equal(type.type, LW_PARAM_ENUM);
    assert_string_equal(type.choices[LW_LIGHT_TUBE], "tube");
    assert_null(type.choices[LW_LIGHT_FRUSTUM + 1]);
    assert_string_equal(described("lights", "mode").choices[LW_MODE_DYNAMIC], "dynamic");
    assert_string_equal(described("materials", "alpha_mode").choices[LW_ALPHA_MASK], "mask");
    assert_string_equal(described("volumes", "shape").choices[LW_VOLUME_BOX], "box");
}

static bool lists(const char *section, uint32_t kind, const char *key) {
    const char *each = NULL;
    for (uint32_t i = 0; (each = lw_field_at(section, kind, i)); i++)
        if (strcmp(described(section, each).name, key) == 0) return true;
    return false;
}

static void a_kind_lists_only_its_own_fields(void **state) {
    (void)state;
    assert_true(lists("lights", LW_LIGHT_SPOT, "outer_angle"));
    assert_true(lists("lights", LW_LIGHT_SUN, "lux"));
    assert_false(lists("lights", LW_LIGHT_SUN, "outer_angle"));
    assert_false(lists("lights", LW_LIGHT_SUN, "name"));
    assert_true(lists("environment", LW_ENVIRONMENT_IMAGE, "rotation"));
    assert_false(lists("environment", LW_ENVIRONMENT_SKY, "rotation"));
    assert_null(lw_field_at("lights", UINT32_MAX, 0));
    assert_null(lw_field_at("lights", 0, UINT32_MAX));
    assert_null(lw_field_at("lamps", 0, 0));
    assert_null(lw_field_at(NULL, 0, 0));
}

static void what_does_not_exist_is_named(void **state) {
    (void)state;
    lw_param param = {.struct_size = sizeof param};
    assert_fails(lw_field_get("lamps", "lux", &param, &err), LW_ERR_NOT_FOUND, "lamps");
    assert_fails(lw_field_get("lights", "watts", &param, &err), LW_ERR_NOT_FOUND, "watts");
    assert_fails(lw_field_get("lights", "name", &param, &err), LW_ERR_NOT_FOUND, "name");
    assert_fails(lw_field_get(NULL, "lux", &param, &err), LW_ERR_ARGUMENT, "section");
    assert_fails(lw_field_get("lights", NULL, &param, &err), LW_ERR_ARGUMENT, "key");
    assert_fails(lw_field_get("lights", "lux", NULL, &err), LW_ERR_ARGUMENT, "out");
    assert_fails(lw_field_get("lights", "lux", &(lw_param){0}, &err), LW_ERR_ARGUMENT,
                 "struct_size");
}

typedef struct place {
    const char *section;
    uint32_t kind;
    const char *before, *after;
} place;

static lw_result load(scene_fixture *f, const place *in, const char *key, double value,
                      lw_error *err) {
    char members[256];
    snprintf(members, sizeof members, "%s'%s': %.9g%s", in->before, key, value, in->after);
    return load_members(f, members, err);
}

/* The scene makes checks of its own, which must be no stricter than what an editor offers. */
static void a_file_may_reach_each_limit_and_not_pass_it(void **state) {
    static const place places[] = {
        {"bake", 0, "'bake': {", "}"},
        {"exposure", 0, "'exposure': {", "}"},
        {"lights", LW_LIGHT_SUN, "'lights': [{'type': 'sun', ", "}]"},
        {"lights", LW_LIGHT_SPOT, "'lights': [{'type': 'spot', 'outer_angle': 90, ", "}]"},
        {"lights", LW_LIGHT_FRUSTUM, "'lights': [{'type': 'frustum', ", "}]"},
        {"materials", 0, "'objects': [{'file': 'pair.gltf'}], 'materials': {'Brass': {", "}}"},
        {"reflections", 0, "'reflections': {", "}"},
    };
    uint32_t tried = 0;
    for (const place *in = places; in < places + LW_COUNT(places); in++) {
        const char *key = NULL;
        for (uint32_t i = 0; (key = lw_field_at(in->section, in->kind, i)); i++) {
            const lw_param param = described(in->section, key);
            const bool is_number = param.type == LW_PARAM_FLOAT || param.type == LW_PARAM_INT;
            if (!is_number || param.max == 0 || param.max == FLT_MAX) continue;
            /* The two percentiles must also stay apart. */
            if (strcmp(key, "high_percentile") != 0 && param.min != FLT_MIN)
                assert_ok(load(*state, in, key, param.min, &err));
            if (strcmp(key, "low_percentile") != 0)
                assert_ok(load(*state, in, key, param.max, &err));
            assert_fails(load(*state, in, key, param.min - 1, &err), LW_ERR_FORMAT, key);
            assert_fails(load(*state, in, key, ceil(1.001 * param.max), &err), LW_ERR_FORMAT, key);
            tried++;
        }
    }
    assert_true(tried >= 25);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fields_have_their_type_limits_and_unit),
        cmocka_unit_test(choices_are_in_the_order_of_their_enum),
        cmocka_unit_test(a_kind_lists_only_its_own_fields),
        cmocka_unit_test(what_does_not_exist_is_named),
        cmocka_unit_test_setup_teardown(a_file_may_reach_each_limit_and_not_pass_it,
                                        scene_fixture_open, scene_fixture_close),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
