#include "bake/probes/reach.h"

#include "lighting/volume.h"

#define DEEPEST ((float)UINT8_MAX / REACH_STEPS_PER_CELL)

/* What a node's ray met. */
typedef struct node_hit {
    float depth; /* in cells; DEEPEST for nothing */
    vec3s plane; /* offsets from the sample whose dot product with this is 1; zero for nothing */
} node_hit;

void reach_lattice_create(vec3s spacing, reach_lattice *out) {
    const float step = 2.0f / (REACH_SIZE - 1);
    for (uint32_t i = 0; i < REACH_NODES; i++) {
        const vec3s direction = volume_reach_direction(i);
        out->per_cell[i] = v3_mul(direction, spacing);
        uint8_t count = 0;
        for (uint32_t j = 0; j < REACH_NODES && count < MOST_ADJACENT_NODES; j++) {
            const float apart = v3_length(v3_sub(volume_reach_direction(j), direction)) / step;
            if (apart > 0.5f && apart < 1.5f) out->adjacent[i][count++] = (uint16_t)j;
        }
        out->adjacent_counts[i] = count;
    }
}

static node_hit trace_node(const bake_world *world, vec3s origin, vec3s per_cell) {
    const float cell = v3_length(per_cell);
    const world_ray ray = {origin, v3_unit(per_cell), cell * DEEPEST};
    world_hit hit;
    if (!world_first_occluder(world, ray, NULL, &hit)) return (node_hit){.depth = DEEPEST};
    const vec3s normal = world_front_at(world, &hit);
    const float height = hit.distance * v3_dot(normal, ray.direction);
    return (node_hit){hit.distance / cell,
                      v3_scale(normal, fabsf(height) > 1e-9f ? 1.0f / height : 0.0f)};
}

/* An outline lies somewhere between a ray that hit and one that passed. Extending each surface's
 * plane to the next nodes puts it at the latter, and changes nothing on a wall or in a corner. */
static float cautious_depth(const reach_lattice *lattice, const node_hit *hits, uint32_t index) {
    float depth = hits[index].depth;
    for (uint32_t i = 0; i < lattice->adjacent_counts[index]; i++) {
        const node_hit *beside = &hits[lattice->adjacent[index][i]];
        const float nearness = v3_dot(beside->plane, lattice->per_cell[index]);
        /* The limit is for a facet seen edge-on. */
        if (nearness > 0.0f) depth = fminf(depth, fmaxf(1.0f / nearness, 0.5f * beside->depth));
    }
    return depth;
}

void reach_measure(const bake_world *world, const reach_lattice *lattice, volume_sample *sample) {
    node_hit hits[REACH_NODES];
    for (uint32_t i = 0; i < REACH_NODES; i++) {
        hits[i] = trace_node(world, sample->position, lattice->per_cell[i]);
    }
    for (uint32_t i = 0; i < REACH_NODES; i++) {
        const float depth = cautious_depth(lattice, hits, i);
        sample->reach[i] = depth < DEEPEST ? (uint8_t)(depth * REACH_STEPS_PER_CELL) : UINT8_MAX;
    }
}
