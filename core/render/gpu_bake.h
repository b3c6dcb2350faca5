/* The bake's lightmaps and probes, on the GPU. */
#pragma once

#include "render/painter.h"

typedef struct gpu_bake {
    uint64_t revision;
    GLuint lightmaps, probes;
    table volume; /* made when the `volume` term first needs it */
    uint32_t volume_count;
} gpu_bake;

/* Uploads the scene's bake if it has changed, and offers it to the painter's programs. */
lw_result gpu_bake_update(gpu_bake *state, painter *brush, lw_error *err);

/* HAS_INDIRECT and PROBES, as the bake gives them. */
uint64_t gpu_bake_features(const bake *baked);

/* Draws a ball for each sample of the irradiance volume. */
lw_result gpu_bake_draw_volume(gpu_bake *state, painter *brush, uint64_t output_features,
                               lw_error *err);
void gpu_bake_free(gpu_bake *state, device *dev);
