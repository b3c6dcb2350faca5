/* Choosing where reflection probes go, for a scene that places none. */
#pragma once

#include "bake/loops/progress.h"
#include "bake/trace/world.h"

enum { MOST_PLACED_PROBES = 16 };

typedef struct probe_places {
    uint32_t count;
    vec3s points[MOST_PLACED_PROBES]; /* the most useful first */
} probe_places;

/* Picks among the volume's samples, until the space beside the world's surfaces is in sight of a
 * probe nearby. An empty world gets none. Takes `share` of the current stage. */
lw_result probes_place(const bake_world *world, const baked_volume *volume, bake_progress *progress,
                       float share, probe_places *out, lw_error *err);
