#include "base/hash.h"
#include "formats/bake/file.h"
#include "unit/bake_file_fixture.h"

static lw_object add_square(void) {
    return add_object((lw_object_desc){.mesh = add_mesh(square_desc())});
}

/* One of everything but the probe, which is large. */
static bake *furnished_bake(void) {
    add_square();
    lw_light_desc lamp = lw_light_defaults(LW_LIGHT_SUN);
    lamp.mode = LW_MODE_BAKED;
    lw_light id;
    assert_ok(lw_light_create(scene, &lamp, &id, &err));
    bake *made = made_up_bake();
    const volume_sample samples[] = {{v3(1, 2, 3), {[5] = v3(4, 5, 6)}, {[215] = 9}, 1},
                                     {v3(7, 8, 9)}};
    made->volume = (baked_volume){
        v3(-1, -2, -3), v3(1, 2, 4), {1, 2, 1}, array_copy(samples, 2, sizeof *samples)};
    const baked_light map = {2,
                             1,
                             v3(3, 2, 1),
                             {[2] = v3(0, -1, 0)},
                             array_copy((float[]){1, 2, 3, FLT_MAX}, 4, sizeof(float))};
    made->lights = array_copy(&map, 1, sizeof map);
    made->light_count = 1;
    return made;
}

static blob encoded_bake(void) {
    bake *made = furnished_bake();
    blob file;
    assert_ok(bake_encode(made, &file, &err));
    bake_free(made);
    return file;
}

static void store(uint8_t *to, uint64_t number, size_t size) {
    for (size_t i = 0; i < size; i++) to[i] = (uint8_t)(number >> 8 * i);
}

/* Makes the stated size and the checksum right again. */
static void seal(blob file) {
    store(file.bytes + 12, file.size, 8);
    store(file.bytes + file.size - 8, hash_bytes(0, file.bytes, file.size - 8), 8);
}

static lw_result load(blob file, lw_error *err) {
    bake *loaded = NULL;
    uint8_t *exact = array_copy(file.bytes, file.size, 1); /* so that a sanitizer sees overreads */
    lw_result result = bake_decode(exact, file.size, &loaded, err);
    free(exact);
    if (result == LW_OK) result = scene_adopt_bake(scene, loaded, err);
    if (result != LW_OK) bake_free(loaded);
    return result;
}

static uint8_t *chunk_data(blob file, const char *tag) {
    size_t at = 0;
    while (memcmp(file.bytes + at, tag, 4) != 0) at += 4;
    return file.bytes + at + 16;
}

static void a_saved_bake_loads_as_it_was(void **state) {
    (void)state;
    bake *a = furnished_bake();
    const baked_probe sky = {v3(1, 2, 3), 4, array_new(PROBE_TEXELS, sizeof(uint32_t))};
    sky.texels[PROBE_TEXELS - 1] = 0x12345678;
    a->probes = array_copy(&sky, 1, sizeof sky);
    a->probe_count = 1;
    assert_ok(scene_adopt_bake(scene, a, &err));
    assert_ok(lw_scene_save_bake(scene, scratch_path("a.lwbake"), &err));
    scene->bake = NULL; /* keeps it for comparing */
    assert_ok(lw_scene_load_bake(scene, scratch_path("a.lwbake"), &err));

    const bake *b = scene->bake;
    assert_memory_equal(a, b, offsetof(bake, parts));
    assert_memory_equal(a->parts, b->parts, sizeof(uint32_t[3]));
    assert_memory_equal(a->parts->sources, b->parts->sources, sizeof(uint32_t[4]));
    assert_memory_equal(a->parts->uvs, b->parts->uvs, sizeof(vec3s[4]));
    assert_memory_equal(a->parts->indices, b->parts->indices, sizeof(uint32_t[6]));
    assert_memory_equal(&a->lightmaps, &b->lightmaps, offsetof(baked_lightmaps, texels));
    assert_memory_equal(a->lightmaps.texels, b->lightmaps.texels, sizeof(uint32_t[4 * 6 * 6]));
    assert_memory_equal(&a->volume, &b->volume, sizeof(float[9]));
    assert_memory_equal(a->volume.samples, b->volume.samples, sizeof(volume_sample[2]));
    assert_memory_equal(a->lights, b->lights, offsetof(baked_light, depths));
    assert_memory_equal(a->lights->depths, b->lights->depths, sizeof(float[4]));
    assert_memory_equal(a->probes, b->probes, offsetof(baked_probe, texels));
    assert_memory_equal(a->probes->texels, b->probes->texels, sizeof(uint32_t[PROBE_TEXELS]));
    bake_free(a);
}

/* Written from docs/bake-file.md, not by the encoder. Every later release must read it. */
static void a_file_of_version_1_is_understood(void **state) {
    (void)state;
    enum { ONE = 0x3f800000, TWO = 0x40000000 };
    /* clang-format off */
    static const uint32_t words[] = {
        0x42574c89, 0x0a454b41, 1, 0, 0,
        0x4f464e49, 1, 52, 0,  1, 2, 0, 0, 0, 0, 0, 0, 5, 0,  128, 9, 3,
        0x4853454d, 1, 36, 0,  1,  1, 1, 1,  7,  ONE, 0, TWO,  0,
        0x50414d4c, 1, 32, 0,  1, 1, 1, TWO,  10, 11, 12, 13,
        0x554c4f56, 1, 36, 0,  0, ONE, 0,  TWO, ONE, ONE,  0, 0, 0,
        0x4554494c, 1, 64, 0,  1,  1, 1,  0, 0, ONE,  0, 0, 0, 0, 0, 0, 0, ONE, 0,  TWO,
        0x424f5250, 1, 4, 0,  0,
        0, 0};
    /* clang-format on */
    uint8_t bytes[sizeof words];
    for (size_t i = 0; i < sizeof words / 4; i++) store(bytes + 4 * i, words[i], 4);
    seal((blob){bytes, sizeof bytes});
    bake *old = NULL;
    assert_ok(bake_decode(bytes, sizeof bytes, &old, &err));
    assert_true(old->inputs[BAKE_GEOMETRY] == 0x200000001 && old->inputs[BAKE_SETTINGS] == 5);
    assert_true(old->samples == 128 && old->luxels == 9 && old->skipped_faces == 3);
    assert_true(old->parts->sources[0] == 7 && old->parts->uvs->z == 2);
    assert_true(old->lightmaps.scale == 2 && old->lightmaps.texels[3] == 13);
    assert_true(old->volume.origin.y == 1 && old->volume.spacing.x == 2);
    assert_true(old->lights->axes[2].y == 1 && old->lights->depths[0] == 2);
    bake_free(old);
}

