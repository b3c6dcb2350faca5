#include "render/draw/decal_maps.h"

#include <stdlib.h>

#include "base/hash.h"
#include "scene/texels.h"

enum { LARGEST_LAYER = 1024, MOST_TAPS = 8 };

static const lw_texture_slot *slot_of(const material *source, decal_map map) {
    const lw_material_desc *desc = &source->desc;
    const lw_texture_slot *const slots[DECAL_MAPS] = {
        &desc->base_color_texture, &desc->normal_texture, &desc->metallic_roughness_texture,
        &desc->emissive_texture};
    return slots[map];
}

static uint64_t hash_slot(uint64_t seed, const lw_scene *scene, const lw_texture_slot *slot) {
    const uint64_t fields[] = {revision_of(&scene->textures, slot->texture.id), slot->wrap_u,
                               slot->wrap_v, slot->nearest};
    return hash_bytes(hash_bytes(seed, fields, sizeof fields), slot->transform,
                      sizeof slot->transform);
}

/* 0 if the material lacks the map. */
static uint64_t key_of(const lw_scene *scene, const material *source, decal_map map) {
    const lw_texture_slot *slot = slot_of(source, map);
    if (!slot->texture.id) return 0;
    return hash_slot(hash_slot(map, scene, slot), scene, slot_of(source, DECAL_COLOR)) | 1U;
}

static uint32_t layer_with(const decal_maps *maps, uint64_t key) {
    uint32_t index = 0;
    while (index < maps->layers.count && maps->layers.items[index].key != key) index++;
    return index;
}

void decal_maps_release(decal_maps *maps) {
    for (uint32_t i = 0; i < maps->layers.count; i++) maps->layers.items[i].source = NULL;
}

void decal_maps_keep(decal_maps *maps, const lw_scene *scene, const material *source) {
    for (decal_map map = 0; map < DECAL_MAPS; map++) {
        const uint64_t key = key_of(scene, source, map);
        const uint32_t index = key ? layer_with(maps, key) : maps->layers.count;
        if (index < maps->layers.count) maps->layers.items[index].source = source;
    }
}

bool decal_maps_ask(decal_maps *maps, const lw_scene *scene, const material *source, vec4s *out) {
    for (decal_map map = 0; map < DECAL_MAPS; map++) {
        const uint64_t key = key_of(scene, source, map);
        out->raw[map] = -1.0f;
        if (!key) continue;
        uint32_t index = layer_with(maps, key);
        if (index == maps->layers.count) {
            index = 0;
            while (index < maps->layers.count && maps->layers.items[index].source) index++;
            if (index == maps->layers.count && !ARRAY_PUSH(&maps->layers, (decal_layer){0}))
                return false;
            maps->layers.items[index] = (decal_layer){key, source, map};
        }
        out->raw[map] = (float)index;
    }
    return true;
}

/* How many of a map's texels lie along the box's width (axis 0) or height (axis 1). */
static float texels_along(const lw_scene *scene, const lw_texture_slot *slot, uint32_t axis) {
    const texture *source = pool_find(&scene->textures, slot->texture.id);
    if (!source) return 1.0f;
    return hypotf(slot->transform[axis] * (float)source->image.width,
                  slot->transform[3 + axis] * (float)source->image.height);
}

/* A sheet's cell must not show its neighbours, nor a picture's edge its opposite edge. */
static vec2s inside_edge(vec2s uv, vec2s texels) {
    for (uint32_t axis = 0; axis < 2; axis++) {
        const float margin = 0.5f / fmaxf(texels.raw[axis], 1.0f);
        uv.raw[axis] = glm_clamp(uv.raw[axis], margin, 1.0f - margin);
    }
    return uv;
}

typedef struct layer_source {
    map_reader map, shape;
    vec2s map_texels, shape_texels;
    bool is_shape;
} layer_source;

static vec4s weighted_sample(const layer_source *from, vec2s uv) {
    const vec4s shape = map_sample(&from->shape, inside_edge(uv, from->shape_texels), true);
    if (from->is_shape) return shape;
    const vec4s value = map_sample(&from->map, inside_edge(uv, from->map_texels), false);
    return glms_vec4(v3_scale(glms_vec3(value), shape.w), shape.w);
}

static void pack(vec4s value, uint16_t out[4]) {
    for (uint32_t i = 0; i < 4; i++) out[i] = (uint16_t)lrintf(saturate(value.raw[i]) * 65535.0f);
}

