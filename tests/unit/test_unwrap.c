#include <sys/resource.h>

#include "base/os.h"
#include "unit/unwrap_fixture.h"

enum { BYTES_PER_TEXEL = 100 };

static luxel_atlas unwrap(const unwrap_part *parts, uint32_t count, uint32_t page_limit) {
    lw_bake_desc settings = lw_bake_defaults();
    settings.atlas_size = page_limit;
    luxel_atlas layout;
    assert_ok(atlas_build(parts, count, &settings, BYTES_PER_TEXEL, 1, &layout, &err));
    check_atlas(parts, &layout);
    return layout;
}

static double covered_luxels(const luxel_atlas *layout, uint32_t part) {
    double sum = 0.0;
    for (uint32_t face = 0; face < layout->parts[part].index_count / 3; face++) {
        texel_point p[3];
        face_texels(layout, part, face, p);
        sum += twice_area(p[0], p[1], p[2]) / 2;
    }
    return sum;
}

/* 6 x 2 m, along no axis. */
static vec3s slab(float u, float v) {
    return v3_madd(v3_scale(v3(2, 2, 1), 2 * u), v3(-2, 1, 2), v * 2 / 3);
}

static vec3s ball(float u, float v) {
    const float ring = v > 0 && v < 1 ? sinf(PI * v) : 0;
    const float angle = u < 1 ? 2 * PI * u : 0;
    return v3(ring * cosf(angle), cosf(PI * v), ring * sinf(angle));
}

static vec3s ramp(float turns, float rise, float u, float v) {
    const float angle = 2 * PI * turns * u;
    return v3((1 + v) * cosf(angle), rise * u, (1 + v) * sinf(angle));
}

static vec3s flat_spiral(float u, float v) {
    return ramp(2.5f, 0, u, v);
}

static vec3s one_turn(float u, float v) {
    return ramp(1, 3, u, v);
}

static float random_unit(uint32_t *seed) {
    *seed = *seed * 1664525U + 1013904223U;
    return (float)(*seed >> 8U) / 16777216.0f;
}

static vec3s random_offset(uint32_t *seed, float size) {
    vec3s offset;
    for (int k = 0; k < 3; k++) offset.raw[k] = size * (random_unit(seed) - 0.5f);
    return offset;
}

/* Each face grows from an edge of an earlier one, flat enough to fold over its neighbours. */
static soup random_soup(uint32_t seed) {
    soup s = {0};
    const float depth = random_unit(&seed) * random_unit(&seed);
    add_triangle(&s, v3(0, 0, 0), v3(1, 0, 0), v3(0, 1, 0));
    for (uint32_t face = 1; face < 200; face++) {
        const uint32_t corner = (uint32_t)(random_unit(&seed) * (float)(3 * face));
        const vec3s a = s.positions.items[corner];
        const vec3s b = s.positions.items[corner - corner % 3 + (corner + 1) % 3];
        const vec3s offset = random_offset(&seed, face % 7 ? 1.5f : 0.02f);
        add_triangle(&s, b, a, v3_add(a, v3_mul(offset, v3(1, 1, depth))));
    }
    return s;
}

static void a_rectangle_is_one_upright_chart_at_the_density_asked(void **state) {
    (void)state;
    soup s = {0};
    add_surface(&s, slab, 5, 3);
    for (uint32_t per_metre = 5; per_metre <= 20; per_metre *= 2) {
        const unwrap_part part = soup_part(&s, "slab", 1.0f / (float)per_metre);
        luxel_atlas layout = unwrap(&part, 1, 0);
        assert_int_equal(layout.chart_count, 1);
        assert_int_equal(layout.width, 6 * per_metre + 2);
        assert_int_equal(layout.height, 2 * per_metre + 2);
        assert_near(covered_luxels(&layout, 0), 12 * per_metre * per_metre, 0.1);
        atlas_free(&layout);
    }
    soup_free(&s);
}

static void a_closed_sphere_makes_few_charts_with_little_distortion(void **state) {
    (void)state;
    soup s = {0};
    add_surface(&s, ball, 48, 24);
    const unwrap_part part = soup_part(&s, "ball", 0.05f);
    luxel_atlas layout = unwrap(&part, 1, 0);
    assert_int_equal(layout.skipped_faces, 2 * 48); /* at the poles */
    assert_in_range(layout.chart_count, 4, 24);
    assert_near(covered_luxels(&layout, 0) / (4 * PI * 400), 0.9, 0.1);
    atlas_free(&layout);
    soup_free(&s);
}

