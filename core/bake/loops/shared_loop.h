/* Loops that are divided among a bake's ranks and kept in its checkpoint. Everything between them
 * is run by every rank, and again by a resumed bake. */
#pragma once

#include "bake/loops/progress.h"

/* The part of each element of an array that a loop writes. */
typedef struct loop_output {
    void *array;
    size_t offset, size, stride;
    /* Whether a checkpoint's bytes, unaligned, will do for one element. NULL if any will. */
    bool (*is_sound)(const uint8_t *bytes, size_t size);
} loop_output;

#define OUTPUT_RUNS(array, length, is_sound)                                                       \
    { (array), 0, (length) * sizeof *(array), (length) * sizeof *(array), (is_sound) }
#define OUTPUT_ARRAY(array, is_sound) OUTPUT_RUNS(array, 1, is_sound)
#define OUTPUT_MEMBER(array, type, member, is_sound)                                               \
    { (array), offsetof(type, member), sizeof(array)->member, sizeof(type), (is_sound) }

bool are_finite_floats(const uint8_t *bytes, size_t size);
/* Small enough to square, and to start a ray from. */
bool are_moderate_floats(const uint8_t *bytes, size_t size);

enum { MOST_LOOP_OUTPUTS = 6 };

typedef struct loop_outputs {
    loop_output list[MOST_LOOP_OUTPUTS]; /* the unused ones are zero */
} loop_outputs;

/* Job n works on the items from n * items_per_job on. It must write nothing that is read later but
 * its own items' elements of `outputs`, and read nothing that another job writes: a rank runs only
 * some of the jobs, and is handed the outputs of the rest. */
typedef struct shared_loop {
    uint32_t items, items_per_job;
    void (*run)(void *user, uint32_t job, uint32_t worker);
    void *user;
    loop_outputs outputs;
} shared_loop;

/* As progress_run. */
lw_result shared_loop_run(const shared_loop *loop, bake_progress *progress, float share,
                          lw_error *err);
