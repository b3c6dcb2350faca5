/* cglm's by-value types, with short names for what geometry code does most, and boxes. Include its
 * other parts where they are used: the whole doubles the time to compile and lint a file. */
#pragma once

#include <cglm/struct/mat4.h>
#include <cglm/struct/vec2.h>
#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <string.h>

#define PI 3.14159265358979323846f

static inline float saturate(float x) {
    return x > 0.0f ? (x < 1.0f ? x : 1.0f) : 0.0f;
}

/* The offset of the first float, aligned or not, that is NaN or out of range; `size` if none is. */
static inline size_t find_float_outside(const void *bytes, size_t size, float min, float max) {
    for (size_t at = 0; at < size; at += sizeof(float)) {
        float number;
        memcpy(&number, (const char *)bytes + at, sizeof number);
        if (!(number >= min && number <= max)) return at;
    }
    return size;
}

/* clang-format off */
static inline vec3s v3(float x, float y, float z) { return (vec3s){{x, y, z}}; }
static inline vec3s v3_all(float x) { return v3(x, x, x); }
static inline vec3s v3_load(const float *p) { return v3(p[0], p[1], p[2]); }
static inline void v3_store(float *p, vec3s a) { memcpy(p, a.raw, sizeof a.raw); }
static inline vec3s v3_add(vec3s a, vec3s b) { return glms_vec3_add(a, b); }
static inline vec3s v3_sub(vec3s a, vec3s b) { return glms_vec3_sub(a, b); }
static inline vec3s v3_mul(vec3s a, vec3s b) { return glms_vec3_mul(a, b); }
static inline vec3s v3_scale(vec3s a, float s) { return glms_vec3_scale(a, s); }
static inline vec3s v3_madd(vec3s a, vec3s b, float s) { return v3_add(a, v3_scale(b, s)); }
static inline vec3s v3_mix(vec3s a, vec3s b, float t) { return v3_madd(a, v3_sub(b, a), t); }
static inline vec3s v3_cross(vec3s a, vec3s b) { return glms_vec3_cross(a, b); }
static inline float v3_dot(vec3s a, vec3s b) { return glms_vec3_dot(a, b); }
static inline float v3_length(vec3s a) { return glms_vec3_norm(a); }
/* clang-format on */

/* `fallback` where a has no direction. */
static inline vec3s v3_unit_or(vec3s a, vec3s fallback) {
    const float length = v3_length(a);
    return length > 1e-18f && length < FLT_MAX ? v3_scale(a, 1.0f / length) : fallback;
}

static inline vec3s v3_unit(vec3s a) {
    return v3_unit_or(a, v3(0.0f, 1.0f, 0.0f));
}

/* Some unit vector at right angles to the unit vector n. */
static inline vec3s v3_perpendicular(vec3s n) {
    return v3_unit(v3_cross(fabsf(n.y) < 0.9f ? v3(0.0f, 1.0f, 0.0f) : v3(0.0f, 0.0f, -1.0f), n));
}

/* Rec. 709. */
static inline float luminance(vec3s color) {
    return v3_dot(color, v3(0.2126f, 0.7152f, 0.0722f));
}

static inline vec3s transform_point(const mat4s *m, vec3s p) {
    return glms_mat4_mulv3(*m, p, 1.0f);
}

static inline vec3s transform_direction(const mat4s *m, vec3s d) {
    return glms_mat4_mulv3(*m, d, 0.0f);
}

/* True if m mirrors, and so turns front faces clockwise. */
static inline bool transform_mirrors(const mat4s *m) {
    return v3_dot(v3_cross(v3_load(m->raw[0]), v3_load(m->raw[1])), v3_load(m->raw[2])) < 0.0f;
}

typedef struct box {
    vec3s min, max;
} box;

/* clang-format off */
static inline box box_empty(void) { return (box){v3_all(FLT_MAX), v3_all(-FLT_MAX)}; }
static inline bool box_is_empty(box b) { return b.min.x > b.max.x; }
static inline vec3s box_center(box b) { return v3_scale(v3_add(b.min, b.max), 0.5f); }
static inline vec3s box_half_size(box b) { return v3_scale(v3_sub(b.max, b.min), 0.5f); }
static inline float box_radius(box b) { return v3_length(box_half_size(b)); }
/* clang-format on */

static inline box box_union(box a, box b) {
    return (box){glms_vec3_minv(a.min, b.min), glms_vec3_maxv(a.max, b.max)};
}

static inline box box_grow(box b, vec3s point) {
    return box_union(b, (box){point, point});
}

/* From a point to the nearest point of the box. */
static inline float box_distance(box b, vec3s point) {
    return v3_length(v3_sub(point, glms_vec3_maxv(b.min, glms_vec3_minv(point, b.max))));
}

/* The box around the transformed box. */
static inline box box_transform(box b, const mat4s *m) {
    if (box_is_empty(b)) return b;
    const vec3s center = transform_point(m, box_center(b));
    const vec3s half = box_half_size(b);
    vec3s reach = v3_all(0.0f);
    for (int axis = 0; axis < 3; axis++) {
        reach = v3_madd(reach, glms_vec3_abs(v3_load(m->raw[axis])), half.raw[axis]);
    }
    return (box){v3_sub(center, reach), v3_add(center, reach)};
}
