/* IES and EULUMDAT files, small enough to work out by eye. */
#include "base/text.h"
#include "formats/photometry/private.h"
#include "unit/scene_fixture.h"

static lw_profile load_text(const char *content) {
    lw_profile id = {0};
    assert_ok(lw_profile_load(scene, scratch_write_text("lamp.txt", content), &id, &err));
    return id;
}

static float candela(lw_profile id, float polar, float azimuth) {
    float value = 0;
    assert_ok(lw_profile_candela(scene, id, polar, azimuth, &value, &err));
    return value;
}

/* At the horizon, every 45 degrees from azimuth 0. */
static void expect_ring(lw_profile id, const float expected[8]) {
    for (int i = 0; i < 8; i++) assert_near(candela(id, 90, 45.0f * (float)i), expected[i], 1e-3);
}

static void ies_symmetries_unfold(void **state) {
    (void)state;
    static const struct {
        int count;
        const char *table;
        float ring[8];
    } cases[] = {
        {1, "0\n9 2", {2, 2, 2, 2, 2, 2, 2, 2}},
        {2, "0 90\n9 2\n9 4", {2, 3, 4, 3, 2, 3, 4, 3}},
        {3, "0 90 180\n9 2,9 4,\n9\n8", {2, 3, 4, 6, 8, 6, 4, 3}},
        {3, "90 180 270\n9 2 9 4 9 8", {4, 3, 2, 3, 4, 6, 8, 6}},
        {3, "270 0 90\n9 2 9 4 9 8", {4, 6, 8, 6, 4, 3, 2, 3}},
        {4, "0 90 180 270\n9 2 9 4 9 8 9 6", {2, 3, 4, 6, 8, 7, 6, 4}},
        {5, "0 90 180 270 360\n9 2 9 4 9 8 9 6 9 2\nEND\x1A", {2, 3, 4, 6, 8, 7, 6, 4}},
    };
    for (size_t i = 0; i < LW_COUNT(cases); i++) {
        char content[256];
        text_format(
            content, sizeof content,
            "IESNA:LM-63-2002\r\n[MORE] TILT=45\r\nTILT=INCLUDE\r\n1\r\n2\r\n0,90\r\n1 .5\r\n"
            "1 -1 1\r\n2 %d 1 2 0 0 0\r\n1 1 10\r\n0\r\n90\r\n%s",
            cases[i].count, cases[i].table);
        const lw_profile id = load_text(content);
        expect_ring(id, cases[i].ring);
        assert_near(candela(id, 0, 0), 9, 1e-5);
        assert_near(candela(id, 91, 0), 0, 0);
    }
    assert_int_equal(messages.warnings, 0);
}

static void the_field_after_the_ballast_factor_depends_on_the_version(void **state) {
    (void)state;
    static const char *const first_lines[] = {"Acme 1986", "IESNA91", "IESNA:LM-63-1995",
                                              "IESNA: LM-63-2002", "\xEF\xBB\xBFIES:LM-63-2019"};
    for (size_t i = 0; i < LW_COUNT(first_lines); i++) {
        char content[256];
        text_format(content, sizeof content,
                    "%s\nTILT = none\n2 900 3 2 1 1 1 0 0 0 0.5 1.1 60 0 90 0 100 0",
                    first_lines[i]);
        assert_near(candela(load_text(content), 0, 0), i < 2 ? 165 : 150, 1e-3);
    }
}

/* A table of 1000 + 10 horizontal + 4 vertical, which blending leaves exact. */
static void types_a_and_b_have_their_own_axes(void **state) {
    (void)state;
    for (int type = TYPE_B; type <= TYPE_A; type++) {
        char content[256];
        text_format(content, sizeof content,
                    "TILT=NONE\n1 -1 1 2 2 %d 1 0 0 0 1 1 0\n-70 70\n-70 70\n20 580 1420 1980",
                    type);
        const lw_profile id = load_text(content);
        for (int i = 0; i < 16; i++) {
            const int column = i / 4;
            const float h = -60.0f + 40.0f * (float)(i % 4);
            const float v = -55.0f + 40.0f * (float)column;
            const float x = sinf(glm_rad(h)) * (type == TYPE_A ? cosf(glm_rad(v)) : 1);
            const float y = sinf(glm_rad(v)) * (type == TYPE_B ? cosf(glm_rad(h)) : 1);
            assert_near(candela(id, glm_deg(asinf(hypotf(x, y))), glm_deg(atan2f(y, x))),
                        1000 + 10 * h + 4 * v, 0.5);
        }
        assert_near(candela(id, 75, 0), 0, 0);
    }
}

static float peak_when_aimed(lw_profile id, vec3s direction) {
    lw_light_desc desc = lw_light_defaults(LW_LIGHT_POINT);
    desc.profile = id;
    desc.unit = LW_UNIT_PROFILE;
    desc.intensity = 1;
    v3_store(desc.direction, direction);
    lw_light made = {0};
    assert_ok(lw_light_create(scene, &desc, &made, &err));
    return ((const light *)pool_find(&scene->lights, made.id))->emitter.intensity.x;
}

static void tilt_factors_follow_the_lights_direction(void **state) {
    (void)state;
    const char *content = "TILT=lamp.tlt\n1 -1 1 2 1 1 1 0 0 0 1 1 0 0 90 0 100 0";
    assert_near(peak_when_aimed(load_text(content), v3(1, 0, 0)), 100, 1e-3);
    assert_contains(messages.lines, "without tilt factors");
    scratch_write_text("lamp.tlt", "1\n2\n0 90\n1 0.8\n");
    const lw_profile id = load_text(content);
    assert_near(peak_when_aimed(id, v3(0, -1, 0)), 100, 1e-3);
    assert_near(peak_when_aimed(id, v3(0, -1, 1)), 90, 1e-3);
    assert_near(peak_when_aimed(id, v3(0, 1, 0)), 80, 1e-3);
}

