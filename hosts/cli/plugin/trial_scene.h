/* A grey ball over a floor, with one light of every kind. */
#pragma once

#include <lightwarp/lightwarp.h>

/* The kinds of light after lw_light_type's own. */
enum {
    TRIAL_LAMPS = LW_LIGHT_FRUSTUM + 1,
    TRIAL_ENVIRONMENT = TRIAL_LAMPS,
    TRIAL_BAKED,
    TRIAL_KINDS,
    TRIAL_DARK = TRIAL_KINDS
};

extern const char *const TRIAL_NAMES[TRIAL_KINDS];

/* On failure the caller still destroys *out. */
lw_result trial_scene_create(lw_context *context, lw_scene **out, lw_error *err);

/* Lights it with one kind. With `others`, the rest stay, too dim to see, so that one program
 * serves. */
lw_result trial_scene_light(lw_scene *scene, uint32_t kind, bool others, lw_error *err);
