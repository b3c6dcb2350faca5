/* Frostbite's standard material (section 3.1), for the reference tracer: GGX with height-correlated
 * Smith shadowing and Schlick's Fresnel, over renormalised Disney diffuse. */
#pragma once

#include "bake/trace/world.h"

/* For one point and one way of looking at it. */
typedef struct standard_brdf {
    axes frame; /* z is the shading normal */
    vec3s view; /* in that frame */
    vec3s albedo, f0;
    float f90, roughness, alpha;
    float specular_chance;
    bool lambert;
} standard_brdf;

typedef struct brdf_value {
    vec3s reflected; /* the BRDF times the cosine */
    float density;   /* of brdf_pick, per steradian */
} brdf_value;

standard_brdf brdf_create(vec3s base_color, const world_shading *shading, vec3s to_eye,
                          bool lambert);
brdf_value brdf_evaluate(const standard_brdf *brdf, vec3s to_light);

/* A direction, which may be below the horizon. */
vec3s brdf_pick(const standard_brdf *brdf, vec2s u);
