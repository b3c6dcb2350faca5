/* Puts the decals in view into the frame's table, with a list of them for each cluster. */
#include <stdlib.h>

#include "render/draw/decal_maps.h"
#include "render/lights/clusters.h"
#include "render/passes/pass.h"

/* As shaders/draw/decals.glsl reads it, which describes the fields. */
typedef struct decal_record {
    vec4s to_box[3], fades, color, properties, emissive, opacities, layers;
} decal_record;

typedef struct shown_decal {
    const decal *source;
    decal_record record;
} shown_decal;

typedef struct decal_set {
    ARRAY(shown_decal) shown; /* from the bottom to the top */
    uint64_t revisions[2];    /* of the decals and the structure that `shown` is for */
    bool on_moving;           /* some decal is */
    decal_maps maps;
    cluster_grid grid;
} decal_set;

static decal_record record_of(const decal *source) {
    const lw_decal_desc *desc = &source->desc;
    const lw_material_desc *material_desc = &source->material->desc;
    /* The fade is linear in the cosine, and whole at fade_start. */
    const float start = cosf(glm_rad(desc->fade_start)) - 1e-4f;
    const float per_cosine = 1.0f / fmaxf(start - cosf(glm_rad(desc->fade_end)), 1e-4f);
    decal_record out = {
        .fades = {{per_cosine * desc->size[2], 1.0f - start * per_cosine,
                   2.0f / fmaxf(desc->depth_fade, 1e-4f), desc->on_moving ? 1.0f : 0.0f}},
        .color = glms_vec4(v3_load(material_desc->base_color), material_desc->base_color[3]),
        .properties = {{material_desc->metallic, material_desc->roughness,
                        material_desc->reflectance, material_desc->normal_scale}},
        .emissive = glms_vec4(v3_load(material_desc->emissive), 0.0f),
        .opacities = {{desc->color_opacity,
                       material_desc->normal_texture.texture.id ? desc->normal_opacity : 0.0f,
                       desc->finish_opacity}}};
    const vec3s axes[3] = {source->right, source->up, source->facing};
    for (uint32_t i = 0; i < 3; i++) {
        const vec3s row = v3_scale(axes[i], 1.0f / desc->size[i]);
        out.to_box[i] = glms_vec4(row, -v3_dot(row, v3_load(desc->position)));
    }
    return out;
}

static int compare_heights(const void *first, const void *second) {
    const decal *a = ((const shown_decal *)first)->source;
    const decal *b = ((const shown_decal *)second)->source;
    if (a->desc.order != b->desc.order) return a->desc.order < b->desc.order ? -1 : 1;
    return (a->created > b->created) - (a->created < b->created);
}

static bool assign_layers(decal_set *decals, const lw_scene *scene) {
    shown_decal *shown = decals->shown.items;
    decal_maps_release(&decals->maps);
    for (uint32_t i = 0; i < decals->shown.count; i++) {
        if (i == 0 || shown[i].source->material != shown[i - 1].source->material)
            decal_maps_keep(&decals->maps, scene, shown[i].source->material);
    }
    for (uint32_t i = 0; i < decals->shown.count; i++) {
        if (i > 0 && shown[i].source->material == shown[i - 1].source->material)
            shown[i].record.layers = shown[i - 1].record.layers;
        else if (!decal_maps_ask(&decals->maps, scene, shown[i].source->material,
                                 &shown[i].record.layers))
            return false;
    }
    return true;
}

static lw_result follow_scene(decal_set *decals, gpu_device *gpu, const lw_scene *scene,
                              lw_error *err) {
    const uint64_t revisions[2] = {scene->decal_revision, scene->structure_revision};
    if (memcmp(revisions, decals->revisions, sizeof revisions) == 0) return LW_OK;
    memset(decals->revisions, 0, sizeof decals->revisions);
    decals->shown.count = 0;
    decals->on_moving = false;
    for (uint32_t slot = 0; slot < scene->decals.slots.count; slot++) {
        const decal *source = pool_at(&scene->decals, slot);
        if (!source || source->desc.hidden) continue;
        if (!ARRAY_PUSH(&decals->shown, (shown_decal){source, record_of(source)}))
            return FAIL_MEMORY(err);
        decals->on_moving |= source->desc.on_moving;
    }
    if (decals->shown.count) {
        qsort(decals->shown.items, decals->shown.count, sizeof *decals->shown.items,
              compare_heights);
        if (!assign_layers(decals, scene)) return FAIL_MEMORY(err);
        TRY(decal_maps_upload(&decals->maps, gpu, scene, err));
    }
    memcpy(decals->revisions, revisions, sizeof revisions);
    return LW_OK;
}

/* The lists name a decal by the first texel of its record. */
static lw_result append_visible(decal_set *decals, const frame_state *frame, lw_error *err) {
    const box visible = frame->queue->bounds;
    decals->grid.members.count = 0;
    for (uint32_t i = 0; i < decals->shown.count && !box_is_empty(visible); i++) {
        const shown_decal *each = &decals->shown.items[i];
        const cluster_member member = {v3_load(each->source->desc.position),
                                       0.5f * v3_length(v3_load(each->source->desc.size)),
                                       frame->table->texels.count};
        if (box_distance(visible, member.center) > member.radius ||
            !frustum_touches_sphere(&frame->camera.volume, member.center, member.radius))
            continue;
        if (!ARRAY_PUSH(&decals->grid.members, member)) return FAIL_MEMORY(err);
        TRY(gpu_table_append(frame->table, &each->record, sizeof each->record, err));
    }
    return LW_OK;
}

static lw_result run(pass_run *pass, lw_error *err) {
    frame_state *frame = pass->frame;
    decal_set *decals = pass->state;
    TRY(follow_scene(decals, frame->gpu, frame->scene, err));
    if (!decals->shown.count) return LW_OK;
    TRY(append_visible(decals, frame, err));
    cluster_shape shape;
    TRY(clusters_list(&decals->grid, LIST_IN_ORDER, &frame->camera, frame->desc->width,
                      frame->desc->height, frame->table, &shape, err));
    frame->block.decal_slices = shape.slices;
    memcpy(frame->block.decal_clusters, shape.counts, sizeof shape.counts);
    frame->block.decal_clusters[3] = shape.first_range;
    frame->lighting.features |= FEATURE(DECALS);
    frame->lighting.decals_on_moving = decals->on_moving;
    draw_offer(&pass->draw, RESOURCE_DECAL_MAPS,
               gpu_sample_clamped(frame->gpu, &decals->maps.image, GPU_SLANT_MIPMAPS));
    return LW_OK;
}

static bool applies(const frame_state *frame) {
    return frame->scene->decals.slots.count;
}

static void release(void *state, gpu_device *gpu) {
    decal_set *decals = state;
    free(decals->shown.items);
    decal_maps_free(&decals->maps, gpu);
    clusters_free(&decals->grid);
}

const render_pass decals_pass = {
    .name = "decals",
    .reads = RESOURCE(VISIBLE) | RESOURCE(LIGHTING),
    .writes = RESOURCE(DECAL_MAPS) | RESOURCE(LIGHTING),
    .applies = applies,
    .run = run,
    .state_size = sizeof(decal_set),
    .release = release,
};
