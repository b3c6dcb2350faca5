/* Lists the lights, or the decals, that reach each cell of a grid of screen tiles and depth slices.
 */
#pragma once

#include "gpu/table.h"
#include "render/camera/view.h"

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

typedef struct cluster_grid {
    ARRAY(cluster_member) members;
    ARRAY(cluster_run) runs;
    ARRAY(uint32_t) everywhere; /* the members of every cell */
    ARRAY(uint32_t) lists; /* each cell's first and end word in the table, then all their lists */
} cluster_grid;

typedef enum cluster_listing {
    LIST_IN_ORDER, /* each cell lists all its members, in their order */
    LIST_SHARED,   /* a member that fills most of the grid is listed once, for every cell */
    LIST_UNBOUNDED /* all have infinite radius, so the cells are left out */
} cluster_listing;

typedef struct cluster_shape {
    vec4s slices;             /* slice = log2(depth * x + y) * z + 1 */
    int32_t counts[4];        /* cells along x, y and z; members of every cell */
    int32_t first_range;      /* in the table, counted in pairs of words */
    int32_t first_everywhere; /* in words */
} cluster_shape;

/* Makes the lists from `members`, and adds them to the table. */
lw_result clusters_list(cluster_grid *grid, cluster_listing listing, const view *camera,
                        uint32_t width, uint32_t height, gpu_table *table, cluster_shape *out,
                        lw_error *err);
void clusters_free(cluster_grid *grid);
