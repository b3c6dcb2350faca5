/* Parallel loops. */
#pragma once

#include <stdint.h>

/* Calls run for each index below count, in any order, on up to `threads` threads, the caller's
 * among them, and returns when all are done. `worker` is below `threads`, for scratch space. */
void jobs_run(uint32_t threads, uint32_t count,
              void (*run)(void *user, uint32_t index, uint32_t worker), void *user);
