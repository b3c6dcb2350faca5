/* What two bakes must have in common for one to use the other's work. */
#pragma once

#include "bake/trace/world.h"

typedef struct bake_identity {
    uint64_t release, scene, settings;
} bake_identity;

bake_identity identity_of(const bake_world *world, const uint64_t inputs[BAKE_INPUT_COUNT],
                          bool previews);

/* Such as "another scene"; NULL if they are the same. */
const char *identity_difference(const bake_identity *a, const bake_identity *b);
