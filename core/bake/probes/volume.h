/* Baking the irradiance volume. */
#pragma once

#include "bake/lightmap/radiosity.h"
#include "bake/loops/progress.h"

enum { VOLUME_MAX_SAMPLES = 32768 };

/* The box that models' light is fitted to: around the parts that cast shadows, so that far scenery
 * does not dilute it, or with none of those, around all. */
box volume_fitted_bounds(const bake_world *world);

/* Lays the grid out, with no samples yet. It has a layer outside the bounds on every side, and two
 * on top; an empty world gets no grid. Gives the factor by which the spacing had to grow to keep
 * within VOLUME_MAX_SAMPLES, or 1. */
float volume_plan(const bake_world *world, baked_volume *out);

/* Takes all of the current stage. A `rough` volume is for previews. The caller frees out->samples,
 * on failure too. */
lw_result volume_bake(const radiosity *solved, bool rough, bake_progress *progress,
                      baked_volume *out, lw_error *err);
