/* Loading, unloading and reloading plugins while the program runs, between frames.
 *
 * Scenes keep their choices of looks and their parameter values through all of these; a value that
 * the new schema does not accept lies dormant. Any lw_look or lw_param of the plugin that you hold
 * is gone: find it again by its id. */
#ifndef LIGHTWARP_RELOAD_H
#define LIGHTWARP_RELOAD_H

#include "render.h"

/* Loads a library, or a folder that a loader plugin understands. Its looks come before any others
 * of the same ids. LW_ERR_PLUGIN says why it cannot be loaded. */
LW_API lw_result lw_plugin_load(lw_context *context, const char *path, lw_error *err);

/* Adds a plugin that is linked into your program; nothing is opened. To link several, compile each
 * with a name of its own for its entry, as in -Dlw_plugin_entry=toon_plugin, and declare that:
 *   extern const lw_plugin toon_plugin;
 *   lw_plugin_register(context, "toon", &toon_plugin, &err);
 * `name` stands for its path, in messages, in lw_look and for lw_plugin_unload. It has no
 * slash, and replaces an earlier plugin of that name. Otherwise this is as lw_plugin_load. */
LW_API lw_result lw_plugin_register(lw_context *context, const char *name, const lw_plugin *entry,
                                    lw_error *err);

/* `path` is a look's plugin_path, or any other way to that file. Plugins that it loaded go too.
 * Drawing a scene that chose one of its shading models is LW_ERR_NOT_FOUND. */
LW_API lw_result lw_plugin_unload(lw_context *context, const char *path, lw_error *err);

/* Reloads the plugins whose files have changed, and loads new ones from the plugin folders. Call it
 * a few times a second: a file counts once two calls in a row have found it the same, so that a
 * build can finish. The context must be `reloadable`.
 *
 * Each plugin is replaced whole or not at all. Given a renderer, the new GLSL must compile first.
 * One that fails stays as it was, is reported by this one call, and is tried again when it next
 * changes. *reloaded, if asked for, is the number replaced or added. [gl, if given a renderer] */
LW_API lw_result lw_plugins_reload(lw_context *context, lw_renderer *renderer, uint32_t *reloaded,
                                   lw_error *err);

/* Compiles a look's GLSL, with its default parameters, for the plainest and the richest things that
 * it may be asked to draw. LW_ERR_SHADER has the plugin's file and line. [gl] */
LW_API lw_result lw_renderer_check_look(lw_renderer *renderer, const char *id, lw_error *err);

#endif
