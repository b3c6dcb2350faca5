/* Frostbite's standard material (section 3.1), on the CPU. */
#pragma once

#include "image/optics.h"

typedef struct standard {
    vec albedo, f0;
    double f90, roughness, alpha;
} standard;

standard standard_of(const lw_material_desc *desc);
vec standard_brdf(const standard *m, vec n, vec v, vec l);

/* What a white sky gives: the specular's parts in f0 and in f90, and the diffuse factor. */
vec integrate_dfg(double n_v, double roughness);
