#include "render/draw/surfaces.h"

#include <stdlib.h>

#include "base/hash.h"

const lw_texture_slot *material_map(const material *source, uint32_t map) {
    const lw_material_desc *desc = &source->desc;
    const lw_texture_slot *const maps[MATERIAL_MAPS] = {
        &desc->base_color_texture, &desc->metallic_roughness_texture, &desc->normal_texture,
        &desc->occlusion_texture, &desc->emissive_texture};
    return maps[map];
}

lw_result surfaces_reset(surface_set *set, uint32_t most, lw_error *err) {
    for (uint32_t i = 0; i < set->all.count; i++) tuned_look_free(&set->all.items[i].shading);
    set->all.count = set->blocks.count = 0;
    set->uploaded = false;
    id_map_clear(&set->by_key);
    return ARRAY_RESERVE(&set->all, most) ? LW_OK : FAIL_MEMORY(err);
}

/* Counted from 1, the first earlier map that one sampler can serve along with this one. */
static uint8_t same_map(const material *source, uint32_t map) {
    const lw_texture_slot *own = material_map(source, map);
    for (uint32_t i = 0; i < map; i++) {
        const lw_texture_slot *other = material_map(source, i);
        if (other->texture.id == own->texture.id && other->wrap_u == own->wrap_u &&
            other->wrap_v == own->wrap_v && other->nearest == own->nearest &&
            other->no_mipmaps == own->no_mipmaps &&
            material_map_is_srgb(i) == material_map_is_srgb(map))
            return (uint8_t)(i + 1);
    }
    return 0;
}

static variant_key key_of(const material *source, const look *shading) {
    static const float identity[6] = {1, 0, 0, 0, 1, 0};
    const lw_material_desc *desc = &source->desc;
    variant_key key = {.features = FEATURE_IF(ALPHA_MASK, desc->alpha_mode == LW_ALPHA_MASK) |
                                   FEATURE_IF(ALPHA_BLEND, desc->alpha_mode == LW_ALPHA_BLEND) |
                                   FEATURE_IF(DOUBLE_SIDED, desc->double_sided) |
                                   FEATURE_IF(UNLIT, desc->unlit) |
                                   FEATURE_IF(VERTEX_STAGE, shading->vertex.text)};
    for (uint32_t map = 0; map < MATERIAL_MAPS; map++) {
        const lw_texture_slot *slot = material_map(source, map);
        if (!slot->texture.id) continue;
        key.maps |= (uint8_t)(1U << map);
        key.same_maps[map] = same_map(source, map);
        key.maps_on_uv1 |= (uint8_t)(slot->uv_set << map);
        for (uint32_t i = 0; i < 6; i++) {
            key.features |= FEATURE_IF(UV_TRANSFORMS, slot->transform[i] != identity[i]);
        }
    }
    return key;
}

/* A rough mean of a colour map, from a few hundred texels. */
static vec3s mean_of(const lw_scene *scene, const lw_texture_slot *slot) {
    enum { STEPS = 17 };
    const texture *map = pool_find(&scene->textures, slot->texture.id);
    if (!map) return v3_all(1.0f);
    vec3s sum = v3_all(0.0f);
    for (size_t y = 0; y < STEPS; y++) {
        for (size_t x = 0; x < STEPS; x++) {
            const size_t row = y * map->image.height / STEPS;
            const size_t at = 4 * (row * map->image.width + x * map->image.width / STEPS);
            for (size_t c = 0; c < 3; c++) {
                sum.raw[c] +=
                    map->image.format == LW_PIXEL_RGBA8
                        ? powf((float)((const uint8_t *)map->image.pixels)[at + c] / 255.0f, 2.2f)
                        : ((const float *)map->image.pixels)[at + c];
            }
        }
    }
    return v3_scale(sum, 1.0f / (STEPS * STEPS));
}

