/* Moves a camera as a user would, keeping +Y up. Angles are radians. */
#pragma once

#include <lightwarp/scene.h>

/* Swings the camera about its target; turn swings the target about the camera. */
void camera_orbit(lw_camera_desc *camera, float right, float up);
void camera_turn(lw_camera_desc *camera, float right, float up);

/* Slides across the view, in heights of the picture at the target. */
void camera_pan(lw_camera_desc *camera, float right, float up);

/* Multiplies the distance to the target. */
void camera_zoom(lw_camera_desc *camera, float factor);

/* Moves camera and target by metres: to the right, up the world's +Y, and forward. */
void camera_fly(lw_camera_desc *camera, const float step[3]);

/* Fits the box into a picture of this width / height, without turning. */
void camera_frame(lw_camera_desc *camera, const float min[3], const float max[3], float aspect);

float camera_distance(const lw_camera_desc *camera);
