/* Baked light: directional lightmaps for the world, ambient cubes for models, and reflection cube
 * maps for both. Baking needs no GL context.
 *
 *   lw_scene_bake      bakes and uses the result; or, to keep drawing meanwhile:
 *   lw_baker_create    takes a snapshot of the scene
 *   lw_baker_run       on a thread of yours
 *   lw_baker_apply     whenever you like: the scene gets the best result so far
 *
 * The result is the same, bit for bit, for any number of threads or ranks, and if it is resumed. */
#ifndef LIGHTWARP_BAKE_H
#define LIGHTWARP_BAKE_H

#include <string.h>

#include "types.h"

/* How a model takes its ambient cube from the irradiance volume. */
typedef enum lw_ambient_lookup {
    LW_LOOKUP_INTERPOLATED = 0,
    LW_LOOKUP_NEAREST = 1 /* Source's: the sample nearest its centre, averaged over time. */
} lw_ambient_lookup;

/* The share of light that a surface sends on. */
typedef enum lw_bake_albedo {
    LW_ALBEDO_BASE_COLOR = 0, /* As in Source: for every shading model alike. */
    /* What the reference's standard material reflects, which is up to 30% less when it is rough. */
    LW_ALBEDO_STANDARD = 1
} lw_bake_albedo;

/* Start from lw_bake_defaults(). */
typedef struct lw_bake_desc {
    uint32_t struct_size;
    float luxel_size; /* Halving it costs 4x the time and memory. An object may have its own. */
    uint32_t samples; /* Rays per luxel in the last gather. */
    uint32_t bounces; /* At most; the bake stops when more would add nothing. 0: direct light. */
    /* Use the meshes' uv1 as one atlas of atlas_size squared, instead of unwrapping them. */
    bool file_uvs;
    bool no_filter;
    uint32_t atlas_size;      /* 0: 1024 with file_uvs; else pages are fitted, up to 2048. */
    float volume_spacing[3];  /* Between ambient cubes. 0: 1.2, 2.4, 1.2, less in a small scene. */
    uint32_t memory_limit_mb; /* A larger bake is refused. 0: what the process can have. */
    lw_ambient_lookup lookup;
    lw_bake_albedo albedo;
} lw_bake_desc;

static inline lw_bake_desc lw_bake_defaults(void) {
    lw_bake_desc desc;
    memset(&desc, 0, sizeof desc);
    desc.struct_size = sizeof desc;
    desc.luxel_size = 0.1f;
    desc.samples = 128;
    desc.bounces = 64;
    return desc;
}

LW_API lw_result lw_scene_set_bake_settings(lw_scene *scene, const lw_bake_desc *desc,
                                            lw_error *err);
/* Set out->struct_size first. */
LW_API lw_result lw_scene_get_bake_settings(const lw_scene *scene, lw_bake_desc *out,
                                            lw_error *err);

typedef enum lw_probe_shape {
    LW_PROBE_POINT = 0,
    LW_PROBE_BOX = 1,
    LW_PROBE_SPHERE = 2
} lw_probe_shape;

/* A point from which the bake captures a reflection cube map. A scene that has none gets them
 * placed by the bake.
 *
 * A probe with a box or a sphere serves each pixel in it, and takes that shape for the walls that
 * it saw, which puts reflections in their place; where volumes overlap, the smaller wins. Elsewhere
 * a surface takes the probe that its object names, else the nearest point probe, else the
 * environment. All but the position can change without a new bake. */
typedef struct lw_probe_desc {
    uint32_t struct_size;
    float position[3];
    const char *name;
    lw_probe_shape shape;
    float offset[3];   /* From the position to the volume's centre. */
    float size[3];     /* A box's edges. */
    float rotation[3]; /* A box's, as for lw_transform. */
    float radius;
    float fade; /* How far outside the volume its influence ends. Default 0.3. */
} lw_probe_desc;

/* Replaces the scene's probes. */
LW_API lw_result lw_scene_set_probes(lw_scene *scene, const lw_probe_desc *probes, uint32_t count,
                                     lw_error *err);

/* Bakes with the scene's settings, and uses the result. `callback` may be NULL.
 *   LW_ERR_MEMORY     too large, found before the work starts; the message says what would fit
 *   LW_ERR_CANCELLED  the scene keeps the bake that it had */
LW_API lw_result lw_scene_bake(lw_scene *scene, lw_progress_callback callback, void *user,
                               lw_error *err);

