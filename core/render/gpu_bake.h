/* The bake's lightmaps and probes, on the GPU. */
#pragma once

#include "render/painter.h"
#include "render/probe_volumes.h"

typedef struct gpu_bake {
    uint64_t revision;
    GLuint lightmaps, probes;
    probe_volumes probe_volumes;
    table volume; /* made when the `volume` term first needs it */
    uint32_t volume_count;
} gpu_bake;

/* Uploads the scene's bake if it has changed, and offers it to the painter's programs. */
lw_result gpu_bake_update(gpu_bake *state, painter *brush, lw_error *err);

/* HAS_INDIRECT, PROBES and PROBE_VOLUMES, as the scene's bake gives them. */
uint64_t gpu_bake_features(const lw_scene *scene);

/* Draws a ball for each sample of the irradiance volume. */
lw_result gpu_bake_draw_volume(gpu_bake *state, painter *brush, uint64_t output_features,
                               lw_error *err);
void gpu_bake_free(gpu_bake *state, device *dev);
