/* Deriving the vertex data that a mesh was not given. False means out of memory, and leaves the
 * mesh fit only to be freed. */
#pragma once

#include "scene/scene.h"

static inline vec3s mesh_position(const mesh *the_mesh, size_t vertex) {
    return v3_load(the_mesh->positions + 3 * vertex);
}

static inline vec3s mesh_normal(const mesh *the_mesh, size_t vertex) {
    return v3_load(the_mesh->normals + 3 * vertex);
}

/* Rebuilds every attribute so that vertex i is the former sources[i]. Leaves the indices alone. */
bool mesh_gather(mesh *the_mesh, const uint32_t *sources, uint32_t count);

/* Gives each corner a vertex of its own with its face's normal, under each morph target too. */
bool mesh_make_flat_normals(mesh *the_mesh);

/* Scales the normals to unit length. One of no length takes a face's. */
void mesh_normalize_normals(mesh *the_mesh);

/* Makes tangents from uv0 as MikkTSpace does, adding vertices along mirrored seams. */
bool mesh_make_tangents(mesh *the_mesh);

/* Gives the tangents unit length, and w of 1 or -1. */
void mesh_normalize_tangents(mesh *the_mesh);
