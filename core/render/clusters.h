/* Lists the local lights that reach each cell of a grid of screen tiles and depth slices. */
#pragma once

#include "render/lights.h"

/* The cells from `first` up to `end`, in one row of the grid, that a light touches. */
typedef struct cluster_run {
    uint32_t light, first, end;
} cluster_run;

typedef struct clusters {
    ARRAY(cluster_run) runs;
    ARRAY(uint32_t) lists; /* laid out as lw_shade_cluster in shaders/light_loop.glsl reads it */
    table table;
} clusters;

/* Also fills the frame's `slices` and `clusters`. */
lw_result clusters_build(clusters *grid, device *dev, const lights *set, const view *camera,
                         uint32_t width, uint32_t height, frame_block *frame, lw_error *err);
void clusters_free(clusters *grid, device *dev);
