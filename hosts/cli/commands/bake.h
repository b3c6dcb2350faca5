/* The bake command's work, for a program that runs it in several processes. */
#pragma once

#include "cli/usage/options.h"

typedef struct bake_processes {
    lw_bake_ranks ranks;
    /* Every rank calls it with its own result. If any has failed, all get that failure. NULL
     * for a process alone. */
    lw_result (*agree)(const lw_bake_ranks *ranks, lw_result own, lw_error *err);
} bake_processes;

/* Only rank 0 prints and writes. */
lw_result bake_in_processes(const cli_options *options, const bake_processes *processes,
                            lw_error *err);
