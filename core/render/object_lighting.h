/* Lights moving objects one by one, for shading models that choose an object's lights themselves.
 */
#pragma once

#include "render/draw_queue.h"
#include "render/lights.h"

typedef struct candidate {
    lw_plugin_light light;
    float strength;
    uint32_t index; /* among the suns, then the local lights */
} candidate;

typedef struct object_lighting {
    ARRAY(candidate) candidates;
    ARRAY(lw_plugin_light *) ranked;
    ARRAY(uint8_t) blocks;
    GLuint buffer;
} object_lighting;

/* Gives each queued lit_object a block in `buffer`, and a list at the end of the lights' texels. */
lw_result object_lighting_update(object_lighting *state, const device *dev, const draw_list *list,
                                 const draw_queue *queue, lights *set, const frame_block *frame,
                                 lw_error *err);
void object_lighting_free(object_lighting *state, const device *dev);
