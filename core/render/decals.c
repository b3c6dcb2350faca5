#include "render/decals.h"

#include <stdlib.h>

enum {
    RECORD_WORDS = sizeof(decal_record) / sizeof(uint32_t),
    RECORD_TEXELS = sizeof(decal_record) / sizeof(vec4s)
};

static decal_record record_of(const decal *source) {
    const lw_decal_desc *desc = &source->desc;
    const lw_material_desc *worn = &source->material->desc;
    /* The fade is linear in the cosine, and whole at fade_start. */
    const float start = cosf(glm_rad(desc->fade_start)) - 1e-4f;
    const float per_cosine = 1.0f / fmaxf(start - cosf(glm_rad(desc->fade_end)), 1e-4f);
    decal_record out = {
        .fades = {{per_cosine * desc->size[2], 1.0f - start * per_cosine,
                   2.0f / fmaxf(desc->depth_fade, 1e-4f), desc->on_moving ? 1.0f : 0.0f}},
        .color = glms_vec4(v3_load(worn->base_color), worn->base_color[3]),
        .properties = {{worn->metallic, worn->roughness, worn->reflectance, worn->normal_scale}},
        .emissive = glms_vec4(v3_load(worn->emissive), 0.0f),
        .opacities = {{desc->color_opacity,
                       worn->normal_texture.texture.id ? desc->normal_opacity : 0.0f,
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

static bool assign_layers(decals *set, const lw_scene *scene) {
    shown_decal *shown = set->shown.items;
    decal_maps_release(&set->maps);
    for (uint32_t i = 0; i < set->shown.count; i++) {
        if (i == 0 || shown[i].source->material != shown[i - 1].source->material)
            decal_maps_keep(&set->maps, scene, shown[i].source->material);
    }
    for (uint32_t i = 0; i < set->shown.count; i++) {
        if (i > 0 && shown[i].source->material == shown[i - 1].source->material)
            shown[i].record.layers = shown[i - 1].record.layers;
        else if (!decal_maps_ask(&set->maps, scene, shown[i].source->material,
                                 &shown[i].record.layers))
            return false;
    }
    return true;
}

static lw_result follow_scene(decals *set, device *dev, const lw_scene *scene, lw_error *err) {
    const uint64_t revisions[2] = {scene->decal_revision, scene->structure_revision};
    if (memcmp(revisions, set->revisions, sizeof revisions) == 0) return LW_OK;
    memset(set->revisions, 0, sizeof set->revisions);
    set->shown.count = 0;
    set->on_moving = false;
    for (uint32_t slot = 0; slot < scene->decals.slots.count; slot++) {
        const decal *source = pool_at(&scene->decals, slot);
        if (!source || source->desc.hidden) continue;
        if (!ARRAY_PUSH(&set->shown, (shown_decal){source, record_of(source)}))
            return FAIL_MEMORY(err);
        set->on_moving |= source->desc.on_moving;
    }
    if (set->shown.count) {
        qsort(set->shown.items, set->shown.count, sizeof *set->shown.items, compare_heights);
        if (!assign_layers(set, scene)) return FAIL_MEMORY(err);
        TRY(decal_maps_upload(&set->maps, dev, scene, err));
    }
    memcpy(set->revisions, revisions, sizeof revisions);
    return LW_OK;
}

/* The lists name a decal by the first texel of its record. */
static bool gather_visible(decals *set, const view *camera, box visible) {
    set->words.count = set->clusters.members.count = 0;
    for (uint32_t i = 0; i < set->shown.count && !box_is_empty(visible); i++) {
        const shown_decal *each = &set->shown.items[i];
        const cluster_member member = {v3_load(each->source->desc.position),
                                       0.5f * v3_length(v3_load(each->source->desc.size)),
                                       set->clusters.members.count * RECORD_TEXELS};
        if (box_distance(visible, member.center) > member.radius ||
            !frustum_touches_sphere(&camera->volume, member.center, member.radius))
            continue;
        if (!ARRAY_PUSH(&set->clusters.members, member) ||
            !ARRAY_RESERVE(&set->words, (size_t)set->words.count + RECORD_WORDS))
            return false;
        memcpy(set->words.items + set->words.count, &each->record, sizeof each->record);
        set->words.count += RECORD_WORDS;
    }
    return true;
}

static bool append_lists(decals *set) {
    const clusters *grid = &set->clusters;
    const size_t total = ((size_t)set->words.count + grid->lists.count + 3) / 4 * 4;
    if (!ARRAY_RESERVE(&set->words, total)) return false;
    memcpy(set->words.items + set->words.count, grid->lists.items,
           grid->lists.count * sizeof(uint32_t));
    set->words.count = (uint32_t)total;
    return true;
}

lw_result decals_update(decals *set, painter *brush, const view *camera, box visible,
                        frame_block *frame, pass *lit, lw_error *err) {
    device *dev = &brush->dev;
    TRY(follow_scene(set, dev, brush->scene, err));
    if (!set->shown.count) return LW_OK;
    const uint32_t width = (uint32_t)frame->picture.x;
    const uint32_t height = (uint32_t)frame->picture.y;
    cluster_shape shape;
    if (!gather_visible(set, camera, visible)) return FAIL_MEMORY(err);
    const uint32_t first_list = set->words.count;
    if (!clusters_list(&set->clusters, LIST_IN_ORDER, camera, width, height, &shape) ||
        !append_lists(set))
        return FAIL_MEMORY(err);
    TRY(table_upload(dev, &set->table, GL_RGBA32UI, set->words.items, set->words.count / 4,
                     4 * sizeof(uint32_t), err));
    frame->decal_slices = shape.slices;
    memcpy(frame->decal_clusters, shape.counts, sizeof shape.counts);
    frame->decal_clusters[3] = (int32_t)first_list;
    brush->slots[SLOT_DECALS] = table_sampled(&set->table);
    brush->slots[SLOT_DECAL_MAPS] =
        (sampled){GL_TEXTURE_2D_ARRAY, set->maps.texture,
                  device_sampler(dev, FILTER_MIPMAPS, LW_WRAP_CLAMP, LW_WRAP_CLAMP)};
    lit->key.features |= FEATURE(DECALS);
    lit->decals_on_moving = set->on_moving;
    return LW_OK;
}

void decals_free(decals *set, device *dev) {
    free(set->shown.items);
    free(set->words.items);
    decal_maps_free(&set->maps, dev);
    clusters_free(&set->clusters, dev);
    table_free(dev, &set->table);
}
