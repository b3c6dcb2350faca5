#include "bake/loops/team.h"

#include <stdlib.h>

#include "base/desc.h"

enum { MOST_RANKS = 1 << 16 };

typedef struct rank_report {
    bake_identity identity;
    uint64_t place;
    round_plan plan;
    uint32_t result;
    uint32_t present; /* 1, unless the host gave two ranks one number */
} rank_report;

lw_result team_create(const lw_bake_ranks *ranks, bake_team *out, lw_error *err) {
    lw_bake_ranks own = {0};
    TRY(DESC_READ(lw_bake_ranks, &own, ranks, err));
    if (own.rank >= own.rank_count || own.rank_count > MOST_RANKS)
        return FAIL(err, LW_ERR_ARGUMENT,
                    "lw_bake_ranks: rank is %u and rank_count is %u, but rank < rank_count <= %d",
                    own.rank, own.rank_count, MOST_RANKS);
    rank_report *reports = NULL;
    if (own.rank_count > 1) {
        if (!own.merge) return FAIL(err, LW_ERR_ARGUMENT, "lw_bake_ranks: merge is NULL");
        reports = array_new(own.rank_count, sizeof *reports);
        if (!reports) return FAIL_MEMORY(err);
    }
    free(out->reports);
    out->ranks = own;
    out->reports = reports;
    return LW_OK;
}

void team_free(bake_team *team) {
    free(team->reports);
    team->reports = NULL;
}

lw_result team_merge(bake_team *team, void *bytes, size_t size, lw_error *err) {
    if (!team->reports || team->ranks.merge(team->ranks.user, bytes, size)) return LW_OK;
    team->disbanded = true;
    return FAIL(err, LW_ERR_FILE, "rank %u lost touch with the other ranks", team->ranks.rank);
}

/* `err`, which is never NULL here, holds the message on the rank that failed, and then on all. */
static lw_result hear_failure(bake_team *team, uint32_t failed, lw_error *err) {
    lw_error cause = {0};
    if (team->ranks.rank == failed) cause = *err;
    TRY(team_merge(team, &cause, sizeof cause, err));
    return FAIL(err, (lw_result)team->reports[failed].result, "rank %u: %.*s", failed,
                (int)sizeof cause.message - 1, cause.message);
}

/* Every rank has the same reports, and so comes to the same verdict. */
static lw_result judge_reports(bake_team *team, lw_error *err) {
    const rank_report *reports = team->reports;
    for (uint32_t i = 0; i < team->ranks.rank_count; i++) {
        if (!reports[i].present)
            return FAIL(err, LW_ERR_ARGUMENT, "lw_bake_ranks: nothing came from rank %u", i);
        const char *difference = identity_difference(&reports[0].identity, &reports[i].identity);
        if (difference)
            return FAIL(err, LW_ERR_STALE, "rank %u differs from rank 0: it has %s", i, difference);
    }
    for (uint32_t i = 0; i < team->ranks.rank_count; i++) {
        if (reports[i].result != LW_OK) return hear_failure(team, i, err);
    }
    for (uint32_t i = 0; i < team->ranks.rank_count; i++) {
        if (reports[i].place != reports[0].place)
            return FAIL(
                err, LW_ERR_STALE,
                "rank %u is out of step with rank 0; they need the same build of Lightwarp, "
                "on the same kind of processor",
                i);
    }
    return LW_OK;
}

static lw_result meet(bake_team *team, rank_report own, lw_error *err) {
    const size_t size = team->ranks.rank_count * sizeof own;
    own.identity = team->identity;
    own.present = 1;
    memset(team->reports, 0, size);
    team->reports[team->ranks.rank] = own;
    TRY(team_merge(team, team->reports, size, err));
    const lw_result verdict = judge_reports(team, err);
    team->disbanded = verdict != LW_OK;
    return verdict;
}

lw_result team_meet(bake_team *team, uint64_t place, round_plan *plan, lw_error *err) {
    if (!team->reports) return LW_OK;
    TRY(meet(team, (rank_report){.place = place, .plan = plan ? *plan : (round_plan){0}}, err));
    if (plan) *plan = team->reports[0].plan;
    return LW_OK;
}

lw_result team_finish(bake_team *team, lw_result own, lw_error *err) {
    if (!team->reports || team->disbanded) return own;
    return meet(team, (rank_report){.place = UINT64_MAX, .result = own}, err);
}
