/* How much of a baked light gets past the static world to a model.
 *
 * A lamp's depths are distances from `origin` on an octahedral map. A sun's are distances along
 * axes[2], the way its light travels, from a plane through `origin`; axes[0] and axes[1] turn
 * metres into columns and rows. FLT_MAX is open. A light of size 0 is hidden nowhere. */
#pragma once

#include "scene/baked.h"

/* 0 to 1: the lit share of a model with these bounds. It is continuous as the model moves. */
float light_visibility(const baked_light *map, box bounds);

/* The unit direction through the centre of a texel of a lamp's map. */
vec3s light_visibility_direction(uint32_t size, uint32_t column, uint32_t row);
