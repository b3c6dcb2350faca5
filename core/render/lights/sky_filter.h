/* The environment's prefiltered reflections, from the cache if they are there. */
#pragma once

#include "lighting/cube_map.h"

/* Without `use_cache` it is neither read nor written. Call cube_map_free if this succeeds. */
lw_result sky_filter(const lw_context *context, const environment *surroundings, bool use_cache,
                     cube_map *out, lw_error *err);
