/* Shadow maps of local lights, as tiles of one atlas: one for a narrow spot, else six. Tiles shrink
 * so that every light has its own, and are redrawn only when in view and out of date. */
#pragma once

#include "render/lights.h"
#include "render/shadow_map.h"

typedef struct lamp_tiles {
    uint64_t placement; /* a hash of where the light shone when it was drawn */
    uint32_t first_tile;
    uint8_t fresh; /* a bit per face */
    float near_plane;
    frustum faces[6];
    vec3s center;
    float radius;
} lamp_tiles;

typedef struct local_shadows {
    shadow_map map;
    ARRAY(lamp_tiles) lamps; /* of the lights that cast shadows, in order */
    uint32_t columns, tile_size;
    uint64_t caster_hash;
} local_shadows;

/* Takes note of what moved. Call after every draw_list_update. */
void local_shadows_disturb(local_shadows *state, const draw_list *list);

/* Brings the atlas up to date, and fills frame->atlas and the lights' shadow_map. */
lw_result local_shadows_update(local_shadows *state, painter *brush, lights *set,
                               frame_block *frame, lw_error *err);
void local_shadows_free(local_shadows *state, device *dev);
