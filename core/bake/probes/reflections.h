/* Capturing reflection probes from the solved world. */
#pragma once

#include "bake/lightmap/radiosity.h"
#include "bake/loops/progress.h"

/* Fills result->probes and probe_count, at the scene's points or at some that result->volume
 * suggests, in all of the current stage. The caller calls bake_free, on failure too.
 *
 * `lightmap` is as solved->light, but without the direct light of mixed lights, whose shadows are
 * then traced sharply. With NULL they are as soft as the luxels. */
lw_result probes_bake(const radiosity *solved, const vec3s *lightmap, bake_progress *progress,
                      bake *result, lw_error *err);
