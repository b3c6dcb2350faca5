/* The photometric profiles of the frame's lights, as layers of one texture. */
#pragma once

#include "render/lights.h"

typedef struct light_profiles {
    ARRAY(uint64_t) ids; /* by layer */
    GLuint texture;
} light_profiles;

/* Gives each light with a profile its layer. The texture is remade when one is new to it. */
lw_result light_profiles_update(light_profiles *state, device *dev, lights *set, sampled *out,
                                lw_error *err);
void light_profiles_free(light_profiles *state, device *dev);
