/* Post effects and colour tables. An effect is a plugin's look: lw_param_set tunes it, for material
 * {0}, and costs nothing more than the frame. */
#ifndef LIGHTWARP_POST_H
#define LIGHTWARP_POST_H

#include "types.h"

#define LW_MAX_EFFECTS 16

/* Replaces the scene's chain; each effect may be in it once. Those that work on HDR light run
 * before the tone map and the rest after it, each in the order given. Parameter values are kept.
 * LW_ERR_NOT_FOUND lists the ids that exist. */
LW_API lw_result lw_scene_set_effects(lw_scene *scene, const char *const *ids, uint32_t count,
                                      lw_error *err);

/* The id of an effect of the chain; NULL past the last. */
LW_API const char *lw_scene_effect_at(const lw_scene *scene, uint32_t index);

/* A map from colours to colours: a curve for each channel, then a cube. Give either or both. Input
 * outside a domain is clamped to it; a domain that is all zero runs from 0 to 1. */
typedef struct lw_table_desc {
    uint32_t struct_size;
    uint32_t shaper_size, cube_size; /* 0, or from 2 to 65536 and to 256 */
    const char *name;
    const float *shaper; /* shaper_size rgb */
    const float *cube;   /* cube_size^3 rgb, red fastest, then green */
    float shaper_min[3], shaper_max[3];
    float cube_min[3], cube_max[3];
} lw_table_desc;

/* The result is a texture for a parameter of type LW_PARAM_TABLE; lw_texture_destroy frees it. */
LW_API lw_result lw_table_create(lw_scene *scene, const lw_table_desc *desc, lw_texture *out,
                                 lw_error *err);

#endif
