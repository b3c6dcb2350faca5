/* Writing a scene file, so that loading it gives the same picture.
 *
 * A scene that came from a scene file is written as that file's text, as it was when loaded, with
 * only what differs changed: comments, layout, unknown keys and the values of plugins that are not
 * installed all stay. A model file alone gets a scene file that places it, and that states its sun
 * and sky. Relative paths are rewritten to start from the new file's folder.
 *
 * A file cannot hold what was made in memory. To let artists keep their changes to a scene that
 * your code builds, as the built-in demo is, make it a base: see lw_scene_load_with_base. */
#ifndef LIGHTWARP_SAVE_H
#define LIGHTWARP_SAVE_H

#include "types.h"

/* The file appears whole or not at all, and only after it has been seen to load: the scene's files
 * are read again, by the paths that they were loaded with, so this takes two or three times as long
 * as loading did. The scene does not change, and a bake of it fits the saved file.
 *
 * Objects, textures, tables and profiles made in memory, and poses set by hand, are left out, each
 * with a warning in the context's log. The clock is yours, and is not saved: an animation is
 * written as it stands at time 0.
 *   LW_ERR_ARGUMENT  `path` is a model's name, or holds something other than a scene file
 *   LW_ERR_FILE      it cannot be written
 *   any other        the saved file would not load: a model is gone, say, or a plugin */
LW_API lw_result lw_scene_save(const lw_scene *scene, const char *path, lw_error *err);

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

#endif