/* Two lamp sets, the first absolute; four planes; gamma 0 and 90; a value of 1 is 1 candela. */
static const char *eulumdat(char content[static 512], int symmetry, const char *values) {
    text_format(content, 512,
                "L\xFC"
                "men\n1\n%d\n4\n90\n2\n90\n\nname\n\n\n\n1\n1\n1\n1\n1\n0\n0\n0\n0\n100\n100\n"
                "0,5\n0\n2\n-1\nLED\n2000,0\n3000\n80\n9\n1\nLED\n7000\n3000\n80\n9\n"
                "0\n0\n0\n0\n0\n0\n0\n0\n0\n0\n0\n90\n180\n270\n0\n90,0\n%s",
                symmetry, values);
    return content;
}

static void eulumdat_symmetries_unfold(void **state) {
    (void)state;
    char content[512];
    expect_ring(load_text(eulumdat(content, 0, "9\n2\n9\n4\n9\n8\n9\n6\n")),
                (float[]){2, 3, 4, 6, 8, 7, 6, 4});
    assert_near(candela(load_text(eulumdat(content, 1, "9\n2,5")), 90, 200), 2.5, 1e-4);
    expect_ring(load_text(eulumdat(content, 2, "9\n2\n9\n4\n9\n8\n")),
                (float[]){2, 3, 4, 6, 8, 6, 4, 3});
    expect_ring(load_text(eulumdat(content, 3, "9\n2\n9\n4\n9\n8\n")),
                (float[]){4, 6, 8, 6, 4, 3, 2, 3});
    expect_ring(load_text(eulumdat(content, 4, "9\n2\n9\n4\n")), (float[]){2, 3, 4, 3, 2, 3, 4, 3});
    assert_int_equal(messages.warnings, 0);
}

static void expect_every_cut_to_fail(const char *name, const char *content) {
    for (size_t size = 0; size < strlen(content); size++) {
        const char *path = scratch_write(name, content, size);
        assert_fails(lw_profile_load(scene, path, &(lw_profile){0}, &err), LW_ERR_FORMAT, name,
                     "line ");
    }
}

static void truncated_files_name_a_line(void **state) {
    (void)state;
    expect_every_cut_to_fail("cut.ies", "IESNA91\nTILT=INCLUDE\n1\n2\n0 90\n1 1\n"
                                        "1 -1 1 2 2 1 1 0 0 0\n1 1 0\n0 90\n0 90\n9 2\n9 4");
    char content[512];
    expect_every_cut_to_fail("cut.ldt", eulumdat(content, 4, "9\n2\n9\n4"));
    assert_int_equal(pool_next(&scene->profiles, 0), 0);
}

static void damage_is_named(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"TILT=NONE\n1 -1 1 2000000000 1", "line 2: the number of vertical angles"},
        {"TILT=NONE\n1 -1 1 2.5 1", "whole number"},
        {"TILT=NONE\n1 -1 1 2 1 7", "line 2: the photometric type is 7"},
        {"TILT=NONE\n1 -1 1 2 1 1 1 0 0 0\n1 1 0\n90 0",
         "line 4: a vertical angle of 0 follows 90"},
        {"TILT=NONE\n1 -1 1 2 1 1 1 0 0 0\n1 1 0\n0 90\n0\n5 nan", "line 6: expected an intensity"},
        {"TILT=NONE\n1 -1 1 2 1 1 1 0 0 0\n1 1 0\n0 90\n0\n5 1e99", "line 6: an intensity is"},
        {"TILT=NONE\n1 -1 1 2 1 1 1 0 0 0\n1 1 0\n0 90\n0\n0 0", "0 in every direction"},
        {"Acme\n1\n5\n", "line 3: the symmetry is 5"},
        {"{\"asset\": {}}", "neither IES"},
    };
    for (size_t i = 0; i < LW_COUNT(cases); i++) {
        const char *path = scratch_write_text("bad.txt", cases[i][0]);
        assert_fails(lw_profile_load(scene, path, &(lw_profile){0}, &err), LW_ERR_FORMAT, "bad.txt",
                     cases[i][1]);
    }
    static const char nul[] = "TILT=NONE\n1 -1 1 2 1 1 1 0 0 0\n1 1 0\n0 90\n0\n5 2\0.5";
    assert_fails(
        lw_profile_load(scene, scratch_write("nul.ies", nul, sizeof nul), &(lw_profile){0}, &err),
        LW_ERR_FORMAT, "line 6: expected an intensity");
    load_text("TILT=NONE\n1 -1 1 2 1 1 1 0 0 0\n1 1 0\n0 90\n0\n5,5 2,5");
    assert_contains(messages.lines, "line 6: numbers follow");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SCENE_TEST(ies_symmetries_unfold),
        SCENE_TEST(the_field_after_the_ballast_factor_depends_on_the_version),
        SCENE_TEST(types_a_and_b_have_their_own_axes),
        SCENE_TEST(tilt_factors_follow_the_lights_direction),
        SCENE_TEST(eulumdat_symmetries_unfold),
        SCENE_TEST(truncated_files_name_a_line),
        SCENE_TEST(damage_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
