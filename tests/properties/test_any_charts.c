/* Unwrapping never overlaps: several meshes at once, of any scale, with what real ones have wrong.
 */
#include "properties/chance.h"
#include "unit/unwrap_fixture.h"

enum { MOST_PARTS = 4, SIDE = 7 };

/* So few points that faces repeat, lose their area, cross, and share an edge many times over. */
static vec3s lattice_point(void) {
    vec3s point;
    for (int k = 0; k < 3; k++) point.raw[k] = 0.5f * (float)any_below(3);
    return point;
}

static void add_tangle(soup *s) {
    for (uint32_t count = 1 + any_below(60); count > 0; count--) {
        const vec3s a = lattice_point();
        const vec3s b = lattice_point();
        add_triangle(s, a, b, lattice_point());
    }
}

/* A sheet with holes, from smooth to so crumpled that it folds over itself. */
static void add_crumpled_sheet(soup *s) {
    vec3s points[SIDE * SIDE];
    const float across = any_magnitude(1e-3f, 0.4f);
    const float out = any_magnitude(1e-4f, 0.3f);
    for (int i = 0; i < SIDE * SIDE; i++) {
        const int row = i / SIDE;
        fill_between(points[i].raw, 3, -1, 1);
        points[i] = v3_add(v3((float)(i % SIDE) / SIDE, (float)row / SIDE, 0),
                           v3_mul(points[i], v3(across, across, out)));
    }
    for (int i = 0; i < SIDE * (SIDE - 1); i++) {
        if (i % SIDE == SIDE - 1) continue;
        add_triangle(s, points[i], points[i + 1], points[i + SIDE + 1]);
        if (!one_in(9)) add_triangle(s, points[i], points[i + SIDE + 1], points[i + SIDE]);
    }
}

/* Slivers around one vertex, for up to three turns. */
static void add_fan(soup *s) {
    const float step = any_magnitude(1e-4f, 0.5f);
    const float rise = any_between(0, 0.02f);
    vec3s last = v3(0.5f, 0, 0);
    for (int i = 1; i < 38; i++) {
        const float along = (float)i;
        const vec3s next = v3(0.5f * cosf(step * along), rise * along, 0.5f * sinf(step * along));
        add_triangle(s, v3_all(0), next, last);
        last = next;
    }
}

static unwrap_part any_part(soup *s) {
    static void (*const shapes[])(soup *) = {add_tangle, add_crumpled_sheet, add_fan};
    shapes[any_below(LW_COUNT(shapes))](s);
    if (one_in(2)) shapes[any_below(LW_COUNT(shapes))](s);
    const float size = any_magnitude(0.01f, 100);
    const vec3s stretch = v3(size, size * any_magnitude(0.01f, 1), one_in(4) ? -size : size);
    const vec3s place = v3_all(one_in(3) ? 1000 : 0);
    for (uint32_t i = 0; i < s->positions.count; i++)
        s->positions.items[i] = v3_add(v3_mul(s->positions.items[i], stretch), place);
    unwrap_part part = soup_part(s, "random", size * any_magnitude(0.05f, 3));
    part.two_sided = one_in(3);
    return part;
}

static void unwrap_some_parts(void *state) {
    (void)state;
    soup soups[MOST_PARTS] = {0};
    unwrap_part parts[MOST_PARTS];
    for (uint32_t i = 0; i < MOST_PARTS; i++) parts[i] = any_part(&soups[i]);
    const uint32_t count = 1 + any_below(MOST_PARTS);
    lw_bake_desc settings = lw_bake_defaults();
    settings.atlas_size = one_in(2) ? 0 : 16U << any_below(3);
    luxel_atlas layout;
    assert_ok(atlas_build(parts, count, &settings, 1, 1, &layout, &err));
    check_atlas(parts, &layout);
    atlas_free(&layout);
    for (uint32_t i = 0; i < MOST_PARTS; i++) soup_free(&soups[i]);
}

static void charts_never_overlap(void **state) {
    for_each_seed(100, unwrap_some_parts, *state);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(charts_never_overlap, report_seed)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
