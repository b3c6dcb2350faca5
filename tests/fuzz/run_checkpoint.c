/* Checkpoints. Even the smallest is over a megabyte, so an input is a list of changes to a real
 * one, which is then written with the right checksums and resumed. */
#include <stdio.h>
#include <stdlib.h>

#include "bake/loops/checkpoint.h"
#include "base/text.h"
#include "fuzz/harness.h"

typedef struct change {
    uint8_t loop;
    uint8_t in_label; /* if odd: of the loop's first round, and not in its results */
    uint16_t word;    /* wraps around */
    uint32_t value;
} change;

/* rig->recording is a run of these, each followed by its results. */
static round_label label_at(const blob *rounds, size_t at) {
    round_label label;
    memcpy(&label, rounds->bytes + at, sizeof label);
    return label;
}

static bake_identity identify(const lw_scene *scene) {
    bake_world stage = {0};
    uint64_t inputs[BAKE_INPUT_COUNT];
    CHECK(world_snapshot(scene, &stage, NULL) == LW_OK);
    scene_bake_inputs(scene, inputs);
    const bake_identity identity = identity_of(&stage, inputs, false);
    world_free(&stage);
    return identity;
}

static bake_checkpoint *open_store(const harness *rig, const char *path) {
    const bake_identity identity = identify(rig->scene);
    bake_checkpoint *store = checkpoint_create(rig->context, path, INFINITY);
    CHECK(store != NULL);
    checkpoint_open(store, &identity);
    return store;
}

static void bake_with(const harness *rig, const char *path, float seconds) {
    lw_baker *baker = NULL;
    CHECK(lw_baker_create(rig->scene, false, &baker, NULL) == LW_OK);
    CHECK(lw_baker_set_checkpoint(baker, path, seconds, NULL) == LW_OK);
    CHECK(lw_baker_run(baker, NULL, NULL, NULL) == LW_OK);
    CHECK(lw_baker_apply(baker, rig->scene, NULL) == LW_OK);
    lw_baker_destroy(baker);
}

static bool approve_all(const void *user) {
    (void)user;
    return true;
}

static void record(harness *rig, const char *path) {
    CHECK(lw_scene_load(rig->context, "baked.json", &rig->scene, NULL) == LW_OK);
    bake_with(rig, path, 0.0f);
    uint64_t file_size = 0;
    CHECK(os_file_facts(path, &file_size, &(double){0}));
    blob *rounds = &rig->recording;
    rounds->bytes = array_new(file_size, 1);
    CHECK(rounds->bytes != NULL);
    bake_checkpoint *store = open_store(rig, path);
    for (const round_label *label = NULL; (label = checkpoint_next(store));) {
        uint8_t *at = rounds->bytes + rounds->size;
        memcpy(at, label, sizeof *label);
        rounds->size += sizeof *label + label->size;
        CHECK(checkpoint_replay(store, at + sizeof *label, approve_all, NULL));
    }
    checkpoint_destroy(store);
}

/* A label's size stays, since it says where the next one is. */
static void apply(const change *wanted, const blob *original, uint8_t *changed) {
    for (size_t at = 0; at < original->size;) {
        const round_label label = label_at(original, at);
        const size_t start = wanted->in_label % 2 ? at : at + sizeof label;
        const size_t words = (wanted->in_label % 2 ? offsetof(round_label, size) : label.size) / 4;
        at += sizeof label + label.size;
        if (label.loop != wanted->loop % 32 || words == 0) continue;
        memcpy(changed + start + 4 * (wanted->word % words), &wanted->value, 4);
        return;
    }
}

static void write_changed(const harness *rig, const char *path) {
    const blob rounds = {array_copy(rig->recording.bytes, rig->recording.size, 1),
                         rig->recording.size};
    CHECK(rounds.bytes != NULL);
    for (size_t at = 0; at + sizeof(change) <= rig->input_size; at += sizeof(change)) {
        change wanted;
        memcpy(&wanted, rig->input + at, sizeof wanted);
        apply(&wanted, &rig->recording, rounds.bytes);
    }
    (void)remove(path);
    bake_checkpoint *store = open_store(rig, path);
    for (size_t at = 0; at < rounds.size;) {
        const round_label label = label_at(&rounds, at);
        checkpoint_record(store, &label, rounds.bytes + at + sizeof label, 0.5f);
        at += sizeof label + label.size;
    }
    checkpoint_save_unfinished(store);
    checkpoint_destroy(store);
    free(rounds.bytes);
}

bool run_checkpoint(harness *rig) {
    char path[SCRATCH_PATH_SIZE];
    text_format(path, sizeof path, "%s/%s", rig->scratch, rig->target->path);
    if (!rig->scene) record(rig, path);
    write_changed(rig, path);
    bake_with(rig, path, INFINITY);
    use_bake(rig->scene);
    return rig->warnings == 0;
}
