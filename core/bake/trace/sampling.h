/* Low-discrepancy samples. Each is a function of its index and a seed alone, so no result depends
 * on which thread computes it. */
#pragma once

#include <stdint.h>

#include "base/vector.h"

/* Wellons's lowbias32. */
static inline uint32_t sample_hash(uint32_t x) {
    x = (x ^ x >> 16U) * 0x7feb352dU;
    x = (x ^ x >> 15U) * 0x846ca68bU;
    return x ^ x >> 16U;
}

/* A seed for one item, such as a luxel, and one purpose. */
static inline uint32_t sample_seed(uint32_t index, uint32_t purpose) {
    return sample_hash(sample_hash(index + 0x9e3779b9U) + purpose);
}

/* From 0 up to but not including 1. */
static inline float sample_fraction(uint32_t bits) {
    return (float)(bits >> 8U) * 0x1p-24f;
}

/* In this order it does not become a byte swap, which SSE2 cannot vectorise. */
static inline uint32_t reverse_bits(uint32_t x) {
    x = x << 16U | x >> 16U;
    x = (x & 0x55555555U) << 1U | (x >> 1U & 0x55555555U);
    x = (x & 0x33333333U) << 2U | (x >> 2U & 0x33333333U);
    x = (x & 0x0f0f0f0fU) << 4U | (x >> 4U & 0x0f0f0f0fU);
    return (x & 0x00ff00ffU) << 8U | (x >> 8U & 0x00ff00ffU);
}

/* Owen's scrambling of a bit-reversed fraction: each bit is flipped by a hash of those below it
 * (Laine and Karras 2011; Burley 2020). */
static inline uint32_t scramble_bits(uint32_t reversed, uint32_t seed) {
    uint32_t x = reversed + seed;
    x ^= x * 0x6c50b47cU;
    x ^= x * 0xb82f1e52U;
    x ^= x * 0xc7afe638U;
    x ^= x * 0x8d22f6e6U;
    return reverse_bits(x);
}

static inline float sample_scramble(uint32_t reversed, uint32_t seed) {
    return sample_fraction(scramble_bits(reversed, seed));
}

/* Another order of a sequence's indices, in which each power of two is as well spread. */
static inline uint32_t sample_shuffle(uint32_t index, uint32_t seed) {
    return scramble_bits(reverse_bits(index), seed);
}

/* A point of the unit square, from Sobol's sequence. Any count will do; powers of two are best. */
static inline vec2s sample_square(uint32_t index, uint32_t seed) {
    /* The second dimension's matrix is Pascal's triangle, modulo 2. */
    uint32_t second = index ^ index >> 16U;
    second ^= (second & 0xff00ff00U) >> 8U;
    second ^= (second & 0xf0f0f0f0U) >> 4U;
    second ^= (second & 0xccccccccU) >> 2U;
    second ^= (second & 0xaaaaaaaaU) >> 1U;
    return (vec2s){{sample_scramble(index, seed), sample_scramble(second, sample_hash(seed + 1))}};
}

typedef struct axes {
    vec3s x, y, z;
} axes;

static inline axes axes_around(vec3s z) {
    const vec3s x = v3_perpendicular(z);
    return (axes){x, v3_cross(z, x), z};
}

static inline vec3s axes_to_world(const axes *frame, vec3s local) {
    return v3_madd(v3_madd(v3_scale(frame->x, local.x), frame->y, local.y), frame->z, local.z);
}

/* The cosine and sine of 0 to 1 turns, to 4e-7: Taylor series of the half angle. Unlike the C
 * library's, a loop of these can be vectorised. */
static inline vec2s circle_point(float turn) {
    const float x = PI * (turn - 0.5f);
    const float q = x * x;
    const float sine_tail = 1.0f / 5040 - q * (1.0f / 362880 - q * (1.0f / 39916800));
    const float cosine_tail = 1.0f / 40320 - q * (1.0f / 3628800 - q * (1.0f / 479001600));
    const float sine = x * (1.0f - q * (1.0f / 6 - q * (1.0f / 120 - q * sine_tail)));
    const float cosine = 1.0f - q * (0.5f - q * (1.0f / 24 - q * (1.0f / 720 - q * cosine_tail)));
    return (vec2s){{sine * sine - cosine * cosine, -2.0f * sine * cosine}};
}

/* The unit vector at a height z and from 0 to 1 turns about +Z. */
static inline vec3s direction_at(float z, float turn) {
    const float radius = sqrtf(saturate(1.0f - z * z));
    const vec2s around = circle_point(turn);
    return v3(radius * around.x, radius * around.y, z);
}

/* Density 1 / 4 pi. */
static inline vec3s sample_sphere(vec2s u) {
    return direction_at(1.0f - 2.0f * u.x, u.y);
}

/* About +Z, with density z / pi. */
static inline vec3s sample_cosine(vec2s u) {
    return direction_at(sqrtf(1.0f - u.x), u.y);
}

/* Uniform weights for a triangle's second and third vertices. */
static inline vec2s sample_triangle(vec2s u) {
    const float root = sqrtf(u.x);
    return (vec2s){{root * (1.0f - u.y), root * u.y}};
}

/* Veach's power heuristic. Each density is multiplied by its technique's number of samples. */
static inline float mis_weight(float own, float other) {
    const float ratio = other / own;
    return own > 0.0f ? 1.0f / (1.0f + ratio * ratio) : 0.0f;
}
