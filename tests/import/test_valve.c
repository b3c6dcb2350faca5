/* Source's textures and materials: real ones, and made-up ones for each rule. */
#include <glob.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "scene/scene.h"
#include "support/test.h"

static captured_log heard;
static lw_context *context;
static lw_scene *scene;
static lw_material worn;

static int set_up(void **state) {
    (void)state;
    heard = (captured_log){0};
    context = test_context(LW_TEST_PLUGIN_DIR, &heard);
    const lw_material_desc desc = lw_material_defaults();
    assert_ok(lw_scene_create(context, &scene, &err));
    assert_ok(lw_material_create(scene, &desc, &worn, &err));
    return 0;
}

static int tear_down(void **state) {
    (void)state;
    lw_scene_destroy(scene);
    lw_context_destroy(context);
    return 0;
}

static void find_shared(const char *pattern, int flags, glob_t *found) {
    char full[1024];
    snprintf(full, sizeof full, "%s/%s", shared_data_or_skip("source/materials"), pattern);
    glob(full, flags, NULL, found);
}

/* Decoders round 5- and 6-bit channels, and blends of them, each in their own way. */
static void expect_like_png(const char *path, lw_image image) {
    char name[1024];
    snprintf(name, sizeof name, "%.*s.png", (int)strlen(path) - 4, path);
    lw_image png;
    assert_ok(lw_image_load(context, name, &png, &err));
    assert_true(png.width == image.width && png.height == image.height);
    const uint8_t *ours = image.pixels, *theirs = png.pixels;
    int worst = 0;
    for (size_t i = 0; i < (size_t)4 * png.width * png.height; i++) {
        if (abs(ours[i] - theirs[i]) > worst) worst = abs(ours[i] - theirs[i]);
    }
    lw_image_free(&png);
    if (worst > (strstr(path, "_dxt") || strstr(path, "565.") ? 1 : 0))
        fail_msg("%s is off by %d", path, worst);
}

static void real_textures_load_and_match_their_pngs(void **state) {
    (void)state;
    glob_t found = {0};
    find_shared("*/*.vtf", 0, &found);
    uint32_t compared = 0;
    for (size_t i = 0; i < found.gl_pathc; i++) {
        lw_image image;
        assert_ok(lw_image_load(context, found.gl_pathv[i], &image, &err));
        if (strstr(found.gl_pathv[i], "/sample_")) {
            expect_like_png(found.gl_pathv[i], image);
            compared++;
        }
        lw_image_free(&image);
    }
    globfree(&found);
    assert_true(compared >= 14);
}

static void real_materials_load_and_name_what_they_lack(void **state) {
    (void)state;
    glob_t found = {0};
    find_shared("*.vmt", 0, &found);
    find_shared("*/*.vmt", GLOB_APPEND, &found);
    find_shared("*/*/*.vmt", GLOB_APPEND, &found);
    assert_true(found.gl_pathc >= 13);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const char *path = found.gl_pathv[i];
        heard = (captured_log){0};
        if (strstr(path, "/eye_shared.vmt")) {
            assert_fails(lw_material_load(scene, worn, path, &err), LW_ERR_FORMAT, "eyerefract");
            continue;
        }
        assert_ok(lw_material_load(scene, worn, path, &err));
        assert_true(heard.warnings <= 2);
        if (strstr(path, "/expressions2.vmt"))
            assert_contains(heard.lines, "shared/mmd/expressions2");
        if (strstr(path, "/sample_dxt5.vmt")) assert_int_equal(heard.warnings, 0);
    }
    globfree(&found);
}

typedef struct made_vtf {
    uint8_t bytes[512];
    size_t size;
} made_vtf;

/* 2 x 1 with two mips and two frames. All texels are 0x55 bytes but the one that is read first. */
static made_vtf make_vtf(uint8_t minor, uint8_t format, uint8_t faces, const char *texel,
                         size_t size) {
    const uint8_t header = minor < 2 ? 64 : minor == 2 ? 80 : 88;
    made_vtf made = {
        {'V',         'T',           'F',      0,           7,
         [8] = minor, [12] = header, [16] = 2, [18] = 1,    [21] = faces > 1 ? 0x40 : 0,
         [24] = 2,    [52] = format, [56] = 2, 255,         255,
         255,         255,           [68] = 1, [80] = 0x30, [84] = header},
        header + 6 * size * faces};
    memset(made.bytes + header, 0x55, made.size - header);
    memcpy(made.bytes + header + 2 * size * faces, texel, size);
    return made;
}

