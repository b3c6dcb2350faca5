/* The baker as a host uses it: threads, previews, progress and cancelling. */
#include "base/hash.h"
#include "unit/lightmap_fixture.h"

static void add_yard(void) {
    lw_material_desc glowing = gray(0.5f);
    v3_store(glowing.emissive, v3(2, 1, 0));
    add_ground(1, 0.7f);
    add_shell(v3_all(0.3f), 0.4f, false, glowing);
    add_sun(v3(1, -1, 0), 2);
    add_white_sky();
    use_settings(quick_settings(0.1f, 128));
}

static uint64_t hash_of_bake(void) {
    const baked_lightmaps *maps = &scene->bake->lightmaps;
    const size_t count = (size_t)maps->width * maps->height * maps->page_count * LIGHTMAP_LAYERS;
    const uint64_t hash = hash_bytes(0, maps->texels, count * sizeof *maps->texels);
    return hash_bytes(hash, scene->bake->probes[0].texels, PROBE_TEXELS * sizeof(uint32_t));
}

static void threads_change_nothing(void **state) {
    lw_context *context = *state;
    add_yard();
    context->threads = 1;
    assert_ok(lw_scene_bake(scene, NULL, NULL, &err));
    const uint64_t alone = hash_of_bake();
    context->threads = 3;
    assert_ok(lw_scene_bake(scene, NULL, NULL, &err));
    assert_int_equal(hash_of_bake(), alone);
}

typedef struct watcher {
    lw_baker *baker; /* NULL: apply nothing */
    float done, cancel_at;
    uint32_t results, samples;
} watcher;

/* For a bake on one thread. */
static bool watch(void *user, const lw_progress *report) {
    watcher *seen = user;
    assert_true(report->done >= seen->done && report->done <= 1 && report->stage[0]);
    seen->done = report->done;
    if (seen->baker && report->results > seen->results) {
        assert_ok(lw_baker_apply(seen->baker, scene, &err));
        assert_true(scene->bake->samples > seen->samples);
        seen->samples = scene->bake->samples;
    }
    seen->results = report->results;
    return report->done < seen->cancel_at;
}

static void previews_lead_to_the_same_result(void **state) {
    ((lw_context *)*state)->threads = 1;
    add_yard();
    assert_ok(lw_scene_bake(scene, NULL, NULL, &err));
    const uint64_t plain = hash_of_bake();
    watcher seen = {.cancel_at = 2};
    assert_ok(lw_baker_create(scene, true, &seen.baker, &err));
    assert_fails(lw_baker_apply(seen.baker, scene, &err), LW_ERR_NOT_FOUND, "no new result");
    assert_ok(lw_baker_run(seen.baker, watch, &seen, &err));
    assert_true(seen.results > 1);
    assert_near(seen.done, 1, 0);
    assert_int_equal(hash_of_bake(), plain);
    assert_fails(lw_baker_apply(seen.baker, scene, &err), LW_ERR_NOT_FOUND, "no new result");
    assert_fails(lw_baker_run(seen.baker, NULL, NULL, &err), LW_ERR_ARGUMENT, "already");
    lw_baker_destroy(seen.baker);
}

static void cancelling_keeps_the_earlier_bake(void **state) {
    ((lw_context *)*state)->threads = 1;
    add_yard();
    assert_ok(lw_scene_bake(scene, NULL, NULL, &err));
    const bake *earlier = scene->bake;
    for (int i = 0; i < 10; i++) {
        watcher seen = {.cancel_at = 0.1f * (float)i};
        assert_fails(lw_scene_bake(scene, watch, &seen, &err), LW_ERR_CANCELLED, "cancelled");
        assert_ptr_equal(scene->bake, earlier);
    }
}

static void a_baker_outlives_its_scene(void **state) {
    add_yard();
    lw_baker *baker = NULL;
    assert_ok(lw_baker_create(scene, false, &baker, &err));
    lw_scene_destroy(scene);
    assert_ok(lw_scene_create(*state, &scene, &err));
    assert_ok(lw_baker_run(baker, NULL, NULL, &err));
    assert_fails(lw_baker_apply(baker, scene, &err), LW_ERR_STALE, "geometry");
    add_yard();
    assert_ok(lw_baker_apply(baker, scene, &err));
    lw_baker_destroy(baker);
}

static void an_empty_scene_bakes(void **state) {
    (void)state;
    add_sun(v3(0, -1, 0), 1);
    assert_ok(lw_scene_bake(scene, NULL, NULL, &err));
    assert_int_equal(scene->bake->luxels, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        BAKE_TEST(threads_change_nothing),
        BAKE_TEST(previews_lead_to_the_same_result),
        BAKE_TEST(cancelling_keeps_the_earlier_bake),
        BAKE_TEST(a_baker_outlives_its_scene),
        BAKE_TEST(an_empty_scene_bakes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
