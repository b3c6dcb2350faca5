/* A bake shared among ranks, which are threads here. */
#define _XOPEN_SOURCE 700
#include "unit/ranks_fixture.h"

static void ranks_give_the_single_bake(void **state) {
    add_workshop(*state);
    const uint64_t alone = bake_alone();
    for (uint32_t count = 2; count <= 3; count++) {
        crew ranks;
        crew_start(&ranks, count);
        crew_run(&ranks);
        for (uint32_t i = 0; i < count; i++) assert_int_equal(crew_bake_hash(&ranks, i), alone);
        crew_free(&ranks);
    }
}

enum { ITEMS = 1000, PER_JOB = 3, JOBS = 334 };

typedef struct tally {
    uint32_t squares[ITEMS];
    struct mixed {
        uint16_t shared, own;
    } pairs[ITEMS];
    uint32_t jobs;
} tally;

static void square_items(void *user, uint32_t job, uint32_t worker) {
    (void)worker;
    tally *own = user;
    own->jobs++;
    for (uint32_t i = job * PER_JOB; i < ITEMS && i < (job + 1) * PER_JOB; i++) {
        own->squares[i] = i * i;
        own->pairs[i] = (struct mixed){(uint16_t)i, 1};
    }
}

static void run_squares(void *user) {
    crew_member *member = user;
    tally *own = member->user;
    bake_team team = {0};
    bake_progress meter;
    progress_start(&meter, 1, NULL, NULL);
    meter.team = &team;
    const shared_loop loop = {ITEMS,
                              PER_JOB,
                              square_items,
                              own,
                              {{OUTPUT_ARRAY(own->squares, NULL),
                                OUTPUT_MEMBER(own->pairs, struct mixed, shared, NULL)}}};
    member->result = team_create(&member->ranks, &team, &member->err);
    if (member->result == LW_OK) member->result = shared_loop_run(&loop, &meter, 1, &member->err);
    team_free(&team);
}

static void each_job_runs_once_and_the_ranks_share_evenly(void **state) {
    (void)state;
    static tally tallies[MOST_MEMBERS];
    crew ranks;
    crew_start(&ranks, MOST_MEMBERS);
    for (uint32_t i = 0; i < MOST_MEMBERS; i++) ranks.members[i].user = &tallies[i];
    crew_run_each(&ranks, run_squares);
    for (uint32_t i = 0; i < MOST_MEMBERS; i++) {
        assert_int_equal(ranks.members[i].result, LW_OK);
        assert_near(tallies[i].jobs, (double)JOBS / MOST_MEMBERS, 0.05 * JOBS);
    }
    assert_int_equal(tallies[0].jobs + tallies[1].jobs + tallies[2].jobs, JOBS);
    for (uint32_t at = 0; at < ITEMS; at++) {
        uint32_t owners = 0;
        for (uint32_t i = 0; i < MOST_MEMBERS; i++) {
            assert_int_equal(tallies[i].squares[at], at * at);
            assert_int_equal(tallies[i].pairs[at].shared, at);
            owners += tallies[i].pairs[at].own;
        }
        assert_int_equal(owners, 1);
    }
    crew_free(&ranks);
}

static void assert_all_fail(crew *ranks, lw_result code, const char *words) {
    crew_run(ranks);
    for (uint32_t i = 0; i < ranks->count; i++) {
        assert_int_equal(ranks->members[i].result, code);
        assert_contains(ranks->members[i].err.message, words);
    }
    crew_free(ranks);
}

static void ranks_that_differ_all_say_so(void **state) {
    add_workshop(*state);
    crew ranks;
    crew_start(&ranks, 3);
    set_settings(workshop_settings(2 * WORKSHOP_SAMPLES));
    crew_snapshot(&ranks, 2);
    assert_all_fail(&ranks, LW_ERR_STALE, "rank 2 differs from rank 0: it has other bake settings");

    crew_start(&ranks, 2);
    add_lamp(v3(0, 2, 0), 1, LW_MODE_DYNAMIC);
    crew_snapshot(&ranks, 1);
    assert_all_fail(&ranks, LW_ERR_STALE, "rank 1 differs from rank 0: it has another scene");
}

static void a_cancel_on_any_rank_ends_all(void **state) {
    add_workshop(*state);
    const char *const stages[] = {"unwrapping", "gathering light", "capturing reflections"};
    const char *const said[] = {"rank 0: the bake was cancelled", "rank 1: the bake was cancelled",
                                "rank 2: the bake was cancelled"};
    for (uint32_t i = 0; i < 3; i++) {
        crew ranks;
        crew_start(&ranks, 3);
        ranks.members[i].cancel_at = stages[i];
        assert_all_fail(&ranks, LW_ERR_CANCELLED, said[i]);
    }
}

static void a_failure_on_one_rank_ends_all(void **state) {
    add_workshop(*state);
    lw_bake_desc settings = quick_settings(0.02f, WORKSHOP_SAMPLES);
    settings.memory_limit_mb = 100000;
    set_settings(settings);
    crew ranks;
    crew_start(&ranks, 2);
    settings.memory_limit_mb = 1;
    set_settings(settings);
    crew_snapshot(&ranks, 1);
    assert_all_fail(&ranks, LW_ERR_MEMORY, "rank 1: ");
}

static void a_broken_link_ends_all(void **state) {
    add_workshop(*state);
    for (uint32_t merges = 0; merges < 4; merges++) {
        crew ranks;
        crew_start(&ranks, 2);
        ranks.merges_left = merges;
        assert_all_fail(&ranks, LW_ERR_FILE, "lost touch");
    }
}

static void wrong_ranks_are_refused(void **state) {
    (void)state;
    lw_baker *baker = NULL;
    assert_ok(lw_baker_create(scene, false, &baker, &err));
    lw_bake_ranks ranks = {sizeof ranks, 2, 2};
    assert_fails(lw_baker_set_ranks(baker, &ranks, &err), LW_ERR_ARGUMENT, "rank_count");
    ranks.rank = 1;
    assert_fails(lw_baker_set_ranks(baker, &ranks, &err), LW_ERR_ARGUMENT, "merge");
    assert_fails(lw_baker_set_checkpoint(baker, "a", NAN, &err), LW_ERR_ARGUMENT, "seconds");
    ranks = (lw_bake_ranks){sizeof ranks, 0, 1};
    assert_ok(lw_baker_set_ranks(baker, &ranks, &err));
    assert_ok(lw_baker_run(baker, NULL, NULL, &err));
    assert_fails(lw_baker_set_ranks(baker, &ranks, &err), LW_ERR_ARGUMENT, "already");
    lw_baker_destroy(baker);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SCENE_TEST(ranks_give_the_single_bake),
        SCENE_TEST(each_job_runs_once_and_the_ranks_share_evenly),
        SCENE_TEST(ranks_that_differ_all_say_so),
        SCENE_TEST(a_cancel_on_any_rank_ends_all),
        SCENE_TEST(a_failure_on_one_rank_ends_all),
        SCENE_TEST(a_broken_link_ends_all),
        SCENE_TEST(wrong_ranks_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
