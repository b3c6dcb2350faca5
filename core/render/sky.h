/* The environment's panorama and its prefiltered reflections, on the GPU. */
#pragma once

#include "render/painter.h"

typedef struct sky {
    uint64_t revision, scene_id;
    GLuint panorama, reflections;
    uint32_t last_level;
} sky;

/* Uploads the environment if it has changed, and offers it to the painter's programs. */
lw_result sky_update(sky *state, painter *brush, lw_error *err);

/* HAS_INDIRECT and SKY_MAP, as the environment needs them. */
uint64_t sky_features(const environment *surroundings);
void sky_free(sky *state, device *dev);