static void expect_first_texel(made_vtf made, const void *expected, size_t size) {
    lw_image image;
    assert_ok(lw_image_load(context, scratch_write("a.VTF", made.bytes, made.size), &image, &err));
    assert_memory_equal(image.pixels, expected, size);
    lw_image_free(&image);
}

static void every_version_and_rare_format_is_read(void **state) {
    (void)state;
    for (uint8_t minor = 0; minor <= 5; minor++) {
        const uint8_t faces[] = {1, 6, minor < 5 ? 7 : 6};
        for (size_t i = 0; i < LW_COUNT(faces); i++)
            expect_first_texel(make_vtf(minor, 0, faces[i], "\1\2\3\4", 4), "\1\2\3\4", 4);
    }
    expect_first_texel(make_vtf(5, 1, 1, "\1\2\3\4", 4), "\4\3\2\1", 4);
    expect_first_texel(make_vtf(5, 4, 1, "\x1f\0", 2), "\xff\0\0\xff", 4);
    expect_first_texel(make_vtf(5, 9, 1, "\0\0\xff", 3), "\0\0\0\0", 4);
    expect_first_texel(make_vtf(5, 10, 1, "\0\0\xff", 3), "\xff\0\0\xff", 4);
    expect_first_texel(make_vtf(5, 11, 1, "\1\2\3\4", 4), "\2\3\4\1", 4);
    expect_first_texel(make_vtf(5, 21, 1, "\0\x7c", 2), "\xff\0\0\0", 4);
    expect_first_texel(make_vtf(5, 25, 1, "\1\1\2\2\3\3\4\4", 8), "\1\2\3\4", 4);
    expect_first_texel(make_vtf(5, 24, 1, "\0\x3c\0\x38\0\x49\0\x3c", 8),
                       (const float[]){1, 0.5f, 10, 1}, 16);
}

static void bad_textures_are_refused(void **state) {
    (void)state;
    lw_image image;
    made_vtf made = make_vtf(4, 0, 1, "\1\2\3\4", 4);
    for (size_t size = 0; size < made.size; size++) {
        assert_fails(
            lw_image_load(context, scratch_write("cut.vtf", made.bytes, size), &image, &err),
            LW_ERR_FORMAT, "cut.vtf", "byte");
    }
    for (size_t at = 0; at < 88; at++) {
        made.bytes[at] = (uint8_t)~made.bytes[at];
        const lw_result result =
            lw_image_load(context, scratch_write("bent.vtf", made.bytes, made.size), &image, NULL);
        assert_true(result == LW_OK || result == LW_ERR_FORMAT);
        lw_image_free(&image);
        made.bytes[at] = (uint8_t)~made.bytes[at];
    }
}

static lw_result load(const char *source, lw_error *err) {
    return lw_material_load(scene, worn, scratch_write_text("Materials/a/b/x.vmt", source), err);
}

static lw_material_desc neutral(void) {
    lw_material_desc desc = {.struct_size = sizeof desc};
    assert_ok(lw_material_get(scene, worn, &desc, &err));
    return desc;
}

static lw_value param(const char *id, const char *name) {
    lw_value value = {0};
    assert_ok(lw_param_get(scene, worn, id, name, &value, NULL, &err));
    return value;
}

static void expect_texture(lw_texture id, const char *first_texel) {
    const texture *found = pool_find(&scene->textures, id.id);
    assert_non_null(found);
    assert_memory_equal(found->image.pixels, first_texel, 4);
}

static void write_bumps(void) {
    const made_vtf made = make_vtf(2, 0, 1, "\1\2\3\4", 4);
    scratch_write("Materials/Maps/Bumps.vtf", made.bytes, made.size);
}

