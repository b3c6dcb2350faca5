/* A whole bake, from a snapshot to its results. */
#pragma once

#include "bake/loops/progress.h"
#include "bake/trace/world.h"
#include "bake/unwrap/atlas.h"

typedef struct solve_request {
    bake_world *world;
    const lw_context *context; /* for its log */
    bool previews;
    void (*publish)(void *user, bake *result); /* takes it over; its inputs are not filled in */
    void *user;
} solve_request;

/* The last result that it publishes before it succeeds is the finished one. */
lw_result solve_bake(const solve_request *request, bake_progress *progress, lw_error *err);

/* Its first step: atlas_build for the world's parts. */
lw_result solve_unwrap(const bake_world *world, uint32_t threads, luxel_atlas *out, lw_error *err);
