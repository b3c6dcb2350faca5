/* Bakes that stop short, and resume. */
#define _XOPEN_SOURCE 700
#include "unit/ranks_fixture.h"

#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "bake/loops/checkpoint.h"
#include "bake/solve.h"

#define EVERY_ROUND 0.0f
#define HOURLY 3600.0f

static const char *kept_path(void) {
    return scratch_path("work.checkpoint");
}

static int open_workshop(void **state) {
    const int failure = open_scene(state);
    add_workshop(*state);
    unlink(kept_path());
    return failure;
}

#define WORKSHOP_TEST(test) cmocka_unit_test_setup_teardown(test, open_workshop, close_scene)

/* The workshop's, which is baked once. */
static uint64_t unbroken_hash(void) {
    static uint64_t hash;
    if (!hash) hash = bake_alone();
    return hash;
}

static lw_result bake_until(const char *stage, float interval, lw_progress_callback stop) {
    lw_baker *baker = NULL;
    assert_ok(lw_baker_create(scene, false, &baker, &err));
    assert_ok(lw_baker_set_checkpoint(baker, kept_path(), interval, &err));
    lw_result result = lw_baker_run(baker, stop, &(crew_member){.cancel_at = stage}, NULL);
    if (result == LW_OK) result = lw_baker_apply(baker, scene, NULL);
    lw_baker_destroy(baker);
    return result;
}

static void cancel_at(const char *stage, float interval) {
    assert_int_equal(bake_until(stage, interval, crew_watch), LW_ERR_CANCELLED);
}

static uint64_t finish(float interval) {
    assert_int_equal(bake_until(NULL, interval, NULL), LW_OK);
    return saved_bake_hash();
}

static bool die_at_stage(void *user, const lw_progress *report) {
    if (!crew_watch(user, report)) raise(SIGKILL);
    return true;
}

static void assert_killed(pid_t child) {
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
}

static void a_killed_bake_resumes_on_other_ranks_and_threads(void **state) {
    const pid_t child = fork();
    if (child == 0) _exit(bake_until("filtering", EVERY_ROUND, die_at_stage));
    assert_killed(child);

    ((lw_context *)*state)->threads = 2;
    crew ranks;
    crew_start(&ranks, 2);
    for (uint32_t i = 0; i < 2; i++)
        assert_ok(lw_baker_set_checkpoint(ranks.members[i].baker, kept_path(), HOURLY, &err));
    ranks.members[1].cancel_at = "capturing reflections";
    crew_run(&ranks);
    assert_int_equal(ranks.members[0].result, LW_ERR_CANCELLED);
    crew_free(&ranks);
    assert_contains(messages.lines, "resuming from");
    assert_contains(messages.lines, "bake again to resume");

    assert_int_equal(finish(HOURLY), unbroken_hash());
    assert_int_equal(messages.notes, 3);
    assert_int_equal(messages.warnings, 0);
}

static void adopt_result(void *user, bake *result) {
    (void)user;
    scene_bake_inputs(scene, result->inputs);
    assert_ok(scene_adopt_bake(scene, result, &err));
}

/* With every light put out behind its back, only the checkpoint can light the bake. */
static void every_stage_takes_its_light_from_the_checkpoint(void **state) {
    assert_int_equal(finish(EVERY_ROUND), unbroken_hash());
    bake_world dark = {0};
    uint64_t inputs[BAKE_INPUT_COUNT];
    assert_ok(world_snapshot(scene, &dark, &err));
    scene_bake_inputs(scene, inputs);
    bake_team team = {.ranks.rank_count = 1, .identity = identity_of(&dark, inputs, false)};
    for (uint32_t i = 0; i < dark.light_count; i++) dark.lights[i].emitter.intensity = v3_all(0);
    for (uint32_t i = 0; i < dark.part_count; i++) dark.parts[i].material.emissive = v3_all(0);

    bake_progress meter;
    progress_start(&meter, 1, NULL, NULL);
    meter.team = &team;
    meter.checkpoint = checkpoint_create(*state, kept_path(), HOURLY);
    checkpoint_open(meter.checkpoint, &team.identity);
    assert_ok(solve_bake(&(solve_request){&dark, *state, false, adopt_result}, &meter, &err));
    assert_int_equal(saved_bake_hash(), unbroken_hash());
    checkpoint_destroy(meter.checkpoint);
    world_free(&dark);
}

enum { JOBS = 2000, FATAL_JOB = 1500 };

typedef struct counted_loop {
    uint32_t squares[JOBS];
    uint32_t jobs_run, lowest_job, fatal_job;
} counted_loop;

static void square(void *user, uint32_t job, uint32_t worker) {
    (void)worker;
    counted_loop *counts = user;
    if (job == counts->fatal_job) raise(SIGKILL);
    if (counts->jobs_run++ == 0) counts->lowest_job = job;
    counts->squares[job] = job * job;
}

