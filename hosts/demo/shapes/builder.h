/* Collects triangles into one batch per material. Running out of memory is remembered, and
 * reported by builder_upload, so that modelling code has no error paths. */
#pragma once

#include "demo/materials/numbers.h"
#include "demo/materials/palette.h"

typedef struct vertex {
    vec3s position, normal, color;
    float uv[2];
    uint16_t joints[2];
    float blend; /* the weight of joints[1] */
} vertex;

typedef struct batch {
    vertex *vertices;
    uint32_t *indices;
    uint32_t vertex_count, vertex_capacity, index_count, index_capacity;
} batch;

typedef struct builder {
    batch batches[MATERIAL_COUNT];
    mat4s frame;    /* Places what is added. It may mirror, but scales all axes alike. */
    uint16_t joint; /* For shapes that name none. */
    uint32_t seed;  /* Varies repeated things. */
    bool failed;
} builder;

builder builder_start(void);
void builder_free(builder *b);

/* Moves, turns (degrees) and scales the frame within itself. Returns the frame to go back to. */
mat4s builder_enter(builder *b, const float position[3], const float rotation[3], float scale);

/* Likewise, so that +Y runs along `up` and +X lies as near to `side` as it can. */
mat4s builder_aim(builder *b, vec3s position, vec3s up, vec3s side);

/* Adds a convex polygon, counter-clockwise. */
void builder_polygon(builder *b, material_id material, const vertex *corners, uint32_t count);

/* Adds a smooth sheet, and finds its normals. From the front, columns run right and rows run up.
 * A row may shrink to a point, and the last column may repeat the first. */
void builder_grid(builder *b, material_id material, const vertex *grid, uint32_t rows,
                  uint32_t columns);

/* Zeroed room for a grid, to be freed; NULL after marking the builder as failed. */
vertex *builder_scratch(builder *b, uint32_t count);

/* Makes a mesh of each batch; an empty one gives {0}. Skinned meshes have no texture coordinates.
 */
lw_result builder_upload(const builder *b, lw_scene *scene, bool skinned,
                         lw_mesh out[MATERIAL_COUNT], lw_error *err);
