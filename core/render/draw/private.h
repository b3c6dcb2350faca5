/* What the caches of GPU copies share. */
#pragma once

#include "gpu/device.h"
#include "scene/scene.h"

/* For id_map_remove_if: copies of what is not in the scene go, and with no scene, all do. */
typedef struct trim_job {
    gpu_device *gpu;
    const lw_scene *scene;
} trim_job;
