/* For any number that a loaded scene keeps, since a bake is tied to its scene by their last bits.
 * C libraries differ in the last bit of sinf. They differ in that of sin too, but then less than
 * one result in 10^8 rounds to another float. Arithmetic and sqrtf are the same everywhere, as long
 * as nothing is fused: cglm's vec4 and mat4 functions are, on processors that can. */
#pragma once

#include <math.h>

/* clang-format off */
static inline float portable_sin(float x) { return (float)sin((double)x); }
static inline float portable_cos(float x) { return (float)cos((double)x); }
static inline float portable_acos(float x) { return (float)acos((double)x); }
static inline float portable_atan2(float y, float x) { return (float)atan2((double)y, (double)x); }
static inline float portable_exp2(float x) { return (float)exp2((double)x); }
/* clang-format on */
