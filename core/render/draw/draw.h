/* Issues draws: picks each one's program, and binds what that program reads. */
#pragma once

#include "gpu/pipeline.h"
#include "render/draw/queue.h"
#include "render/draw/textures.h"
#include "render/programs/programs.h"

/* What draws have put on the GPU, and keep for later frames. */
typedef struct draw_cache {
    gpu_device *gpu;
    program_cache programs;
    id_map meshes, textures;
    uint64_t structure_revision, registry_revision; /* when it was last trimmed */
    gpu_buffer frame_buffer, pass_buffer;
} draw_cache;

/* The light that a frame offers to meshes. */
typedef struct draw_lighting {
    uint64_t features;
    uint64_t baked_features; /* what the baked lights add for models */
    uint8_t suns, baked_suns;
    bool decals_on_moving;
    const gpu_buffer *object_blocks;
} draw_lighting;

/* All that the draws of one pass have in common. */
typedef struct draw_setup {
    draw_cache *cache;
    const lw_scene *scene;
    const draw_list *list;
    const frame_block *frame;
    pass_block block;
    gpu_raster raster;    /* but for the faces, which are each mesh's */
    resource_set offered; /* A program that reads any other is refused. */
    gpu_sampled textures[TEXTURE_RESOURCE_COUNT];
    variant base; /* each mesh and its material add to it */

    /* For meshes. */
    draw_lighting lighting;
    const char *term;
    bool both_sides, with_hulls, without_unlit;
    uint32_t most_indices; /* of each; 0 for all */
} draw_setup;

static inline void draw_offer(draw_setup *setup, resource_id id, gpu_sampled source) {
    setup->offered |= RESOURCE_BIT(id);
    setup->textures[id] = source;
}

/* Draws numbers `first` up to `end` of the queue into the bound target. */
lw_result draw_meshes(const draw_setup *setup, const draw_queue *queue, uint32_t first,
                      uint32_t end, lw_error *err);

/* Draws triangles with the base variant, whose vertex stage makes them. */
lw_result draw_vertices(const draw_setup *setup, uint32_t vertex_count, uint32_t instance_count,
                        lw_error *err);

/* Covers the viewport with the base variant. */
static inline lw_result draw_screen(const draw_setup *setup, lw_error *err) {
    return draw_vertices(setup, 3, 1, err);
}

/* Frees the copies of what the scene and the plugins no longer have. */
void draw_cache_follow(draw_cache *cache, const lw_scene *scene);
void draw_cache_free(draw_cache *cache);
