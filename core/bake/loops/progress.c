#include "bake/loops/progress.h"

#include <math.h>

#include "base/jobs.h"

#define REPORT_INTERVAL 0.1

typedef struct metered_loop {
    progress *meter;
    float from, span;
    uint32_t count;
    atomic_uint finished;
    void (*run)(void *user, uint32_t index, uint32_t worker);
    void *user;
} metered_loop;

void progress_start(progress *meter, uint32_t threads, lw_progress_callback callback, void *user) {
    *meter = (progress){.threads = threads ? threads : 1,
                        .callback = callback,
                        .user = user,
                        .stage = "",
                        .start_time = os_seconds()};
}

static void call_back(progress *meter) {
    if (!meter->callback || atomic_load(&meter->cancelled)) return;
    meter->report_time = os_seconds();
    const float elapsed = (float)(meter->report_time - meter->start_time);
    const float done = meter->done;
    const float worked = done - meter->skipped;
    const bool can_tell = worked > 0.05f || (elapsed > 3.0f && worked > 0.001f);
    const lw_progress report = {.struct_size = sizeof report,
                                .done = done,
                                .seconds_left = can_tell ? elapsed * (1.0f - done) / worked : -1.0f,
                                .stage = meter->stage,
                                .results = meter->results};
    if (!meter->callback(meter->user, &report)) atomic_store(&meter->cancelled, true);
}

static lw_result verdict(progress *meter, lw_error *err) {
    return atomic_load(&meter->cancelled) ? FAIL(err, LW_ERR_CANCELLED, "the bake was cancelled")
                                          : LW_OK;
}

lw_result progress_report(progress *meter, lw_error *err) {
    call_back(meter);
    return verdict(meter, err);
}

static void call_back_if_due(progress *meter) {
    if (os_seconds() - meter->report_time >= REPORT_INTERVAL) call_back(meter);
}

lw_result progress_poll(progress *meter, lw_error *err) {
    call_back_if_due(meter);
    return verdict(meter, err);
}

void progress_stage(progress *meter, const char *name, float to) {
    meter->stage = name;
    meter->done = meter->from = meter->to;
    meter->to = to;
    call_back(meter);
}

static void advance(const metered_loop *loop, float fraction) {
    progress *meter = loop->meter;
    const float done = loop->from + loop->span * fraction;
    if (done > meter->done) meter->done = done < meter->to ? done : meter->to;
}

static void run_job(void *user, uint32_t index, uint32_t worker) {
    metered_loop *loop = user;
    progress *meter = loop->meter;
    if (atomic_load(&meter->cancelled)) return;
    loop->run(loop->user, index, worker);
    const uint32_t finished = atomic_fetch_add(&loop->finished, 1) + 1;
    if (!meter->callback || atomic_exchange(&meter->reporting, true)) return;
    advance(loop, (float)finished / (float)loop->count);
    call_back_if_due(meter);
    atomic_store(&meter->reporting, false);
}

lw_result progress_run(progress *meter, float share, uint32_t count,
                       void (*run)(void *user, uint32_t index, uint32_t worker), void *user,
                       lw_error *err) {
    metered_loop loop = {.meter = meter,
                         .from = meter->done,
                         .span = share * (meter->to - meter->from),
                         .count = count,
                         .run = run,
                         .user = user};
    jobs_run(meter->threads, count, run_job, &loop);
    advance(&loop, 1.0f);
    return verdict(meter, err);
}

lw_result progress_skip(progress *meter, float share, lw_error *err) {
    const float before = meter->done;
    meter->done = fminf(before + share * (meter->to - meter->from), meter->to);
    meter->skipped += meter->done - before;
    return progress_poll(meter, err);
}
