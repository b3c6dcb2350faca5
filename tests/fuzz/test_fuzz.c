/* Every seed must load, or the fuzzers would start outside the door. */
#include <stdlib.h>

#include "base/text.h"
#include "fuzz/harness.h"
#include "support/test.h"

typedef struct replay {
    harness rig;
    char folder[SCRATCH_PATH_SIZE];
    uint32_t loaded, refused;
} replay;

static bool replay_seed(void *user, const char *name) {
    replay *run = user;
    char path[SCRATCH_PATH_SIZE];
    text_format(path, sizeof path, "%s/%s", run->folder, name);
    blob seed;
    assert_ok(file_read(NULL, path, &seed, &err));
    if (harness_run(&run->rig, seed.bytes, seed.size)) {
        run->loaded++;
    } else {
        run->refused++;
        print_error("%s: %s\n", path, run->rig.error.message);
    }
    free(seed.bytes);
    return true;
}

static void the_seeds_load(void **state) {
    (void)state;
    replay run = {0};
    for (uint32_t i = 0; parser_at(i); i++) {
        run.loaded = 0;
        harness_open(&run.rig, parser_at(i)->name);
        text_format(run.folder, sizeof run.folder, LW_FUZZ_SEEDS "/%s", parser_at(i)->name);
        assert_ok(os_list_folder(run.folder, replay_seed, &run, &err));
        harness_close(&run.rig);
        assert_true(run.loaded > 0);
    }
    assert_int_equal(run.refused, 0);
}

static void a_checkpoints_numbers_are_not_trusted(void **state) {
    (void)state;
    const struct {
        uint32_t place;
        float value;
    } far_luxel = {0, 3e38f};
    harness rig;
    harness_open(&rig, "checkpoint");
    assert_false(harness_run(&rig, (const uint8_t *)&far_luxel, sizeof far_luxel));
    assert_int_equal(rig.warnings, 1);
    harness_close(&rig);
}

static void nodes_that_multiply_to_a_vast_pose_are_the_files_fault(void **state) {
    (void)state;
    static const char MODEL[] =
        "{\"asset\": {\"version\": \"2.0\"}, \"nodes\": ["
        "{\"scale\": [1, 1, 4e9], \"children\": [1]}, {\"scale\": [1, 1, 4e9]}]}";
    harness rig;
    harness_open(&rig, "scene");
    assert_false(harness_run(&rig, (const uint8_t *)MODEL, strlen(MODEL)));
    assert_int_equal(rig.error.code, LW_ERR_FORMAT);
    assert_contains(rig.error.message, "beyond 1e+15 metres");
    harness_close(&rig);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_seeds_load), cmocka_unit_test(a_checkpoints_numbers_are_not_trusted),
        cmocka_unit_test(nodes_that_multiply_to_a_vast_pose_are_the_files_fault)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
