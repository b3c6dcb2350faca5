#include "bake/lightmap/finish.h"

#include <stdlib.h>

#include "base/rgb9e5.h"

/* One array of colours per layer, each by texel. */
typedef struct layers {
    vec3s *colors[LIGHTMAP_LAYERS];
} layers;

static void place_luxels(const luxel_map *map, const luxel_light *lights, const layers *out) {
    for (uint32_t i = 0; i < map->count; i++) {
        const uint32_t texel = map->luxels[i].texel;
        const axes basis = luxel_basis(map, &map->luxels[i]);
        out->colors[LIGHTMAP_FLAT][texel] = lights[i].flat;
        out->colors[LIGHTMAP_BASIS0][texel] = luxel_light_toward(&lights[i], basis.x);
        out->colors[LIGHTMAP_BASIS0 + 1][texel] = luxel_light_toward(&lights[i], basis.y);
        out->colors[LIGHTMAP_BASIS0 + 2][texel] = luxel_light_toward(&lights[i], basis.z);
    }
}

/* Whether filtering within a luxel reads the texel from which it lies in this direction. */
static bool reads_back(const bake_luxel *luxel, uint32_t direction) {
    static const uint8_t quadrants[LUXEL_NEIGHBORS] = {0xA, 0x5, 0xC, 0x3, 0x8, 0x4, 0x2, 0x1};
    return luxel->quadrants & quadrants[direction];
}

/* From the chart that reads the texel, if one does, and from beside it rather than its corners. */
static void fill_gutter(const luxel_map *map, uint32_t texel, const layers *out) {
    uint32_t sources[LUXEL_NEIGHBORS];
    uint32_t count = 0;
    uint32_t best = 0;
    for (uint32_t i = 0; i < LUXEL_NEIGHBORS; i++) {
        const uint32_t other = neighbor_texel(map, texel, i);
        if (other == NO_LUXEL || map->by_texel[other] == NO_LUXEL) continue;
        const uint32_t rank = 2U * reads_back(&map->luxels[map->by_texel[other]], i) + (i < 4);
        if (rank > best) count = 0;
        if (rank < best) continue;
        best = rank;
        sources[count++] = other;
    }
    for (uint32_t layer = 0; layer < LIGHTMAP_LAYERS; layer++) {
        vec3s *colors = out->colors[layer];
        for (uint32_t i = 0; i < count; i++) {
            colors[texel] = v3_madd(colors[texel], colors[sources[i]], 1.0f / (float)count);
        }
    }
}

/* Scales the basis colours, per channel, so that their mean is the flat one. */
static void normalize(const layers *maps, size_t texel) {
    for (uint32_t primary = 0; primary < 3; primary++) {
        const float flat = maps->colors[LIGHTMAP_FLAT][texel].raw[primary];
        float sum = 0.0f;
        for (uint32_t i = LIGHTMAP_BASIS0; i < LIGHTMAP_LAYERS; i++) {
            sum += maps->colors[i][texel].raw[primary];
        }
        for (uint32_t i = LIGHTMAP_BASIS0; i < LIGHTMAP_LAYERS; i++) {
            float *value = &maps->colors[i][texel].raw[primary];
            *value = sum > 0.0f ? 3.0f * flat * (*value / sum) : flat;
        }
    }
}

static void pack(const luxel_map *map, const layers *maps, baked_lightmaps *out) {
    const size_t page_size = (size_t)map->width * map->height;
    float brightest = 0.0f;
    for (size_t i = 0; i < luxel_map_texels(map); i++) {
        brightest = fmaxf(brightest, glms_vec3_max(maps->colors[LIGHTMAP_FLAT][i]));
    }
    /* A basis colour is at most three times the flat one. */
    out->scale = brightest > 1e-20f ? fminf(brightest, 1e30f) * 3.0f / RGB9E5_MAX : 1.0f;
    for (size_t i = 0; i < luxel_map_texels(map); i++) {
        if (glms_vec3_max(maps->colors[LIGHTMAP_FLAT][i]) <= 0.0f) continue;
        normalize(maps, i);
        uint32_t *texel = out->texels + i / page_size * page_size * LIGHTMAP_LAYERS + i % page_size;
        for (size_t layer = 0; layer < LIGHTMAP_LAYERS; layer++) {
            texel[layer * page_size] =
                rgb9e5_pack(v3_scale(maps->colors[layer][i], 1.0f / out->scale));
        }
    }
}

static lw_result draw_lightmaps(const luxel_map *map, const luxel_light *lights,
                                bake_progress *progress, baked_lightmaps *out, lw_error *err) {
    const size_t texels = luxel_map_texels(map);
    vec3s *colors = array_new(texels * LIGHTMAP_LAYERS, sizeof *colors);
    out->texels = array_new(texels * LIGHTMAP_LAYERS, sizeof *out->texels);
    lw_result result = colors && out->texels ? LW_OK : FAIL_MEMORY(err);
    if (result == LW_OK) {
        layers maps;
        for (size_t i = 0; i < LIGHTMAP_LAYERS; i++) maps.colors[i] = colors + i * texels;
        place_luxels(map, lights, &maps);
        for (uint32_t i = 0; i < texels; i++) {
            if (map->by_texel[i] == NO_LUXEL) fill_gutter(map, i, &maps);
        }
        result = stitch_seams(map, maps.colors[LIGHTMAP_FLAT], progress, err);
        if (result == LW_OK) pack(map, &maps, out);
    }
    free(colors);
    return result;
}

static lw_result remove_noise(const light_transport *transport, const luxel_grid *grid,
                              bake_progress *progress, luxel_light *out, lw_error *err) {
    noisy_light *lights = array_new(transport->map->count, sizeof *lights);
    if (!lights) return FAIL_MEMORY(err);
    lw_result result = filter_light(grid, transport->gathered, progress, lights, err);
    if (result == LW_OK) result = filter_widely(transport->map, lights, progress, err);
    for (uint32_t i = 0; i < transport->map->count; i++) out[i] = lights[i].light;
    free(lights);
    return result;
}

static lw_result resolve_light(const light_transport *transport, const luxel_grid *grid,
                               bake_progress *progress, vec3s *total, vec3s *stored,
                               luxel_light *out, lw_error *err) {
    const luxel_map *map = transport->map;
    const bool unfiltered = map->world->settings.no_filter;
    if (!unfiltered) TRY(remove_noise(transport, grid, progress, out, err));
    for (uint32_t i = 0; i < map->count; i++) {
        const gathered_light *found = &transport->gathered[i];
        if (unfiltered) out[i] = luxel_light_scale(&found->sum, 1.0f / (float)found->groups);
        total[i] = v3_add(out[i].flat, transport->lamplight[i]);
        luxel_light_add(&out[i], &transport->direct[i], 1.0f);
        stored[i] = out[i].flat;
    }
    return mend_light(grid, out, progress, err);
}

lw_result finish_lightmaps(const light_transport *transport, const luxel_grid *grid,
                           bake_progress *progress, vec3s *total, vec3s *stored,
                           baked_lightmaps *out, lw_error *err) {
    const luxel_map *map = transport->map;
    *out = (baked_lightmaps){map->width, map->height, map->page_count, 1.0f, NULL};
    luxel_light *lights = array_new(map->count, sizeof *lights);
    if (!lights) return FAIL_MEMORY(err);
    lw_result result = resolve_light(transport, grid, progress, total, stored, lights, err);
    if (result == LW_OK) result = draw_lightmaps(map, lights, progress, out, err);
    free(lights);
    return result;
}
