/* Hands a scene to Mitsuba 3, to check pictures against a renderer that shares no code. */
#ifndef LIGHTWARP_MITSUBA_H
#define LIGHTWARP_MITSUBA_H

#include "types.h"

typedef struct lw_mitsuba_desc {
    uint32_t struct_size;
    uint32_t width, height; /* Of the film. Default 1280 by 720. */
    uint32_t samples;       /* Per pixel. Default 256. */
} lw_mitsuba_desc;

/* Makes the folder, and writes scene.xml and the meshes and images that it names: the scene as it
 * is posed now, with constant materials, in cd/m^2. What Mitsuba cannot express is a warning.
 * Each file appears whole or not at all, and scene.xml comes last. desc may be NULL. */
LW_API lw_result lw_scene_export_mitsuba(const lw_scene *scene, const lw_mitsuba_desc *desc,
                                         const char *folder, lw_error *err);

#endif
