/* Volumes: places and events that change the exposure, the post effects and the tone map.
 *
 * A volume's influence, from 0 to 1, is its weight times its reach at the camera. The reach is 1
 * inside it, and falls along a smoothstep to 0 at fade_distance outside. Starting from the scene's
 * value, each volume that states one mixes its own in by its influence: by rising priority and,
 * among equals, in the order of creation. The scene's own values stay as they are, and a frame
 * allocates and compiles nothing for it. */
#ifndef LIGHTWARP_VOLUME_H
#define LIGHTWARP_VOLUME_H

#include "looks.h"
#include "scene.h"

typedef enum lw_volume_shape {
    LW_VOLUME_BOX = 0,
    LW_VOLUME_POINT = 1,
    LW_VOLUME_GLOBAL = 2 /* Reaches everywhere, so only its weight matters: for triggers. */
} lw_volume_shape;

/* Start from lw_volume_defaults(). */
typedef struct lw_volume_desc {
    uint32_t struct_size;
    lw_volume_shape shape;
    const char *name;
    int32_t priority; /* Higher has the last word. */
    float weight;     /* 0 to 1. During a trigger's fade, the weight at which that ends. */
    float position[3];
    float rotation[3]; /* A box's: about X, then Y, then Z. */
    float size[3];     /* A box's edges. */
    float radius;      /* Around a point, where its reach is still 1. */
    float fade_distance;
    bool has_limits, has_compensation;
    /* In place of the scene's. What is mixed is the metered EV100 as each pair of limits leaves it,
     * so a limit comes in over the whole fade even where the scene has none. */
    float min_ev100, max_ev100;
    float compensation; /* In place of the scene's, under manual exposure too. */
} lw_volume_desc;

/* A cubic metre or a point that fades over a metre, or a global volume with a weight of 0. */
static inline lw_volume_desc lw_volume_defaults(lw_volume_shape shape) {
    lw_volume_desc desc;
    memset(&desc, 0, sizeof desc);
    desc.struct_size = sizeof desc;
    desc.shape = shape;
    desc.weight = shape == LW_VOLUME_GLOBAL ? 0.0f : 1.0f;
    desc.size[0] = desc.size[1] = desc.size[2] = 1.0f;
    desc.fade_distance = 1.0f;
    desc.min_ev100 = -LW_MAX_STOPS;
    desc.max_ev100 = LW_MAX_STOPS;
    return desc;
}

LW_API lw_result lw_volume_create(lw_scene *scene, const lw_volume_desc *desc, lw_volume *out,
                                  lw_error *err);
/* Set out->struct_size first. To move a volume: get, edit, set. A fade goes on unless the weight is
 * changed. */
LW_API lw_result lw_volume_get(const lw_scene *scene, lw_volume volume, lw_volume_desc *out,
                               lw_error *err);
LW_API lw_result lw_volume_set(lw_scene *scene, lw_volume volume, const lw_volume_desc *desc,
                               lw_error *err);
LW_API lw_result lw_volume_destroy(lw_scene *scene, lw_volume volume, lw_error *err);
/* Walks the scene's volumes: {0} gives the first, and the last gives {0}. */
LW_API lw_volume lw_volume_next(const lw_scene *scene, lw_volume previous);
/* {0} if none has this name. */
LW_API lw_volume lw_volume_find(const lw_scene *scene, const char *name);

/* Moves the weight from what it is now to `weight`, evenly over `seconds` of the scene's clock
 * (lw_scene_set_time). 0 seconds is at once. */
LW_API lw_result lw_volume_trigger(lw_scene *scene, lw_volume volume, float weight, float seconds,
                                   lw_error *err);

/* Its influence on a camera at `position`, at the scene's time. */
LW_API lw_result lw_volume_influence(const lw_scene *scene, lw_volume volume,
                                     const float position[3], float *out, lw_error *err);

/* States the volume's value for a parameter of an effect or a tone map; NULL removes it. Whole
 * numbers are rounded after mixing. The value is kept, unused, while its plugin is missing.
 *   LW_ERR_NOT_FOUND  no such look or parameter
 *   LW_ERR_ARGUMENT   out of range, or cannot blend: a bool, an enum, a texture, a table (blend its
 *                     weight), or a shading model's parameter */
LW_API lw_result lw_volume_param_set(lw_scene *scene, lw_volume volume, const char *id,
                                     const char *name, const lw_value *value, lw_error *err);

/* What the volume states, with or without the plugin. out->count is 0 if it states nothing. */
LW_API lw_result lw_volume_param_get(const lw_scene *scene, lw_volume volume, const char *id,
                                     const char *name, lw_value *out, lw_error *err);

/* The scene's value with the volumes mixed in, as a camera at `position` gets it. */
LW_API lw_result lw_param_get_blended(const lw_scene *scene, const float position[3],
                                      const char *id, const char *name, lw_value *out,
                                      lw_error *err);

#endif