typedef struct lw_baker lw_baker;

/* The scene may change, or be destroyed, as soon as this returns; its context must outlive the
 * baker. With `previews`, rough results are made on the way, at a small cost in time. */
LW_API lw_result lw_baker_create(const lw_scene *scene, bool previews, lw_baker **out,
                                 lw_error *err);

/* One of several bakers, in any processes or on any machines, that share the work of one bake. */
typedef struct lw_bake_ranks {
    uint32_t struct_size;
    uint32_t rank, rank_count; /* `rank` counts from 0. */
    /* Waits until every rank has called it, then leaves in each one's `bytes` the bitwise OR of
     * them all. `size` is the same for all, and under 2 GiB. Return false if a rank cannot be
     * reached. Called only on the thread that is in lw_baker_run. */
    bool (*merge)(void *user, void *bytes, size_t size);
    void *user;
} lw_bake_ranks;

/* Before lw_baker_run, which every rank must then call. Copies `ranks`. Each rank needs the same
 * scene, settings and `previews`, and gets the whole result. If one fails or is cancelled, the run
 * fails on all, with the same code and message. It may also give:
 *   LW_ERR_STALE  the ranks differ; the message says which, and in what
 *   LW_ERR_FILE   `merge` returned false */
LW_API lw_result lw_baker_set_ranks(lw_baker *baker, const lw_bake_ranks *ranks, lw_error *err);

/* Before lw_baker_run, which then resumes from the file at `path`, and saves its work there every
 * `seconds` and when it fails or is cancelled. A file that is stale or damaged, or that cannot be
 * written, is only a warning. Remove the file once the bake is saved. Copies `path`. Ranks other
 * than 0 ignore this. */
LW_API lw_result lw_baker_set_checkpoint(lw_baker *baker, const char *path, float seconds,
                                         lw_error *err);

/* Does the work, once. Fails as lw_scene_bake does. [any thread] */
LW_API lw_result lw_baker_run(lw_baker *baker, lw_progress_callback callback, void *user,
                              lw_error *err);

/* Hands the newest result to the scene, during the run or after it. [the scene's thread]
 *   LW_ERR_NOT_FOUND  nothing new since the last call
 *   LW_ERR_STALE      the scene has changed in a way that matters to the bake */
LW_API lw_result lw_baker_apply(lw_baker *baker, lw_scene *scene, lw_error *err);

/* Not while lw_baker_run is running. NULL is allowed. */
LW_API void lw_baker_destroy(lw_baker *baker);

/* Writes the scene's bake, whole or not at all. */
LW_API lw_result lw_scene_save_bake(const lw_scene *scene, const char *path, lw_error *err);

/* A bake belongs to the static geometry and its materials, the lights that are not dynamic, the
 * environment, the probes, and the settings but for samples, memory and lookup. The camera, looks
 * and moving objects are free to change.
 *   LW_ERR_STALE   it was made for something else; the message says which of those differs
 *   LW_ERR_FORMAT  it is damaged, or from a newer release */
LW_API lw_result lw_scene_load_bake(lw_scene *scene, const char *path, lw_error *err);

/* Goes back to live light alone. NULL is allowed. */
LW_API void lw_scene_clear_bake(lw_scene *scene);

/* For other engines: writes flat.exr, basis0.exr to basis2.exr, and scene.glb, whose TEXCOORD_1
 * addresses them. The folder is made if it is missing. */
LW_API lw_result lw_scene_export_bake(const lw_scene *scene, const char *folder, lw_error *err);

typedef struct lw_bake_info {
    uint32_t struct_size;
    /* A bake stays in use when the scene is edited afterwards; this turns false if it mattered. */
    bool current;
    uint32_t width, height, pages;
    uint32_t luxels;        /* That lie on a surface. */
    uint32_t skipped_faces; /* With no area. */
    uint32_t volume_samples, probes;
    uint32_t samples;
} lw_bake_info;

/* LW_ERR_NOT_FOUND if the scene has no bake. Set out->struct_size first. */
LW_API lw_result lw_scene_get_bake_info(const lw_scene *scene, lw_bake_info *out, lw_error *err);

/* The ambient cube that a model at this point gets: irradiance / pi in cd/m^2, facing +X -X +Y -Y
 * +Z -Z. With no bake, the environment's. */
LW_API lw_result lw_scene_ambient_cube(const lw_scene *scene, const float position[3],
                                       float out[6][3], lw_error *err);

#endif
