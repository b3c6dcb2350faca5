#include "render/draw/draw.h"

#include "render/draw/meshes.h"
#include "render/draw/terms.h"

_Static_assert((int)BLOCK_COUNT <= (int)GPU_BLOCK_BINDINGS, "each block has a binding");

static uint32_t index_count_of(const draw_batch *batch) {
    return batch->baked ? batch->baked->index_count : batch->mesh->index_count;
}

static void add_lighting(variant_key *key, const draw_lighting *lighting, const draw_batch *batch) {
    const uint64_t picking = FEATURE(PICKS_LIGHTS) | FEATURE(LOCAL_LIGHTS);
    key->features |= lighting->features;
    key->suns = lighting->suns;
    if ((batch->features & FEATURE(MOVING)) && !lighting->decals_on_moving)
        key->features &= ~FEATURE(DECALS);
    /* Only a model with lighting of its own sees baked lights, or has a list. */
    if (!(key->features & FEATURE(OBJECT_LIGHTING))) return;
    key->features |=
        lighting->baked_features | FEATURE_IF(OWN_LIGHTS, (key->features & picking) == picking);
    key->suns += lighting->baked_suns;
}

static variant variant_of(const draw_setup *setup, const draw_batch *batch) {
    const variant *base = &setup->base;
    variant wanted = {base->program, batch->surface->key, &batch->surface->shading, base->tone_map};
    wanted.key.features |= batch->features;
    wanted.key.term = term_of_look(wanted.shading->look, setup->term);
    /* A baked sheet has triangles of its own for its back. */
    if (index_count_of(batch) > batch->mesh->index_count)
        wanted.key.features &= ~FEATURE(DOUBLE_SIDED);
    if (base->program->narrow) base->program->narrow(&wanted);
    wanted.key.features |= base->key.features;
    wanted.key.core_term = base->key.core_term;
    if (base->key.core_term == TERM_SILHOUETTE && setup->list->has_moving &&
        !(batch->features & FEATURE(MOVING)))
        wanted.key.core_term = TERM_BACKDROP;
    add_lighting(&wanted.key, &setup->lighting, batch);
    return wanted;
}

/* What one draw reads beside the pass's resources. Both are NULL if it draws no mesh. */
typedef struct mesh_sources {
    const material *material;
    const mesh_copy *mesh;
} mesh_sources;

static lw_result find_resource(const draw_setup *setup, mesh_sources own, resource_id id,
                               gpu_sampled *out, lw_error *err) {
    if (own.material && texture_resources[id].use == USE_MATERIAL) {
        return textures_map(&setup->cache->textures, setup->cache->gpu, setup->scene,
                            material_map(own.material, id), material_map_is_srgb(id), out, err);
    }
    if (own.mesh && id == RESOURCE_MORPHS) {
        *out = own.mesh->morph_texels;
        return LW_OK;
    }
    *out = setup->textures[id];
    if (setup->offered & RESOURCE_BIT(id)) return LW_OK;
    return FAIL(err, LW_ERR_SHADER, "program \"%s\" reads %s, which its pass does not declare",
                setup->base.program->name, texture_resources[id].glsl_name);
}

static lw_result prepare_program(const draw_setup *setup, const variant *wanted, mesh_sources own,
                                 gpu_program *out, lw_error *err) {
    draw_cache *cache = setup->cache;
    const linked_program *program = NULL;
    const lw_result result = programs_get(&cache->programs, wanted, &program, err);
    if (result == LW_ERR_GL && own.material) {
        char label[GPU_LABEL_SIZE];
        item_describe(&own.material->item, "material", label, sizeof label);
        error_prefix(err, "%s", label);
    }
    TRY(result);
    *out = program->handle;
    gpu_sampled source;
    for (resource_id id = 0; id < TEXTURE_RESOURCE_COUNT; id++) {
        if (!(program->textures.resources & RESOURCE_BIT(id))) continue;
        TRY(find_resource(setup, own, id, &source, err));
        gpu_bind_texture(cache->gpu, id, source);
    }
    for (uint32_t i = 0; i < program->textures.param_count; i++) {
        const param_texture each = program->textures.params[i];
        TRY(textures_param(&cache->textures, cache->gpu, variant_look(wanted, each.look),
                           each.param, &source, err));
        gpu_bind_texture(cache->gpu, TEXTURE_RESOURCE_COUNT + i, source);
    }
    return LW_OK;
}