static void resample(const lw_scene *scene, const decal_layer *layer, const uint32_t size[2],
                     uint16_t *texels) {
    const lw_texture_slot *slot = slot_of(layer->source, layer->map);
    const lw_texture_slot *shape = slot_of(layer->source, DECAL_COLOR);
    layer_source from = {map_reader_for(scene, slot, layer->map == DECAL_EMISSIVE),
                         map_reader_for(scene, shape, true), .is_shape = slot == shape};
    uint32_t taps[2];
    for (uint32_t axis = 0; axis < 2; axis++) {
        from.map_texels.raw[axis] = texels_along(scene, slot, axis);
        from.shape_texels.raw[axis] = texels_along(scene, shape, axis);
        const float finest = fmaxf(from.map_texels.raw[axis], from.shape_texels.raw[axis]);
        taps[axis] = (uint32_t)glm_clamp(ceilf(finest / (float)size[axis]), 1.0f, MOST_TAPS);
    }
    const vec2s step = {{1.0f / (float)(size[0] * taps[0]), 1.0f / (float)(size[1] * taps[1])}};
    for (uint32_t i = 0; i < size[0] * size[1]; i++) {
        vec4s sum = glms_vec4_zero();
        for (uint32_t tap = 0; tap < taps[0] * taps[1]; tap++) {
            const uint32_t x = i % size[0] * taps[0] + tap % taps[0];
            const uint32_t y = i / size[0] * taps[1] + tap / taps[0];
            const vec2s uv = {{((float)x + 0.5f) * step.x, ((float)y + 0.5f) * step.y}};
            sum = glms_vec4_add(sum, weighted_sample(&from, uv));
        }
        pack(glms_vec4_divs(sum, (float)(taps[0] * taps[1])), texels + 4 * (size_t)i);
    }
}

/* In place. */
static void halve(uint16_t *texels, uint32_t size[2]) {
    const size_t row = 4 * (size_t)size[0];
    const size_t across = size[0] > 1 ? 4 : 0;
    const size_t down = size[1] > 1 ? row : 0;
    for (uint32_t axis = 0; axis < 2; axis++) size[axis] = (size[axis] + 1) / 2;
    for (size_t i = 0; i < 4 * (size_t)size[0] * size[1]; i++) {
        const uint16_t *from = texels + i / 4 / size[0] * 2 * row + i / 4 % size[0] * 8 + i % 4;
        texels[i] = (uint16_t)((from[0] + from[across] + from[down] + from[down + across] + 2) / 4);
    }
}

/* The layers grow to the finest map, and never shrink, so that decals come and go cheaply. */
static void grow_to_fit(const decal_maps *maps, const lw_scene *scene, uint32_t size[2]) {
    for (uint32_t i = 0; i < maps->layers.count; i++) {
        const decal_layer *layer = &maps->layers.items[i];
        for (uint32_t axis = 0; layer->source && axis < 2; axis++) {
            const float wanted = texels_along(scene, slot_of(layer->source, layer->map), axis);
            uint32_t edge = 1;
            while (edge < LARGEST_LAYER && (float)edge < wanted - 0.01f) edge *= 2;
            if (edge > size[axis]) size[axis] = edge;
        }
    }
}

static lw_result make_room(decal_maps *maps, gpu_device *gpu, const lw_scene *scene,
                           lw_error *err) {
    const gpu_texture_desc had = maps->image.desc;
    uint32_t size[2] = {had.width, had.height};
    grow_to_fit(maps, scene, size);
    if (size[0] == had.width && size[1] == had.height && maps->layers.count <= had.layers)
        return LW_OK;
    for (uint32_t i = 0; i < maps->layers.count; i++) maps->layers.items[i].uploaded = false;
    const uint32_t most = gpu_get_limits(gpu)->layers;
    const uint32_t roomy = maps->layers.count + maps->layers.count / 2;
    const gpu_texture_desc desc = {GPU_2D_ARRAY,
                                   GPU_RGBA16,
                                   size[0],
                                   size[1],
                                   roomy < most ? roomy : most,
                                   gpu_all_levels(size[0], size[1])};
    return gpu_texture_fit(gpu, &maps->image, "the decals' maps, each as large as the largest",
                           desc, err);
}

static lw_result upload_layer(decal_maps *maps, gpu_device *gpu, const lw_scene *scene,
                              uint32_t index, lw_error *err) {
    uint32_t size[2] = {maps->image.desc.width, maps->image.desc.height};
    uint16_t *texels = array_new((size_t)size[0] * size[1], 4 * sizeof *texels);
    if (!texels) return FAIL_MEMORY(err);
    resample(scene, &maps->layers.items[index], size, texels);
    lw_result result = LW_OK;
    for (uint32_t level = 0; result == LW_OK && level < maps->image.desc.levels; level++) {
        if (level > 0) halve(texels, size);
        result = gpu_texture_write(gpu, &maps->image, (gpu_rows){level, index}, texels, err);
    }
    free(texels);
    maps->layers.items[index].uploaded = result == LW_OK;
    return result;
}

lw_result decal_maps_upload(decal_maps *maps, gpu_device *gpu, const lw_scene *scene,
                            lw_error *err) {
    const uint32_t most = gpu_get_limits(gpu)->layers;
    /* A scene that the GPU had no room for must not leave its layers to the next one. */
    const uint32_t room = maps->image.desc.layers;
    while (maps->layers.count > room && !maps->layers.items[maps->layers.count - 1].source)
        maps->layers.count--;
    if (maps->layers.count > most) {
        return FAIL(err, LW_ERR_GL, "the decals have %u different maps; this GPU allows %u",
                    maps->layers.count, most);
    }
    TRY(make_room(maps, gpu, scene, err));
    for (uint32_t i = 0; i < maps->layers.count; i++) {
        const decal_layer *layer = &maps->layers.items[i];
        if (layer->source && !layer->uploaded) TRY(upload_layer(maps, gpu, scene, i, err));
    }
    return LW_OK;
}

void decal_maps_free(decal_maps *maps, gpu_device *gpu) {
    free(maps->layers.items);
    gpu_texture_free(gpu, &maps->image);
    *maps = (decal_maps){0};
}
