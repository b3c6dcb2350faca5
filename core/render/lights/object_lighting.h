/* Lights models one by one: with the bake's ambient cubes and baked lights, and with whatever their
 * shading model's on_object makes of those. */
#pragma once

#include "render/draw/queue.h"
#include "render/lights/lights.h"

typedef struct candidate {
    lw_plugin_light light;
    float strength;
    uint32_t index; /* among the suns, then the local lights */
    bool baked;
} candidate;

typedef struct object_lighting {
    ARRAY(candidate) candidates;
    ARRAY(lw_plugin_light *) ranked;
    ARRAY(uint8_t) blocks;
    gpu_buffer buffer;
} object_lighting;

/* Moves each model's ambient cube on by a frame. A delta_time of 0 settles it. */
void object_lighting_advance(const draw_list *list, const lw_scene *scene, float delta_time);

/* Gives each queued lit_object a block in `buffer`, and a list of lights in `table`. The
 * light meter must see the same under any look, and does without `ask_plugins`. */
lw_result object_lighting_update(object_lighting *state, gpu_device *gpu, const draw_list *list,
                                 const draw_queue *queue, const light_set *lights, gpu_table *table,
                                 float exposure, bool ask_plugins, lw_error *err);
void object_lighting_free(object_lighting *state, gpu_device *gpu);
