/* What an object plays and what its host holds, and the pose that they give at any time. */
#pragma once

#include <lightwarp/animation.h>

#include "scene/object/keyframes.h"

/* An animation that fades in over the layers below it. With neither source, the rest pose. */
typedef struct animation_layer {
    const animation *clip;
    const local_pose *snapshot;
    double start, start_time; /* it is `start` seconds into the clip at that scene time */
    double fade_time;         /* the scene time at which the fade begins */
    float speed, fade;
    bool loop;
} animation_layer;

/* With more fades under way at once, the oldest two freeze into a snapshot. */
enum { MOST_LAYERS = 4 };

typedef struct playlist {
    animation_layer layers[MOST_LAYERS]; /* oldest first; the first has no fade */
    uint32_t count;                      /* at least 1 */
} playlist;

typedef struct held_node {
    mat4s matrix;
    lw_space space;
    bool held;
} held_node;

/* The spares let a change that fails be undone. */
typedef struct object_animator {
    playlist playing;
    local_transform *locals;
    local_pose scratch, snapshots[2];
    held_node *nodes, *spare_nodes;
    float *weights, *spare_weights; /* NaN where not held */
} object_animator;

/* Finds an object that may be posed, and gives it an animator if it has none. */
lw_result animator_require(lw_scene *scene, lw_object object_id, object **out, lw_error *err);
void animator_free(object_animator *animator); /* NULL is allowed */

/* The newest layer; the rest pose if the object has no animator. */
animation_layer top_layer(const object *placed);

double layer_position(const animation_layer *layer, double time);
float layer_weight(const animation_layer *layer, double time);

/* Adds a layer at its fade_time, and drops those that no longer show. */
void animator_push(const object *placed, animation_layer added);

bool playlist_moves_after(const playlist *list, double time);
bool playlist_differs(const playlist *list, double time, double other_time);

/* Poses an object that has an animator, without publishing. After a failure, put the inputs back
 * and call it again. */
lw_result animator_pose(object *placed, double time, lw_error *err);

/* Fails if, with this mobility, what plays or is held would move anything that a bake holds. */
lw_result animator_check_mobility(const object *placed, lw_mobility mobility, double time,
                                  lw_error *err);

/* By name or, if that is NULL, by index. A failure lists the animations. */
lw_result model_find_animation(const lw_context *context, const model *source, const char *name,
                               uint32_t *index, lw_error *err);
