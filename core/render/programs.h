/* Linked programs, one per variant: compiled on first use, kept, and cached on disk. */
#pragma once

#include "base/id_map.h"
#include "render/device.h"
#include "render/uniforms.h"
#include "render/variant.h"

/* What a sampler reads. The material's maps come first, in the order of shaders/surface.glsl. */
typedef enum texture_slot {
    SLOT_MORPHS = MATERIAL_MAPS,
    SLOT_POSES,
    SLOT_LIGHTS,
    SLOT_CLUSTER_LISTS,
    SLOT_DECALS,
    SLOT_DECAL_MAPS,
    SLOT_SUN_SHADOWS,
    SLOT_LOCAL_SHADOWS,
    SLOT_REFLECTIONS,
    SLOT_PANORAMA,
    SLOT_PROFILES,
    SLOT_LIGHTMAPS,
    SLOT_PROBES,
    SLOT_PROBE_VOLUMES,
    SLOT_MIRRORED_SCENE,
    SLOT_VOLUME,
    SLOT_SCENE,
    SLOT_INPUT,
    SLOT_SOURCE,
    SLOT_SECOND,
    SLOT_DEPTHS,
    SLOT_SHADING_PARAMS,
    SLOT_SCREEN_PARAMS = SLOT_SHADING_PARAMS + MAX_PARAMS
} texture_slot;

typedef struct program {
    GLuint name;
    char *failure; /* why name is 0; kept so that it is not compiled again every frame */
    uint32_t unit_count;
    uint16_t slots[UPLOAD_UNIT];        /* by texture unit */
    uint64_t looks[LW_MAX_EFFECTS + 2]; /* the revisions of those in it, then zeros */
} program;

/* Finds or builds the variant's program, and makes it current. */
lw_result programs_use(id_map *cache, device *dev, const variant *wanted, const program **out,
                       lw_error *err);

/* Whether the variant builds. If not, the first call warns of why. */
bool programs_try(id_map *cache, const device *dev, const variant *wanted);

/* Builds the variant only to see whether it builds. */
lw_result programs_check(const device *dev, const variant *wanted, lw_error *err);

/* Frees those of plugins that are gone. */
void programs_trim(id_map *cache, device *dev);
void programs_free(id_map *cache, device *dev);
