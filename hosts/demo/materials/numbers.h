/* Small sums that the generators share. */
#pragma once

#include <cglm/struct/mat4.h>
#include <cglm/struct/vec2.h>
#include <stdint.h>

#define TURN (2 * GLM_PIf)

static inline vec3s vector(const float xyz[3]) {
    return (vec3s){{xyz[0], xyz[1], xyz[2]}};
}

static inline vec3s along(vec3s from, vec3s direction, float distance) {
    return glms_vec3_add(from, glms_vec3_scale(direction, distance));
}

/* The next number from low to high of a sequence that is the same on every machine. */
static inline float random_between(uint32_t *seed, float low, float high) {
    *seed = *seed * 1664525U + 1013904223U;
    const uint32_t mixed = (*seed ^ *seed >> 15U) * 0x2c1b3c6dU;
    return low + (high - low) * (float)(mixed >> 8U) / 16777216.0f;
}

/* The Catmull-Rom curve from b to c. */
static inline float spline(float a, float b, float c, float d, float t) {
    return b + 0.5f * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
}
