/* A scene that needs every stage of a bake, and ranks that are threads. */
#pragma once

#include <pthread.h>

#include "bake/loops/shared_loop.h"
#include "bake/loops/team.h"
#include "base/file.h"
#include "base/hash.h"
#include "unit/lightmap_fixture.h"

enum { WORKSHOP_SAMPLES = 16, MOST_MEMBERS = 3 };

static inline lw_bake_desc workshop_settings(uint32_t samples) {
    lw_bake_desc desc = quick_settings(0.09f, samples);
    v3_store(desc.volume_spacing, v3_all(0.7f));
    return desc;
}

static inline void set_settings(lw_bake_desc desc) {
    assert_ok(lw_scene_set_bake_settings(scene, &desc, &err));
}

/* With luxels that are buried, pushed out and walled off, and light of each kind. */
static inline void add_workshop(lw_context *context) {
    context->threads = 1;
    lw_material_desc glowing = gray(0.5f);
    v3_store(glowing.emissive, v3(2, 1, 0));
    add_ground(1, 0.7f);
    add_shell(v3_all(0.3f), 0.4f, false, glowing);
    add_quad(v3(0.8f, 0, -0.5f), v3(0, 0, 1), v3(0, 1, 0), gray(0.8f));
    add_lamp(v3(-0.6f, 0.8f, 0.3f), 2, LW_MODE_BAKED);
    add_lamp(v3(0.5f, 0.9f, -0.5f), 1, LW_MODE_MIXED);
    add_white_sky();
    const lw_probe_desc mirror = {sizeof mirror, {0.6f, 0.5f, 0.6f}};
    assert_ok(lw_scene_set_probes(scene, &mirror, 1, &err));
    set_settings(workshop_settings(WORKSHOP_SAMPLES));
}

/* Of every byte of the bake file. */
static inline uint64_t saved_bake_hash(void) {
    const char *path = scratch_path("result.lwbake");
    blob content;
    assert_ok(lw_scene_save_bake(scene, path, &err));
    assert_ok(file_read(NULL, path, &content, &err));
    const uint64_t hash = hash_bytes(0, content.bytes, content.size);
    free(content.bytes);
    lw_scene_clear_bake(scene);
    return hash;
}

static inline uint64_t bake_alone(void) {
    assert_ok(lw_scene_bake(scene, NULL, NULL, &err));
    return saved_bake_hash();
}

typedef struct crew_member {
    struct crew *crew;
    lw_bake_ranks ranks;
    lw_baker *baker;
    const char *cancel_at; /* a stage, or NULL */
    void *user;
    uint8_t *bytes; /* that it is merging */
    uint32_t merges;
    lw_result result;
    lw_error err;
} crew_member;

typedef struct crew {
    uint32_t count;
    uint32_t merges_left; /* before the link breaks */
    pthread_barrier_t barrier;
    crew_member members[MOST_MEMBERS];
} crew;

static inline bool crew_merge(void *user, void *bytes, size_t size) {
    crew_member *own = user;
    crew *all = own->crew;
    if (own->merges++ >= all->merges_left) return false;
    own->bytes = bytes;
    pthread_barrier_wait(&all->barrier);
    for (size_t at = 0; own->ranks.rank == 0 && at < size; at++) {
        for (uint32_t i = 1; i < all->count; i++) own->bytes[at] |= all->members[i].bytes[at];
        for (uint32_t i = 1; i < all->count; i++) all->members[i].bytes[at] = own->bytes[at];
    }
    pthread_barrier_wait(&all->barrier);
    return true;
}

/* Gives a rank the scene as it is now. */
static inline void crew_snapshot(crew *all, uint32_t rank) {
    crew_member *member = &all->members[rank];
    lw_baker_destroy(member->baker);
    assert_ok(lw_baker_create(scene, false, &member->baker, &err));
    assert_ok(lw_baker_set_ranks(member->baker, &member->ranks, &err));
}

static inline void crew_start(crew *all, uint32_t count) {
    *all = (crew){.count = count, .merges_left = UINT32_MAX};
    pthread_barrier_init(&all->barrier, NULL, count);
    for (uint32_t i = 0; i < count; i++) {
        crew_member *member = &all->members[i];
        *member = (crew_member){all, {sizeof(lw_bake_ranks), i, count, crew_merge, member}};
        crew_snapshot(all, i);
    }
}

static inline void crew_free(crew *all) {
    for (uint32_t i = 0; i < all->count; i++) lw_baker_destroy(all->members[i].baker);
    pthread_barrier_destroy(&all->barrier);
}

/* `run` gets a crew_member. */
static inline void crew_run_each(crew *all, void (*run)(void *user)) {
    os_thread *threads[MOST_MEMBERS] = {0};
    for (uint32_t i = 0; i < all->count; i++) threads[i] = os_thread_start(run, &all->members[i]);
    for (uint32_t i = 0; i < all->count; i++) os_thread_join(threads[i]);
}

static inline bool crew_watch(void *user, const lw_progress *report) {
    const crew_member *member = user;
    return !member->cancel_at || strcmp(member->cancel_at, report->stage) != 0;
}

static inline void crew_bake(void *user) {
    crew_member *member = user;
    member->result = lw_baker_run(member->baker, crew_watch, member, &member->err);
}

static inline void crew_run(crew *all) {
    crew_run_each(all, crew_bake);
}

static inline uint64_t crew_bake_hash(crew *all, uint32_t rank) {
    assert_string_equal(all->members[rank].err.message, "");
    assert_ok(lw_baker_apply(all->members[rank].baker, scene, &err));
    return saved_bake_hash();
}
