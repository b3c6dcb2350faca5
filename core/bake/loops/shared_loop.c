/* A loop is run in rounds. The ranks take a round's jobs in turn, since neighbouring jobs cost much
 * the same, and then merge their results; or rank 0 reads them from the checkpoint. */
#include "bake/loops/shared_loop.h"

#include <stdlib.h>

#include "bake/loops/checkpoint.h"
#include "bake/loops/team.h"
#include "base/hash.h"

/* Long against the wait for the slowest rank; short against a user's patience after a cancel. */
#define ROUND_SECONDS 1.0f
#define SHORTEST_ROUND_SECONDS 0.05f

enum {
    FEWEST_JOBS_PER_WORKER = 8,
    ROUND_GROWTH = 8,
    FEWEST_ROUNDS = 16 /* of a long loop, since a run of cheap jobs says little of the next ones */
};

typedef struct loop_round {
    const shared_loop *loop;
    const bake_team *team;
    uint32_t job_count;
    size_t item_size; /* over all outputs */
    round_label label;
    uint8_t *results; /* by job, output and item; NULL if nobody wants them */
} loop_round;

static uint32_t least(uint64_t a, uint64_t b) {
    return (uint32_t)(a < b ? a : b);
}

static uint32_t first_item(const shared_loop *loop, uint32_t job) {
    return least((uint64_t)job * loop->items_per_job, loop->items);
}

static size_t results_size(const loop_round *round, uint32_t end) {
    return (first_item(round->loop, end) - first_item(round->loop, round->label.first)) *
           round->item_size;
}

typedef enum copy_direction { TO_RESULTS, FROM_RESULTS } copy_direction;

static void copy_job(const loop_round *round, uint32_t job, copy_direction direction) {
    const uint32_t first = first_item(round->loop, job);
    const uint32_t count = first_item(round->loop, job + 1) - first;
    uint8_t *packed = round->results + results_size(round, job);
    for (uint32_t i = 0; i < MOST_LOOP_OUTPUTS && round->loop->outputs.list[i].size; i++) {
        const loop_output *output = &round->loop->outputs.list[i];
        const bool is_dense = output->size == output->stride;
        const size_t size = is_dense ? count * output->size : output->size;
        for (size_t at = first; at < first + (is_dense ? 1 : count); at++, packed += size) {
            uint8_t *home = (uint8_t *)output->array + at * output->stride + output->offset;
            memcpy(direction == TO_RESULTS ? packed : home, direction == TO_RESULTS ? home : packed,
                   size);
        }
    }
}

bool are_finite_floats(const uint8_t *bytes, size_t size) {
    return find_float_outside(bytes, size, -FLT_MAX, FLT_MAX) == size;
}

bool are_moderate_floats(const uint8_t *bytes, size_t size) {
    return find_float_outside(bytes, size, -1e17f, 1e17f) == size;
}

/* A checksum is easily made to match. */
static bool are_results_sound(const void *user) {
    const loop_round *round = user;
    const uint8_t *packed = round->results;
    for (uint32_t job = round->label.first; job < round->label.end; job++) {
        const uint32_t count = first_item(round->loop, job + 1) - first_item(round->loop, job);
        for (uint32_t i = 0; i < MOST_LOOP_OUTPUTS && round->loop->outputs.list[i].size; i++) {
            const loop_output *output = &round->loop->outputs.list[i];
            for (uint32_t k = 0; k < count; k++, packed += output->size) {
                if (output->is_sound && !output->is_sound(packed, output->size)) return false;
            }
        }
    }
    return true;
}

/* The first job goes to another rank in each loop, or short loops would all fall to the low ranks.
 */
static uint32_t first_own_job(const loop_round *round) {
    const lw_bake_ranks *ranks = &round->team->ranks;
    return round->label.first + (ranks->rank + round->label.loop) % ranks->rank_count;
}

static void run_own_job(void *user, uint32_t index, uint32_t worker) {
    const loop_round *round = user;
    const uint32_t job = first_own_job(round) + index * round->team->ranks.rank_count;
    round->loop->run(round->loop->user, job, worker);
    if (round->results) copy_job(round, job, TO_RESULTS);
}

static lw_result run_own_jobs(loop_round *round, bake_progress *progress, float share,
                              lw_error *err) {
    const uint32_t first = first_own_job(round);
    const uint32_t end = round->label.end;
    const uint32_t count = first < end ? (end - first - 1) / round->team->ranks.rank_count + 1 : 0;
    return progress_run(progress, share, count, run_own_job, round, err);
}

static bool fits(const loop_round *round, const round_label *saved) {
    return saved->loop == round->label.loop && saved->layout == round->label.layout &&
           saved->first >= round->label.first && saved->first < saved->end &&
           saved->end <= round->job_count &&
           (saved->first > round->label.first || saved->size == results_size(round, saved->end));
}

