/* A camera that circles its target, about the vertical. */
#pragma once

#include <lightwarp/lightwarp.h>

/* The scene's camera. A default one that shows the whole scene steps back until it does so from
 * every side. */
lw_result turntable_start(const lw_scene *scene, float aspect, lw_camera_desc *out, lw_error *err);

/* After this share of a full turn, anticlockwise from above. */
lw_camera_desc turntable_view(const lw_camera_desc *start, double turns);
