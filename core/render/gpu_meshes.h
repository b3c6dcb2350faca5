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
    vec4s probes;
} instance;

typedef struct gpu_mesh {
    uint64_t id, revision;  /* of the mesh; 0 while the copy is empty */
    uint64_t bake_revision; /* 0 unless it has lightmap coordinates */
    GLuint vertex_array, vertices, indices;
    GLuint swells; /* 0 until a hull is drawn */
    GLenum index_type;

    table morphs;
} gpu_mesh;

/* With `baked`, the copy is that part's own, split along its charts. A hull needs more of it. */
lw_result gpu_meshes_get(id_map *cache, device *dev, const lw_scene *scene, const mesh *source,
                         const baked_part *baked, bool with_hull, const gpu_mesh **out,
                         lw_error *err);

/* Draws `count` instances, starting at number `first` of the buffer. */
void gpu_mesh_draw(const device *dev, const gpu_mesh *shape, uint32_t index_count, GLuint instances,
                   uint32_t first, uint32_t count);

/* Frees the copies of what is no longer in the scene; with NULL, all. */
void gpu_meshes_trim(id_map *cache, device *dev, const lw_scene *scene);
