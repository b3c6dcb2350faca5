#include "render/gpu_bake.h"

#include <stdlib.h>

uint64_t gpu_bake_features(const lw_scene *scene) {
    if (!scene->bake) return 0;
    uint64_t features = FEATURE(HAS_INDIRECT);
    for (uint32_t i = 0; i < scene->bake->probe_count; i++) {
        features |= probe_has_volume(scene, i) ? FEATURE(PROBE_VOLUMES) : FEATURE(PROBES);
    }
    return features;
}

static void upload_lightmaps(gpu_bake *state, device *dev, const baked_lightmaps *maps) {
    device_edit_texture(dev, GL_TEXTURE_2D_ARRAY, &state->lightmaps);
    dev->gl.TexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MAX_LEVEL, 0);
    dev->gl.TexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_RGB9_E5, (GLsizei)maps->width,
                       (GLsizei)maps->height, (GLsizei)maps->page_count * LIGHTMAP_LAYERS, 0,
                       GL_RGB, GL_UNSIGNED_INT_5_9_9_9_REV, maps->texels);
}

static void upload_probes(gpu_bake *state, device *dev, const bake *baked) {
    const GLenum target = GL_TEXTURE_CUBE_MAP_ARRAY;
    device_edit_texture(dev, target, &state->probes);
    dev->gl.TexParameteri(target, GL_TEXTURE_MAX_LEVEL, PROBE_LEVELS - 1);
    for (GLint level = 0; level < PROBE_LEVELS; level++) {
        dev->gl.TexImage3D(target, level, GL_RGB9_E5, PROBE_SIZE >> level, PROBE_SIZE >> level,
                           6 * (GLsizei)baked->probe_count, 0, GL_RGB, GL_UNSIGNED_INT_5_9_9_9_REV,
                           NULL);
    }
    for (uint32_t i = 0; i < baked->probe_count; i++) {
        const uint32_t *texels = baked->probes[i].texels;
        for (GLint level = 0; level < PROBE_LEVELS; level++) {
            const GLsizei size = PROBE_SIZE >> level;
            dev->gl.TexSubImage3D(target, level, 0, 0, 6 * (GLint)i, size, size, 6, GL_RGB,
                                  GL_UNSIGNED_INT_5_9_9_9_REV, texels);
            texels += (ptrdiff_t)6 * size * size;
        }
    }
}

static lw_result upload(gpu_bake *state, device *dev, const bake *baked, lw_error *err) {
    const baked_lightmaps *maps = &baked->lightmaps;
    if (maps->width > dev->max_size || maps->height > dev->max_size ||
        maps->page_count > dev->max_layers / LIGHTMAP_LAYERS ||
        baked->probe_count > dev->max_layers / 6) {
        return FAIL(
            err, LW_ERR_GL,
            "the bake has %u pages of %ux%u and %u probes; this GPU allows %u of %ux%u and %u",
            maps->page_count, maps->width, maps->height, baked->probe_count,
            dev->max_layers / LIGHTMAP_LAYERS, dev->max_size, dev->max_size, dev->max_layers / 6);
    }
    if (maps->page_count) upload_lightmaps(state, dev, maps);
    if (baked->probe_count) upload_probes(state, dev, baked);
    return LW_OK;
}

lw_result gpu_bake_update(gpu_bake *state, painter *brush, lw_error *err) {
    const lw_scene *scene = brush->scene;
    device *dev = &brush->dev;
    if (state->revision != scene->bake_revision) {
        gpu_bake_free(state, dev);
        if (scene->bake) TRY(upload(state, dev, scene->bake, err));
        state->revision = scene->bake_revision;
    }
    if (!scene->bake) return LW_OK;
    TRY(probe_volumes_update(&state->probe_volumes, dev, scene, err));
    brush->slots[SLOT_PROBE_VOLUMES] = table_sampled(&state->probe_volumes.table);
    brush->slots[SLOT_LIGHTMAPS] =
        (sampled){GL_TEXTURE_2D_ARRAY, state->lightmaps,
                  device_sampler(dev, FILTER_LINEAR, LW_WRAP_CLAMP, LW_WRAP_CLAMP)};
    brush->slots[SLOT_PROBES] =
        (sampled){GL_TEXTURE_CUBE_MAP_ARRAY, state->probes,
                  device_sampler(dev, FILTER_MIPMAPS, LW_WRAP_CLAMP, LW_WRAP_CLAMP)};
    return LW_OK;
}

static lw_result upload_volume(gpu_bake *state, device *dev, const baked_volume *volume,
                               lw_error *err) {
    const size_t count = (size_t)volume->counts[0] * volume->counts[1] * volume->counts[2];
    vec4s(*balls)[7] = array_new(count, sizeof *balls);
    if (!balls) return FAIL_MEMORY(err);
    for (size_t i = 0; i < count; i++) {
        const volume_sample *sample = &volume->samples[i];
        if (!sample->valid) continue;
        vec4s *ball = balls[state->volume_count++];
        ball[0] = glms_vec4(sample->position, 0.08f * glms_vec3_min(volume->spacing));
        for (uint32_t face = 0; face < 6; face++)
            ball[1 + face] = glms_vec4(sample->cube[face], 0.0f);
    }
    const lw_result result = table_upload(dev, &state->volume, GL_RGBA32F, balls,
                                          (size_t)7 * state->volume_count, sizeof(vec4s), err);
    if (result != LW_OK) state->volume_count = 0;
    free(balls);
    return result;
}

lw_result gpu_bake_draw_volume(gpu_bake *state, painter *brush, uint64_t output_features,
                               lw_error *err) {
    if (!brush->scene->bake) return LW_OK;
    if (!state->volume.texture)
        TRY(upload_volume(state, &brush->dev, &brush->scene->bake->volume, err));
    brush->slots[SLOT_VOLUME] = table_sampled(&state->volume);
    TRY(painter_use_meshless(brush, (variant_key){output_features, PROGRAM_VOLUME}, err));
    brush->dev.gl.DrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, (GLsizei)state->volume_count);
    return LW_OK;
}

void gpu_bake_free(gpu_bake *state, device *dev) {
    device_delete_texture(dev, &state->lightmaps);
    device_delete_texture(dev, &state->probes);
    table_free(dev, &state->volume);
    table_free(dev, &state->probe_volumes.table);
    *state = (gpu_bake){0};
}
