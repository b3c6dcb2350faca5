/* Triangle soups to unwrap, and a rasteriser that checks what unwrap.h promises. */
#pragma once

#include <stdlib.h>

#include "bake/unwrap/atlas.h"
#include "base/array.h"
#include "support/test.h"

/* Unwelded. Every normal is the same, so only the shape decides where charts end. */
typedef struct soup {
    ARRAY(vec3s) positions, normals;
    ARRAY(uint32_t) indices;
} soup;

static inline void add_triangle(soup *s, vec3s a, vec3s b, vec3s c) {
    const vec3s corners[] = {a, b, c};
    for (int k = 0; k < 3; k++) {
        assert_true(ARRAY_PUSH(&s->indices, s->positions.count));
        assert_true(ARRAY_PUSH(&s->positions, corners[k]));
        assert_true(ARRAY_PUSH(&s->normals, v3(0, 1, 0)));
    }
}

/* A surface over the unit square. */
static inline void add_surface(soup *s, vec3s (*at)(float u, float v), int columns, int rows) {
    for (int j = 0; j < rows; j++) {
        for (int i = 0; i < columns; i++) {
            const float u[] = {(float)i / (float)columns, (float)(i + 1) / (float)columns};
            const float v[] = {(float)j / (float)rows, (float)(j + 1) / (float)rows};
            add_triangle(s, at(u[0], v[0]), at(u[1], v[0]), at(u[1], v[1]));
            add_triangle(s, at(u[0], v[0]), at(u[1], v[1]), at(u[0], v[1]));
        }
    }
}

static inline unwrap_part soup_part(const soup *s, const char *name, float luxel_size) {
    return (unwrap_part){name,
                         s->positions.count,
                         s->indices.count,
                         s->positions.items,
                         s->normals.items,
                         s->indices.items,
                         NULL,
                         luxel_size};
}

static inline void soup_free(soup *s) {
    free(s->positions.items);
    free(s->normals.items);
    free(s->indices.items);
    *s = (soup){0};
}

typedef struct texel_point {
    double x, y;
} texel_point;

static inline double twice_area(texel_point a, texel_point b, texel_point c) {
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

/* In texels, with the pages stacked. */
static inline void face_texels(const luxel_atlas *layout, uint32_t part, size_t face,
                               texel_point p[3]) {
    const baked_part *made = &layout->parts[part];
    for (size_t k = 0; k < 3; k++) {
        const vec3s uv = made->uvs[made->indices[3 * face + k]];
        assert_true(uv.x >= 0 && uv.x <= 1 && uv.y >= 0 && uv.y <= 1);
        assert_true(uv.z >= 0 && uv.z < (float)layout->page_count);
        p[k] = (texel_point){(double)uv.x * layout->width, ((double)uv.y + uv.z) * layout->height};
    }
}

/* Whether q is at least `margin` inside every edge. */
static inline bool is_inside(const texel_point p[3], texel_point q, double margin) {
    for (int k = 0; k < 3; k++) {
        const texel_point next = p[(k + 1) % 3];
        if (twice_area(p[k], next, q) <= margin * hypot(next.x - p[k].x, next.y - p[k].y)) {
            return false;
        }
    }
    return true;
}

enum { SUBSAMPLES = 3 };

typedef struct coverage {
    size_t width;
    uint32_t *readers; /* by texel: the chart + 1 that filtering reads it for */
    bool *covered;     /* by subsample */
    bool *has_centre;  /* by chart */
} coverage;

static inline void claim_filtered_texels(const coverage *map, texel_point at, uint32_t chart) {
    for (size_t y = (size_t)(at.y - 0.5); y <= (size_t)(at.y + 0.5); y++) {
        for (size_t x = (size_t)(at.x - 0.5); x <= (size_t)(at.x + 0.5); x++) {
            assert_true(at.x >= 0.5 && x < map->width);
            uint32_t *reader = &map->readers[y * map->width + x];
            if (*reader && *reader != chart + 1) fail_msg("charts share texel %zu, %zu", x, y);
            *reader = chart + 1;
        }
    }
}

static inline void rasterise(const coverage *map, const texel_point p[3], uint32_t chart) {
    for (int k = 0; k < 3; k++) claim_filtered_texels(map, p[k], chart);
    const size_t left = (size_t)(SUBSAMPLES * fmin(p[0].x, fmin(p[1].x, p[2].x)));
    const size_t right = (size_t)(SUBSAMPLES * fmax(p[0].x, fmax(p[1].x, p[2].x)));
    const size_t top = (size_t)(SUBSAMPLES * fmin(p[0].y, fmin(p[1].y, p[2].y)));
    const size_t bottom = (size_t)(SUBSAMPLES * fmax(p[0].y, fmax(p[1].y, p[2].y)));
    for (size_t y = top; y <= bottom; y++) {
        for (size_t x = left; x <= right; x++) {
            const texel_point at = {((double)x + 0.5) / SUBSAMPLES, ((double)y + 0.5) / SUBSAMPLES};
            if (!is_inside(p, at, -1e-3)) continue;
            if (x % SUBSAMPLES == 1 && y % SUBSAMPLES == 1) map->has_centre[chart] = true;
            if (!is_inside(p, at, 2e-3)) continue;
            claim_filtered_texels(map, at, chart);
            bool *covered = &map->covered[y * map->width * SUBSAMPLES + x];
            if (*covered) fail_msg("faces overlap at %g, %g", at.x, at.y);
            *covered = true;
        }
    }
}

static inline void check_corners(const unwrap_part *part, const baked_part *made) {
    assert_int_equal(made->index_count, part->index_count * (part->two_sided ? 2 : 1));
    for (uint32_t i = 0; i < made->index_count; i++) {
        const bool back = i >= part->index_count;
        const uint32_t corner = back ? i - part->index_count - i % 3 + (3 - i % 3) % 3 : i;
        assert_true(made->indices[i] < made->vertex_count);
        assert_int_equal(made->indices[i] >= made->first_back_vertex, back);
        assert_int_equal(made->sources[made->indices[i]], part->indices[corner]);
    }
}

static inline void check_atlas(const unwrap_part *parts, const luxel_atlas *layout) {
    const size_t texels = (size_t)layout->width * layout->height * layout->page_count;
    const coverage map = {layout->width, array_new(texels, sizeof(uint32_t)),
                          array_new(texels, SUBSAMPLES * SUBSAMPLES),
                          array_new(layout->chart_count, 1)};
    uint32_t skipped = 0;
    for (uint32_t part = 0; part < layout->part_count; part++) {
        check_corners(&parts[part], &layout->parts[part]);
        for (uint32_t face = 0; face < layout->parts[part].index_count / 3; face++) {
            texel_point p[3];
            face_texels(layout, part, face, p);
            const uint32_t chart = layout->charts[part][face];
            skipped += chart == NO_CHART && face < parts[part].index_count / 3;
            if (chart == NO_CHART) continue;
            assert_true(chart < layout->chart_count);
            rasterise(&map, p, chart);
        }
    }
    assert_int_equal(skipped, layout->skipped_faces);
    for (uint32_t i = 0; i < layout->chart_count; i++) assert_true(map.has_centre[i]);
    free(map.readers);
    free(map.covered);
    free(map.has_centre);
}
