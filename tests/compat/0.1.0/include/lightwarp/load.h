/* Scenes, models and textures from files. Every file is untrusted: a bad one is LW_ERR_FORMAT, with
 * the file and the place. What can be worked around, such as a missing texture, is a warning. */
#ifndef LIGHTWARP_LOAD_H
#define LIGHTWARP_LOAD_H

#include "types.h"

/* Makes a scene from a scene file, or from a model file alone, which gets a sun and a sky if it has
 * no lights. On failure *out is NULL. */
LW_API lw_result lw_scene_load(lw_context *context, const char *path, lw_scene **out,
                               lw_error *err);

/* The scene file that the scene was loaded from. NULL for a model file alone, a base alone or a
 * scene from lw_scene_create. A model's scene file is best named after it, "hero.json" for
 * "hero.glb", where the command line finds the same bake for both. */
LW_API const char *lw_scene_path(const lw_scene *scene);

/* A scene that your code builds, and that scene files can start from with "base": NAME. */
typedef struct lw_base_desc {
    uint32_t struct_size;
    const char *name;
    /* Fills an empty scene, the same way each time; files tell its objects and materials by their
     * names. lw_scene_save calls it too, on its own thread, for a scene to compare with. */
    lw_result (*build)(void *user, const lw_context *context, lw_scene *scene, lw_error *err);
    void *user; /* Must last as long as the scene. */
} lw_base_desc;

/* lw_scene_load, which also takes a scene file that starts from this base. A NULL path gives the
 * base alone. Saving either writes the base's name and the changes to it. */
LW_API lw_result lw_scene_load_with_base(lw_context *context, const char *path,
                                         const lw_base_desc *base, lw_scene **out, lw_error *err);

/* The name of the base that the scene was built on; NULL if none. */
LW_API const char *lw_scene_base(const lw_scene *scene);

/* The files that lw_scene_load read or looked for, so that a host can watch them and load the scene
 * again; NULL past the last. */
LW_API const char *lw_scene_file_at(const lw_scene *scene, uint32_t index);

/* Adds a model with its meshes, materials and textures, from glTF 2.0 or any format that an
 * importer plugin reads. An object then places it. */
LW_API lw_result lw_model_load(lw_scene *scene, const char *path, lw_model *out, lw_error *err);

/* Adds any image that lw_image_load reads. */
LW_API lw_result lw_texture_load(lw_scene *scene, const char *path, lw_texture *out, lw_error *err);

/* Adds a photometric profile from an IES (LM-63) or EULUMDAT file, told apart by content. */
LW_API lw_result lw_profile_load(lw_scene *scene, const char *path, lw_profile *out, lw_error *err);

/* Changes a material by a file that an importer plugin reads, such as Source's .vmt. */
LW_API lw_result lw_material_load(lw_scene *scene, lw_material material, const char *path,
                                  lw_error *err);

#endif
