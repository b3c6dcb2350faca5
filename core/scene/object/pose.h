/* From an object's transform, local transforms and morph weights to its matrices and bounds. */
#pragma once

#include "scene/scene.h"

/* Allocates the pose of an object that has its model, with the morph weights at rest. */
bool pose_allocate(object *placed);
void pose_free(object *placed);

/* Derives the matrices and the bounds from desc.transform, the animator and morph_weights. False if
 * they are too large for floats to work with: put the inputs back, and call it again. */
bool pose_update(object *placed);

/* pose_update for a new desc.transform: it renews rest_bounds too. */
bool pose_place(object *placed);

/* Makes a new pose known: renews the revisions, and moves the object's lights. */
void pose_publish(lw_scene *scene, object *placed);
