/* One thing in a scene that the user can edit, as a copy that points into neither scene nor plugin.
 */
#pragma once

#include "common/open_scene.h"

typedef enum setting_kind {
    SETTING_PARAM,
    SETTING_SHADING,
    SETTING_TONE_MAP,
    SETTING_EFFECTS,
    SETTING_EXPOSURE,
    SETTING_ENVIRONMENT,
    SETTING_BAKE,
    SETTING_MATERIAL,
    SETTING_OBJECT,
    SETTING_PLAYBACK,
    SETTING_LIGHT
} setting_kind;

typedef struct effect_chain {
    uint32_t count;
    char ids[LW_MAX_EFFECTS][ID_CAPACITY];
} effect_chain;

typedef struct setting {
    setting_kind kind;
    uint64_t id; /* Of the material, object or light. 0: the scene, or a light yet to be made. */
    char look[ID_CAPACITY], param[ID_CAPACITY];
    bool absent; /* A parameter with no value here, or a light that does not exist. */
    /* Stands in for the value's string: a look's id, an enum's choice, a light's name, or the
     * shading model of a material or object. Empty for none. */
    char text[2 * ID_CAPACITY];
    union {
        lw_value value; /* If it is absent, the one in effect. */
        effect_chain effects;
        lw_exposure_desc exposure;
        lw_environment_desc environment;
        lw_bake_desc bake;
        lw_material_desc material;
        lw_object_desc object;
        lw_playback playback; /* Its index, speed and loop. */
        lw_light_desc light;
    };
} setting;

setting setting_read(const lw_scene *scene, setting_kind kind, uint64_t id);
setting setting_read_param(const lw_scene *scene, lw_material material, const char *look,
                           const char *param);

/* What the scene now has in the place of `other`. */
setting setting_read_again(const lw_scene *scene, const setting *other);

/* A light that has to be made gets a new id, in change->id. */
lw_result setting_write(lw_scene *scene, setting *change, lw_error *err);

/* NULL is none. */
void setting_set_text(setting *change, const char *text);
bool setting_same_place(const setting *a, const setting *b);