/* Rank 0's choice: the saved round that starts here, else `wanted` jobs, short of any saved one. */
static round_plan plan_round(const loop_round *round, bake_checkpoint *checkpoint,
                             uint32_t wanted) {
    const uint32_t end = least((uint64_t)round->label.first + wanted, round->job_count);
    const round_label *saved = checkpoint ? checkpoint_next(checkpoint) : NULL;
    if (!saved || saved->loop > round->label.loop) return (round_plan){end};
    if (!fits(round, saved)) {
        checkpoint_discard(checkpoint);
        return (round_plan){end};
    }
    return saved->first == round->label.first ? (round_plan){saved->end, true}
                                              : (round_plan){least(end, saved->first)};
}

static lw_result start_round(loop_round *round, uint32_t end, bool with_results, lw_error *err) {
    round->label.end = end;
    round->label.size = (uint32_t)results_size(round, end);
    free(round->results);
    round->results = with_results ? array_new(round->label.size, 1) : NULL;
    return round->results || !with_results ? LW_OK : FAIL_MEMORY(err);
}

static lw_result run_round(loop_round *round, bake_progress *progress, float share, uint32_t wanted,
                           lw_error *err) {
    bake_checkpoint *checkpoint = progress->checkpoint;
    const bool leads = progress->team->ranks.rank == 0;
    const bool has_company = progress->team->ranks.rank_count > 1;
    const uint32_t first = round->label.first;
    round_plan plan = plan_round(round, checkpoint, wanted);
    if (plan.replayed) {
        TRY(start_round(round, plan.end, true, err));
        plan.replayed = checkpoint_replay(checkpoint, round->results, are_results_sound, round);
    }
    TRY(team_meet(progress->team, round->label.layout + first, &plan, err));

    const bool records = checkpoint && !plan.replayed && checkpoint_is_recording(checkpoint);
    if (!(leads && plan.replayed)) TRY(start_round(round, plan.end, has_company || records, err));
    const float own_share = share * (float)(plan.end - first) / (float)round->job_count;
    TRY(plan.replayed ? progress_skip(progress, own_share, err)
                      : run_own_jobs(round, progress, own_share, err));

    TRY(team_meet(progress->team, ~(round->label.layout + first), NULL, err));
    TRY(team_merge(progress->team, round->results, round->label.size, err));
    if (round->results && (has_company || plan.replayed)) {
        for (uint32_t job = first; job < plan.end; job++) copy_job(round, job, FROM_RESULTS);
    }
    if (records) checkpoint_record(checkpoint, &round->label, round->results, progress->done);
    return LW_OK;
}

/* The size of the next round, from the jobs and the time of the last: none for the first. */
static uint32_t jobs_wanted(const loop_round *round, const bake_progress *progress, uint32_t jobs,
                            double seconds) {
    const float interval =
        progress->checkpoint ? checkpoint_interval(progress->checkpoint) : INFINITY;
    const double aim = glm_clamp(interval, SHORTEST_ROUND_SECONDS, ROUND_SECONDS);
    const double fewest =
        (double)FEWEST_JOBS_PER_WORKER * progress->threads * progress->team->ranks.rank_count;
    const double most = fmax((double)round->job_count / FEWEST_ROUNDS, ROUND_GROWTH * fewest);
    const double timely = jobs * fmin(aim / (seconds + 1e-9), ROUND_GROWTH);
    const size_t room = MOST_ROUND_BYTES / (round->item_size * round->loop->items_per_job);
    return least((uint64_t)fmin(fmax(timely, fewest), most), room);
}

lw_result shared_loop_run(const shared_loop *loop, bake_progress *progress, float share,
                          lw_error *err) {
    const uint32_t job_count = loop->items ? (loop->items - 1) / loop->items_per_job + 1 : 0;
    if (!progress->team || job_count == 0)
        return progress_run(progress, share, job_count, loop->run, loop->user, err);

    loop_round round = {loop, progress->team, job_count, .label.loop = progress->shared_loops++};
    uint64_t shape[3 + MOST_LOOP_OUTPUTS] = {round.label.loop, loop->items, loop->items_per_job};
    for (uint32_t i = 0; i < MOST_LOOP_OUTPUTS; i++) {
        shape[3 + i] = loop->outputs.list[i].size;
        round.item_size += loop->outputs.list[i].size;
    }
    round.label.layout = hash_bytes(0, shape, sizeof shape);

    lw_result result = LW_OK;
    uint32_t wanted = jobs_wanted(&round, progress, 0, 0.0);
    while (result == LW_OK && round.label.first < job_count) {
        const double start = os_seconds();
        result = run_round(&round, progress, share, wanted, err);
        wanted = jobs_wanted(&round, progress, round.label.end - round.label.first,
                             os_seconds() - start);
        round.label.first = round.label.end;
    }
    free(round.results);
    return result;
}
