#include "render/painter.h"

#include "render/terms.h"

static const uint64_t POSE_FEATURES = FEATURE(SKINNED) | FEATURE(MORPHED);
static const uint64_t ATTRIBUTE_FEATURES =
    FEATURE(HAS_UV0) | FEATURE(HAS_UV1) | FEATURE(HAS_COLORS);

/* Keeps only what can change the depth, so that most casters share one program. */
static void narrow_to_depth(variant *wanted) {
    variant_key *key = &wanted->key;
    uint64_t kept = POSE_FEATURES;
    if (key->features & (FEATURE(ALPHA_MASK) | FEATURE(VERTEX_STAGE))) {
        kept |= ATTRIBUTE_FEATURES | FEATURE(ALPHA_MASK) | FEATURE(VERTEX_STAGE) |
                FEATURE(UV_TRANSFORMS);
    }
    key->features &= kept;
    key->maps &= key->features & FEATURE(ALPHA_MASK) ? 1U : 0U;
    key->maps_on_uv1 &= key->maps;
    if (!(key->features & FEATURE(VERTEX_STAGE))) wanted->shading = NULL;
}

static void narrow_to_meter(variant *wanted) {
    wanted->key.features &= POSE_FEATURES | FEATURE(HAS_COLORS) | FEATURE(DOUBLE_SIDED) |
                            FEATURE(WORLD) | FEATURE(OBJECT_LIGHTING);
    wanted->key.maps = wanted->key.maps_on_uv1 = 0;
    wanted->shading = NULL;
}

static uint32_t index_count_of(const batch *group) {
    return group->baked ? group->baked->index_count : group->mesh->index_count;
}

/* Only a model with lighting of its own sees baked lights, or has a list. */
static void add_own_lights(variant_key *key, const pass *how) {
    if (!(key->features & FEATURE(OBJECT_LIGHTING))) return;
    const uint64_t picking = FEATURE(PICKS_LIGHTS) | FEATURE(LOCAL_LIGHTS);
    key->features |=
        how->baked_features | FEATURE_IF(OWN_LIGHTS, (key->features & picking) == picking);
    key->suns += how->baked_suns;
}

static variant variant_of(const painter *brush, const pass *how, const batch *group) {
    variant wanted = {group->surface->key, &group->surface->shading};
    wanted.key.features |= group->features;
    /* A baked sheet has triangles of its own for its back. */
    if (index_count_of(group) > group->mesh->index_count)
        wanted.key.features &= ~FEATURE(DOUBLE_SIDED);
    if (how->key.kind == PROGRAM_DEPTH)
        narrow_to_depth(&wanted);
    else if (how->key.kind == PROGRAM_METER)
        narrow_to_meter(&wanted);
    else
        wanted.key.term = term_of_look(wanted.shading->look, how->term);
    wanted.key.features |= how->key.features;
    wanted.key.kind = how->key.kind;
    wanted.key.suns = how->key.suns;
    wanted.key.core_term = how->key.core_term;
    if (how->key.core_term == TERM_SILHOUETTE && brush->list.has_moving &&
        !(group->features & FEATURE(MOVING)))
        wanted.key.core_term = TERM_BACKDROP;
    add_own_lights(&wanted.key, how);
    if (how->key.kind != PROGRAM_FORWARD ||
        ((group->features & FEATURE(MOVING)) && !how->decals_on_moving))
        wanted.key.features &= ~FEATURE(DECALS);
    if (wanted.key.features & FEATURE(TONE_MAP)) wanted.tone_map = &brush->tone_map;
    return wanted;
}

static lw_result param_texture(painter *brush, const tuned_look *tuned, uint32_t index,
                               sampled *out, lw_error *err) {
    return gpu_textures_param(&brush->textures, &brush->dev, tuned->look, index,
                              tuned->textures[index], out, err);
}

/* `finish` is NULL for programs that draw no mesh, and they read no slot of one. */
static lw_result use(painter *brush, const variant *wanted, const surface *finish, lw_error *err) {
    const program *current = NULL;
    TRY(programs_use(&brush->programs, &brush->dev, wanted, &current, err));
    for (uint32_t unit = 0; unit < current->unit_count; unit++) {
        const uint32_t slot = current->slots[unit];
        sampled source = {0};
        if (slot >= SLOT_SCREEN_PARAMS) {
            const tuned_look *owner = brush->screen_looks[slot - SLOT_SCREEN_PARAMS];
            TRY(param_texture(brush, owner, slot - SLOT_SCREEN_PARAMS - owner->first_param, &source,
                              err));
        } else if (slot >= MATERIAL_MAPS && slot < SLOT_SHADING_PARAMS) {
            source = brush->slots[slot];
        } else if (finish && slot >= SLOT_SHADING_PARAMS) {
            TRY(param_texture(brush, &finish->shading, slot - SLOT_SHADING_PARAMS, &source, err));
        } else if (finish) {
            TRY(gpu_textures_map(&brush->textures, &brush->dev, brush->scene,
                                 material_map(finish->material, slot), material_map_is_srgb(slot),
                                 &source, err));
        }
        if (source.target) device_bind(&brush->dev, unit, source);
    }
    return LW_OK;
}

