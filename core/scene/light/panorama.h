/* Equirectangular images of linear RGBA floats. The azimuth is atan2(x, -z), zero at the middle
 * column. `turn` is the image's rotation about +Y, in radians. */
#pragma once

#include <lightwarp/image.h>

#include "base/vector.h"

/* Bilinear, along a unit direction. */
vec3s panorama_sample(const lw_image *panorama, float turn, vec3s direction);

/* Irradiance / pi facing +X -X +Y -Y +Z -Z, exact for texels of constant radiance. False if out of
 * memory. */
bool panorama_ambient_cube(const lw_image *panorama, float turn, vec3s cube[6]);

/* A clear day whose upper hemisphere has a mean luminance of 1. `to_sun` is a unit vector, or zero
 * for no glow. The pixels are malloc'ed; NULL if out of memory. */
lw_image sky_panorama(vec3s to_sun);
