#include "render/lights/shadow_map.h"

#include "render/programs/templates.h"

#include "depth.glsl.h"

static void assemble(const variant *wanted, glsl *vertex, glsl *fragment) {
    assemble_mesh(wanted, vertex, fragment);
    ADD_CORE(fragment, depth);
}

/* Keeps only what can change the depth, so that most casters share one program. */
static void narrow(variant *wanted) {
    const variant_key all = wanted->key;
    uint64_t kept = POSE_FEATURES;
    if (all.features & (FEATURE(ALPHA_MASK) | FEATURE(VERTEX_STAGE))) {
        kept |= FEATURE(HAS_UV0) | FEATURE(HAS_UV1) | FEATURE(HAS_COLORS) | FEATURE(ALPHA_MASK) |
                FEATURE(VERTEX_STAGE) | FEATURE(UV_TRANSFORMS);
    }
    const uint8_t maps = all.features & FEATURE(ALPHA_MASK) ? all.maps & 1U : 0U;
    wanted->key = (variant_key){all.features & kept, maps, all.maps_on_uv1 & maps};
    if (!(all.features & FEATURE(VERTEX_STAGE))) wanted->shading = NULL;
}

static const program_template depth_template = {"depth", MESH_RESOURCES, assemble, narrow};

lw_result shadow_map_fit(shadow_map *map, gpu_device *gpu, const char *label, uint32_t width,
                         uint32_t height, uint32_t layers, lw_error *err) {
    const gpu_target_desc desc = {width, height, .depth = GPU_DEPTH32F, .layers = layers};
    return gpu_target_fit(gpu, &map->target, label, desc, err);
}

lw_result shadow_map_draw(shadow_map *map, draw_setup *setup, const shadow_region *region,
                          lw_error *err) {
    gpu_device *gpu = setup->cache->gpu;
    TRY(draw_queue_fill(&map->queue, gpu, setup->list, &region->casters, err));
    gpu_target_bind_region(gpu, &map->target, region->layer, region->viewport, region->scissor);
    gpu_clear(gpu, NULL);
    setup->base.program = &depth_template;
    setup->block.view_projection = region->view_projection;
    setup->both_sides = true; /* so that a wall of one sheet blocks light from behind */
    return draw_meshes(setup, &map->queue, 0, map->queue.draws.count, err);
}

gpu_sampled shadow_map_sampled(const shadow_map *map, gpu_device *gpu) {
    return gpu_sample_clamped(gpu, &map->target.depth, GPU_NEAREST);
}

void shadow_map_free(shadow_map *map, gpu_device *gpu) {
    gpu_target_free(gpu, &map->target);
    draw_queue_free(&map->queue, gpu);
}
