#include "bake/loops/progress.h"

#include <math.h>

#include "base/jobs.h"

#define REPORT_INTERVAL 0.1

typedef struct metered_loop {
    bake_progress *progress;
    float from, span;
    uint32_t count;
    atomic_uint finished;
    void (*run)(void *user, uint32_t index, uint32_t worker);
    void *user;
} metered_loop;

void progress_start(bake_progress *progress, uint32_t threads, lw_progress_callback callback,
                    void *user) {
    *progress = (bake_progress){.threads = threads ? threads : 1,
                                .callback = callback,
                                .user = user,
                                .stage = "",
                                .start_time = os_seconds()};
}

static void call_back(bake_progress *progress) {
    if (!progress->callback || atomic_load(&progress->cancelled)) return;
    progress->report_time = os_seconds();
    const float elapsed = (float)(progress->report_time - progress->start_time);
    const float done = progress->done;
    const float worked = done - progress->skipped;
    const bool can_tell = worked > 0.05f || (elapsed > 3.0f && worked > 0.001f);
    const lw_progress report = {.struct_size = sizeof report,
                                .done = done,
                                .seconds_left = can_tell ? elapsed * (1.0f - done) / worked : -1.0f,
                                .stage = progress->stage,
                                .results = progress->results};
    if (!progress->callback(progress->user, &report)) atomic_store(&progress->cancelled, true);
}

static lw_result verdict(bake_progress *progress, lw_error *err) {
    return atomic_load(&progress->cancelled) ? FAIL(err, LW_ERR_CANCELLED, "the bake was cancelled")
                                             : LW_OK;
}

lw_result progress_report(bake_progress *progress, lw_error *err) {
    call_back(progress);
    return verdict(progress, err);
}

static void call_back_if_due(bake_progress *progress) {
    if (os_seconds() - progress->report_time >= REPORT_INTERVAL) call_back(progress);
}

lw_result progress_poll(bake_progress *progress, lw_error *err) {
    call_back_if_due(progress);
    return verdict(progress, err);
}

void progress_stage(bake_progress *progress, const char *name, float to) {
    progress->stage = name;
    progress->done = progress->from = progress->to;
    progress->to = to;
    call_back(progress);
}

static void advance(const metered_loop *loop, float fraction) {
    bake_progress *progress = loop->progress;
    const float done = loop->from + loop->span * fraction;
    if (done > progress->done) progress->done = done < progress->to ? done : progress->to;
}

static void run_job(void *user, uint32_t index, uint32_t worker) {
    metered_loop *loop = user;
    bake_progress *progress = loop->progress;
    if (atomic_load(&progress->cancelled)) return;
    loop->run(loop->user, index, worker);
    const uint32_t finished = atomic_fetch_add(&loop->finished, 1) + 1;
    if (!progress->callback || atomic_exchange(&progress->reporting, true)) return;
    advance(loop, (float)finished / (float)loop->count);
    call_back_if_due(progress);
    atomic_store(&progress->reporting, false);
}

lw_result progress_run(bake_progress *progress, float share, uint32_t count,
                       void (*run)(void *user, uint32_t index, uint32_t worker), void *user,
                       lw_error *err) {
    metered_loop loop = {.progress = progress,
                         .from = progress->done,
                         .span = share * (progress->to - progress->from),
                         .count = count,
                         .run = run,
                         .user = user};
    jobs_run(progress->threads, count, run_job, &loop);
    advance(&loop, 1.0f);
    return verdict(progress, err);
}

lw_result progress_skip(bake_progress *progress, float share, lw_error *err) {
    const float before = progress->done;
    progress->done = fminf(before + share * (progress->to - progress->from), progress->to);
    progress->skipped += progress->done - before;
    return progress_poll(progress, err);
}