/* Passes fill the blocks in as they go, so they are sent only when something draws. */
static lw_result send_blocks(const draw_setup *setup, lw_error *err) {
    draw_cache *cache = setup->cache;
    TRY(gpu_set_block(cache->gpu, BLOCK_FRAME, &cache->frame_buffer, "the frame's values",
                      setup->frame, sizeof *setup->frame, err));
    return gpu_set_block(cache->gpu, BLOCK_PASS, &cache->pass_buffer, "a pass's values",
                         &setup->block, sizeof setup->block, err);
}

static lw_result draw_one(const draw_setup *setup, const draw_queue *queue, const queued_draw *draw,
                          lw_error *err) {
    gpu_device *gpu = setup->cache->gpu;
    const draw_batch *batch = &setup->list->batches.items[draw->batch];
    const draw_surface *surface = batch->surface;
    if (setup->without_unlit && surface->material->desc.unlit) return LW_OK;
    const bool with_hull = setup->with_hulls && surface->has_hull;
    mesh_sources own = {surface->material};
    TRY(meshes_get(&setup->cache->meshes, gpu, setup->scene, batch->mesh, batch->baked, with_hull,
                   &own.mesh, err));
    variant wanted = variant_of(setup, batch);
    gpu_bind_block(gpu, BLOCK_MATERIAL, &setup->list->surfaces.buffer, surface->block_offset,
                   surface->block_size);
    if (wanted.key.features & FEATURE(OBJECT_LIGHTING)) {
        gpu_bind_block(gpu, BLOCK_OBJECT, setup->lighting.object_blocks, batch->lit->block_offset,
                       sizeof(object_block));
    }
    uint32_t indices = setup->both_sides ? batch->mesh->index_count : index_count_of(batch);
    if (setup->most_indices && indices > setup->most_indices) indices = setup->most_indices;
    const gpu_instances instances = {&queue->instance_buffer, draw->first, draw->count};
    gpu_pipeline pipeline = {.raster = setup->raster};
    pipeline.raster.culls_back =
        !setup->both_sides && !(wanted.key.features & FEATURE(DOUBLE_SIDED));
    pipeline.raster.clockwise = draw->mirrored;
    TRY(prepare_program(setup, &wanted, own, &pipeline.program, err));
    gpu_draw_geometry(gpu, &pipeline, &own.mesh->geometry, indices, instances);
    if (!with_hull) return LW_OK;

    /* The hull's faces count as front ones, whichever sides the material shows. */
    wanted.key.features = (wanted.key.features & ~(FEATURE(DECALS) | FEATURE(DOUBLE_SIDED))) |
                          FEATURE(HULL) | FEATURE_IF(HULL_STAGE, surface->shading.look->hull.text);
    pipeline.raster.culls_back = true;
    pipeline.raster.clockwise = !draw->mirrored;
    TRY(prepare_program(setup, &wanted, own, &pipeline.program, err));
    gpu_draw_geometry(gpu, &pipeline, &own.mesh->geometry, indices, instances);
    return LW_OK;
}

lw_result draw_meshes(const draw_setup *setup, const draw_queue *queue, uint32_t first,
                      uint32_t end, lw_error *err) {
    if (first < end) TRY(send_blocks(setup, err));
    for (uint32_t i = first; i < end; i++) TRY(draw_one(setup, queue, &queue->draws.items[i], err));
    return LW_OK;
}

lw_result draw_vertices(const draw_setup *setup, uint32_t vertex_count, uint32_t instance_count,
                        lw_error *err) {
    gpu_pipeline pipeline = {.raster = setup->raster};
    TRY(send_blocks(setup, err));
    TRY(prepare_program(setup, &setup->base, (mesh_sources){0}, &pipeline.program, err));
    gpu_draw_vertices(setup->cache->gpu, &pipeline, vertex_count, instance_count);
    return LW_OK;
}

void draw_cache_follow(draw_cache *cache, const lw_scene *scene) {
    const uint64_t plugins = registry_revision(scene->context);
    if (cache->structure_revision == scene->structure_revision &&
        cache->registry_revision == plugins)
        return;
    cache->structure_revision = scene->structure_revision;
    cache->registry_revision = plugins;
    programs_trim(&cache->programs);
    meshes_trim(&cache->meshes, cache->gpu, scene);
    textures_trim(&cache->textures, cache->gpu, scene);
}

void draw_cache_free(draw_cache *cache) {
    programs_free(&cache->programs);
    meshes_trim(&cache->meshes, cache->gpu, NULL);
    textures_trim(&cache->textures, cache->gpu, NULL);
    gpu_buffer_free(cache->gpu, &cache->frame_buffer);
    gpu_buffer_free(cache->gpu, &cache->pass_buffer);
}
