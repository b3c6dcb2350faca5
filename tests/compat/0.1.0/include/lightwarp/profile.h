/* Photometric profiles: a luminaire's measured candela in each direction, for
 * lw_light_desc.profile. lw_profile_load reads one from a file.
 *
 * Polar angle 0 is the light's direction. Azimuth 90 is its `up`, and azimuth 0 is direction x up.
 * For a lamp that points down, with the default up, azimuth 0 is +X and azimuth 90 is -Z:
 * counter-clockwise from above, as in IES and EULUMDAT files. */
#ifndef LIGHTWARP_PROFILE_H
#define LIGHTWARP_PROFILE_H

#include "types.h"

/* Values are blended linearly in both angles. */
typedef struct lw_profile_desc {
    uint32_t struct_size;
    const char *name;
    uint32_t polar_count;      /* At least 2. */
    uint32_t azimuth_count;    /* 1: the same all round. */
    const float *polar_angles; /* Rising, within 0 to 180. There is no light outside them. */
    const float *azimuths;     /* Rising, from 0 to under 360. The last blends into the first. */
    const float *candela;      /* A run of polar_count values for each azimuth. */
    /* Optional: a lamp's output against the angle between its direction and straight down. It
     * scales lights in LW_UNIT_PROFILE. The first and last factors hold beyond their angles. */
    uint32_t tilt_count;
    const float *tilt_angles; /* Rising, within 0 to 180. */
    const float *tilt_factors;
} lw_profile_desc;

/* A profile never changes, and any number of lights may share it. */
LW_API lw_result lw_profile_create(lw_scene *scene, const lw_profile_desc *desc, lw_profile *out,
                                   lw_error *err);
/* LW_ERR_IN_USE while a light has it, in the scene or in a model. */
LW_API lw_result lw_profile_destroy(lw_scene *scene, lw_profile profile, lw_error *err);

/* The intensity at a polar angle of 0 to 180, and any azimuth. */
LW_API lw_result lw_profile_candela(const lw_scene *scene, lw_profile profile, float polar_angle,
                                    float azimuth, float *out, lw_error *err);

typedef struct lw_profile_info {
    uint32_t struct_size;
    const char *name;
    float peak_candela;
    float lumens; /* All that leaves the luminaire. */
} lw_profile_info;

/* Set out->struct_size first. */
LW_API lw_result lw_profile_get_info(const lw_scene *scene, lw_profile profile,
                                     lw_profile_info *out, lw_error *err);

#endif
