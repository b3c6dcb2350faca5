/* Keeps the ranks of a bake in step. They meet before each exchange, and once more at the end. One
 * that fails goes straight to its last meeting, where the others hear of it wherever they are;
 * after that nobody meets again, so nobody waits for a rank that has left. */
#pragma once

#include "bake/loops/identity.h"

/* What rank 0 decides for a round. */
typedef struct round_plan {
    uint32_t end;      /* the job after its last */
    uint32_t replayed; /* 1 if rank 0 has its results from the checkpoint */
} round_plan;

typedef struct bake_team {
    lw_bake_ranks ranks;
    bake_identity identity;
    struct rank_report *reports; /* by rank; NULL for a team of one */
    bool disbanded;
} bake_team;

/* `out` starts as {0}, or as an earlier team. `ranks` is checked. */
lw_result team_create(const lw_bake_ranks *ranks, bake_team *out, lw_error *err);
void team_free(bake_team *team);

/* Fails if another rank has failed, or gives another `place`. Each rank gets rank 0's `plan`, which
 * may be NULL. */
lw_result team_meet(bake_team *team, uint64_t place, round_plan *plan, lw_error *err);

/* Only straight after a meeting. Each rank has zeros where another has something to give. */
lw_result team_merge(bake_team *team, void *bytes, size_t size, lw_error *err);

/* The last meeting. Turns this rank's result, and its message in `err`, into the whole team's. */
lw_result team_finish(bake_team *team, lw_result own, lw_error *err);
