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
 * with a warning in the context's log. A value that would not load back exactly gets one too. The
 * clock is yours, and is not saved: an animation is written as it stands at time 0.
 *   LW_ERR_ARGUMENT  `path` is a model's name, or holds something other than a scene file
 *   LW_ERR_FILE      it cannot be written
 *   any other        the saved file would not load: a model is gone, say, or a plugin */
LW_API lw_result lw_scene_save(const lw_scene *scene, const char *path, lw_error *err);

#endif
