/* Scenes, models and textures from files. Every file is untrusted: a bad one is LW_ERR_FORMAT, with
 * the file and the place. What can be worked around, such as a missing texture, is a warning. */
#ifndef LIGHTWARP_LOAD_H
#define LIGHTWARP_LOAD_H

#include "types.h"

/* Makes a scene from a scene file, or from a model file alone, which gets a sun and a sky if it has
 * no lights. On failure *out is NULL. */
LW_API lw_result lw_scene_load(lw_context *context, const char *path, lw_scene **out,
                               lw_error *err);

/* The object that lw_scene_load placed for a model file alone; {0} for any other scene. */
LW_API lw_object lw_scene_lone_object(const lw_scene *scene);

/* Adds a model with its meshes, materials and textures, from glTF 2.0 or any format that an
 * importer plugin reads. An object then places it. */
LW_API lw_result lw_model_load(lw_scene *scene, const char *path, lw_model *out, lw_error *err);

/* Adds any image that lw_image_load reads. */
LW_API lw_result lw_texture_load(lw_scene *scene, const char *path, lw_texture *out, lw_error *err);

/* Adds a photometric profile from an IES (LM-63) or EULUMDAT file, told apart by content. */
LW_API lw_result lw_profile_load(lw_scene *scene, const char *path, lw_profile *out, lw_error *err);

/* The files that lw_scene_load read or looked for, so that a host can watch them and load the scene
 * again; NULL past the last. */
LW_API const char *lw_scene_file_at(const lw_scene *scene, uint32_t index);

/* Changes a material by a file that an importer plugin reads, such as Source's .vmt. */
LW_API lw_result lw_material_load(lw_scene *scene, lw_material material, const char *path,
                                  lw_error *err);

#endif