static void broken_faces_are_unwrapped_or_counted(void **state) {
    (void)state;
    soup s = {0};
    const vec3s a = v3(0, 0, 0);
    const vec3s b = v3(1, 0, 0);
    for (int i = 0; i < 20; i++) add_triangle(&s, a, b, v3(0, 1, 0));
    for (int i = 0; i < 9; i++) add_triangle(&s, b, a, v3(0, cosf((float)i), sinf((float)i)));
    add_triangle(&s, a, a, a);
    add_triangle(&s, a, b, b);
    add_triangle(&s, a, b, v3(2, 0, 0));
    add_triangle(&s, a, v3(1e-5f, 0, 0), v3(0, 0, 1e-5f));
    add_triangle(&s, a, v3(9, 0, 0), v3(4, 0, 1e-4f));
    unwrap_part parts[] = {
        soup_part(&s, "front", 0.1f), soup_part(&s, "both", 0.1f), {.luxel_size = 1}};
    parts[1].two_sided = true;
    luxel_atlas layout = unwrap(parts, 3, 0);
    assert_int_equal(layout.skipped_faces, 6);
    assert_near(covered_luxels(&layout, 1), 2 * covered_luxels(&layout, 0), 0.1);
    atlas_free(&layout);
    layout = unwrap(parts, 0, 0);
    assert_int_equal(layout.chart_count, 0);
    atlas_free(&layout);
    soup_free(&s);
}

static void a_spiral_is_cut_where_it_covers_itself(void **state) {
    (void)state;
    soup s = {0};
    add_surface(&s, flat_spiral, 77, 2);
    const unwrap_part part = soup_part(&s, "spiral", 0.1f);
    luxel_atlas layout = unwrap(&part, 1, 0);
    assert_in_range(layout.chart_count, 3, 8);
    atlas_free(&layout);
    soup_free(&s);
}

/* Seen from above they touch, so filtering would carry light from one floor to the next. */
static void the_ends_of_a_ramp_are_kept_apart(void **state) {
    (void)state;
    soup s = {0};
    add_surface(&s, one_turn, 40, 1);
    const unwrap_part part = soup_part(&s, "ramp", 0.1f);
    luxel_atlas layout = unwrap(&part, 1, 0);
    const baked_part *made = &layout.parts[0];
    for (uint32_t i = 0; i < made->vertex_count * made->vertex_count; i++) {
        const uint32_t a = i / made->vertex_count;
        const uint32_t b = i % made->vertex_count;
        if (part.positions[made->sources[a]].y - part.positions[made->sources[b]].y < 2) continue;
        const vec3s apart = v3_sub(made->uvs[a], made->uvs[b]);
        assert_true(hypotf(apart.x * (float)layout.width, apart.y * (float)layout.height) > 1.5f);
    }
    atlas_free(&layout);
    soup_free(&s);
}

static void what_outgrows_a_page_is_split_or_else_shrunk(void **state) {
    (void)state;
    soup fine = {0};
    soup coarse = {0};
    add_surface(&fine, slab, 30, 10);
    add_surface(&coarse, slab, 1, 1);
    const unwrap_part parts[] = {soup_part(&fine, "fine", 0.02f),
                                 soup_part(&coarse, "coarse", 0.02f)};
    luxel_atlas layout = unwrap(parts, 2, 64);
    assert_true(layout.width <= 64 && layout.height <= 64 && layout.page_count > 8);
    assert_near(covered_luxels(&layout, 0), 12 * 2500, 300);
    assert_near(covered_luxels(&layout, 1), 62 * 62, 1);
    atlas_free(&layout);
    soup_free(&fine);
    soup_free(&coarse);
}

static void random_meshes_never_overlap(void **state) {
    (void)state;
    for (uint32_t seed = 1; seed <= 40; seed++) {
        soup s = random_soup(seed * 7919);
        unwrap_part part = soup_part(&s, "random", seed % 2 ? 0.1f : 0.4f);
        part.two_sided = seed % 3 == 0;
        luxel_atlas layout = unwrap(&part, 1, seed % 4 ? 0 : 48);
        atlas_free(&layout);
        soup_free(&s);
    }
}

