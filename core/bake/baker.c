/* The public baker: a snapshot, and the newest result made from it. */
#include <stdlib.h>

#include "bake/loops/checkpoint.h"
#include "bake/loops/team.h"
#include "bake/solve.h"

struct lw_baker {
    const lw_context *context;
    uint32_t threads;
    bool previews;
    atomic_bool started;
    bake_world world;
    uint64_t inputs[BAKE_INPUT_COUNT];
    bake_team team;
    bake_checkpoint *checkpoint; /* NULL: none */
    os_mutex *mutex;
    bake *newest; /* under the mutex; NULL once applied */
};

lw_result lw_baker_create(const lw_scene *scene, bool previews, lw_baker **out, lw_error *err) {
    REQUIRE(out, err);
    *out = NULL;
    REQUIRE(scene, err);
    lw_baker *baker = array_new(1, sizeof *baker);
    if (!baker) return FAIL_MEMORY(err);
    baker->context = scene->context;
    baker->threads = scene->context->threads;
    baker->previews = previews;
    baker->mutex = os_mutex_create();
    const lw_result result =
        baker->mutex ? world_snapshot(scene, &baker->world, err) : FAIL_MEMORY(err);
    if (result != LW_OK) {
        lw_baker_destroy(baker);
        return result;
    }
    scene_bake_inputs(scene, baker->inputs);
    baker->team.ranks.rank_count = 1;
    baker->team.identity = identity_of(&baker->world, baker->inputs, previews);
    *out = baker;
    return LW_OK;
}

static lw_result check_not_started(const lw_baker *baker, const char *call, lw_error *err) {
    if (!atomic_load(&baker->started)) return LW_OK;
    return FAIL(err, LW_ERR_ARGUMENT, "%s: this baker has been run already", call);
}

lw_result lw_baker_set_ranks(lw_baker *baker, const lw_bake_ranks *ranks, lw_error *err) {
    REQUIRE(baker, err);
    REQUIRE(ranks, err);
    TRY(check_not_started(baker, __func__, err));
    return team_create(ranks, &baker->team, err);
}

lw_result lw_baker_set_checkpoint(lw_baker *baker, const char *path, float seconds, lw_error *err) {
    REQUIRE(baker, err);
    REQUIRE(path, err);
    TRY(check_not_started(baker, __func__, err));
    if (!*path) return FAIL(err, LW_ERR_ARGUMENT, "%s: path is empty", __func__);
    if (!(seconds >= 0.0f))
        return FAIL(err, LW_ERR_ARGUMENT, "%s: seconds must be 0 or more", __func__);
    bake_checkpoint *checkpoint = checkpoint_create(baker->context, path, seconds);
    if (!checkpoint) return FAIL_MEMORY(err);
    checkpoint_destroy(baker->checkpoint);
    baker->checkpoint = checkpoint;
    return LW_OK;
}

static void keep_result(void *user, bake *result) {
    lw_baker *baker = user;
    memcpy(result->inputs, baker->inputs, sizeof result->inputs);
    os_mutex_lock(baker->mutex);
    bake *unused = baker->newest;
    baker->newest = result;
    os_mutex_unlock(baker->mutex);
    bake_free(unused);
}

/* `err` is not NULL: a rank that fails has to tell the others why. */
static lw_result solve_with_team(lw_baker *baker, bake_progress *progress, lw_error *err) {
    /* Ranks that differ find out before any work. */
    TRY(team_meet(&baker->team, 0, NULL, err));
    bake_checkpoint *checkpoint = baker->team.ranks.rank == 0 ? baker->checkpoint : NULL;
    if (checkpoint) checkpoint_open(checkpoint, &baker->team.identity);
    if (checkpoint || baker->team.ranks.rank_count > 1) progress->team = &baker->team;
    progress->checkpoint = checkpoint;
    const solve_request request = {&baker->world, baker->context, baker->previews, keep_result,
                                   baker};
    const lw_result result = solve_bake(&request, progress, err);
    /* Before waiting for anyone: a launcher that sends SIGTERM soon sends SIGKILL. */
    if (checkpoint && result != LW_OK) checkpoint_save_unfinished(checkpoint);
    return team_finish(&baker->team, result, err);
}

lw_result lw_baker_run(lw_baker *baker, lw_progress_callback callback, void *user, lw_error *err) {
    REQUIRE(baker, err);
    if (atomic_exchange(&baker->started, true))
        return FAIL(err, LW_ERR_ARGUMENT, "lw_baker_run: this baker has been run already");
    bake_progress progress;
    progress_start(&progress, baker->threads, callback, user);
    lw_error cause = {0};
    const lw_result result = solve_with_team(baker, &progress, &cause);
    if (result != LW_OK && err) *err = cause;
    checkpoint_destroy(baker->checkpoint);
    baker->checkpoint = NULL;
    world_free(&baker->world);
    return result;
}

lw_result lw_baker_apply(lw_baker *baker, lw_scene *scene, lw_error *err) {
    REQUIRE(baker, err);
    REQUIRE(scene, err);
    os_mutex_lock(baker->mutex);
    const lw_result result = baker->newest
                                 ? scene_adopt_bake(scene, baker->newest, err)
                                 : FAIL(err, LW_ERR_NOT_FOUND, "the baker has no new result");
    if (result == LW_OK) baker->newest = NULL;
    os_mutex_unlock(baker->mutex);
    return result;
}

void lw_baker_destroy(lw_baker *baker) {
    if (!baker) return;
    world_free(&baker->world);
    bake_free(baker->newest);
    team_free(&baker->team);
    checkpoint_destroy(baker->checkpoint);
    if (baker->mutex) os_mutex_destroy(baker->mutex);
    free(baker);
}

lw_result lw_scene_bake(lw_scene *scene, lw_progress_callback callback, void *user, lw_error *err) {
    REQUIRE(scene, err);
    lw_baker *baker = NULL;
    TRY(lw_baker_create(scene, false, &baker, err));
    lw_result result = lw_baker_run(baker, callback, user, err);
    if (result == LW_OK) result = lw_baker_apply(baker, scene, err);
    lw_baker_destroy(baker);
    return result;
}
