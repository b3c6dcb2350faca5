/* Bakes and references leave the host's TBB as it was, and take none of its threads. */
#include <filesystem>
#include <iterator>
#include <lightwarp/lightwarp.h>
#include <tbb/global_control.h>
#include <vector>

extern "C" {
#include "support/test.h"
}

/* More than one, even on a machine with one processor. */
enum { HOST_THREADS = 3 };

static lw_context *context;
static lw_scene *scene;
static ptrdiff_t threads_at_start;

static ptrdiff_t count_threads() {
    const std::filesystem::directory_iterator tasks("/proc/self/task");
    return std::distance(begin(tasks), end(tasks));
}

/* Enough triangles for Embree to want help with them. */
static void add_rubble() {
    std::vector<float> positions;
    for (int i = 0; i < 20000; i++) {
        const int row = i / 200;
        const float x = 0.01f * (float)(i % 200);
        const float z = 0.01f * (float)row;
        positions.insert(positions.end(), {x, 0, z, x, 0, z + 0.01f, x + 0.01f, 0, z});
    }
    lw_mesh_desc mesh = {sizeof mesh, (uint32_t)(positions.size() / 3), "rubble", positions.data()};
    lw_object_desc object = {sizeof object};
    assert_ok(lw_mesh_create(scene, &mesh, &object.mesh, &err));
    lw_object id = {};
    assert_ok(lw_object_create(scene, &object, &id, &err));
}

static int set_up(void **) {
    lw_context_desc desc = {sizeof desc};
    desc.threads = 1;
    desc.only_plugin_paths = true;
    assert_ok(lw_context_create(&desc, &context, &err));
    assert_ok(lw_scene_create(context, &scene, &err));
    add_rubble();
    threads_at_start = count_threads();
    return 0;
}

static int tear_down(void **) {
    lw_scene_destroy(scene);
    lw_context_destroy(context);
    return 0;
}

static void expect_host_untouched() {
    using tbb::global_control;
    assert_int_equal(global_control::active_value(global_control::max_allowed_parallelism),
                     HOST_THREADS);
    assert_int_equal(count_threads(), threads_at_start);
}

static void during_a_bake(void **) {
    /* It is stopped in its second stage, by when Embree has built its trees. */
    const lw_progress_callback check = [](void *, const lw_progress *progress) {
        expect_host_untouched();
        return progress->done == 0.0f;
    };
    assert_int_equal(lw_scene_bake(scene, check, nullptr, nullptr), LW_ERR_CANCELLED);
}

static void while_a_reference_lives(void **) {
    const lw_reference_desc desc = {sizeof desc, 4, 4};
    lw_reference *reference = nullptr;
    assert_ok(lw_reference_create(scene, &desc, &reference, &err));
    assert_ok(lw_reference_run(reference, 1, nullptr, nullptr, &err));
    expect_host_untouched();
    lw_reference_destroy(reference);
}

int main() {
    const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, HOST_THREADS);
    const CMUnitTest tests[] = {cmocka_unit_test(during_a_bake),
                                cmocka_unit_test(while_a_reference_lives)};
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