static void every_flipped_bit_and_every_truncation_is_refused(void **state) {
    (void)state;
    const blob file = encoded_bake();
    assert_ok(load(file, &err));
    const bake *kept = scene->bake;
    for (size_t i = 0; i < 8 * file.size; i++) {
        file.bytes[i / 8] ^= (uint8_t)(1U << i % 8);
        assert_fails(load(file, &err), LW_ERR_FORMAT, i < 64 ? "not a Lightwarp bake" : "damaged");
        file.bytes[i / 8] ^= (uint8_t)(1U << i % 8);
    }
    for (size_t size = file.size; size-- > 0;) {
        if (size >= 28) seal((blob){file.bytes, size});
        assert_fails(load((blob){file.bytes, size}, &err), LW_ERR_FORMAT, "bake");
        if (size) assert_fails(load((blob){file.bytes, size - 1}, &err), LW_ERR_FORMAT, "bake");
    }
    assert_ptr_equal(scene->bake, kept);
    free(file.bytes);
}

static void a_right_checksum_is_not_trusted(void **state) {
    (void)state;
    static const struct {
        const char *tag;
        size_t word;
        uint32_t value;
        const char *cause;
    } faults[] = {
        {"MESH", 0, UINT32_MAX, "count"},  {"MESH", 1, UINT32_MAX, "count"},
        {"MESH", 2, 0x40000000, "count"},  {"MESH", 4, 4, "does not fit"},
        {"MESH", 8, 0x7fc00000, "range"},  {"MESH", 10, 0x3f800000, "does not fit"},
        {"MESH", 20, 4, "does not fit"},   {"LMAP", 0, 0x80000000, "count"},
        {"LMAP", 1, 0, "empty"},           {"LMAP", 3, 0x7f800000, "range"},
        {"VOLU", 3, 0, "spacing"},         {"VOLU", 6, UINT32_MAX, "count"},
        {"VOLU", 12, 0xff800000, "range"}, {"LITE", 1, 0x10000, "count"},
        {"LITE", 0, 0, "lights"},          {"PROB", 0, 1, "count"},
        {"VOLU", 12, 0x7f700000, "range"}, {"VOLU", 0, 0x7f700000, "range"},
    };
    const blob file = encoded_bake();
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++) {
        const blob copy = {array_copy(file.bytes, file.size, 1), file.size};
        store(chunk_data(copy, faults[i].tag) + 4 * faults[i].word, faults[i].value, 4);
        seal(copy);
        assert_fails(load(copy, &err), LW_ERR_FORMAT, "damaged", faults[i].cause);
        free(copy.bytes);
    }
    memcpy(chunk_data(file, "PROB") - 16, chunk_data(file, "LITE") - 16, 4);
    seal(file);
    assert_fails(load(file, &err), LW_ERR_FORMAT, "twice");
    free(file.bytes);
}

static void later_releases_can_add_chunks_or_shut_this_one_out(void **state) {
    (void)state;
    const blob plain = encoded_bake();
    const blob file = {array_new(plain.size + 20, 1), plain.size + 20};
    memcpy(file.bytes, plain.bytes, plain.size - 8);
    uint8_t *added = file.bytes + plain.size - 8;
    store(added, 0x41525458, 4);
    store(added + 8, 4, 8);
    seal(file);
    assert_ok(load(file, &err));
    added[4] = 1;
    seal(file);
    assert_fails(load(file, &err), LW_ERR_FORMAT, "newer release");
    plain.bytes[8] = 2;
    seal(plain);
    assert_fails(
        lw_scene_load_bake(scene, scratch_write("new.lwbake", plain.bytes, plain.size), &err),
        LW_ERR_FORMAT, "new.lwbake", "newer release", "version 2");
    free(file.bytes);
    free(plain.bytes);
}

static void failures_name_the_file(void **state) {
    (void)state;
    const char *path = scratch_path("b.lwbake");
    assert_fails(lw_scene_save_bake(scene, path, &err), LW_ERR_NOT_FOUND, "b.lwbake", "no bake");
    assert_fails(lw_scene_load_bake(scene, path, &err), LW_ERR_FILE, "b.lwbake");
    assert_ok(scene_adopt_bake(scene, furnished_bake(), &err));
    assert_ok(lw_scene_save_bake(scene, path, &err));
    add_square();
    assert_fails(lw_scene_load_bake(scene, path, &err), LW_ERR_STALE, "b.lwbake", "geometry");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SCENE_TEST(a_saved_bake_loads_as_it_was),
        SCENE_TEST(a_file_of_version_1_is_understood),
        SCENE_TEST(every_flipped_bit_and_every_truncation_is_refused),
        SCENE_TEST(a_right_checksum_is_not_trusted),
        SCENE_TEST(later_releases_can_add_chunks_or_shut_this_one_out),
        SCENE_TEST(failures_name_the_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
