/* Writes binary PLY meshes: the header, then all the vertices, then all the triangles. */
#pragma once

#include "base/vector.h"
#include "formats/bytes_out.h"

void ply_begin(bytes_out *file, uint32_t vertex_count, uint32_t triangle_count);
void ply_put_vertex(bytes_out *file, vec3s position, vec3s normal);
void ply_put_triangle(bytes_out *file, uint32_t first, uint32_t second, uint32_t third);
