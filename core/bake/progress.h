/* How the stages of a bake use threads, report progress and learn that they are cancelled. */
#pragma once

#include <lightwarp/bake.h>
#include <stdatomic.h>

#include "base/os.h"

typedef struct progress {
    uint32_t threads;
    lw_bake_callback callback; /* may be NULL */
    void *user;
    const char *stage;
    float from, to; /* the stage's share of the whole */
    float done;
    double start_time, report_time;
    uint32_t results;
    atomic_bool reporting, cancelled;
} progress;

void progress_start(progress *meter, uint32_t threads, lw_bake_callback callback, void *user);

/* Begins a stage, which ends when the whole is `to` done. */
void progress_stage(progress *meter, const char *name, float to);

/* As jobs_run on meter->threads. The loop takes `share`, from 0 to 1, of the stage. If the bake is
 * cancelled, it leaves jobs out and gives LW_ERR_CANCELLED. Keep each job well under 0.1 s. */
lw_result progress_run(progress *meter, float share, uint32_t count,
                       void (*run)(void *user, uint32_t index, uint32_t worker), void *user,
                       lw_error *err);

/* Reports now. LW_ERR_CANCELLED if the bake is, or has been. */
lw_result progress_report(progress *meter, lw_error *err);

/* The same if a report is due, for work that is not a progress_run. */
lw_result progress_poll(progress *meter, lw_error *err);
