/* The light that arrives at a luxel, with its direction. */
#pragma once

#include "bake/trace/sampling.h"

/* Irradiance / pi. The three basis values are kept as a vector in world space, per channel, so that
 * luxels of different tangent frames can be averaged. */
typedef struct luxel_light {
    vec3s flat;
    vec3s along[3]; /* the colours of the vector's X, Y and Z */
} luxel_light;

/* Source's radiosity normal mapping basis, which is orthonormal, in world space. */
static inline axes basis_in(const axes *frame) {
    const float z = 1.0f / sqrtf(3.0f);
    const float x = 1.0f / sqrtf(6.0f);
    const float y = 1.0f / sqrtf(2.0f);
    return (axes){axes_to_world(frame, v3(2.0f * x, 0.0f, z)), axes_to_world(frame, v3(-x, y, z)),
                  axes_to_world(frame, v3(-x, -y, z))};
}

/* Adds to the vector alone. `amount` is for a surface that faces the direction. */
static inline void luxel_light_receive(luxel_light *sum, const axes *basis, vec3s direction,
                                       vec3s amount) {
    const vec3s shares =
        v3(saturate(v3_dot(direction, basis->x)), saturate(v3_dot(direction, basis->y)),
           saturate(v3_dot(direction, basis->z)));
    const vec3s lean = axes_to_world(basis, shares);
    for (uint32_t i = 0; i < 3; i++) sum->along[i] = v3_madd(sum->along[i], amount, lean.raw[i]);
}

static inline void luxel_light_add(luxel_light *sum, const luxel_light *more, float weight) {
    sum->flat = v3_madd(sum->flat, more->flat, weight);
    for (uint32_t i = 0; i < 3; i++) sum->along[i] = v3_madd(sum->along[i], more->along[i], weight);
}

static inline luxel_light luxel_light_scale(const luxel_light *whole, float factor) {
    luxel_light out = {0};
    luxel_light_add(&out, whole, factor);
    return out;
}

/* The colour for one basis vector, before normalisation. */
static inline vec3s luxel_light_toward(const luxel_light *arrived, vec3s basis_vector) {
    const axes colors = {arrived->along[0], arrived->along[1], arrived->along[2]};
    return glms_vec3_maxv(axes_to_world(&colors, basis_vector), v3_all(0.0f));
}