static void keys_reach_the_material_and_both_looks(void **state) {
    (void)state;
    write_bumps();
    assert_ok(
        load("// a coat\nvertexLitGeneric{$BaseTexture \"maps\\bumps\" $bumpmap MAPS/bumps.vtf\n"
             "$phong 1 $phongboost 2.5// strong\n $phongtint \"{255 51 0}\" $color2 \"[.5 1 1]\"\n"
             "$rimlight 1 $nocull 1 $alphatest 1 $alphatestreference .25 $selfillum 1\n"
             "$lightwarptexture gone $envmapmask gone $rimlightboost \"1,5\" Proxies{Sine{}}}",
             &err));
    expect_texture(neutral().base_color_texture.texture, "\1\2\3\4");
    expect_texture(neutral().normal_texture.texture, "\1\xfd\3\4");
    assert_near(neutral().base_color[0], pow(0.5, 2.2), 1e-6);
    assert_true(neutral().double_sided && neutral().alpha_mode == LW_ALPHA_MASK);
    assert_near(neutral().alpha_cutoff, 0.25, 0);
    assert_string_equal(param("tf2", "variant").text, "game");
    assert_string_equal(param("tf2", "specular_mask_source").text, "normal_alpha");
    assert_near(param("tf2", "specular_mask").numbers[0], 2.5, 0);
    assert_near(param("tf2", "rim_mask").numbers[0], 1, 0);
    assert_near(param("source", "phong_exponent").numbers[0], 150, 0);
    assert_near(param("source", "phong_tint").numbers[1], 0.2, 1e-6);
    assert_int_equal(heard.warnings, 3);
    assert_contains(heard.lines, "ignored: $selfillum, proxies\n");
    assert_contains(heard.lines, "missing textures: gone\n");
    assert_contains(heard.lines, "defaults: $rimlightboost\n");
}

static void conditions_are_judged_for_a_fast_pc(void **state) {
    (void)state;
    static const char *const halved[] = {
        "$alpha .1 $alpha .5",
        "$alpha .5 [$WIN32] $alpha .1 [$X360]",
        "$alpha .5 [!$X360 && $WIN32] $alpha .1 [$NEW]",
        "$alpha .5 [$OSX || $WIN32]",
        "\">=DX90\" {$alpha .5} \"<DX90\" {$alpha .1} $alpha .2",
        "hdr {$alpha .5} ldr {$alpha .1}",
        "\"GPU>=1?$alpha\" .5 \"GPU<1?$alpha\" .1 $alpha .2",
        "UnlitGeneric_DX9 {$alpha 5e-1} UnlitGeneric_DX8 {$alpha .1}",
        "$alpha .5 hdr [$X360] {$alpha .1}"};
    for (size_t i = 0; i < LW_COUNT(halved); i++) {
        char source[256];
        snprintf(source, sizeof source, "UnlitGeneric {%s}", halved[i]);
        assert_ok(load(source, &err));
        assert_near(neutral().base_color[3], 0.5, 0);
        assert_true(neutral().unlit && neutral().alpha_mode == LW_ALPHA_BLEND);
    }
    assert_int_equal(heard.warnings, 0);
}

static void patches_insert_and_replace(void **state) {
    (void)state;
    scratch_write_text("Materials/wall.vmt", "LightmappedGeneric {$alpha .1}");
    assert_ok(
        load("patch {include materials/WALL.vmt replace {$alpha .5 $nocull 1} insert {$color .25}}",
             &err));
    assert_near(neutral().base_color[0], 0.25, 0);
    assert_near(neutral().base_color[3], 0.5, 0);
    assert_false(neutral().double_sided);
    assert_fails(load("patch {include materials/a/b/x.vmt}", &err), LW_ERR_FORMAT, "10 deep");
    assert_fails(load("patch {include gone.vmt}", &err), LW_ERR_FORMAT, "gone.vmt", "missing");
}

