/* What a packet of cosine-distributed rays finds above a luxel. */
#pragma once

#include "bake/transport.h"

enum { PACKET_GROUPS = PACKET_SIZE / GROUP_RAYS };

/* Light from one direction, weighted so that the sum over a group, over GROUP_RAYS, estimates
 * irradiance / pi. */
typedef struct arrival {
    vec3s direction, emitted;
} arrival;

typedef struct hemisphere {
    arrival rays[PACKET_SIZE];
    uint32_t luxels[PACKET_SIZE];             /* that the rays met, or NO_LUXEL */
    arrival glows[PACKET_GROUPS][GLOW_KINDS]; /* each group's importance samples */
    uint32_t covered_rays;
} hemisphere;

/* Traces groups `first` onwards, at most PACKET_GROUPS, of the sequence that the seed names. */
void hemisphere_trace(const transport *flow, const luxel *spot, uint32_t seed, uint32_t first,
                      uint32_t groups, hemisphere *out);