static void more_vertices_than_16_bits_can_count(void **state) {
    (void)state;
    soup s = {0};
    add_surface(&s, slab, 180, 66);
    const unwrap_part part = soup_part(&s, "slab", 0.1f);
    luxel_atlas layout = unwrap(&part, 1, 0);
    assert_true(layout.parts[0].vertex_count > 70000);
    assert_int_equal(layout.chart_count, 1);
    atlas_free(&layout);
    soup_free(&s);
}

static void the_thread_count_changes_nothing(void **state) {
    (void)state;
    enum { COUNT = 12 };
    soup soups[COUNT];
    unwrap_part parts[COUNT];
    for (uint32_t i = 0; i < COUNT; i++) {
        soups[i] = random_soup(i);
        parts[i] = soup_part(&soups[i], "random", 0.2f);
    }
    const lw_bake_desc settings = lw_bake_defaults();
    luxel_atlas one = unwrap(parts, COUNT, 0);
    luxel_atlas many;
    assert_ok(atlas_build(parts, COUNT, &settings, BYTES_PER_TEXEL, 5, &many, &err));
    for (uint32_t i = 0; i < COUNT; i++) {
        const baked_part *a = &one.parts[i];
        assert_int_equal(a->vertex_count, many.parts[i].vertex_count);
        assert_memory_equal(a->uvs, many.parts[i].uvs, a->vertex_count * sizeof(vec3s));
        assert_memory_equal(a->indices, many.parts[i].indices, a->index_count * sizeof(uint32_t));
        assert_memory_equal(one.charts[i], many.charts[i], a->index_count / 3 * sizeof(uint32_t));
        soup_free(&soups[i]);
    }
    atlas_free(&one);
    atlas_free(&many);
}

/* Expects a refusal, and that the luxel size that it advises is then accepted. */
static lw_error refuse_then_follow_advice(unwrap_part *parts, uint32_t count, uint32_t limit_mb) {
    lw_bake_desc settings = lw_bake_defaults();
    settings.memory_limit_mb = limit_mb;
    settings.luxel_size = parts[0].luxel_size;
    luxel_atlas layout;
    lw_error refusal = {0};
    assert_int_equal(atlas_build(parts, count, &settings, BYTES_PER_TEXEL, 1, &layout, &refusal),
                     LW_ERR_MEMORY);
    assert_null(layout.parts);
    assert_contains(refusal.message, "luxel size of ");
    settings.luxel_size = strtof(strstr(refusal.message, "size of ") + strlen("size of "), NULL);
    for (uint32_t i = 0; i < count; i++) parts[i].luxel_size = settings.luxel_size;
    assert_ok(atlas_build(parts, count, &settings, BYTES_PER_TEXEL, 1, &layout, &err));
    atlas_free(&layout);
    return refusal;
}

static void an_absurd_density_is_refused_with_advice(void **state) {
    (void)state;
    soup large = {0};
    soup small = {0};
    add_surface(&large, slab, 1, 1);
    add_triangle(&small, v3(0, 0, 0), v3(4, 0, 0), v3(0, 2, 0));
    unwrap_part parts[] = {soup_part(&small, "sail", 0x1p-14f),
                           soup_part(&large, "deck", 0x1p-14f)};
    const lw_error refusal = refuse_then_follow_advice(parts, 2, 64);
    assert_contains(refusal.message, "at least 40960"); /* 16 m^2 x 2^28 x 100 bytes */
    assert_contains(refusal.message, "64 MB");
    assert_contains(refusal.message, "\"deck\" (75%), \"sail\" (25%)");
    soup_free(&large);
    soup_free(&small);
}

static void the_budget_is_checked_again_after_packing(void **state) {
    (void)state;
    soup s = {0};
    add_triangle(&s, v3(0, 0, 0), v3(14, 0, 0), v3(0, 14, 0)); /* half of its page */
    unwrap_part part = soup_part(&s, "sail", 0.1f);
    assert_contains(refuse_then_follow_advice(&part, 1, 1).message, "needs 2 MB");
    part.luxel_size = 0.01f; /* and one that its surface alone rules out */
    assert_contains(refuse_then_follow_advice(&part, 1, 1).message, "at least");
    soup_free(&s);
}