static void bad_materials_are_refused_and_change_nothing(void **state) {
    (void)state;
    static const char whole[] =
        "\"UnlitGeneric\" {\n\"$alpha\" \".5\" [$WIN32] // half\nhdr {$nocull 1}}";
    for (size_t size = 0; size < strlen(whole); size++) {
        assert_fails(lw_material_load(scene, worn, scratch_write("cut.vmt", whole, size), &err),
                     LW_ERR_FORMAT, "cut.vmt", "line");
    }
    assert_fails(load("UnlitGeneric {\n$color [1 0 0]}", &err), LW_ERR_FORMAT, "line 2", "quotes");
    assert_fails(load("Water {}", &err), LW_ERR_FORMAT, "\"water\" is not supported");
    assert_fails(load("a{a{a{a{a{a{a{a{a{a{a{a{a{a{a{a{a{a{", &err), LW_ERR_FORMAT, "nested");
    assert_fails(lw_material_load(scene, worn, "a.mat", &err), LW_ERR_FORMAT, "material importer");
    assert_false(neutral().unlit);
}

static void scene_files_and_models_use_the_importers(void **state) {
    (void)state;
    write_bumps();
    scratch_write_text("Materials/coat.vmt",
                       "VertexLitGeneric {$nocull 1 $alpha .5 $phongboost 3 $rimlightboost 7}");
    scratch_write("a.bin", (const float[]){0, 0, 0, 1, 0, 0, 0, 1, 0}, 36);
    scratch_write_text(
        "a.gltf",
        "{\"asset\":{\"version\":\"2.0\"},\"scenes\":[{\"nodes\":[0]}],\"nodes\":[{\"mesh\":0}],"
        "\"meshes\":[{\"primitives\":[{\"attributes\":{\"POSITION\":0},\"material\":0}]}],"
        "\"accessors\":[{\"bufferView\":0,\"componentType\":5126,\"count\":3,\"type\":\"VEC3\"}],"
        "\"bufferViews\":[{\"buffer\":0,\"byteLength\":36}],\"buffers\":[{\"uri\":\"a.bin\","
        "\"byteLength\":36}],"
        "\"materials\":[{\"name\":\"Coat\",\"pbrMetallicRoughness\":{\"baseColorTexture\":{"
        "\"index\":0}}}],"
        "\"textures\":[{\"source\":0}],\"images\":[{\"uri\":\"Materials/Maps/Bumps.vtf\"}]}");
    const char *path = scratch_write_text(
        "a.json",
        "{\"lightwarp\":1,\"objects\":[{\"file\":\"a.gltf\"}],\"materials\":{\"Coat\":"
        "{\"double_sided\":false,\"tf2\":{\"rim_boost\":2},\"vmt\":\"materials/coat.vmt\"}}}");
    lw_scene_destroy(scene);
    assert_ok(lw_scene_load(context, path, &scene, &err));
    worn = lw_material_next(scene, (lw_material){0});
    expect_texture(neutral().base_color_texture.texture, "\1\2\3\4");
    assert_true(!neutral().double_sided && neutral().alpha_mode == LW_ALPHA_BLEND);
    assert_near(param("tf2", "rim_boost").numbers[0], 2, 0);
    assert_near(param("source", "phong_boost").numbers[0], 3, 0);
}

static void blocks_of_absent_looks_are_skipped(void **state) {
    tear_down(state);
    assert_int_equal(symlink(LW_TEST_PLUGIN_DIR "/valve.so", scratch_path("alone/valve.so")), 0);
    context = test_context(scratch_path("alone"), &heard);
    const lw_material_desc desc = lw_material_defaults();
    assert_ok(lw_scene_create(context, &scene, &err));
    assert_ok(lw_material_create(scene, &desc, &worn, &err));
    heard = (captured_log){0};
    assert_ok(load("UnlitGeneric {}", &err));
    assert_true(neutral().unlit);
    assert_int_equal(heard.warnings, 0);
}

#define TEST(function) cmocka_unit_test_setup_teardown(function, set_up, tear_down)

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(real_textures_load_and_match_their_pngs),
        TEST(real_materials_load_and_name_what_they_lack),
        TEST(every_version_and_rare_format_is_read),
        TEST(bad_textures_are_refused),
        TEST(keys_reach_the_material_and_both_looks),
        TEST(conditions_are_judged_for_a_fast_pc),
        TEST(patches_insert_and_replace),
        TEST(bad_materials_are_refused_and_change_nothing),
        TEST(scene_files_and_models_use_the_importers),
        TEST(blocks_of_absent_looks_are_skipped),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
