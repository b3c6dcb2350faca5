/* A bake of any shape, empty pieces included, comes back from its file bit for bit. */
#include <stdlib.h>

#include "formats/bake/file.h"
#include "properties/chance.h"

static void *any_bytes(size_t count, size_t item_size) {
    uint8_t *bytes = array_new(count, item_size);
    assert_non_null(bytes);
    for (size_t i = 0; i < count * item_size; i += 4) memcpy(bytes + i, &(uint32_t){any_bits()}, 4);
    return bytes;
}

/* Any floats from `least` up to the 1e18 that a file may hold, denormals included. */
static void settle(void *numbers, size_t count, float least) {
    for (float *number = numbers; count > 0; count--, number++) {
        memcpy(number, &(uint32_t){any_bits()}, sizeof *number);
        if (!isfinite(*number)) *number = -0.0f;
        if (fabsf(*number) > 1e18f) *number *= 1e-21f;
        if (*number < least) *number = fmaxf(-*number, least);
    }
}

static void *any_floats(size_t count, float least) {
    void *numbers = any_bytes(count, sizeof(float));
    settle(numbers, count, least);
    return numbers;
}

static size_t texel_count(const baked_lightmaps *maps) {
    return (size_t)maps->width * maps->height * maps->page_count * LIGHTMAP_LAYERS;
}

static size_t sample_count(const baked_volume *volume) {
    return (size_t)volume->counts[0] * volume->counts[1] * volume->counts[2];
}

static void fill_surfaces(bake *made) {
    made->part_count = any_below(4);
    made->parts = any_bytes(made->part_count, sizeof *made->parts);
    for (baked_part *piece = made->parts; piece < made->parts + made->part_count; piece++) {
        piece->vertex_count = any_below(9);
        piece->index_count = 3 * any_below(5);
        piece->sources = any_bytes(piece->vertex_count, sizeof(uint32_t));
        piece->uvs = any_floats(3 * piece->vertex_count, 0);
        piece->indices = any_bytes(piece->index_count, sizeof(uint32_t));
    }
    baked_lightmaps *maps = &made->lightmaps;
    maps->width = 1 + any_below(9);
    maps->height = 1 + any_below(9);
    maps->page_count = any_below(3);
    settle(&maps->scale, 1, 0);
    maps->texels = any_bytes(texel_count(maps), sizeof(uint32_t));
}

static void fill_volume(baked_volume *volume) {
    settle(&volume->origin, 3, -FLT_MAX);
    settle(&volume->spacing, 3, 1e-17f);
    for (int k = 0; k < 3; k++) volume->counts[k] = any_below(4);
    volume->samples = any_bytes(sample_count(volume), sizeof *volume->samples);
    for (size_t i = 0; i < sample_count(volume); i++) {
        settle(&volume->samples[i].position, 3, -FLT_MAX);
        settle(volume->samples[i].cube, 18, -FLT_MAX);
    }
}

static bake *any_bake(void) {
    bake *made = any_bytes(1, sizeof *made);
    fill_surfaces(made);
    fill_volume(&made->volume);
    made->light_count = any_below(4);
    made->lights = any_bytes(made->light_count, sizeof *made->lights);
    for (baked_light *map = made->lights; map < made->lights + made->light_count; map++) {
        map->size = any_below(5);
        map->is_sun = one_in(2);
        settle(&map->origin, 3, -FLT_MAX);
        settle(map->axes, 9, -FLT_MAX);
        map->depths = any_floats((size_t)map->size * map->size, -FLT_MAX);
    }
    made->probe_count = one_in(8) ? 2 : 0;
    made->probes = any_bytes(made->probe_count, sizeof *made->probes);
    for (baked_probe *view = made->probes; view < made->probes + made->probe_count; view++) {
        settle(&view->position, 3, -FLT_MAX);
        settle(&view->scale, 1, 0);
        view->texels = any_bytes(PROBE_TEXELS, sizeof(uint32_t));
    }
    return made;
}

/* In a and b: `count` items of an array; or a struct's members, from its start to `last`. */
#define SAME_ITEMS(array, count)                                                                   \
    assert_true((count) == 0 || memcmp((const void *)a->array, (const void *)b->array,             \
                                       (count) * sizeof *a->array) == 0)
#define SAME_UP_TO(piece, last)                                                                    \
    assert_memory_equal(&a->piece, &b->piece,                                                      \
                        (size_t)((const char *)(&a->piece.last + 1) - (const char *)&a->piece))

static void assert_same_bake(const bake *a, const bake *b) {
    assert_memory_equal(a, b, offsetof(bake, parts));
    for (uint32_t i = 0; i < a->part_count; i++) {
        SAME_UP_TO(parts[i], first_back_vertex);
        SAME_ITEMS(parts[i].sources, a->parts[i].vertex_count);
        SAME_ITEMS(parts[i].uvs, a->parts[i].vertex_count);
        SAME_ITEMS(parts[i].indices, a->parts[i].index_count);
    }
    SAME_UP_TO(lightmaps, scale);
    SAME_ITEMS(lightmaps.texels, texel_count(&a->lightmaps));
    SAME_UP_TO(volume, counts);
    SAME_ITEMS(volume.samples, sample_count(&a->volume));
    for (uint32_t i = 0; i < a->light_count; i++) {
        SAME_UP_TO(lights[i], axes);
        SAME_ITEMS(lights[i].depths, (size_t)a->lights[i].size * a->lights[i].size);
    }
    for (uint32_t i = 0; i < a->probe_count; i++) {
        SAME_UP_TO(probes[i], scale);
        SAME_ITEMS(probes[i].texels, PROBE_TEXELS);
    }
}

static void save_and_load(void *state) {
    (void)state;
    bake *made = any_bake();
    bake *loaded = NULL;
    blob file;
    assert_ok(bake_encode(made, &file, &err));
    assert_ok(bake_decode(file.bytes, file.size, &loaded, &err));
    assert_same_bake(made, loaded);
    free(file.bytes);
    bake_free(made);
    bake_free(loaded);
}

static void saving_then_loading_changes_nothing(void **state) {
    for_each_seed(100, save_and_load, *state);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(saving_then_loading_changes_nothing, report_seed)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
