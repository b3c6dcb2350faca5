/* What the plugins offer, which of it a scene uses, and the values of their parameters. */
#ifndef LIGHTWARP_LOOKS_H
#define LIGHTWARP_LOOKS_H

#include "plugin.h"
#include "types.h"

typedef enum lw_look_kind {
    LW_LOOK_SHADING = 0,
    LW_LOOK_TONE_MAP = 1,
    LW_LOOK_EFFECT = 2
} lw_look_kind;

/* One thing that a plugin registered. Ids are unique across kinds. */
typedef struct lw_look {
    uint32_t struct_size;
    lw_look_kind kind;
    const char *id, *title, *help; /* Never NULL. */
    const char *plugin_path;
    const lw_param *const *params;
    uint32_t param_count;
    uint32_t term_count;
    const char *const *terms; /* A shading model's own terms. */
} lw_look;

/* The looks of one kind, by falling rank and then by id; NULL past the last. The first is the
 * default. */
LW_API const lw_look *lw_look_at(const lw_context *context, lw_look_kind kind, uint32_t index);

/* NULL if no plugin registered this id. */
LW_API const lw_look *lw_look_find(const lw_context *context, const char *id);

/* Chooses the scene's shading model or tone map; NULL is the default. Parameter values are kept.
 * LW_ERR_NOT_FOUND lists the ids that exist. */
LW_API lw_result lw_scene_set_shading(lw_scene *scene, const char *id, lw_error *err);
LW_API lw_result lw_scene_set_tone_map(lw_scene *scene, const char *id, lw_error *err);

/* The shading model or tone map in use, or NULL if no plugin offers one of the kind. */
LW_API const lw_look *lw_scene_look(const lw_scene *scene, lw_look_kind kind);

/* A parameter's value. Give one of the three. Its layout never changes. */
typedef struct lw_value {
    uint32_t count; /* Of numbers. A bool is 0 or 1. One number fills a vector or a colour. */
    float numbers[4];
    const char *text; /* An enum's choice. */
    lw_texture texture;
} lw_value;

/* Sets parameter `name` of look `id` on one material or, with material {0}, for the whole scene. A
 * material's value wins over the scene's, and that over the default. NULL removes the value.
 *   LW_ERR_NOT_FOUND  no such look or parameter; the message has the nearest
 *   LW_ERR_ARGUMENT   wrong type or out of range; the message says what is expected */
LW_API lw_result lw_param_set(lw_scene *scene, lw_material material, const char *id,
                              const char *name, const lw_value *value, lw_error *err);

/* The same from text: "0.5", "1,0.5,0", "[1, 0.5, 0]", "true", a choice, or an image's path. A
 * table takes what lw_table_load does, or "none". */
LW_API lw_result lw_param_parse(lw_scene *scene, lw_material material, const char *id,
                                const char *name, const char *text, lw_error *err);

/* The value in effect; an enum gives its index and its text. *stated, if asked for, is false where
 * that is the default. */
LW_API lw_result lw_param_get(const lw_scene *scene, lw_material material, const char *id,
                              const char *name, lw_value *out, bool *stated, lw_error *err);

#endif
