/* Keeps a scene's camera and lights moving about their places, so that no frame is like the last
 * and yet each shows much the same. */
#pragma once

#include <lightwarp/lightwarp.h>

typedef struct scene_sway scene_sway;

lw_result sway_start(const lw_scene *scene, float aspect, scene_sway **out, lw_error *err);

/* Moves them to where they are at the scene's time. */
lw_result sway_step(const scene_sway *sway, lw_scene *scene, lw_error *err);

/* NULL is allowed. */
void sway_free(scene_sway *sway);
