/* What file readers need beyond the public API. */
#pragma once

#include <lightwarp/image.h>

#include "scene/pool.h"

/* lw_texture_create without the copy. On success the texture owns the malloc'ed pixels and *image
 * is zeroed; on failure they are still the caller's. */
lw_result texture_adopt(lw_scene *scene, const char *name, lw_image *image, lw_texture *out,
                        lw_error *err);

/* lw_model_destroy will also destroy the meshes, materials and textures that only this model uses.
 */
void model_own_assets(lw_scene *scene, lw_model model_id);

/* Notes that a model, texture or profile has the name of its file or preset. 0 is allowed. */
void mark_loaded(const pool *items, uint64_t id);

/* Puts all the lights in this order, which a bake depends on. Their ids change, so it is only for a
 * scene that is still being loaded. */
void scene_order_lights(lw_scene *scene, item *const *lights, uint32_t count);
