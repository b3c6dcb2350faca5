/* The table of the probes that have a box or a sphere, smallest first. */
#pragma once

#include "render/device.h"
#include "scene/scene.h"

typedef struct probe_volumes {
    uint64_t structure_revision;
    uint32_t count;
    table table;
} probe_volumes;

/* Whether probe `index` of the scene's bake has a volume. */
static inline bool probe_has_volume(const lw_scene *scene, uint32_t index) {
    return index < scene->probes.count && scene->probes.items[index].desc.shape != LW_PROBE_POINT;
}

/* The scene must have a bake. */
lw_result probe_volumes_update(probe_volumes *state, device *dev, const lw_scene *scene,
                               lw_error *err);
