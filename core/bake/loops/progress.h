/* How the stages of a bake use threads, report progress and learn that they are cancelled. */
#pragma once

#include <lightwarp/bake.h>
#include <stdatomic.h>

#include "base/os.h"

typedef struct bake_progress {
    uint32_t threads;
    lw_progress_callback callback; /* may be NULL */
    void *user;
    const char *stage;
    float from, to;      /* the stage's share of the whole */
    float done, skipped; /* `skipped` is the part of `done` that a checkpoint gave */
    double start_time, report_time;
    uint32_t results;
    atomic_bool reporting, cancelled;
    /* For shared_loop_run. Both are NULL in a bake with one rank and no checkpoint. */
    struct bake_team *team;
    struct bake_checkpoint *checkpoint; /* rank 0's, if it has one */
    uint32_t shared_loops;              /* begun so far */
} bake_progress;

void progress_start(bake_progress *progress, uint32_t threads, lw_progress_callback callback,
                    void *user);

/* Begins a stage, which ends when the whole is `to` done. */
void progress_stage(bake_progress *progress, const char *name, float to);

/* As jobs_run on progress->threads. The loop takes `share`, from 0 to 1, of the stage. If the bake
 * is cancelled, it leaves jobs out and gives LW_ERR_CANCELLED. Keep each job well under 0.1 s. */
lw_result progress_run(bake_progress *progress, float share, uint32_t count,
                       void (*run)(void *user, uint32_t index, uint32_t worker), void *user,
                       lw_error *err);

/* In place of a loop whose results are at hand. */
lw_result progress_skip(bake_progress *progress, float share, lw_error *err);

/* Reports now. LW_ERR_CANCELLED if the bake is, or has been. */
lw_result progress_report(bake_progress *progress, lw_error *err);

/* The same if a report is due, for work that is not a progress_run. */
lw_result progress_poll(bake_progress *progress, lw_error *err);
