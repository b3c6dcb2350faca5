/* Poses as local transforms and morph weights: sampled from animations, and blended. */
#pragma once

#include "scene/scene.h"

typedef struct local_pose {
    local_transform *locals; /* per node */
    float *weights;
} local_pose;

/* With a NULL clip, the rest pose. */
void local_pose_sample(local_pose out, const model *source, const animation *clip, double seconds);
void local_pose_copy(local_pose out, const model *source, local_pose from);

/* Moves `out` this share of the way to `goal`. */
void local_pose_blend(local_pose out, const model *source, local_pose goal, float share);
