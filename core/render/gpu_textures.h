/* GPU copies of the scene's and the plugins' textures, made on first use. */
#pragma once

#include "base/id_map.h"
#include "registry/registry.h"
#include "render/device.h"

typedef struct gpu_textures {
    id_map by_key;
    GLuint white;
} gpu_textures;

/* One of a material's maps; white if the slot is empty. */
lw_result gpu_textures_map(gpu_textures *cache, device *dev, const lw_scene *scene,
                           const lw_texture_slot *slot, bool srgb, sampled *out, lw_error *err);

/* Texture parameter `index` of a look: `stated`, else the plugin's default, else white. */
lw_result gpu_textures_param(gpu_textures *cache, device *dev, const look *owner, uint32_t index,
                             const texture *stated, sampled *out, lw_error *err);

/* Frees the copies of what is no longer in the scene; with NULL, all. */
void gpu_textures_trim(gpu_textures *cache, device *dev, const lw_scene *scene);
