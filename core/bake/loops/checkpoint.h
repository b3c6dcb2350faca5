/* A file of the results of a bake's rounds, in order, from which a later run replays them. Whatever
 * goes wrong with it is only a warning. */
#pragma once

#include "bake/loops/identity.h"
#include "base/context.h"

/* Some of the jobs of one shared loop. */
typedef struct round_label {
    uint64_t layout; /* a hash of the loop's shape */
    uint32_t loop;   /* counts the bake's shared loops */
    uint32_t first, end;
    uint32_t size; /* of their results */
} round_label;

enum { MOST_ROUND_BYTES = 16 << 20 };

typedef struct bake_checkpoint bake_checkpoint;

/* Touches no file. NULL if out of memory. */
bake_checkpoint *checkpoint_create(const lw_context *context, const char *path, float interval);
void checkpoint_destroy(bake_checkpoint *checkpoint); /* NULL is allowed */

/* As the bake starts: takes up the file if it is sound and belongs to this bake. */
void checkpoint_open(bake_checkpoint *checkpoint, const bake_identity *identity);

/* The next round that an earlier run left; NULL if there is none. */
const round_label *checkpoint_next(const bake_checkpoint *checkpoint);

/* Reads that round's results and moves on. If it cannot, or `approve` then gives false, it discards
 * that round and the rest, and gives false. */
bool checkpoint_replay(bake_checkpoint *checkpoint, void *results,
                       bool (*approve)(const void *user), const void *user);

/* Gives up that round and all after it. */
void checkpoint_discard(bake_checkpoint *checkpoint);

/* Whether to record a round that starts now. */
bool checkpoint_is_recording(const bake_checkpoint *checkpoint);

/* `done` is the share of the bake that is finished. Saves if it is time to. */
void checkpoint_record(bake_checkpoint *checkpoint, const round_label *label, const void *results,
                       float done);

float checkpoint_interval(const bake_checkpoint *checkpoint);

/* As the bake stops short: saves what is recorded, and says where. */
void checkpoint_save_unfinished(bake_checkpoint *checkpoint);
