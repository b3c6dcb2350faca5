#include "bake/trace/textures.h"

#include <stdlib.h>

#include "base/srgb.h"

bool world_textures_create(const lw_scene *scene, world_textures *out) {
    srgb_fill_table(out->linear);
    out->images = array_new(scene->textures.slots.count, sizeof *out->images);
    out->count = out->images ? scene->textures.slots.count : 0;
    return out->images != NULL;
}

void world_textures_free(world_textures *textures) {
    for (uint32_t i = 0; i < textures->count; i++) free(textures->images[i].pixels);
    free(textures->images);
}

bool world_map_create(world_textures *textures, const lw_scene *scene, const lw_texture_slot *slot,
                      world_map *out) {
    *out = (world_map){.slot = *slot};
    const texture *source = pool_find(&scene->textures, slot->texture.id);
    if (!source) return true;
    lw_image *copy = &textures->images[source->item.slot];
    if (!copy->pixels) {
        *copy = source->image;
        copy->pixels = array_copy(copy->pixels, (size_t)copy->width * copy->height,
                                  copy->format == LW_PIXEL_RGBA8 ? 4 : 4 * sizeof(float));
    }
    out->image = copy;
    return copy->pixels != NULL;
}

static size_t wrap_texel(float coordinate, lw_wrap wrap, uint32_t size) {
    float x = coordinate;
    if (wrap == LW_WRAP_REPEAT) x -= floorf(x);
    if (wrap == LW_WRAP_MIRROR) x = 1.0f - fabsf(x - 2.0f * floorf(0.5f * x) - 1.0f);
    const uint32_t texel = (uint32_t)(saturate(x) * (float)size);
    return texel < size ? texel : size - 1;
}

static vec4s nearest_texel(const world_textures *textures, const world_map *map, float u, float v) {
    const lw_image *image = map->image;
    const size_t first = 4 * (wrap_texel(v, map->slot.wrap_v, image->height) * image->width +
                              wrap_texel(u, map->slot.wrap_u, image->width));
    if (image->format == LW_PIXEL_RGBA8) {
        const uint8_t *bytes = (const uint8_t *)image->pixels + first;
        if (map->is_data)
            return glms_vec4_scale((vec4s){{bytes[0], bytes[1], bytes[2], bytes[3]}},
                                   1.0f / 255.0f);
        const float *linear = textures->linear;
        return (vec4s){
            {linear[bytes[0]], linear[bytes[1]], linear[bytes[2]], (float)bytes[3] / 255.0f}};
    }
    vec4s color;
    for (uint32_t i = 0; i < 4; i++) {
        const float value = ((const float *)image->pixels)[first + i];
        color.raw[i] = value > 0.0f && value < FLT_MAX ? value : 0.0f;
    }
    return color;
}

vec4s world_map_read(const world_textures *textures, const world_map *map, vec2s uv) {
    if (!map->image) return glms_vec4_one();
    const float *rows = map->slot.transform;
    const float u = rows[0] * uv.x + rows[1] * uv.y + rows[2];
    const float v = rows[3] * uv.x + rows[4] * uv.y + rows[5];
    if (!textures->filtered || map->slot.nearest) return nearest_texel(textures, map, u, v);
    const float width = (float)map->image->width;
    const float height = (float)map->image->height;
    const float left = floorf(u * width - 0.5f) + 0.5f;
    const float top = floorf(v * height - 0.5f) + 0.5f;
    vec4s lines[2];
    for (uint32_t i = 0; i < 2; i++) {
        const float y = (top + (float)i) / height;
        lines[i] = glms_vec4_lerp(nearest_texel(textures, map, left / width, y),
                                  nearest_texel(textures, map, (left + 1.0f) / width, y),
                                  saturate(u * width - left));
    }
    return glms_vec4_lerp(lines[0], lines[1], saturate(v * height - top));
}
