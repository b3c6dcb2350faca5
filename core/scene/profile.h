/* A luminaire's measured distribution of light. It never changes once made. */
#pragma once

#include <lightwarp/light.h>

#include "base/vector.h"
#include "scene/pool.h"

/* The table of lw_profile_desc, over its peak. */
typedef struct profile {
    item item;
    uint32_t polar_count, azimuth_count;
    float *polar_angles, *azimuths, *values;
    float peak_candela;
    float solid_angle; /* the integral of profile_value: lumens over peak_candela */
} profile;

/* 0 to 1, along a unit direction in the luminaire's frame: +Z is polar angle 0, +X is azimuth 0,
 * and +Y is azimuth 90. */
float profile_value(const profile *shape, vec3s direction);
