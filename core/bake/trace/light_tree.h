/* A hierarchy over many sources of light, to list those that reach a point, or to pick one by how
 * much it may give (Conty Estevez and Kulla 2018), in logarithmic time. */
#pragma once

#include <stdint.h>

#include "base/vector.h"

typedef struct light_bounds {
    box bounds;
    float power;
    float range; /* from the bounds; may be INFINITY */
} light_bounds;

/* Depth first: a node over n items has n / 2 under the next node, and the rest after those. */
typedef struct light_tree {
    uint32_t count;
    light_bounds *nodes;
    uint32_t *items, *places; /* the item at each leaf, and the leaf of each item */
} light_tree;

/* False if out of memory. The caller calls light_tree_free either way. */
bool light_tree_build(const light_bounds *items, uint32_t count, light_tree *out);
void light_tree_free(light_tree *tree);

/* Writes the items whose range comes within `radius` of the point, and gives their number. */
uint32_t light_tree_list(const light_tree *tree, vec3s point, float radius, uint32_t *out);

/* Picks an item with *u, which it leaves uniform again, and gives its probability; 0 if none is
 * above the horizon. `normal` may be zero. */
float light_tree_pick(const light_tree *tree, vec3s point, vec3s normal, float *u, uint32_t *item);
float light_tree_probability(const light_tree *tree, vec3s point, vec3s normal, uint32_t item);
