/* Cascaded shadow maps. A cascade is kept while it covers its part of the view, and only the texels
 * under things that moved are redrawn. */
#pragma once

#include "render/lights.h"
#include "render/shadow_map.h"

/* In light space, where z is the distance along the light. */
typedef struct cascade {
    vec2s center;
    float width; /* 0: nothing is drawn yet */
    box stale;
} cascade;

typedef struct sun_cascades {
    vec3s direction;
    float first_depth, depth_span;
    cascade cascades[MAX_CASCADES];
} sun_cascades;

typedef struct sun_shadows {
    shadow_map map;
    uint32_t texels; /* along a cascade's edge */
    uint32_t cascade_count;
    sun_cascades suns[MAX_SUNS]; /* of those that cast shadows */
    uint64_t caster_hash;
} sun_shadows;

/* Takes note of what moved. Call after every draw_list_update. */
void sun_shadows_disturb(sun_shadows *state, const draw_list *list);

/* Brings the maps up to date for what the queue holds, and fills the shadow fields of frame->suns.
 * With `exact`, the result does not depend on earlier frames. */
lw_result sun_shadows_update(sun_shadows *state, painter *brush, const lights *set,
                             const view *camera, const draw_queue *visible, bool exact,
                             frame_block *frame, lw_error *err);
