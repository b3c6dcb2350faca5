/* The way that each vertex moves when a mesh swells without tearing at its hard edges. */
#pragma once

#include "scene/scene.h"

/* Per vertex, the offset that moves the faces around it out by about 1. Vertices in one place get
 * the same. Free it; NULL if out of memory. */
vec3s *swell_directions(const mesh *source);