static material_block block_of(const lw_scene *scene, const material *source) {
    const lw_material_desc *desc = &source->desc;
    const vec3s color = v3_load(desc->base_color);
    const vec3s emissive = v3_load(desc->emissive);
    material_block block = {
        .base_color = glms_vec4(color, desc->base_color[3]),
        .properties = {{desc->metallic, desc->roughness, desc->reflectance, desc->alpha_cutoff}},
        .emissive = glms_vec4(emissive, 0.0f),
        .strengths = {{desc->normal_scale, desc->occlusion_strength, 0.0f, 0.0f}},
        .mean_color =
            glms_vec4(v3_mul(color, mean_of(scene, &desc->base_color_texture)),
                      luminance(v3_mul(emissive, mean_of(scene, &desc->emissive_texture))))};
    for (size_t row = 0; row < LW_COUNT(block.uv_rows); row++) {
        const float *transform = material_map(source, (uint32_t)row / 2)->transform;
        block.uv_rows[row] = glms_vec4(v3_load(transform + 3 * (row % 2)), 0.0f);
    }
    return block;
}

static bool append_block(surface_set *set, gpu_device *gpu, const lw_scene *scene,
                         draw_surface *made) {
    const size_t params_size = made->shading.look->info.param_count * sizeof(vec4s);
    const size_t size = sizeof(material_block) + params_size + sizeof(vec4s);
    const size_t stride = gpu_block_stride(gpu, size);
    if (!ARRAY_RESERVE(&set->blocks, set->blocks.count + stride)) return false;
    made->block_offset = set->blocks.count;
    made->block_size = (uint32_t)size;
    const material_block block = block_of(scene, made->material);
    memcpy(set->blocks.items + made->block_offset, &block, sizeof block);
    memcpy(set->blocks.items + made->block_offset + sizeof block, made->shading.numbers,
           params_size);
    set->blocks.count += (uint32_t)stride;
    return true;
}

lw_result surfaces_get(surface_set *set, gpu_device *gpu, const lw_scene *scene,
                       const material *source, const look *shading, const draw_surface **out,
                       lw_error *err) {
    const uint64_t key =
        hash_bytes(shading->revision, &source->item.id, sizeof source->item.id) | 1U;
    *out = id_map_find(&set->by_key, key);
    if (*out) return LW_OK;

    draw_surface *made = &set->all.items[set->all.count++];
    *made = (draw_surface){.material = source, .key = key_of(source, shading)};
    TRY(tuned_look_set(&made->shading, shading, scene, source, err));
    made->has_hull = shading->hull_param >= 0 &&
                     made->shading.numbers[shading->hull_param][0] != 0.0f &&
                     source->desc.alpha_mode != LW_ALPHA_BLEND && !source->desc.unlit;
    const draw_surface *leader = id_map_find(&set->by_key, shading->revision);
    made->leader = (uint32_t)((leader ? leader : made) - set->all.items);
    if (!append_block(set, gpu, scene, made) || !id_map_add(&set->by_key, key, made) ||
        (!leader && !id_map_add(&set->by_key, shading->revision, made))) {
        return FAIL_MEMORY(err);
    }
    *out = made;
    return LW_OK;
}

static uint8_t *frame_data_of(const surface_set *set, const draw_surface *owner) {
    return set->blocks.items + owner->block_offset + offsetof(material_block, frame_data);
}

lw_result surfaces_upload(surface_set *set, gpu_device *gpu, const frame_block *frame,
                          lw_error *err) {
    for (uint32_t i = 0; frame && i < set->all.count; i++) {
        const draw_surface *each = &set->all.items[i];
        const look *shading = each->shading.look;
        if (!shading->on_frame) continue;
        lw_plugin_frame shared = {sizeof shared, frame->time, frame->exposure};
        v3_store(shared.camera_position, v3_load(frame->eye.raw));
        if (each->leader == i)
            shading->on_frame(shading->user, &shared);
        else
            memcpy(shared.data, frame_data_of(set, &set->all.items[each->leader]),
                   sizeof shared.data);
        memcpy(frame_data_of(set, each), shared.data, sizeof shared.data);
        set->uploaded = false;
    }
    if (set->uploaded) return LW_OK;
    TRY(gpu_buffer_set(gpu, &set->buffer, "the materials' values", GPU_EVERY_FRAME,
                       set->blocks.items, set->blocks.count, err));
    set->uploaded = true;
    return LW_OK;
}

void surfaces_free(surface_set *set, gpu_device *gpu) {
    surfaces_reset(set, 0, NULL);
    free(set->all.items);
    free(set->blocks.items);
    id_map_free(&set->by_key);
    gpu_buffer_free(gpu, &set->buffer);
}
