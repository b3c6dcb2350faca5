/* A luminaire's measured distribution of light. It never changes once made. */
#pragma once

#include <lightwarp/light.h>
#include <lightwarp/profile.h>

#include "base/vector.h"
#include "scene/pool.h"

/* The table of lw_profile_desc, over its peak. */
typedef struct profile {
    item item;
    uint32_t polar_count, azimuth_count, tilt_count;
    float *polar_angles, *azimuths, *values, *tilt_angles, *tilt_factors;
    float peak_candela;
    float solid_angle; /* the integral of profile_value: lumens over peak_candela */
} profile;

/* 0 to 1, along a unit direction in the luminaire's frame: +Z is polar angle 0, +X is azimuth 0,
 * and +Y is azimuth 90. */
float profile_value(const profile *the_profile, vec3s direction);

/* The same from degrees, with the azimuth within -360 to 360. */
float profile_at(const profile *the_profile, float polar, float azimuth);

/* The factor on the output of a lamp that points along a unit direction in the world. */
float profile_tilt_factor(const profile *the_profile, vec3s direction);

/* The last of the rising `angles` that is not past `angle`, or the first. */
uint32_t interval_of(const float *angles, uint32_t count, float angle);

/* A copy with the same id, in no pool. NULL if out of memory. */
profile *profile_copy(const profile *the_profile);
void profile_free(void *entry); /* NULL is allowed */
