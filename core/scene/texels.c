#include "scene/texels.h"

#include "base/srgb.h"

map_reader map_reader_for(const lw_scene *scene, const lw_texture_slot *slot, bool srgb) {
    const texture *source = pool_find(&scene->textures, slot->texture.id);
    map_reader map = {source ? &source->image : NULL, slot};
    for (uint32_t i = 0; i < 256; i++) map.decoded[i] = (float)i / 255.0f;
    if (srgb) srgb_fill_table(map.decoded);
    return map;
}

static size_t wrapped(int64_t at, int64_t size, lw_wrap wrap) {
    if (at >= 0 && at < size) return (size_t)at;
    if (wrap == LW_WRAP_CLAMP) return at < 0 ? 0 : (size_t)size - 1;
    const int64_t period = wrap == LW_WRAP_MIRROR ? 2 * size : size;
    const int64_t phase = (at % period + period) % period;
    return (size_t)(phase < size ? phase : period - 1 - phase);
}

/* One texel of the image, which must exist. x and y wrap as the slot says. */
static vec4s map_texel(const map_reader *map, int64_t x, int64_t y) {
    const lw_image *image = map->image;
    const size_t first = 4 * (wrapped(y, image->height, map->slot->wrap_v) * image->width +
                              wrapped(x, image->width, map->slot->wrap_u));
    if (image->format == LW_PIXEL_RGBA32F) {
        const float *numbers = (const float *)image->pixels + first;
        return glms_vec4(v3_load(numbers), numbers[3]);
    }
    const uint8_t *bytes = (const uint8_t *)image->pixels + first;
    return (vec4s){{map->decoded[bytes[0]], map->decoded[bytes[1]], map->decoded[bytes[2]],
                    (float)bytes[3] / 255.0f}};
}

/* In texels, from the first one's centre. */
static float texel_coordinate(const float row[3], vec2s uv, uint32_t size, bool nearest) {
    const float most = 1e9f;
    const float at = (row[0] * uv.x + row[1] * uv.y + row[2]) * (float)size;
    return fminf(fmaxf(nearest ? floorf(at) : at - 0.5f, -most), most);
}

vec4s map_sample(const map_reader *map, vec2s uv, bool weighted) {
    if (!map->image) return glms_vec4_one();
    const lw_texture_slot *slot = map->slot;
    const float x = texel_coordinate(slot->transform, uv, map->image->width, slot->nearest);
    const float y = texel_coordinate(slot->transform + 3, uv, map->image->height, slot->nearest);
    const float left = floorf(x);
    const float top = floorf(y);
    vec4s sum = glms_vec4_zero();
    for (int64_t corner = 0; corner < 4; corner++) {
        const float share =
            (corner % 2 ? x - left : 1.0f - (x - left)) * (corner / 2 ? y - top : 1.0f - (y - top));
        if (share == 0.0f) continue;
        vec4s texel = map_texel(map, (int64_t)left + corner % 2, (int64_t)top + corner / 2);
        if (weighted) texel = glms_vec4(v3_scale(glms_vec3(texel), texel.w), texel.w);
        sum = glms_vec4_add(sum, glms_vec4_scale(texel, share));
    }
    return sum;
}

vec4s map_mean(const map_reader *map) {
    if (!map->image) return glms_vec4_one();
    double sums[4] = {0};
    for (uint32_t y = 0; y < map->image->height; y++) {
        for (uint32_t x = 0; x < map->image->width; x++) {
            const vec4s texel = map_texel(map, x, y);
            for (uint32_t i = 0; i < 4; i++) sums[i] += fmaxf(texel.raw[i], 0.0f);
        }
    }
    vec4s mean;
    for (uint32_t i = 0; i < 4; i++)
        mean.raw[i] = (float)(sums[i] / map->image->width / map->image->height);
    return mean;
}