static void run_squares(const lw_context *context, counted_loop *counts, uint32_t jobs) {
    bake_team team = {.ranks.rank_count = 1};
    bake_progress meter;
    progress_start(&meter, 1, NULL, NULL);
    meter.team = &team;
    meter.checkpoint = checkpoint_create(context, kept_path(), EVERY_ROUND);
    checkpoint_open(meter.checkpoint, &team.identity);
    const shared_loop loop = {jobs, 1, square, counts, {{OUTPUT_ARRAY(counts->squares, NULL)}}};
    assert_ok(shared_loop_run(&loop, &meter, 1, &err));
    checkpoint_destroy(meter.checkpoint);
    for (uint32_t i = 0; i < jobs; i++) assert_int_equal(counts->squares[i], i * i);
}

static void a_kill_within_a_loop_loses_only_its_round(void **state) {
    const pid_t child = fork();
    if (child == 0) {
        run_squares(*state, &(counted_loop){.fatal_job = FATAL_JOB}, JOBS);
        _exit(0);
    }
    assert_killed(child);
    counted_loop counts = {.fatal_job = JOBS};
    run_squares(*state, &counts, JOBS);
    assert_in_range(counts.lowest_job, FATAL_JOB - JOBS / 16, FATAL_JOB);
    assert_int_equal(counts.jobs_run, JOBS - counts.lowest_job);

    counts = (counted_loop){.fatal_job = JOBS};
    run_squares(*state, &counts, JOBS - 1);
    assert_int_equal(counts.jobs_run, JOBS - 1);
    assert_contains(messages.lines, "does not fit");
}

/* Whether a bake that finds these bytes takes them up. */
static bool resumes_from(const uint8_t *bytes, size_t size) {
    scratch_write("work.checkpoint", bytes, size);
    messages = (captured_log){0};
    cancel_at("unwrapping", HOURLY);
    assert_int_equal(messages.warnings, messages.notes ? 0 : 1);
    return messages.warnings == 0;
}

static void a_damaged_or_stale_checkpoint_is_reported_and_ignored(void **state) {
    (void)state;
    cancel_at("bouncing light", EVERY_ROUND);
    blob sound;
    assert_ok(file_read(NULL, kept_path(), &sound, &err));
    /* A kill may leave part of a round after the last save. */
    assert_true(resumes_from(sound.bytes, sound.size + 1));
    for (size_t size = 0; size < sound.size; size = 3 * size + 1) {
        assert_false(resumes_from(sound.bytes, size));
        assert_contains(messages.lines,
                        "work.checkpoint: the checkpoint is ignored: it is damaged");
    }
    for (size_t at = 0; at < sound.size; at += at < 96 ? 4 : sound.size / 7) {
        sound.bytes[at] ^= 0x40U;
        assert_false(resumes_from(sound.bytes, sound.size));
        sound.bytes[at] ^= 0x40U;
    }
    assert_int_equal(finish(HOURLY), unbroken_hash());

    set_settings(workshop_settings(2 * WORKSHOP_SAMPLES));
    assert_false(resumes_from(sound.bytes, sound.size));
    assert_contains(messages.lines, "other bake settings");
    add_ground(2, 0.5f);
    assert_false(resumes_from(sound.bytes, sound.size));
    assert_contains(messages.lines, "another scene");
    free(sound.bytes);
}

static void a_full_disk_only_warns(void **state) {
    (void)state;
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){30000, usual.rlim_max});
    const lw_result result = bake_until(NULL, EVERY_ROUND, NULL);
    setrlimit(RLIMIT_FSIZE, &usual);
    assert_int_equal(result, LW_OK);
    const uint64_t hash = saved_bake_hash();
    assert_int_equal(hash, unbroken_hash());
    assert_int_equal(messages.warnings, 1);
    assert_contains(messages.lines, "cannot write the checkpoint");

    cancel_at("unwrapping", HOURLY);
    assert_contains(messages.lines, "resuming from");
}

static void a_short_bake_leaves_no_file(void **state) {
    (void)state;
    scratch_write_text("work.checkpoint.part", "a killed run's");
    assert_int_equal(finish(HOURLY), unbroken_hash());
    assert_false(os_path_exists(kept_path()));
    assert_false(os_path_exists(scratch_path("work.checkpoint.part")));
    assert_string_equal(messages.lines, "");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        WORKSHOP_TEST(a_killed_bake_resumes_on_other_ranks_and_threads),
        WORKSHOP_TEST(every_stage_takes_its_light_from_the_checkpoint),
        WORKSHOP_TEST(a_kill_within_a_loop_loses_only_its_round),
        WORKSHOP_TEST(a_damaged_or_stale_checkpoint_is_reported_and_ignored),
        WORKSHOP_TEST(a_full_disk_only_warns),
        WORKSHOP_TEST(a_short_bake_leaves_no_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
