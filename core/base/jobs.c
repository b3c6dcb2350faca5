#include "base/jobs.h"

#include <stdatomic.h>
#include <stdlib.h>

#include "base/array.h"
#include "base/os.h"

typedef struct job_queue {
    atomic_uint_fast64_t next;
    uint32_t count;
    void (*run)(void *user, uint32_t index, uint32_t worker);
    void *user;
} job_queue;

typedef struct job_worker {
    job_queue *queue;
    uint32_t number;
    os_thread *thread;
} job_worker;

static void drain_queue(void *user) {
    const job_worker *worker = user;
    job_queue *queue = worker->queue;
    for (;;) {
        const uint64_t index = atomic_fetch_add_explicit(&queue->next, 1, memory_order_relaxed);
        if (index >= queue->count) return;
        queue->run(queue->user, (uint32_t)index, worker->number);
    }
}

void jobs_run(uint32_t threads, uint32_t count,
              void (*run)(void *user, uint32_t index, uint32_t worker), void *user) {
    job_queue queue = {.count = count, .run = run, .user = user};
    const uint32_t wanted = threads < count ? threads : count;
    /* If threads cannot be had, those that can do all of the work. */
    job_worker *others = wanted > 1 ? array_new(wanted - 1, sizeof *others) : NULL;
    const uint32_t other_count = others ? wanted - 1 : 0;
    for (uint32_t i = 0; i < other_count; i++) {
        others[i] = (job_worker){.queue = &queue, .number = i + 1};
        others[i].thread = os_thread_start(drain_queue, &others[i]);
    }
    drain_queue(&(job_worker){.queue = &queue});
    for (uint32_t i = 0; i < other_count; i++) os_thread_join(others[i].thread);
    free(others);
}
