#include "render/gpu_textures.h"

#include <stdlib.h>

#include "base/hash.h"

typedef struct gpu_texture {
    uint64_t scene_id, plugin_id; /* one is 0 */
    uint64_t revision;            /* of the scene's texture */
    GLuint name;
    bool has_mipmaps;
} gpu_texture;

static uint64_t key_of(uint64_t id, bool from_plugin, bool srgb) {
    return hash_bytes((from_plugin ? 2U : 0U) | srgb, &id, sizeof id) | 1U;
}

/* Into *out, which is made if it is NULL. */
static lw_result upload(gpu_textures *cache, device *dev, uint64_t key, const lw_image *image,
                        bool srgb, gpu_texture **out, lw_error *err) {
    if (image->width > dev->max_size || image->height > dev->max_size) {
        return FAIL(err, LW_ERR_GL, "it is %ux%u, and this GPU allows %u texels a side",
                    image->width, image->height, dev->max_size);
    }
    if (!*out) {
        gpu_texture *made = calloc(1, sizeof *made);
        if (!made || !id_map_add(&cache->by_key, key, made)) {
            free(made);
            return FAIL_MEMORY(err);
        }
        *out = made;
    }
    gpu_texture *copy = *out;
    copy->has_mipmaps = false;
    const bool bytes = image->format == LW_PIXEL_RGBA8;
    const GLint byte_format = srgb ? GL_SRGB8_ALPHA8 : GL_RGBA8;
    device_edit_texture(dev, GL_TEXTURE_2D, &copy->name);
    dev->gl.TexImage2D(GL_TEXTURE_2D, 0, bytes ? byte_format : GL_RGBA32F, (GLsizei)image->width,
                       (GLsizei)image->height, 0, GL_RGBA, bytes ? GL_UNSIGNED_BYTE : GL_FLOAT,
                       image->pixels);
    return LW_OK;
}

static lw_result scene_copy(gpu_textures *cache, device *dev, const texture *source, bool srgb,
                            gpu_texture **out, lw_error *err) {
    const uint64_t key = key_of(source->item.id, false, srgb);
    *out = id_map_find(&cache->by_key, key);
    if (*out && (*out)->revision == source->item.revision) return LW_OK;
    const lw_result result = upload(cache, dev, key, &source->image, srgb, out, err);
    if (result == LW_OK) {
        (*out)->scene_id = source->item.id;
        (*out)->revision = source->item.revision;
    } else {
        error_prefix(err, "texture \"%s\"", source->item.name);
    }
    return result;
}

static lw_result plugin_copy(gpu_textures *cache, device *dev, const plugin_texture *source,
                             bool srgb, gpu_texture **out, lw_error *err) {
    const uint64_t key = key_of(source->id, true, srgb);
    *out = id_map_find(&cache->by_key, key);
    if (*out) return LW_OK;
    const lw_plugin_texture *desc = &source->desc;
    lw_image image = {desc->width, desc->height, desc->format, NULL};
    image.pixels =
        array_new((size_t)image.width * image.height, image.format == LW_PIXEL_RGBA8 ? 4 : 16);
    if (!image.pixels) return FAIL_MEMORY(err);
    desc->fill(desc->user, image.pixels, image.width, image.height);
    const lw_result result = upload(cache, dev, key, &image, srgb, out, err);
    if (result == LW_OK)
        (*out)->plugin_id = source->id;
    else
        error_prefix(err, "plugin texture \"%s\"", desc->name);
    free(image.pixels);
    return result;
}

static sampled with_sampler(device *dev, gpu_texture *copy, filter kind, lw_wrap u, lw_wrap v) {
    if (kind >= FILTER_MIPMAPS && !copy->has_mipmaps) {
        device_edit_texture(dev, GL_TEXTURE_2D, &copy->name);
        dev->gl.GenerateMipmap(GL_TEXTURE_2D);
        copy->has_mipmaps = true;
    }
    return (sampled){GL_TEXTURE_2D, copy->name, device_sampler(dev, kind, u, v)};
}

static sampled white(gpu_textures *cache, device *dev) {
    if (!cache->white) {
        const uint8_t texel[4] = {255, 255, 255, 255};
        device_edit_texture(dev, GL_TEXTURE_2D, &cache->white);
        dev->gl.TexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, texel);
    }
    return (sampled){GL_TEXTURE_2D, cache->white,
                     device_sampler(dev, FILTER_NEAREST, LW_WRAP_CLAMP, LW_WRAP_CLAMP)};
}

lw_result gpu_textures_map(gpu_textures *cache, device *dev, const lw_scene *scene,
                           const lw_texture_slot *slot, bool srgb, sampled *out, lw_error *err) {
    const texture *source = pool_find(&scene->textures, slot->texture.id);
    if (!source) { /* a driver kept a sampler that the program never reads */
        *out = white(cache, dev);
        return LW_OK;
    }
    gpu_texture *copy = NULL;
    TRY(scene_copy(cache, dev, source, srgb, &copy, err));
    const filter flat = slot->nearest ? FILTER_NEAREST : FILTER_LINEAR;
    const filter mipmapped = slot->nearest ? FILTER_PIXELS : FILTER_MIPMAPS;
    *out = with_sampler(dev, copy, slot->no_mipmaps ? flat : mipmapped, slot->wrap_u, slot->wrap_v);
    return LW_OK;
}

lw_result gpu_textures_param(gpu_textures *cache, device *dev, const look *owner, uint32_t index,
                             const texture *stated, sampled *out, lw_error *err) {
    const uint32_t flags = owner->info.params[index]->flags;
    const bool srgb = flags & LW_PARAM_SRGB;
    gpu_texture *copy = NULL;
    if (stated) {
        TRY(scene_copy(cache, dev, stated, srgb, &copy, err));
    } else if (owner->default_textures[index]) {
        TRY(plugin_copy(cache, dev, owner->default_textures[index], srgb, &copy, err));
    } else {
        *out = white(cache, dev);
        return LW_OK;
    }
    *out = (flags & LW_PARAM_LOOKUP) || owner->info.params[index]->type == LW_PARAM_TABLE
               ? with_sampler(dev, copy, FILTER_LINEAR, LW_WRAP_CLAMP, LW_WRAP_CLAMP)
               : with_sampler(dev, copy, FILTER_MIPMAPS, LW_WRAP_REPEAT, LW_WRAP_REPEAT);
    return LW_OK;
}

typedef struct trim_job {
    device *dev;
    const lw_scene *scene;
} trim_job;

static bool drop_if_gone(void *user, void *value) {
    const trim_job *job = user;
    gpu_texture *copy = value;
    if (job->scene && (registry_has_stamp(job->dev->context, copy->plugin_id) ||
                       pool_find(&job->scene->textures, copy->scene_id))) {
        return false;
    }
    device_delete_texture(job->dev, &copy->name);
    free(copy);
    return true;
}

void gpu_textures_trim(gpu_textures *cache, device *dev, const lw_scene *scene) {
    id_map_remove_if(&cache->by_key, drop_if_gone, &(trim_job){dev, scene});
    if (scene) return;
    id_map_free(&cache->by_key);
    device_delete_texture(dev, &cache->white);
}
