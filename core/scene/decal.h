/* Decals as the other layers read them. */
#pragma once

#include <lightwarp/decal.h>

#include "scene/scene.h"

typedef struct decal {
    item item;
    lw_decal_desc desc;
    const material *material;
    uint64_t created;        /* a context stamp */
    vec3s right, up, facing; /* unit and right-handed; it is projected against `facing` */
} decal;
