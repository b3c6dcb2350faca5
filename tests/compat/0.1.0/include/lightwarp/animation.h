/* Moves the nodes and morph targets of objects. You own the clock:
 *
 *   lw_play_desc walk = lw_play_defaults();
 *   walk.name = "Walk";
 *   lw_object_play(scene, hero, &walk, &err);
 *   lw_scene_set_time(scene, seconds, &err);      every frame, before drawing
 *
 * A pose depends on the time alone, not on the steps that led there, so time may jump or run
 * backwards. Every call takes effect at once: bounds, lights and cameras follow. An object
 * allocates when it is first played or posed, and never again.
 *
 * The world never moves, so a bake holds at all times: to play or pose an object that is
 * LW_MOBILITY_STATIC is LW_ERR_ARGUMENT. */
#ifndef LIGHTWARP_ANIMATION_H
#define LIGHTWARP_ANIMATION_H

#include "geometry.h"

/* Poses every object that plays. Plugins see the time as lw_time. It starts at 0. */
LW_API lw_result lw_scene_set_time(lw_scene *scene, double seconds, lw_error *err);
LW_API double lw_scene_time(const lw_scene *scene);

/* Whether a later time gives any visible object another pose, or a volume another weight. If not, a
 * host may sleep. */
LW_API bool lw_scene_is_playing(const lw_scene *scene);

/* What a model holds. Indices are those of its lw_model_desc. Set out->struct_size first. */

typedef struct lw_model_info {
    uint32_t struct_size;
    uint32_t animation_count, node_count, part_count;
} lw_model_info;

typedef struct lw_animation_info {
    uint32_t struct_size;
    float duration;   /* Seconds, to its last key. */
    const char *name; /* Empty if it has none. */
} lw_animation_info;

typedef struct lw_node_info {
    uint32_t struct_size;
    int32_t parent;   /* -1 for a root. */
    const char *name; /* Empty if it has none. */
    uint32_t morph_count;
    bool is_joint; /* Of any skin. */
} lw_node_info;

typedef struct lw_part_info {
    uint32_t struct_size;
    uint32_t node;
    lw_mesh mesh;
    lw_material material;
    uint32_t vertex_count, index_count; /* A mesh given without normals has a vertex per corner. */
    const uint32_t *indices;            /* Three to a triangle. */
} lw_part_info;

LW_API lw_result lw_model_get_info(const lw_scene *scene, lw_model model, lw_model_info *out,
                                   lw_error *err);
LW_API lw_result lw_model_get_animation(const lw_scene *scene, lw_model model, uint32_t index,
                                        lw_animation_info *out, lw_error *err);
LW_API lw_result lw_model_get_node(const lw_scene *scene, lw_model model, uint32_t index,
                                   lw_node_info *out, lw_error *err);
LW_API lw_result lw_model_get_part(const lw_scene *scene, lw_model model, uint32_t index,
                                   lw_part_info *out, lw_error *err);

/* The index of the first with this name. LW_ERR_NOT_FOUND lists those that exist; what does not fit
 * in the message goes to the log. */
LW_API lw_result lw_model_find_animation(const lw_scene *scene, lw_model model, const char *name,
                                         uint32_t *out, lw_error *err);
LW_API lw_result lw_model_find_node(const lw_scene *scene, lw_model model, const char *name,
                                    uint32_t *out, lw_error *err);

/* Playing */

typedef struct lw_play_desc {
    uint32_t struct_size;
    uint32_t index; /* Which animation, if name is NULL. */
    const char *name;
    double start; /* Seconds into the animation at the scene's present time. */
    float speed;  /* 1 as authored, 0 paused, negative backwards. */
    float fade;   /* Seconds of cross-fade from what shows now, be it another fade. 0 cuts. */
    bool loop;    /* Else it holds its first and last poses. */
} lw_play_desc;

static inline lw_play_desc lw_play_defaults(void) {
    lw_play_desc desc;
    memset(&desc, 0, sizeof desc);
    desc.struct_size = sizeof desc;
    desc.speed = 1.0f;
    desc.loop = true;
    return desc;
}

/* What the animation does not move is at rest. LW_ERR_NOT_FOUND lists the model's animations. */
LW_API lw_result lw_object_play(lw_scene *scene, lw_object object, const lw_play_desc *desc,
                                lw_error *err);

/* Goes back to the rest pose over `fade` seconds. */
LW_API lw_result lw_object_stop(lw_scene *scene, lw_object object, float fade, lw_error *err);

/* Both change the animation played last, and leave a fade running. LW_ERR_ARGUMENT with none. */
LW_API lw_result lw_object_seek(lw_scene *scene, lw_object object, double seconds, lw_error *err);
LW_API lw_result lw_object_set_speed(lw_scene *scene, lw_object object, float speed, lw_error *err);

typedef struct lw_playback {
    uint32_t struct_size;
    int32_t index;   /* The animation played last; -1 if there is none, or after a stop. */
    double position; /* Seconds into it, from 0 to its duration. */
    float speed;
    float weight; /* How far the fade to it has come, from 0 to 1. */
    bool loop;
    bool playing; /* A later time gives another pose. */
} lw_playback;

/* Set out->struct_size first. */
LW_API lw_result lw_object_get_playback(const lw_scene *scene, lw_object object, lw_playback *out,
                                        lw_error *err);

/* Posing by hand, for ragdolls, IK and speech. What you set wins over any animation until you
 * release it. Nodes below follow, and a joint is set through its node. */

typedef enum lw_space {
    LW_SPACE_PARENT = 0, /* in place of the node's own translation, rotation and scale */
    LW_SPACE_OBJECT = 1, /* the model's, before the object's transform */
    LW_SPACE_WORLD = 2
} lw_space;

/* Gives each of `count` nodes an affine matrix, without the inverse bind matrix. NULL matrices
 * release them. A node that carries static parts or baked lights is LW_ERR_ARGUMENT: make the
 * object LW_MOBILITY_MOVING. Each call poses the whole object, so set many nodes at once. */
LW_API lw_result lw_object_set_node_matrices(lw_scene *scene, lw_object object,
                                             const uint32_t *nodes, const float *matrices,
                                             uint32_t count, lw_space space, lw_error *err);

/* Sets `count` of a node's morph weights, from `first` on. NULL weights release them. */
LW_API lw_result lw_object_set_morph_weights(lw_scene *scene, lw_object object, uint32_t node,
                                             uint32_t first, const float *weights, uint32_t count,
                                             lw_error *err);

/* Reading the pose, in world space. An object made from a mesh has one node and one part. */

LW_API lw_result lw_object_get_node_matrix(const lw_scene *scene, lw_object object, uint32_t node,
                                           float out[16], lw_error *err);

/* `capacity` is how many floats fit in out: at least the node's morph_count. */
LW_API lw_result lw_object_get_morph_weights(const lw_scene *scene, lw_object object, uint32_t node,
                                             float *out, uint32_t capacity, lw_error *err);

/* Morphs and skins a part on the CPU. Each output takes xyz per vertex, and may be NULL.
 * `capacity` is how many vertices fit: at least the part's vertex_count. */
LW_API lw_result lw_object_get_vertices(const lw_scene *scene, lw_object object, uint32_t part,
                                        float *positions, float *normals, uint32_t capacity,
                                        lw_error *err);

#endif
