/* Lists the lights, or the decals, that reach each cell of a grid of screen tiles and depth slices.
 */
#pragma once

#include "render/lights.h"

/* A sphere around all that something reaches, and the number by which the lists name it. */
typedef struct cluster_member {
    vec3s center;
    float radius; /* may be INFINITY, but for LIST_IN_ORDER */
    uint32_t number;
} cluster_member;

/* The cells from `first` up to `end`, in one row of the grid, that a member touches. */
typedef struct cluster_run {
    uint32_t number, first, end;
} cluster_run;

typedef struct clusters {
    ARRAY(cluster_member) members;
    ARRAY(cluster_run) runs;
    ARRAY(uint32_t) lists; /* the members of every cell, then each cell's start, then their lists */
    table table;
} clusters;

typedef enum cluster_listing {
    LIST_IN_ORDER, /* each cell lists all its members, in their order */
    LIST_SHARED,   /* a member that fills most of the grid is listed once, for every cell */
    LIST_UNBOUNDED /* all have infinite radius, so the cells are left out */
} cluster_listing;

typedef struct cluster_shape {
    vec4s slices;      /* slice = log2(depth * x + y) * z + 1 */
    int32_t counts[4]; /* cells along x, y and z; members of every cell */
} cluster_shape;

/* Fills `lists` from `members`. False if out of memory. */
bool clusters_list(clusters *grid, cluster_listing listing, const view *camera, uint32_t width,
                   uint32_t height, cluster_shape *out);

/* Lists the local lights and uploads the table. Also fills the frame's `slices` and `clusters`. */
lw_result clusters_build(clusters *grid, device *dev, const lights *set, const view *camera,
                         uint32_t width, uint32_t height, frame_block *frame, lw_error *err);
void clusters_free(clusters *grid, device *dev);
