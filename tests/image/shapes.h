/* Geometry for the image tests. */
#pragma once

#include "image/stage.h"

/* Radius 1, with (rings + 1) * (2 rings + 1) vertices. */
lw_mesh sphere_mesh(stage *s, uint32_t rings);

/* The distance to that mesh's facets, away from its outline; INFINITY for a miss. */
double hit_sphere_mesh(ray path, uint32_t rings);

/* From -1 to 1 in X and Y, facing +Z, with a texture upright on it. */
lw_mesh quad_mesh(stage *s);

typedef struct placement {
    float position[3], rotation[3];
    float scale[3]; /* all zero: 1 */
} placement;

lw_object place(stage *s, lw_mesh mesh, lw_material material, placement where);

/* A square at y = 0 that faces up. */
lw_object add_floor(stage *s, lw_material material, float half_size);

lw_texture add_texture(stage *s, uint32_t width, uint32_t height, const uint8_t *rgba);
