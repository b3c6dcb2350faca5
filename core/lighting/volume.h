/* Reading the irradiance volume. Cheap enough for every moving object in every frame. */
#pragma once

#include "scene/baked.h"

/* The ambient cube at a point. Samples that a wall hides from it do not count. The interpolated
 * lookup is continuous everywhere. Away from the volume, both lookups fade to `outside`, the
 * environment's cube. */
void volume_lookup(const baked_volume *volume, vec3s position, lw_ambient_lookup method,
                   const vec3s outside[6], vec3s cube[6]);

/* A sample's reach is the depth that it sees through a lattice of nodes on each face of a cube
 * around it. Depth is measured in cells along the face's axis, so its reciprocal is linear across
 * any flat wall, and interpolates exactly. Faces repeat the nodes on the edges that they share. */
enum { REACH_STEPS_PER_CELL = 100 };

/* The way to a node, in cells: its largest component is 1 or -1. */
vec3s volume_reach_direction(uint32_t node_index);

static inline size_t volume_sample_count(const baked_volume *volume) {
    return (size_t)volume->counts[0] * volume->counts[1] * volume->counts[2];
}
