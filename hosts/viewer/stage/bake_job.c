#include "viewer/stage/bake_job.h"

#include <pthread.h>
#include <stdlib.h>

#include "common/bake_files.h"
#include "common/failure.h"

struct bake_job {
    lw_baker *baker;
    pthread_t thread;
    pthread_mutex_t lock; /* Guards what follows, and is held while the handler runs. */
    bake_job_state state;
    bake_job_handler *handler;
    void *user;
};

static bool note_progress(void *user, const lw_progress *progress) {
    bake_job *job = user;
    pthread_mutex_lock(&job->lock);
    job->state.done = progress->done;
    describe_progress(progress, job->state.words, sizeof job->state.words);
    const bool go_on = !job->state.cancelled;
    pthread_mutex_unlock(&job->lock);
    return go_on;
}

static void *work(void *user) {
    bake_job *job = user;
    lw_error err = {0};
    const lw_result result = lw_baker_run(job->baker, note_progress, job, &err);
    pthread_mutex_lock(&job->lock);
    job->state.ended = true;
    job->state.result = result;
    job->state.err = err;
    if (job->handler) job->handler(job->user, job->state);
    pthread_mutex_unlock(&job->lock);
    return NULL;
}

lw_result bake_job_start(const lw_scene *scene, bool previews, bake_job **out, lw_error *err) {
    *out = NULL;
    bake_job *job = malloc(sizeof *job);
    if (!job) return OUT_OF_MEMORY(err);
    *job = (bake_job){.lock = PTHREAD_MUTEX_INITIALIZER, .state = {.words = "0%"}};
    lw_result result = lw_baker_create(scene, previews, &job->baker, err);
    if (result == LW_OK && pthread_create(&job->thread, NULL, work, job) != 0)
        result = FAILURE(err, LW_ERR_MEMORY, "cannot start a thread for the bake");
    if (result == LW_OK) {
        *out = job;
    } else {
        lw_baker_destroy(job->baker);
        free(job);
    }
    return result;
}

bake_job_state bake_job_poll(bake_job *job) {
    pthread_mutex_lock(&job->lock);
    const bake_job_state state = job->state;
    pthread_mutex_unlock(&job->lock);
    return state;
}

lw_result bake_job_apply(bake_job *job, lw_scene *scene, lw_error *err) {
    const lw_result result = lw_baker_apply(job->baker, scene, err);
    return result == LW_ERR_NOT_FOUND ? LW_OK : result;
}

void bake_job_watch(bake_job *job, bake_job_handler *handler, void *user) {
    pthread_mutex_lock(&job->lock);
    job->handler = handler;
    job->user = user;
    if (job->state.ended) handler(user, job->state);
    pthread_mutex_unlock(&job->lock);
}

bool bake_job_unwatch(bake_job *job) {
    pthread_mutex_lock(&job->lock);
    job->handler = NULL;
    const bool ended = job->state.ended;
    pthread_mutex_unlock(&job->lock);
    return ended;
}

void bake_job_cancel(bake_job *job) {
    pthread_mutex_lock(&job->lock);
    job->state.cancelled = true;
    pthread_mutex_unlock(&job->lock);
}

void bake_job_destroy(bake_job *job) {
    if (!job) return;
    bake_job_cancel(job);
    pthread_join(job->thread, NULL);
    pthread_mutex_destroy(&job->lock);
    lw_baker_destroy(job->baker);
    free(job);
}
