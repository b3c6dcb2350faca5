#include "render/draw/textures.h"

#include <stdlib.h>

#include "base/hash.h"
#include "base/text.h"
#include "render/draw/private.h"

typedef struct texture_copy {
    uint64_t scene_id, plugin_id; /* at most one is not 0 */
    uint64_t revision;            /* 0 while it has no contents */
    bool has_mipmaps;
    gpu_texture image;
} texture_copy;

/* With neither source, a white texel. */
typedef struct texture_request {
    const texture *from_scene;
    const plugin_texture *from_plugin;
    bool srgb;
    gpu_filter filter;
    lw_wrap wrap_u, wrap_v;
} texture_request;

static lw_result upload(gpu_device *gpu, texture_copy *copy, const char *label,
                        const lw_image *image, bool srgb, lw_error *err) {
    const gpu_format bytes = srgb ? GPU_SRGBA8 : GPU_RGBA8;
    const gpu_texture_desc desc = {
        GPU_2D, image->format == LW_PIXEL_RGBA8 ? bytes : GPU_RGBA32F, image->width, image->height,
        .levels = copy->has_mipmaps ? gpu_all_levels(image->width, image->height) : 1};
    TRY(gpu_texture_fit(gpu, &copy->image, label, desc, err));
    TRY(gpu_texture_write(gpu, &copy->image, (gpu_rows){0}, image->pixels, err));
    return copy->has_mipmaps ? gpu_texture_make_mipmaps(gpu, &copy->image, err) : LW_OK;
}

static lw_result fill(gpu_device *gpu, texture_copy *copy, const texture_request *request,
                      lw_error *err) {
    char label[GPU_LABEL_SIZE];
    if (request->from_scene) {
        item_describe(&request->from_scene->item, "texture", label, sizeof label);
        return upload(gpu, copy, label, &request->from_scene->image, request->srgb, err);
    }
    if (!request->from_plugin) {
        const lw_image white = {1, 1, LW_PIXEL_RGBA8, (uint8_t[4]){255, 255, 255, 255}};
        return upload(gpu, copy, "the white texture", &white, false, err);
    }
    const lw_plugin_texture *desc = &request->from_plugin->desc;
    lw_image image = {desc->width, desc->height, desc->format, NULL};
    image.pixels =
        array_new((size_t)image.width * image.height, image.format == LW_PIXEL_RGBA8 ? 4 : 16);
    if (!image.pixels) return FAIL_MEMORY(err);
    desc->fill(desc->user, image.pixels, image.width, image.height);
    text_format(label, sizeof label, "plugin texture \"%s\"", desc->name);
    const lw_result result = upload(gpu, copy, label, &image, request->srgb, err);
    free(image.pixels);
    return result;
}

static lw_result get(id_map *cache, gpu_device *gpu, const texture_request *request,
                     gpu_sampled *out, lw_error *err) {
    const texture *source = request->from_scene;
    const uint64_t ids[2] = {source ? source->item.id : 0,
                             !source && request->from_plugin ? request->from_plugin->id : 0};
    const uint64_t key = hash_bytes(request->srgb, ids, sizeof ids) | 1U;
    texture_copy *copy = id_map_find_or_add(cache, key, sizeof *copy);
    if (!copy) return FAIL_MEMORY(err);
    copy->scene_id = ids[0];
    copy->plugin_id = ids[1];
    const uint64_t revision = source ? source->item.revision : 1;
    const bool needs_mipmaps = request->filter >= GPU_MIPMAPS;
    if (copy->revision != revision || (needs_mipmaps && !copy->has_mipmaps)) {
        copy->revision = 0;
        copy->has_mipmaps |= needs_mipmaps;
        TRY(fill(gpu, copy, request, err));
        copy->revision = revision;
    }
    *out = gpu_sample(gpu, &copy->image, request->filter, request->wrap_u, request->wrap_v);
    return LW_OK;
}

lw_result textures_map(id_map *cache, gpu_device *gpu, const lw_scene *scene,
                       const lw_texture_slot *slot, bool srgb, gpu_sampled *out, lw_error *err) {
    const gpu_filter flat = slot->nearest ? GPU_NEAREST : GPU_LINEAR;
    const gpu_filter mipmapped = slot->nearest ? GPU_PIXEL_MIPMAPS : GPU_SLANT_MIPMAPS;
    const texture_request request = {
        pool_find(&scene->textures, slot->texture.id), NULL,         srgb,
        slot->no_mipmaps ? flat : mipmapped,           slot->wrap_u, slot->wrap_v};
    return get(cache, gpu, &request, out, err);
}

lw_result textures_param(id_map *cache, gpu_device *gpu, const tuned_look *tuned, uint32_t index,
                         gpu_sampled *out, lw_error *err) {
    const lw_param *param = tuned->look->info.params[index];
    const bool lookup = param_is_lookup(param);
    const lw_wrap wrap = lookup ? LW_WRAP_CLAMP : LW_WRAP_REPEAT;
    const texture_request request = {tuned->textures[index],
                                     tuned->look->default_textures[index],
                                     param->flags & LW_PARAM_SRGB,
                                     lookup ? GPU_LINEAR : GPU_SLANT_MIPMAPS,
                                     wrap,
                                     wrap};
    return get(cache, gpu, &request, out, err);
}

static bool drop_if_gone(void *user, void *value) {
    const trim_job *job = user;
    texture_copy *copy = value;
    if (job->scene && (registry_has_stamp(job->scene->context, copy->plugin_id) ||
                       pool_find(&job->scene->textures, copy->scene_id))) {
        return false;
    }
    gpu_texture_free(job->gpu, &copy->image);
    free(copy);
    return true;
}

void textures_trim(id_map *cache, gpu_device *gpu, const lw_scene *scene) {
    id_map_remove_if(cache, drop_if_gone, &(trim_job){gpu, scene});
    if (!scene) id_map_free(cache);
}
