/* The frame's decals, and the table from which shaders/decals.glsl reads them. */
#pragma once

#include "render/clusters.h"
#include "render/decal_maps.h"
#include "render/painter.h"

/* As shaders/decals.glsl reads it, which describes the fields. */
typedef struct decal_record {
    vec4s to_box[3], fades, color, properties, emissive, opacities, layers;
} decal_record;

typedef struct shown_decal {
    const decal *source;
    decal_record record;
} shown_decal;

typedef struct decals {
    ARRAY(shown_decal) shown; /* from the bottom to the top */
    uint64_t revisions[2];    /* of the decals and the structure that `shown` is for */
    bool on_moving;           /* some decal is */
    decal_maps maps;
    clusters clusters;
    ARRAY(uint32_t) words; /* the records of those in view, then the clusters' lists */
    table table;
} decals;

/* Binds what shaders need, fills the frame's decal fields, and turns decals on in `lit`. Does
 * nothing in a scene without any. `visible` is the box around what the camera sees. */
lw_result decals_update(decals *set, painter *brush, const view *camera, box visible,
                        frame_block *frame, pass *lit, lw_error *err);
void decals_free(decals *set, device *dev);
