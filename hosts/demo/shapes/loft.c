#include "demo/shapes/loft.h"

#include <stdlib.h>

enum { END_ROWS = 3, PATCH_STEPS = 4 };

typedef struct section {
    vec3s centre, side, front, forward;
    float width, depth;
    uint16_t joints[2];
    float blend;
} section;

static uint32_t ring_count(const loft *shape) {
    uint32_t count = 0;
    while (count < RING_LIMIT && shape->rings[count].width > 0) count++;
    return count;
}

/* The ring at or before t, of those that have one after them. */
static uint32_t span_at(float t, uint32_t count) {
    return (uint32_t)glm_clamp(t, 0, (float)count - 2);
}

/* The curve through `count` values, at t from 0 to count - 1. */
static float curve(const float *values, uint32_t count, float t) {
    const uint32_t i = span_at(t, count);
    const float before = i > 0 ? values[i - 1] : 2 * values[i] - values[i + 1];
    const float after = i + 2 < count ? values[i + 2] : 2 * values[i + 1] - values[i];
    return spline(before, values[i], values[i + 1], after, t - (float)i);
}

static section section_at(const loft *shape, float t) {
    const uint32_t count = ring_count(shape);
    float tracks[5][RING_LIMIT] = {0};
    for (uint32_t i = 0; i < count; i++) {
        const ring *it = &shape->rings[i];
        for (int axis = 0; axis < 3; axis++) tracks[axis][i] = it->centre[axis];
        tracks[3][i] = it->width;
        tracks[4][i] = it->depth > 0 ? it->depth : it->width;
    }
    const uint32_t span = span_at(t, count);
    section s = {.width = curve(tracks[3], count, t),
                 .depth = curve(tracks[4], count, t),
                 .joints = {shape->rings[span].joint, shape->rings[span + 1].joint},
                 .blend = glm_clamp_zo(t - (float)span)};
    for (int axis = 0; axis < 3; axis++) {
        s.centre.raw[axis] = curve(tracks[axis], count, t);
        s.forward.raw[axis] =
            curve(tracks[axis], count, t + 0.1f) - curve(tracks[axis], count, t - 0.1f);
    }
    s.forward = shape->level ? (vec3s){{0, 1, 0}} : glms_vec3_normalize(s.forward);
    const vec3s hint = vector(shape->side);
    const vec3s side = glms_vec3_norm2(hint) > 0 ? hint : (vec3s){{1, 0, 0}};
    s.front = glms_vec3_normalize(glms_vec3_cross(side, s.forward));
    s.side = glms_vec3_cross(s.forward, s.front);
    return s;
}

static vertex section_vertex(const loft *shape, const section *s, float angle) {
    float x = sinf(angle);
    float z = cosf(angle);
    if (shape->squareness > 0) {
        const float power = 2 + shape->squareness;
        const float reach = powf(powf(fabsf(x), power) + powf(fabsf(z), power), -1 / power);
        x *= reach;
        z *= reach;
    }
    return (vertex){.position =
                        along(along(s->centre, s->side, x * s->width), s->front, z * s->depth),
                    .joints = {s->joints[0], s->joints[1]},
                    .blend = s->blend};
}

/* The section of a grid row. The first and last rows close the ends. */
static section row_section(const loft *shape, uint32_t row, uint32_t rows) {
    const uint32_t from_end = row < rows / 2 ? row : rows - 1 - row;
    const float t =
        glm_clamp(((float)row - END_ROWS) / (float)shape->steps, 0, (float)ring_count(shape) - 1);
    section s = section_at(shape, t);
    if (from_end >= END_ROWS) return s;
    const float angle = GLM_PI_2f * (float)from_end / END_ROWS;
    const float bulge = row < END_ROWS ? -shape->ends[0] : shape->ends[1];
    s.centre = along(s.centre, s.forward, bulge * fminf(s.width, s.depth) * cosf(angle));
    s.width *= sinf(angle);
    s.depth *= sinf(angle);
    return s;
}

