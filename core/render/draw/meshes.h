/* GPU copies of meshes, made on first use. */
#pragma once

#include "base/id_map.h"
#include "gpu/pipeline.h"
#include "gpu/table.h"
#include "scene/scene.h"

typedef struct mesh_copy {
    uint64_t id, revision;  /* of the mesh; the second is 0 while the copy is empty */
    uint64_t bake_revision; /* 0 unless it has lightmap coordinates */
    gpu_geometry geometry;
    gpu_buffer vertices;
    gpu_buffer swells; /* empty until a hull is drawn */
    gpu_table morphs;
    gpu_sampled morph_texels;
} mesh_copy;

/* With `baked`, the copy is that part's own, split along its charts. A hull needs more of it. */
lw_result meshes_get(id_map *cache, gpu_device *gpu, const lw_scene *scene, const mesh *source,
                     const baked_part *baked, bool with_hull, const mesh_copy **out, lw_error *err);

/* Frees the copies of what is no longer in the scene; with NULL, all. */
void meshes_trim(id_map *cache, gpu_device *gpu, const lw_scene *scene);
