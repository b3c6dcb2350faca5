/* Tracing how far a sample of the irradiance volume sees; lighting/volume.h describes the map. */
#pragma once

#include "bake/trace/world.h"

enum { MOST_ADJACENT_NODES = 16 };

/* The same for every sample. A node on a face's edge has neighbours on the next face too. */
typedef struct reach_lattice {
    vec3s per_cell[REACH_NODES]; /* metres along the node's ray for one cell of depth */
    uint8_t adjacent_counts[REACH_NODES];
    uint16_t adjacent[REACH_NODES][MOST_ADJACENT_NODES];
} reach_lattice;

void reach_lattice_create(vec3s spacing, reach_lattice *out);

/* Fills sample->reach, from sample->position. */
void reach_measure(const bake_world *world, const reach_lattice *lattice, volume_sample *sample);
