/* The scenery. The camera looks along -Z, with the works on its left and the farm on its right. */
#pragma once

#include "demo/shapes/builder.h"

/* Where the porch's light hangs, just under its bulb. */
vec3s porch_lamp_position(void);

void add_farm(builder *b);
void add_works(builder *b);
void add_props(builder *b);
void add_distant_props(builder *b);

/* The yard's own 30 m of ground, with its stones and plants. */
void add_ground(builder *b);

/* The plain around that, and the mesas. */
void add_horizon(builder *b);
