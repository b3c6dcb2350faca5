/* GPU copies of the scene's and the plugins' textures, made on first use. */
#pragma once

#include "base/id_map.h"
#include "gpu/texture.h"
#include "render/programs/variant.h"

/* One of a material's maps; white if the slot is empty. */
lw_result textures_map(id_map *cache, gpu_device *gpu, const lw_scene *scene,
                       const lw_texture_slot *slot, bool srgb, gpu_sampled *out, lw_error *err);

/* Texture parameter `index` of a look: the stated one, else the plugin's default, else white. */
lw_result textures_param(id_map *cache, gpu_device *gpu, const tuned_look *tuned, uint32_t index,
                         gpu_sampled *out, lw_error *err);

/* Frees the copies of what is no longer in the scene; with NULL, all. */
void textures_trim(id_map *cache, gpu_device *gpu, const lw_scene *scene);