static lw_result draw_one(painter *brush, const pass *how, const draw_queue *queue,
                          const draw *each, lw_error *err) {
    const GladGLContext *gl = &brush->dev.gl;
    const batch *group = &brush->list.batches.items[each->batch];
    const surface *finish = group->surface;
    const gpu_mesh *shape = NULL;
    TRY(gpu_meshes_get(&brush->meshes, &brush->dev, brush->scene, group->mesh, group->baked,
                       finish->has_hull, &shape, err));
    brush->slots[SLOT_MORPHS] = table_sampled(&shape->morphs);
    gl->BindBufferRange(GL_UNIFORM_BUFFER, BLOCK_MATERIAL, brush->list.surfaces.buffer,
                        finish->block_offset, finish->block_size);
    variant wanted = variant_of(brush, how, group);
    if (wanted.key.features & FEATURE(OBJECT_LIGHTING)) {
        gl->BindBufferRange(GL_UNIFORM_BUFFER, BLOCK_OBJECT, brush->object_blocks,
                            group->lit->block_offset, sizeof(object_block));
    }
    /* Both sides cast shadows, so that a wall of one sheet blocks light from behind. */
    const bool shadow = how->key.kind == PROGRAM_DEPTH;
    const bool two_sided = shadow || (wanted.key.features & FEATURE(DOUBLE_SIDED));
    const uint32_t all_indices = shadow ? group->mesh->index_count : index_count_of(group);
    const uint32_t indices = brush->rehearsing && all_indices > 3 ? 3 : all_indices;
    (two_sided ? gl->Disable : gl->Enable)(GL_CULL_FACE);
    gl->FrontFace(each->mirrored ? GL_CW : GL_CCW);
    TRY(use(brush, &wanted, finish, err));
    gpu_mesh_draw(&brush->dev, shape, indices, queue->instance_buffer, each->first, each->count);
    if (!finish->has_hull || how->key.kind != PROGRAM_FORWARD) return LW_OK;

    /* The hull's faces count as front ones, whichever sides the material shows. */
    wanted.key.features = (wanted.key.features & ~(FEATURE(DECALS) | FEATURE(DOUBLE_SIDED))) |
                          FEATURE(HULL) | FEATURE_IF(HULL_STAGE, finish->shading.look->hull.text);
    gl->Enable(GL_CULL_FACE);
    gl->FrontFace(each->mirrored ? GL_CCW : GL_CW);
    TRY(use(brush, &wanted, finish, err));
    gpu_mesh_draw(&brush->dev, shape, indices, queue->instance_buffer, each->first, each->count);
    return LW_OK;
}

void painter_set_pass(painter *brush, const pass_block *block) {
    device_upload(&brush->dev, &brush->pass_buffer, block, sizeof *block, GL_STREAM_DRAW);
    brush->dev.gl.BindBufferBase(GL_UNIFORM_BUFFER, BLOCK_PASS, brush->pass_buffer);
}

lw_result painter_draw(painter *brush, const pass *how, const draw_queue *queue, uint32_t first,
                       uint32_t end, lw_error *err) {
    painter_set_pass(brush, &how->block);
    brush->slots[SLOT_POSES] = table_sampled(&brush->list.poses);
    for (uint32_t i = first; i < end; i++) {
        const draw *each = &queue->draws.items[i];
        /* Unlit things ignore the exposure, so they must not steer it. */
        const material *base = brush->list.batches.items[each->batch].surface->material;
        if (how->key.kind != PROGRAM_METER || !base->desc.unlit)
            TRY(draw_one(brush, how, queue, each, err));
    }
    return LW_OK;
}

static lw_result use_meshless(painter *brush, variant wanted, lw_error *err) {
    if (wanted.key.features & FEATURE(TONE_MAP)) wanted.tone_map = &brush->tone_map;
    TRY(use(brush, &wanted, NULL, err));
    brush->dev.gl.Disable(GL_CULL_FACE);
    brush->dev.gl.BindVertexArray(brush->dev.empty_vertex_array);
    return LW_OK;
}

lw_result painter_use_meshless(painter *brush, variant_key key, lw_error *err) {
    return use_meshless(brush, (variant){key}, err);
}

lw_result painter_fill_with(painter *brush, const variant *wanted, lw_error *err) {
    TRY(use_meshless(brush, *wanted, err));
    brush->dev.gl.DrawArrays(GL_TRIANGLES, 0, 3);
    return LW_OK;
}

lw_result painter_fill(painter *brush, variant_key key, lw_error *err) {
    return painter_fill_with(brush, &(variant){key}, err);
}

void painter_trim(painter *brush) {
    programs_trim(&brush->programs, &brush->dev);
    gpu_meshes_trim(&brush->meshes, &brush->dev, brush->scene);
    gpu_textures_trim(&brush->textures, &brush->dev, brush->scene);
}

void painter_free(painter *brush) {
    brush->scene = NULL;
    painter_trim(brush);
    programs_free(&brush->programs, &brush->dev);
    draw_list_free(&brush->list, &brush->dev);
    tuned_look_free(&brush->tone_map);
    brush->dev.gl.DeleteBuffers(1, &brush->pass_buffer);
    device_close(&brush->dev);
}
