/* Fits one chart to the luxel grid. */
#include <stdlib.h>

#include "bake/unwrap/private.h"
#include "base/array.h"

/* Only this many edges of a rounder hull are tried as the rectangle's side. */
enum { MAX_DIRECTIONS = 64 };

typedef struct chart {
    vec2s *corners;
    const uint32_t *faces;
    uint32_t count;
} chart;

/* The bounds of a chart along `axis` and at right angles to it. */
typedef struct rectangle {
    vec2s axis, min, size;
} rectangle;

static vec2s *chart_corner(const chart *shape, size_t i) {
    return &shape->corners[3 * (size_t)shape->faces[i / 3] + i % 3];
}

/* Twice the area; positive if counter-clockwise. */
static double turn(vec2s a, vec2s b, vec2s c) {
    return ((double)b.x - a.x) * ((double)c.y - a.y) - ((double)b.y - a.y) * ((double)c.x - a.x);
}

static int compare_points(const void *left, const void *right) {
    const vec2s *a = left;
    const vec2s *b = right;
    if (a->x != b->x) return a->x < b->x ? -1 : 1;
    return (a->y > b->y) - (a->y < b->y);
}

/* Andrew's monotone chain. `hull` has room for twice the points, and ends with its first again. */
static size_t convex_hull(vec2s *points, size_t count, vec2s *hull) {
    qsort(points, count, sizeof *points, compare_points);
    size_t size = 0;
    for (size_t step = 0, fixed = 1; step < 2 * count - 1; step++) {
        const vec2s next = points[step < count ? step : 2 * count - 2 - step];
        if (step == count) fixed = size;
        while (size > fixed && turn(hull[size - 2], hull[size - 1], next) <= 0.0) size--;
        hull[size++] = next;
    }
    return size;
}

static vec2s along(vec2s axis, vec2s p) {
    return (vec2s){{axis.x * p.x + axis.y * p.y, axis.x * p.y - axis.y * p.x}};
}

static rectangle enclose(const vec2s *hull, size_t count, vec2s axis) {
    vec2s min = along(axis, hull[0]);
    vec2s max = min;
    for (size_t i = 1; i < count; i++) {
        min = glms_vec2_minv(min, along(axis, hull[i]));
        max = glms_vec2_maxv(max, along(axis, hull[i]));
    }
    return (rectangle){axis, min, glms_vec2_sub(max, min)};
}

static float cost(rectangle r) {
    return (r.size.x + 2.0f * GUTTER) * (r.size.y + 2.0f * GUTTER);
}

/* The least rectangle has a side along an edge of the hull. It comes back wider than tall. */
static rectangle least_rectangle(const vec2s *hull, size_t count, float limit) {
    rectangle best = enclose(hull, count, (vec2s){{1.0f, 0.0f}});
    for (size_t i = 0; i + 1 < count; i += 1 + count / MAX_DIRECTIONS) {
        const vec2s edge = glms_vec2_sub(hull[i + 1], hull[i]);
        const float length = glms_vec2_norm(edge);
        if (!(length > 1e-12f)) continue;
        const rectangle tried = enclose(hull, count, glms_vec2_divs(edge, length));
        const bool fits = fmaxf(tried.size.x, tried.size.y) <= limit;
        if (fits && cost(tried) < 0.999f * cost(best)) best = tried;
    }
    if (best.size.x >= best.size.y) return best;
    return enclose(hull, count, (vec2s){{-best.axis.y, best.axis.x}});
}

static bool covers(const chart *shape, vec2s point) {
    for (size_t i = 0; i < shape->count; i++) {
        const vec2s *p = chart_corner(shape, 3 * i);
        if (turn(p[0], p[1], point) > 0.0 && turn(p[1], p[2], point) > 0.0 &&
            turn(p[2], p[0], point) > 0.0) {
            return true;
        }
    }
    return false;
}

/* With room for rounding. The offsets avoid the diagonals along which quads are split. */
static bool covers_well(const chart *shape, vec2s point) {
    vec2s offset = {{0.013f, 0.005f}};
    for (int i = 0; i < 4; i++) {
        if (!covers(shape, glms_vec2_add(point, offset))) return false;
        offset = (vec2s){{-offset.y, offset.x}};
    }
    return true;
}

static vec2s middle_of_largest_face(const chart *shape) {
    const vec2s *largest = chart_corner(shape, 0);
    for (size_t i = 1; i < shape->count; i++) {
        const vec2s *p = chart_corner(shape, 3 * i);
        if (turn(p[0], p[1], p[2]) > turn(largest[0], largest[1], largest[2])) largest = p;
    }
    return glms_vec2_divs(glms_vec2_add(glms_vec2_add(largest[0], largest[1]), largest[2]), 3.0f);
}

/* Moves a thin chart onto a luxel's centre: by half a luxel at most, which the gutter can spare. */
static void cover_a_centre(const chart *shape) {
    const vec2s middle = middle_of_largest_face(shape);
    const vec2s centre = {{floorf(middle.x) + 0.5f, floorf(middle.y) + 0.5f}};
    if (covers_well(shape, centre)) return;
    const vec2s shift = glms_vec2_clamp(glms_vec2_sub(centre, middle), -0.499f, 0.499f);
    for (size_t i = 0; i < 3 * (size_t)shape->count; i++) {
        *chart_corner(shape, i) = glms_vec2_add(*chart_corner(shape, i), shift);
    }
}

bool chart_fit(vec2s *corners, const uint32_t *faces, uint32_t count, uint32_t page_limit,
               tile *out) {
    chart shape = {.faces = faces, .count = count};
    shape.corners = corners;
    const size_t corner_count = 3 * (size_t)count;
    vec2s *points = array_new(corner_count, sizeof(vec2s[3]));
    if (!points) return false;
    for (size_t i = 0; i < corner_count; i++) points[i] = *chart_corner(&shape, i);
    vec2s *hull = points + corner_count;
    const float limit = (float)(page_limit - 2 * GUTTER);
    const rectangle bounds = least_rectangle(hull, convex_hull(points, corner_count, hull), limit);
    free(points);

    float luxels[2];
    for (int k = 0; k < 2; k++)
        luxels[k] = fminf(fmaxf(ceilf(bounds.size.raw[k] - 0.3f), 1), limit);
    for (size_t i = 0; i < corner_count; i++) {
        vec2s *corner = chart_corner(&shape, i);
        const vec2s offset = glms_vec2_sub(along(bounds.axis, *corner), bounds.min);
        for (int k = 0; k < 2; k++) {
            corner->raw[k] = GUTTER + luxels[k] * saturate(offset.raw[k] / bounds.size.raw[k]);
        }
    }
    cover_a_centre(&shape);
    *out = (tile){(uint32_t)luxels[0] + 2 * GUTTER, (uint32_t)luxels[1] + 2 * GUTTER};
    return true;
}
