/* The scene flattened for drawing. It is rebuilt when the scene's structure changes; a move or a
 * new pose touches only that object's entries. */
#pragma once

#include "gpu/table.h"
#include "render/draw/surfaces.h"

typedef struct listed_object {
    const object *owner;
    uint64_t revision;
    box bounds;
    box model_bounds; /* of the parts that are not world */
    uint32_t first_drawable, first_pose_texel;
    bool deforms; /* a vertex stage may move its shadow as time passes */
    bool has_ambient;
    vec3s ambient_cube[6];
} listed_object;

/* A model with lighting of its own. */
typedef struct lit_object {
    const listed_object *entry;
    const draw_surface *surface; /* whose on_object is to be asked; else NULL */
    uint32_t block_offset;       /* this frame's; see object_lighting.h */
    bool in_view;
} lit_object;

/* Parts that can be drawn as instances of one another. */
typedef struct draw_batch {
    const mesh *mesh;
    const baked_part *baked; /* NULL unless it has a lightmap */
    const draw_surface *surface;
    lit_object *lit; /* NULL if the frame's lighting serves */
    uint64_t features;
} draw_batch;

/* One part of one object. Its number is also that of its record in the table. */
typedef struct drawable {
    box bounds;
    uint32_t batch;
    bool casts_shadow, mirrored, in_skybox;
} drawable;

typedef struct draw_list {
    surface_set surfaces;
    ARRAY(listed_object) objects;
    ARRAY(drawable) drawables;
    ARRAY(draw_batch) batches;
    ARRAY(lit_object) lit_objects;
    id_map by_key;
    gpu_table table; /* an object_record for each drawable, then the objects' poses */
    box bounds;      /* without the skybox */
    bool has_blending, has_skybox, has_moving;

    /* What shadow maps must redraw: see draw_list_keeps_shadows. */
    ARRAY(box) disturbed;
    uint64_t caster_hash, disturbances;

    uint64_t structure_revision, look_revision, registry_revision; /* of what it was built from */
    double time;
} draw_list;

/* `fallback` shades whatever names no model; with `forced`, it shades everything. */
lw_result draw_list_update(draw_list *list, gpu_device *gpu, const lw_scene *scene,
                           const look *fallback, bool forced, lw_error *err);
void draw_list_free(draw_list *list, gpu_device *gpu);

/* How far one set of shadow maps has followed the list. */
typedef struct caster_watch {
    uint64_t caster_hash, disturbances;
} caster_watch;

/* True if only `disturbed` has changed since the watch last asked. Else all must be redrawn. */
bool draw_list_keeps_shadows(const draw_list *list, caster_watch *watch);
