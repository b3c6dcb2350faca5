/* Tracing the maps that lighting/light_visibility.h reads. */
#pragma once

#include "bake/loops/progress.h"
#include "bake/trace/world.h"

/* Fills result->lights and light_count, in all of the current stage. `rough` maps are for previews.
 * The caller calls bake_free, on failure too. */
lw_result light_visibility_bake(const bake_world *world, bool rough, bake_progress *progress,
                                bake *result, lw_error *err);
