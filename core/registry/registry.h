/* The core's copies of what the plugins registered. All of it has been validated. */
#pragma once

#include <lightwarp/image.h>
#include <lightwarp/looks.h>

#include "scene/scene.h"

enum { MAX_PARAMS = 64, MAX_EFFECT_PASSES = 32 }; /* per look */

typedef struct plugin_texture {
    uint64_t id; /* a context stamp */
    lw_plugin_texture desc;
} plugin_texture;

static inline bool param_takes_texture(const lw_param *param) {
    return param->type == LW_PARAM_TEXTURE || param->type == LW_PARAM_TABLE;
}

/* A condition on a bool parameter. */
typedef struct param_switch {
    int32_t param; /* -1: always true */
    bool negated;
} param_switch;

typedef struct effect_pass {
    const char *function;
    float scale;
    uint32_t second;
    param_switch when;
} effect_pass;

typedef struct look {
    lw_look info;
    uint64_t revision; /* a context stamp, unique to this look */
    int32_t rank;
    lw_glsl fragment;                                   /* or a tone map's or an effect's GLSL */
    lw_glsl vertex, hull;                               /* text is NULL if there is none */
    int32_t hull_param;                                 /* index, or -1 */
    const plugin_texture *default_textures[MAX_PARAMS]; /* by parameter; NULL for none */
    void *user;
    void (*on_frame)(void *user, lw_plugin_frame *frame);
    void (*on_object)(void *user, lw_plugin_object *object);
    /* An effect's. */
    lw_effect_place place;
    param_switch hdr_when;
    uint32_t reads, pass_count;
    const effect_pass *passes;
} look;

/* NULL asks for the default of the kind. LW_ERR_NOT_FOUND lists the ids of that kind or, if there
 * are none, the folders that were searched. */
lw_result registry_find(const lw_context *context, lw_look_kind kind, const char *id,
                        const look **out, lw_error *err);

/* The look with this id, of any kind. LW_ERR_NOT_FOUND names the nearest. */
lw_result registry_find_any(const lw_context *context, const char *id, const look **out,
                            lw_error *err);

/* Changes whenever a plugin comes or goes. Pointers to looks last only that long. */
uint64_t registry_revision(const lw_context *context);

/* Whether a look's revision, or a plugin texture's id, is that of a plugin that is still loaded. */
bool registry_has_stamp(const lw_context *context, uint64_t stamp);

typedef lw_result (*look_check)(void *user, const look *offered, lw_error *err);

/* lw_plugins_reload. `check`, which may be NULL, can refuse a new look. Adds to *reloaded. */
lw_result registry_reload(lw_context *context, look_check check, void *user, uint32_t *reloaded,
                          lw_error *err);

/* A look's parameters as one material sees them, in the order of the schema. */
typedef struct param_values {
    float numbers[MAX_PARAMS][4];        /* an enum's index is in [0] */
    const texture *textures[MAX_PARAMS]; /* NULL unless stated */
    uint64_t stated;                     /* a bit per parameter */
} param_values;

/* `the_material` may be NULL. A stored value that does not fit the schema counts as not stated. */
void params_resolve(const look *owner, const lw_scene *scene, const material *the_material,
                    param_values *out);

/* Mixes the volumes around `eye` into the scene's numbers for a parameter. */
void param_blend(const lw_look *owner, const lw_param *param, const lw_scene *scene, vec3s eye,
                 float numbers[4]);

/* NULL if the look has no such parameter. */
const lw_param *param_named(const lw_look *owner, const char *name);
