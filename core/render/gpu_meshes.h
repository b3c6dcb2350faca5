/* GPU copies of meshes, made on first use. */
#pragma once

#include "base/id_map.h"
#include "render/device.h"
#include "scene/scene.h"

/* The per-instance attributes of shaders/mesh_vertex.glsl. */
typedef struct instance {
    vec4s rows[3];
    vec3s min;
    float first_joint;
    vec3s max;
    float first_weight;
} instance;

typedef struct gpu_mesh {
    uint64_t id;
    GLuint vertex_array, vertices, indices;
    GLenum index_type;
    uint32_t index_count;
    table morphs;
} gpu_mesh;

lw_result gpu_meshes_get(id_map *cache, device *dev, const mesh *source, const gpu_mesh **out,
                         lw_error *err);

/* Draws `count` instances, starting at number `first` of the buffer. */
void gpu_mesh_draw(const device *dev, const gpu_mesh *shape, GLuint instances, uint32_t first,
                   uint32_t count);

/* Frees the copies of what is no longer in the scene; with NULL, all. */
void gpu_meshes_trim(id_map *cache, device *dev, const lw_scene *scene);
