/* From gathered light to lightmaps. Arrays of luxel_light are per luxel. */
#pragma once

#include "bake/lightmap/luxel_grid.h"
#include "bake/lightmap/transport.h"

/* Does all the steps below, and leaves `transport` as it is. Per luxel, `total` receives
 * radiosity.light, and `stored` the same less the direct light of mixed lights. The caller frees
 * out->texels. */
lw_result finish_lightmaps(const light_transport *transport, const luxel_grid *grid,
                           bake_progress *progress, vec3s *total, vec3s *stored,
                           baked_lightmaps *out, lw_error *err);

typedef struct noisy_light {
    luxel_light light;
    float noise; /* the standard error of its luminance */
} noisy_light;

/* How much a filter's tap counts, from 0 to 1. It falls with `apart`, the squared distance in
 * standard deviations of the kernel; with the angle between the normals, by `stiffness`; and with
 * the `difference` in light, to exp(-1/2) where its square is `tolerated`. */
static inline float tap_falloff(const bake_luxel *luxel, const bake_luxel *tap, float apart,
                                float stiffness, float difference, float tolerated) {
    const float contrast = difference * difference / (tolerated + FLT_MIN);
    const float bend = stiffness * (1.0f - v3_dot(luxel->normal, tap->normal));
    const float exponent = 0.5f * (apart + contrast) + bend;
    return exponent < 6.0f ? expf(-exponent) : 0.0f;
}

/* Averages each luxel with those around it that it sees, and that differ by no more than noise. */
lw_result filter_light(const luxel_grid *grid, const gathered_light *gathered,
                       bake_progress *progress, noisy_light *out, lw_error *err);

/* Goes on to 12 luxels, only where noise would still show. */
lw_result filter_widely(const luxel_map *map, noisy_light *lights, bake_progress *progress,
                        lw_error *err);

/* Gives buried luxels the light of their open neighbours. Then, where one luxel is read on both
 * sides of a wall, gives it the darker side's. */
lw_result mend_light(const luxel_grid *grid, luxel_light *lights, bake_progress *progress,
                     lw_error *err);

/* Nudges the flat map, which is per texel, until charts agree where they meet. */
lw_result stitch_seams(const luxel_map *map, vec3s *flat, bake_progress *progress, lw_error *err);
