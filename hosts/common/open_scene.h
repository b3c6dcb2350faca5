/* Opens a scene with the user's choices laid over it. */
#pragma once

#include <lightwarp/lightwarp.h>

enum { ID_CAPACITY = 128 };

typedef struct param_override {
    char look[ID_CAPACITY], name[ID_CAPACITY];
    const char *value;
} param_override;

/* What is left at zero stays as the scene has it. */
typedef struct scene_overrides {
    const char *shading, *tone_map;
    const char *bake;      /* The choice for find_bake, which open_scene leaves to its caller. */
    const char *animation; /* For a model file alone: a name, or else an index. */
    bool plays;            /* A model file alone plays its first animation, if none is named. */
    double time;
    bool manual_exposure;
    float ev100;
    bool replaces_effects;
    char effects[LW_MAX_EFFECTS][ID_CAPACITY];
    uint32_t effect_count;
    param_override *params;
    uint32_t param_count;
} scene_overrides;

/* A NULL path is the demo scene. On failure *out is NULL. */
lw_result open_scene(lw_context *context, const char *path, const scene_overrides *overrides,
                     lw_scene **out, lw_error *err);
