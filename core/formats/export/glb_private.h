/* Writes meshes, with their materials and textures, as one binary glTF file. */
#pragma once

#include "base/file.h"
#include "base/id_map.h"
#include "base/text.h"
#include "formats/bytes_out.h"
#include "scene/scene.h"

enum { GLB_UV_SETS = 3 };

/* Each becomes a node with no transform. */
typedef struct glb_mesh {
    const char *name;
    uint32_t vertex_count, index_count;
    vec3s *positions, *normals;
    vec4s *tangents;
    vec2s *uvs[GLB_UV_SETS]; /* up to the first NULL */
    vec4s *colors;           /* may be NULL */
    uint32_t *indices;
    const material *material;
    bool double_sided;      /* in place of the material's */
    uint32_t second_uv_set; /* where the material finds its uv_set 1: 0 to 2 */
} glb_mesh;

/* The items of a JSON array. */
typedef struct glb_list {
    text items;
    uint32_t count;
} glb_list;

typedef struct glb_image {
    const texture *source;
    bool is_color;
    blob png; /* empty until encoded, and if that fails */
} glb_image;

/* Start from {scene}. Running out of memory is reported by glb_finish. */
typedef struct glb_writer {
    const lw_scene *scene;
    glb_list nodes, meshes, accessors, views, materials, textures, samplers, images;
    bytes_out buffer;
    id_map written_materials, written_images; /* to the index + 1 */
    ARRAY(glb_image) pending_images;
    bool uses_transform, uses_unlit, uses_strength, failed;
} glb_writer;

void glb_add_mesh(glb_writer *writer, const glb_mesh *the_mesh);

/* Frees the writer's memory. The caller frees out->bytes, on failure too. */
lw_result glb_finish(glb_writer *writer, blob *out, lw_error *err);

/* Between the writer's own files. */

/* Starts an item, and gives the text to write it to. */
text *glb_next(glb_list *list);
void glb_put_name(text *out, const char *name);

/* Makes a buffer view of what has been put since `start`, and gives its index. */
uint32_t glb_end_view(glb_writer *writer, size_t start);

/* The index of the mesh's material, which is written on first use. */
uint32_t glb_material(glb_writer *writer, const glb_mesh *the_mesh);
void glb_write_images(glb_writer *writer);