static void apply_dab(const dab *stroke, vertex *v, vec3s outward) {
    const vec3s run = glms_vec3_sub(vector(stroke->to), vector(stroke->from));
    const vec3s offset = glms_vec3_sub(v->position, vector(stroke->from));
    const float t = glm_clamp_zo(glms_vec3_dot(offset, run) / (glms_vec3_norm2(run) + 1e-9f));
    const float reach = glms_vec3_norm(along(offset, run, -t)) / stroke->radius;
    if (reach >= 1) return;
    const float weight = glm_smoothstep(0, 1, 1 - reach);
    v->position = along(v->position, outward, stroke->lift * weight);
    v->color = glms_vec3_lerp(v->color, color_linear(stroke->color), stroke->opacity * weight);
}

static void add_loft(builder *b, const loft *shape) {
    const uint32_t rows = (ring_count(shape) - 1) * shape->steps + 1 + 2 * END_ROWS;
    const uint32_t columns = shape->sides + 1;
    vertex *grid = builder_scratch(b, rows * columns);
    if (!grid) return;
    const vec3s color = finish_color(shape->finish);
    for (uint32_t row = 0; row < rows; row++) {
        const section s = row_section(shape, row, rows);
        for (uint32_t column = 0; column < columns; column++) {
            const float around = (float)(column % shape->sides) / (float)shape->sides;
            vertex v = section_vertex(shape, &s, TURN * (around + 0.5f));
            v.color = color;
            v.uv[0] = (float)column / (float)shape->sides;
            v.uv[1] = -(float)row / (float)rows;
            const vec3s outward = glms_vec3_normalize(glms_vec3_sub(v.position, s.centre));
            for (const dab *it = shape->dabs; it && it->radius > 0; it++) {
                apply_dab(it, &v, outward);
            }
            grid[row * columns + column] = v;
        }
    }
    builder_grid(b, finish_material(shape->finish), grid, rows, columns);
    free(grid);
}

void add_lofts(builder *b, const loft *lofts, size_t count) {
    for (size_t i = 0; i < count; i++) add_loft(b, &lofts[i]);
}

static vertex lifted_vertex(const loft *base, float t, float degrees, float lift) {
    const float angle = glm_rad(degrees);
    const section here = section_at(base, t);
    const section ahead = section_at(base, t + 0.02f);
    vertex v = section_vertex(base, &here, angle);
    const vec3s right = section_vertex(base, &here, angle + 0.02f).position;
    const vec3s up = section_vertex(base, &ahead, angle).position;
    const vec3s normal =
        glms_vec3_cross(glms_vec3_sub(right, v.position), glms_vec3_sub(up, v.position));
    v.position = along(v.position, glms_vec3_normalize(normal), lift);
    return v;
}

/* The outermost rows and columns repeat their neighbours' places, sunk into the base. */
static void add_patch(builder *b, const loft *base, const patch *panel) {
    const uint32_t rows = (panel->count - 1) * PATCH_STEPS + 3;
    const uint32_t columns = panel->columns + 3;
    vertex *grid = builder_scratch(b, rows * columns);
    if (!grid) return;
    float tracks[4][RING_LIMIT] = {0};
    for (uint32_t i = 0; i < 4 * panel->count; i++)
        tracks[i % 4][i / 4] = panel->rows[i / 4][i % 4];
    const vec3s color = finish_color(panel->finish);
    for (uint32_t row = 0; row < rows; row++) {
        const float t = glm_clamp(((float)row - 1) / PATCH_STEPS, 0, (float)panel->count - 1);
        float edges[4];
        for (int i = 0; i < 4; i++) edges[i] = curve(tracks[i], panel->count, t);
        for (uint32_t column = 0; column < columns; column++) {
            const float across = glm_clamp_zo(((float)column - 1) / (float)panel->columns);
            const bool sunk = row % (rows - 1) == 0 || column % (columns - 1) == 0;
            vertex *v = &grid[row * columns + column];
            *v = lifted_vertex(base, glm_lerp(edges[0], edges[2], across),
                               glm_lerp(edges[1], edges[3], across),
                               sunk ? -0.006f : panel->thickness);
            v->color = glms_vec3_scale(color, sunk ? 0.3f : 1);
        }
    }
    builder_grid(b, finish_material(panel->finish), grid, rows, columns);
    free(grid);
}

void add_patches(builder *b, const loft *base, const patch *patches, size_t count) {
    for (size_t i = 0; i < count; i++) add_patch(b, base, &patches[i]);
}
