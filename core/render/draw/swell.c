#include "render/draw/swell.h"

#include <stdlib.h>

#include "base/hash.h"

/* A mitre is at most the inverse of this long, or a spike's would run far past its tip. */
static const float LEAST_COSINE = 0.5f;
static const float WELD_STEPS_PER_RADIUS = 1e5f;

static uint32_t *weld(const mesh *source) {
    vec3s *cells = array_new(source->vertex_count, sizeof *cells);
    if (!cells) return NULL;
    const float scale = WELD_STEPS_PER_RADIUS / fmaxf(box_radius(source->bounds), 1e-12f);
    for (size_t i = 0; i < source->vertex_count; i++) {
        /* Adding zero turns -0 into 0: the cells are compared as bytes. */
        for (size_t k = 0; k < 3; k++)
            cells[i].raw[k] = roundf(source->positions[3 * i + k] * scale) + 0.0f;
    }
    uint32_t *firsts = find_first_equals(cells, sizeof *cells, source->vertex_count);
    free(cells);
    return firsts;
}

static float corner_angle(const mesh *source, uint32_t corner) {
    const uint32_t *face = &source->indices[corner - corner % 3];
    vec3s points[3];
    for (uint32_t k = 0; k < 3; k++)
        points[k] = v3_load(&source->positions[3 * (size_t)face[(corner + k) % 3]]);
    const vec3s a = v3_sub(points[1], points[0]);
    const vec3s b = v3_sub(points[2], points[0]);
    return atan2f(v3_length(v3_cross(a, b)), v3_dot(a, b));
}

/* The mean normal, weighted by angle so that it does not depend on how faces are split. Its length
 * is the mean cosine to the normals, which is what a mitre must make up for. */
static void find_mitres(const mesh *source, const uint32_t *firsts, float *angles, vec3s *out) {
    for (uint32_t corner = 0; corner < source->index_count; corner++) {
        const size_t vertex = source->indices[corner];
        const uint32_t place = firsts[vertex];
        const float angle = corner_angle(source, corner);
        out[place] = v3_madd(out[place], v3_load(&source->normals[3 * vertex]), angle);
        angles[place] += angle;
    }
    for (uint32_t i = 0; i < source->vertex_count; i++) {
        const float cosine = fmaxf(v3_length(out[i]) / fmaxf(angles[i], 1e-12f), LEAST_COSINE);
        out[i] = firsts[i] < i ? out[firsts[i]]
                               : v3_scale(v3_unit_or(out[i], v3_all(0.0f)), 1.0f / cosine);
    }
}

vec3s *swell_directions(const mesh *source) {
    uint32_t *firsts = weld(source);
    float *angles = firsts ? array_new(source->vertex_count, sizeof *angles) : NULL;
    vec3s *directions = angles ? array_new(source->vertex_count, sizeof *directions) : NULL;
    if (directions) find_mitres(source, firsts, angles, directions);
    free(firsts);
    free(angles);
    return directions;
}
