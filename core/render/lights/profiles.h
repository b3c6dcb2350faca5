/* The photometric profiles of the frame's lights, as layers of numbers at the start of its table.
 */
#pragma once

#include "render/lights/lights.h"

typedef struct light_profiles {
    ARRAY(uint64_t) ids; /* by layer */
    uint32_t columns, rows, texel_count;
} light_profiles;

/* Leaves nothing but the profiles in the table, and gives each light with one its layer. They are
 * written again only when one is new. */
lw_result light_profiles_update(light_profiles *profiles, light_set *lights, gpu_table *table,
                                lw_error *err);
