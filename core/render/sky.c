#include "render/sky.h"

#include "render/sky_filter.h"

uint64_t sky_features(const environment *surroundings) {
    return FEATURE_IF(HAS_INDIRECT, surroundings->desc.type != LW_ENVIRONMENT_NONE) |
           FEATURE_IF(SKY_MAP, surroundings->panorama.pixels);
}

/* Half floats, unless the sun would overflow them or the whole image lose its precision. */
static GLint format_for(const lw_image *panorama) {
    const float *values = panorama->pixels;
    float peak = 0.0f;
    for (size_t i = 0; i < (size_t)panorama->width * panorama->height; i++) {
        peak = glm_max(peak, glms_vec3_max(v3_load(&values[4 * i])));
    }
    return peak > 0.1f && peak < 65000.0f ? GL_RGBA16F : GL_RGBA32F;
}

static lw_result upload_reflections(sky *state, device *dev, const environment *surroundings,
                                    GLint format, bool use_cache, lw_error *err) {
    cube_map map;
    TRY(sky_filter(dev->context, surroundings, use_cache, &map, err));
    device_delete_texture(dev, &state->reflections);
    device_edit_texture(dev, GL_TEXTURE_CUBE_MAP, &state->reflections);
    state->last_level = map.level_count - 1;
    dev->gl.TexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_MAX_LEVEL, (GLint)state->last_level);
    for (uint32_t level = 0; level < map.level_count; level++) {
        const GLsizei size = (GLsizei)(map.size >> level);
        for (uint32_t face = 0; face < 6; face++) {
            dev->gl.TexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, (GLint)level, format, size,
                               size, 0, GL_RGB, GL_FLOAT,
                               map.levels[level] + cube_map_texels(&map, level) / 6 * face);
        }
    }
    cube_map_free(&map);
    return LW_OK;
}

static lw_result upload(sky *state, device *dev, const lw_scene *scene, lw_error *err) {
    const environment *surroundings = &scene->environment;
    const lw_image *image = &surroundings->panorama;
    if (image->width > dev->max_size || image->height > dev->max_size) {
        return FAIL(err, LW_ERR_GL,
                    "the environment is %ux%u, and this GPU allows %u texels a side", image->width,
                    image->height, dev->max_size);
    }
    const GLint format = format_for(image);
    device_edit_texture(dev, GL_TEXTURE_2D, &state->panorama);
    dev->gl.TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 0);
    dev->gl.TexImage2D(GL_TEXTURE_2D, 0, format, (GLsizei)image->width, (GLsizei)image->height, 0,
                       GL_RGBA, GL_FLOAT, image->pixels);
    /* A scene's later skies are a slider's or a day's steps, and would only flood the cache. */
    const bool is_first = state->scene_id != scene->id;
    state->scene_id = scene->id;
    return upload_reflections(state, dev, surroundings, format, is_first, err);
}

lw_result sky_update(sky *state, painter *brush, lw_error *err) {
    const environment *surroundings = &brush->scene->environment;
    device *dev = &brush->dev;
    if (!surroundings->panorama.pixels) return LW_OK;
    if (state->revision != surroundings->revision) {
        state->revision = 0;
        TRY(upload(state, dev, brush->scene, err));
        state->revision = surroundings->revision;
    }
    brush->slots[SLOT_PANORAMA] =
        (sampled){GL_TEXTURE_2D, state->panorama,
                  device_sampler(dev, FILTER_LINEAR, LW_WRAP_REPEAT, LW_WRAP_CLAMP)};
    brush->slots[SLOT_REFLECTIONS] =
        (sampled){GL_TEXTURE_CUBE_MAP, state->reflections,
                  device_sampler(dev, FILTER_MIPMAPS, LW_WRAP_CLAMP, LW_WRAP_CLAMP)};
    return LW_OK;
}

void sky_free(sky *state, device *dev) {
    device_delete_texture(dev, &state->panorama);
    device_delete_texture(dev, &state->reflections);
}
