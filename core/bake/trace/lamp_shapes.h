/* Lights that have a size, as a point sees them: area lights, and suns with a disk. Each is sampled
 * nearly evenly over its solid angle, so the noise stays low however near it is. From inside a
 * sphere or a tube, the light is all around. */
#pragma once

#include "scene/scene.h"

typedef struct shape_sample {
    vec3s direction;
    float distance;
    float density; /* per steradian; 0 if there is no light that way */
} shape_sample;

static inline bool emitter_has_shape(const emitter *source) {
    return emitter_has_area(source) || source->angular_radius > 1e-5f;
}

shape_sample shape_pick(const emitter *source, vec3s point, vec2s u);

/* What shape_pick gives when it picks this direction. */
shape_sample shape_find(const emitter *source, vec3s point, vec3s direction);

/* cd/m^2, within the range's window. */
vec3s shape_luminance(const emitter *source, vec3s point);
