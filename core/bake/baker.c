/* The public baker: a snapshot, and the newest result made from it. */
#include <stdlib.h>

#include "bake/solve.h"

struct lw_baker {
    const lw_context *context;
    uint32_t threads;
    bool previews;
    atomic_bool started;
    world world;
    uint64_t inputs[BAKE_INPUT_COUNT];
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
    *out = baker;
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

lw_result lw_baker_run(lw_baker *baker, lw_bake_callback callback, void *user, lw_error *err) {
    REQUIRE(baker, err);
    if (atomic_exchange(&baker->started, true))
        return FAIL(err, LW_ERR_ARGUMENT, "lw_baker_run: this baker has been run already");
    progress meter;
    progress_start(&meter, baker->threads, callback, user);
    const solve_request request = {&baker->world, baker->context, baker->previews, keep_result,
                                   baker};
    const lw_result result = solve_bake(&request, &meter, err);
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
    if (baker->mutex) os_mutex_destroy(baker->mutex);
    free(baker);
}

lw_result lw_scene_bake(lw_scene *scene, lw_bake_callback callback, void *user, lw_error *err) {
    REQUIRE(scene, err);
    lw_baker *baker = NULL;
    TRY(lw_baker_create(scene, false, &baker, err));
    lw_result result = lw_baker_run(baker, callback, user, err);
    if (result == LW_OK) result = lw_baker_apply(baker, scene, err);
    lw_baker_destroy(baker);
    return result;
}
