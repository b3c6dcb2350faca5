/* Lightwarp lights a scene once and lets plugins decide how it looks.
 *
 * You own the window, the OpenGL context and the loop. From set-up to shutdown:
 *
 *   lw_context_create     finds the plugins                        context.h
 *   lw_scene_load         or lw_scene_create, then add to it       scene.h, load.h
 *   lw_scene_bake         or lw_scene_load_bake; optional          bake.h
 *   lw_scene_set_shading  picks a look; lw_param_set tunes it      looks.h
 *   lw_renderer_create    with your GL context current             render.h
 *   lw_scene_set_time     moves what lw_object_play has started    animation.h
 *   lw_renderer_draw      once a frame, into your framebuffer
 *   lw_renderer_destroy, lw_scene_destroy, lw_context_destroy
 *
 * Rules that hold for every call:
 *
 * Units        Metres, +Y up, degrees, linear Rec. 709, photometric lights. A matrix is 16 floats,
 *              column by column, as in OpenGL.
 * Descriptors  Set struct_size to the struct's sizeof. A field left at zero takes its default;
 *              where zero is a useful value, an lw_*_defaults() function gives the start instead.
 *              In an array, the first element's struct_size is the stride.
 * Ownership    What you pass in is copied. A pointer that you get back is borrowed, and lasts until
 *              its owner is changed or destroyed.
 * Errors       A call that fails changes nothing and, if err is not NULL, explains itself there.
 *              A call that makes something then zeroes *out. Any call may give LW_ERR_ARGUMENT
 *              or LW_ERR_MEMORY; with an id, LW_ERR_STALE; with a path, LW_ERR_FILE.
 * Threads      One thread at a time uses a context and all that was made in it. Contexts are
 *              independent: the library has no global state. A call that takes nothing made in
 *              a context is safe on any thread; other exceptions are marked, as [any thread].
 * Names        _get fills a struct whose struct_size you have set. _at lists by index, _next walks
 *              ids, and _find looks up a name. _load reads a file, and _create takes memory.
 * Releases     A program built against these headers works with every later release. Structs
 *              grow at their end, and enums gain values: expect ones that you do not know. */
#ifndef LIGHTWARP_H
#define LIGHTWARP_H

#include "animation.h"
#include "bake.h"
#include "context.h"
#include "decal.h"
#include "geometry.h"
#include "image.h"
#include "inspect.h"
#include "light.h"
#include "load.h"
#include "looks.h"
#include "lut.h"
#include "material.h"
#include "mitsuba.h"
#include "pick.h"
#include "post.h"
#include "profile.h"
#include "reference.h"
#include "reload.h"
#include "render.h"
#include "save.h"
#include "scene.h"
#include "volume.h"

#endif
