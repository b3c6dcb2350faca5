/* Long work in the foreground. */
#pragma once

#include <lightwarp/bake.h>
#include <lightwarp/reference.h>

/* lw_scene_bake with progress on standard error: a bar on a terminal, else a line for each fifth.
 * `cancelled` may be NULL. */
lw_result bake_with_progress(lw_scene *scene, bool (*cancelled)(void), lw_error *err);

/* The same for lw_baker_run. If `quiet`, it prints nothing. */
lw_result run_baker_with_progress(lw_baker *baker, bool quiet, bool (*cancelled)(void),
                                  lw_error *err);

/* The same for lw_reference_run. */
lw_result trace_with_progress(lw_reference *reference, uint32_t samples, lw_error *err);

/* The same for calling `write` with each index below `count`, until one fails. */
lw_result frames_with_progress(uint32_t count,
                               lw_result (*write)(void *user, uint32_t index, lw_error *err),
                               void *user, lw_error *err);
