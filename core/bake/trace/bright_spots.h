/* Importance sampling of what stands out in a panorama, such as a sun. The smooth rest is left to
 * cosine-distributed rays, which find it better (Karlik et al. 2019). */
#pragma once

#include "scene/scene.h"

typedef struct bright_spots {
    uint32_t width, height; /* in cells; 0 if nothing stands out */
    float turn;
    double *sums; /* running, to 1, with a leading 0 */
} bright_spots;

/* False if out of memory. The caller frees out->sums. */
bool bright_spots_find(const environment *surroundings, bright_spots *out);

/* Densities are per steradian. */
vec3s bright_spots_pick(const bright_spots *spots, vec2s u, float *density);
float bright_spots_density(const bright_spots *spots, vec3s direction);
