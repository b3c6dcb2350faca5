/* Parameter values by name. A bag knows no schema, so its values outlive any plugin. */
#pragma once

#include <lightwarp/looks.h>

#include "base/array.h"

typedef struct named_value {
    char *look, *name;
    lw_value value;
    char *text; /* owns value.text */
} named_value;

typedef struct value_bag {
    ARRAY(named_value) entries;
} value_bag;

/* NULL if the bag has none. */
const lw_value *values_find(const value_bag *bag, const char *look, const char *name);

/* Stores a copy in one of the scene's bags. NULL removes the value. */
lw_result values_store(lw_scene *scene, value_bag *bag, const char *look, const char *name,
                       const lw_value *value, lw_error *err);

/* Stores a copy on the material, or for {0} on the scene. NULL removes the value. */
lw_result scene_store_value(lw_scene *scene, lw_material material_id, const char *look,
                            const char *name, const lw_value *value, lw_error *err);

/* Stores a copy of the id of the scene's shading model or tone map. NULL is the default. */
lw_result scene_store_look(lw_scene *scene, lw_look_kind kind, const char *id, lw_error *err);

/* The same as scene_store_value, for a tone map or an effect. Those are read afresh every frame, so
 * the scene's structure stays as it is. */
lw_result scene_store_post_value(lw_scene *scene, const char *look, const char *name,
                                 const lw_value *value, lw_error *err);

/* Stores copies of at most LW_MAX_EFFECTS ids. */
lw_result scene_store_effects(lw_scene *scene, const char *const *ids, uint32_t count,
                              lw_error *err);
