/* What cosine-distributed rays find above a luxel. */
#pragma once

#include "bake/lightmap/transport.h"

enum { BATCH_RAYS = 128, BATCH_GROUPS = BATCH_RAYS / GROUP_RAYS };

/* Light from one direction, weighted so that the sum over a group, over GROUP_RAYS, estimates
 * irradiance / pi. */
typedef struct arrival {
    vec3s direction, emitted;
} arrival;

/* One batch of a luxel's rays. */
typedef struct hemisphere {
    uint32_t groups;
    uint32_t covered_rays, inside_rays; /* see luxel */
    arrival rays[BATCH_RAYS];
    uint32_t luxels[BATCH_RAYS];             /* that the rays met, or NO_LUXEL */
    arrival glows[BATCH_GROUPS][GLOW_KINDS]; /* each group's importance samples */
} hemisphere;

typedef struct hemisphere_pass {
    const light_transport *transport;
    uint32_t purpose;    /* names the sequence of samples */
    uint32_t first, end; /* groups */
    uint32_t total;      /* the groups of all passes with this purpose */
    /* Gets a luxel's batches in order, on one thread. */
    void (*take)(void *user, uint32_t index, const hemisphere *seen);
    void *user;
    loop_outputs outputs; /* all that `take` writes, per luxel */
} hemisphere_pass;

/* For every luxel. Those deep in a solid stop after PACKET_SIZE rays. */
lw_result trace_hemispheres(const hemisphere_pass *pass, bake_progress *progress, float share,
                            lw_error *err);