static void no_size_is_advised_where_gutters_alone_are_too_much(void **state) {
    (void)state;
    soup s = {0};
    for (int i = 0; i < 2000; i++) add_triangle(&s, v3(0, 0, 0), v3(1, 0, 0), v3(0, 1, 0));
    const unwrap_part part = soup_part(&s, "leaves", 0.1f);
    lw_bake_desc settings = lw_bake_defaults();
    settings.memory_limit_mb = 1;
    luxel_atlas layout;
    assert_fails(atlas_build(&part, 1, &settings, BYTES_PER_TEXEL, 1, &layout, &err), LW_ERR_MEMORY,
                 "leaves", "raise the limit");
    soup_free(&s);
}

static void the_default_budget_heeds_resource_limits(void **state) {
    (void)state;
    const uint64_t before = os_memory_limit();
    assert_in_range(before, 1U << 24U, 1ULL << 50U);
    struct rlimit saved;
    assert_int_equal(getrlimit(RLIMIT_DATA, &saved), 0);
#ifdef __SANITIZE_ADDRESS__
    skip(); /* Its shadow memory is far over any such limit. */
#endif
    assert_int_equal(setrlimit(RLIMIT_DATA, &(struct rlimit){before / 2, saved.rlim_max}), 0);
    const uint64_t limited = os_memory_limit();
    assert_int_equal(setrlimit(RLIMIT_DATA, &saved), 0);
    assert_int_equal(limited, before / 2);
}

static void file_uvs_are_kept_and_checked(void **state) {
    (void)state;
    soup s = {0};
    add_surface(&s, slab, 1, 1);
    add_triangle(&s, v3(0, 0, 0), v3(1, 0, 0), v3(0, 1, 0));
    float uvs[] = {0, 0, .5f, 0, .5f, .5f, 0, 0, .5f, .5f, 0, .5f, .6f, .6f, 1, .6f, .6f, 1};
    unwrap_part part = soup_part(&s, "porch", 0.1f);
    lw_bake_desc settings = lw_bake_defaults();
    settings.file_uvs = part.two_sided = true;
    luxel_atlas layout;
    assert_fails(atlas_build(&part, 1, &settings, 1, 1, &layout, &err), LW_ERR_ARGUMENT, "porch",
                 "uv1");
    part.file_uvs = uvs;
    assert_ok(atlas_build(&part, 1, &settings, 1, 1, &layout, &err));
    assert_true(layout.width == 1024 && layout.height == 1024 && layout.page_count == 1);
    assert_memory_equal(layout.charts[0], ((uint32_t[]){0, 0, 1}), sizeof(uint32_t[3]));
    assert_int_equal(layout.parts[0].index_count, 9);
    for (size_t i = 0; i < 9; i++) {
        assert_memory_equal(&layout.parts[0].uvs[i], uvs + 2 * i, sizeof(float[2]));
    }
    atlas_free(&layout);
    uvs[4] = 3;
    assert_fails(atlas_build(&part, 1, &settings, 1, 1, &layout, &err), LW_ERR_ARGUMENT, "porch",
                 "vertex 2");
    settings.memory_limit_mb = 1;
    assert_fails(atlas_build(&part, 1, &settings, 4, 1, &layout, &err), LW_ERR_MEMORY, "4 MB",
                 "size of 512");
    soup_free(&s);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_rectangle_is_one_upright_chart_at_the_density_asked),
        cmocka_unit_test(a_closed_sphere_makes_few_charts_with_little_distortion),
        cmocka_unit_test(broken_faces_are_unwrapped_or_counted),
        cmocka_unit_test(a_spiral_is_cut_where_it_covers_itself),
        cmocka_unit_test(the_ends_of_a_ramp_are_kept_apart),
        cmocka_unit_test(what_outgrows_a_page_is_split_or_else_shrunk),
        cmocka_unit_test(random_meshes_never_overlap),
        cmocka_unit_test(more_vertices_than_16_bits_can_count),
        cmocka_unit_test(the_thread_count_changes_nothing),
        cmocka_unit_test(an_absurd_density_is_refused_with_advice),
        cmocka_unit_test(the_budget_is_checked_again_after_packing),
        cmocka_unit_test(no_size_is_advised_where_gutters_alone_are_too_much),
        cmocka_unit_test(the_default_budget_heeds_resource_limits),
        cmocka_unit_test(file_uvs_are_kept_and_checked),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
