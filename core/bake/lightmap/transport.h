/* Light transport between luxels, in three steps: direct light, bounces, and the final gather. */
#pragma once

#include "bake/lightmap/luxel_light.h"
#include "bake/lightmap/luxels.h"
#include "bake/trace/glow.h"

/* Sums over groups of GROUP_RAYS rays. */
typedef struct gathered_light {
    luxel_light sum;
    float squares; /* of each group's luminance */
    uint32_t groups;
} gathered_light;

enum { GROUP_RAYS = 4, PACKET_GROUPS = PACKET_SIZE / GROUP_RAYS };

/* How many groups a luxel gathers in all. */
static inline uint32_t gather_groups(const bake_world *world) {
    const uint32_t samples = world->settings.samples;
    return samples ? (samples - 1) / GROUP_RAYS + 1 : 1;
}

/* The arrays are per luxel. */
typedef struct light_transport {
    luxel_map *map;
    const glow_sources *glow;
    luxel_light *direct; /* of baked lights */
    vec3s *lamplight;    /* the direct light of baked and mixed lights */
    vec3s *exitance;     /* cd/m^2 reflected, with every bounce but the last */
    gathered_light *gathered;
} light_transport;

/* The caller calls transport_free, on failure too. */
lw_result transport_create(luxel_map *map, const glow_sources *glow, light_transport *out,
                           lw_error *err);
void transport_free(light_transport *transport);

lw_result transport_direct(light_transport *transport, bake_progress *progress, lw_error *err);

/* Also finds the luxels that are buried. */
lw_result transport_bounce(light_transport *transport, bake_progress *progress, lw_error *err);

/* Adds groups `first` up to `end` to each luxel's sums. */
lw_result transport_gather(light_transport *transport, uint32_t first, uint32_t end,
                           bake_progress *progress, lw_error *err);

static inline axes luxel_basis(const luxel_map *map, const bake_luxel *luxel) {
    const axes frame = world_tangent_frame(map->world, &luxel->at, luxel->normal);
    return basis_in(&frame);
}
