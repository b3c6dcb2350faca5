/* A bake on a thread of its own. */
#pragma once

#include <lightwarp/bake.h>

typedef struct bake_job bake_job;

typedef struct bake_job_state {
    float done;
    char words[128]; /* The progress, for the user. */
    bool cancelled, ended;
    lw_result result; /* With err, once it has ended. */
    lw_error err;
} bake_job_state;

/* On failure *out is NULL. */
lw_result bake_job_start(const lw_scene *scene, bool previews, bake_job **out, lw_error *err);

bake_job_state bake_job_poll(bake_job *job);

/* lw_baker_apply, for which nothing new is no failure. */
lw_result bake_job_apply(bake_job *job, lw_scene *scene, lw_error *err);

typedef void bake_job_handler(void *user, bake_job_state state);

/* Has `handler` called as the job ends, on the job's thread, or at once if it has ended. Of the
 * job's functions it may call only bake_job_apply. */
void bake_job_watch(bake_job *job, bake_job_handler *handler, void *user);

/* Waits for a handler that is running. True if it has been called; if not, it never will be. */
bool bake_job_unwatch(bake_job *job);

/* Returns at once; the job ends soon after. */
void bake_job_cancel(bake_job *job);

/* Cancels the job and waits for it. NULL is allowed. */
void bake_job_destroy(bake_job *job);
