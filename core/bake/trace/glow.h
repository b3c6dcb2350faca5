/* Importance sampling of the light that rays can also find by chance: emissive surfaces, and the
 * bright spots of the environment. To combine the two without noise or bias:
 *
 *   each of N rays of density p   its emitted light * mis_weight(N p, M * its glow density)
 *   each of M glow samples        if not occluded, radiance / density * mis_weight(M density, N p)
 *
 * with p = 0 for a sample that is `unseen`. Take M samples of each kind that glow_has. */
#pragma once

#include "bake/trace/bright_spots.h"
#include "bake/trace/light_tree.h"
#include "bake/trace/world.h"
#include "lighting/cube_map.h"

typedef enum glow_kind { GLOW_SURFACES, GLOW_ENVIRONMENT, GLOW_KINDS } glow_kind;

typedef struct glow_sources {
    const bake_world *world;
    light_tree tree;       /* over patches of the triangles of emissive parts */
    uint32_t *first_items; /* per part, and one more: where its patches start in the tree */
    float part_patches;    /* for each textured part */
    bright_spots spots;
    cube_map sky; /* for glow_sky; may be empty */
} glow_sources;

typedef struct glow_sample {
    world_ray ray; /* for world_occluded */
    vec3s radiance;
    float density; /* per steradian */
    bool unseen;   /* on a blended part, which rays do not find */
} glow_sample;

/* The caller calls glow_free, on failure too. */
lw_result glow_create(const bake_world *world, glow_sources *out, lw_error *err);
void glow_free(glow_sources *glow);

bool glow_has(const glow_sources *glow, glow_kind kind);

/* False if the sample brings no light. `normal` is zero for a point that takes light from all
 * sides. */
bool glow_pick(const glow_sources *glow, glow_kind kind, vec3s point, vec3s normal, vec2s u,
               glow_sample *out);

/* The density with which glow_pick finds what a ray hit, or the environment if it missed. */
float glow_density(const glow_sources *glow, world_ray ray, vec3s normal, const world_hit *hit);

/* The environment's radiance, for rays that are averaged: it may be blurred by a degree or two. */
vec3s glow_sky(const glow_sources *glow, vec3s direction);

/* What arrives of a sample's `amount`, which is nothing if its ray is occluded. One that is faint
 * beside the `other` light that goes with it is traced only now and then, as the random bits say,
 * and then counts for more. */
vec3s glow_arriving(const glow_sources *glow, world_ray ray, vec3s amount, float other,
                    uint32_t random);
