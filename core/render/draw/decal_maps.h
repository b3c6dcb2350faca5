/* The decals' textures, as layers of one array. A layer is one map as it spans a decal's box:
 * linear, multiplied by the decal's alpha so that it filters without fringes, and with its own
 * mipmaps. */
#pragma once

#include "gpu/texture.h"
#include "scene/decal.h"

/* In the order of shaders/draw/decals.glsl. */
typedef enum decal_map {
    DECAL_COLOR,
    DECAL_NORMAL,
    DECAL_FINISH,
    DECAL_EMISSIVE,
    DECAL_MAPS
} decal_map;

typedef struct decal_layer {
    uint64_t key;           /* of what it holds; 0 for nothing */
    const material *source; /* one that wants it; NULL if none has asked since the last release */
    decal_map map;
    bool uploaded;
} decal_layer;

typedef struct decal_maps {
    ARRAY(decal_layer) layers;
    gpu_texture image;
} decal_maps;

/* To follow a change: release all, keep what each material still has, ask for each, and upload. */
void decal_maps_release(decal_maps *maps);
void decal_maps_keep(decal_maps *maps, const lw_scene *scene, const material *source);
/* Gives the layer of each decal_map, or -1. False if out of memory. */
bool decal_maps_ask(decal_maps *maps, const lw_scene *scene, const material *source, vec4s *out);
lw_result decal_maps_upload(decal_maps *maps, gpu_device *gpu, const lw_scene *scene,
                            lw_error *err);

void decal_maps_free(decal_maps *maps, gpu_device *gpu);
