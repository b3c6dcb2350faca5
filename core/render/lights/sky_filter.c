#include "render/lights/sky_filter.h"

#include <stdlib.h>

#include "base/cache.h"
#include "base/hash.h"

static const char KIND[] = "sky";

static size_t level_bytes(const cube_map *map, uint32_t level) {
    return cube_map_texels(map, level) * sizeof(vec3s);
}

static size_t total_bytes(const cube_map *map) {
    size_t size = 0;
    for (uint32_t level = 0; level < map->level_count; level++) size += level_bytes(map, level);
    return size;
}

/* The version stands for the filter's code. */
static uint64_t key_of(const environment *surroundings) {
    const lw_image *image = &surroundings->panorama;
    const float settings[] = {(float)image->width, surroundings->desc.rotation,
                              surroundings->desc.scale};
    return hash_bytes(hash_bytes(hash_text(0, lw_version()), settings, sizeof settings),
                      image->pixels, (size_t)image->width * image->height * sizeof(vec4s));
}

static bool recall(const lw_context *context, uint64_t key, const cube_map *map) {
    blob entry;
    const bool found = cache_load(context, KIND, key, &entry) && entry.size == total_bytes(map);
    size_t at = 0;
    for (uint32_t level = 0; found && level < map->level_count; at += level_bytes(map, level++))
        memcpy(map->levels[level], entry.bytes + at, level_bytes(map, level));
    free(entry.bytes);
    return found;
}

static void remember(const lw_context *context, uint64_t key, const cube_map *map) {
    uint8_t *entry = array_new(total_bytes(map), 1);
    if (!entry) return;
    size_t at = 0;
    for (uint32_t level = 0; level < map->level_count; at += level_bytes(map, level++))
        memcpy(entry + at, map->levels[level], level_bytes(map, level));
    cache_store(context, KIND, key, entry, at);
    free(entry);
}

lw_result sky_filter(const lw_context *context, const environment *surroundings, bool use_cache,
                     cube_map *out, lw_error *err) {
    TRY(cube_map_create(surroundings->panorama.width >= 1024 ? 256 : 128, out, err));
    const bool cached = use_cache && context->cache_dir;
    const uint64_t key = cached ? key_of(surroundings) : 0;
    if (cached && recall(context, key, out)) return LW_OK;
    cube_map_from_environment(out, surroundings, context->threads);
    const lw_result result = cube_map_prefilter(out, context->threads, err);
    if (result != LW_OK)
        cube_map_free(out);
    else if (cached)
        remember(context, key, out);
    return result;
}
