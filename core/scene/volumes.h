/* Volumes as the other layers read them. */
#pragma once

#include <lightwarp/volume.h>

#include "scene/scene.h"

typedef struct look_volume {
    item item;
    lw_volume_desc desc;
    value_bag values;
    uint64_t created; /* a context stamp */
    mat4s to_local;
    /* The weight goes from fade_from to desc.weight. */
    double fade_start;
    float fade_from, fade_seconds;
} look_volume;

/* The weight at a time, times the reach at a place. */
float volume_influence(const look_volume *volume, vec3s eye, double time);

/* Whether a later time changes any volume's weight. */
bool volumes_are_fading(const lw_scene *scene);

/* A metered EV100, held to the limits of the scene and of the volumes around `eye`. */
float volumes_limit_ev100(const lw_scene *scene, vec3s eye, float metered);
float volumes_compensation(const lw_scene *scene, vec3s eye);

/* Stores a copy, which no schema has checked. NULL removes the value. */
lw_result volume_store_value(lw_scene *scene, lw_volume volume_id, const char *look,
                             const char *name, const lw_value *value, lw_error *err);
