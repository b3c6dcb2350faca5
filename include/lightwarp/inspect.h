/* Small questions that an editor asks of a scene. Each gives none, NULL or false for a stale id.
 *
 * To list things, walk them with lw_object_next, lw_light_next and lw_material_next; their
 * descriptors have their names. lw_model_get_animation lists what an object's model can play. */
#ifndef LIGHTWARP_INSPECT_H
#define LIGHTWARP_INSPECT_H

#include "plugin.h"
#include "types.h"

/* The materials of an object's parts, each once; {0} past the last. */
LW_API lw_material lw_object_material_at(const lw_scene *scene, lw_object object, uint32_t index);

/* The object whose model brought the light; {0} for a light of the scene's own. */
LW_API lw_object lw_light_owner(const lw_scene *scene, lw_light light);

/* For one that was loaded, its path or its preset's name. Empty if it has none. */
LW_API const char *lw_model_name(const lw_scene *scene, lw_model model);
LW_API const char *lw_texture_name(const lw_scene *scene, lw_texture texture);

/* False while the view is the default one: see lw_scene_set_camera. */
LW_API bool lw_scene_has_camera(const lw_scene *scene);

/* Whether this very material or, for {0}, the scene holds a value for the parameter. lw_param_get
 * also counts the scene's value as stated for a material. */
LW_API bool lw_param_is_set(const lw_scene *scene, lw_material material, const char *id,
                            const char *name);

/* The inverse of lw_transform. A mirror gets a negative scale in X. False if the matrix shears or
 * flattens, when the result is only near it. */
LW_API bool lw_transform_split(const float transform[16], float position[3],
                               float rotation_degrees[3], float scale[3]);

/* The fields of a scene's own things, described as a look's parameters are, so that an editor need
 * not restate them. A field goes by its section and key in a scene file. The sections are "bake",
 * "camera", "decals", "environment", "exposure", "fog", "lights", "materials", "objects", "probes",
 * "reflections" and "volumes". Names, ids, paths and nested objects are left out. */

/* The keys that a thing has; NULL past the last. `kind` is its lw_light_type, lw_environment_type
 * or lw_volume_shape, and 0 in the other sections. */
LW_API const char *lw_field_at(const char *section, uint32_t kind, uint32_t index);

/* Gives the type, unit, limits and choices; the strings last as long as the library. Choices are in
 * the order of the descriptor's enum. A min of FLT_MIN means above zero, and a max of FLT_MAX no
 * limit. The help is empty and the value zero: lw_light_defaults and the like have the defaults.
 * A setter may still refuse values that conflict, and extremes such as a lamp 1000 km wide.
 *   LW_ERR_NOT_FOUND  no such section or field */
LW_API lw_result lw_field_get(const char *section, const char *key, lw_param *out, lw_error *err);

#endif
