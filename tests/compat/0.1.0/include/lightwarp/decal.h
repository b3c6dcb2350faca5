/* Decals: materials projected onto whatever lies inside a box.
 *
 * A decal changes the surface before any light reaches it, so it works under every shading model,
 * and its normal map tilts baked light as well as live light. It has no part in bakes or shadows.
 * Decals are sorted into screen clusters, so a pixel pays only for those that reach it. A scene's
 * first decal compiles programs; further ones, and changes to them, compile none. */
#ifndef LIGHTWARP_DECAL_H
#define LIGHTWARP_DECAL_H

#include <string.h>

#include "types.h"

/* Start from lw_decal_defaults(). */
typedef struct lw_decal_desc {
    uint32_t struct_size;
    int32_t order; /* Higher lies on top. Among equals, the one created later does. */
    const char *name;
    /* Its textures span the box once, upright as seen along `direction`. The base colour's alpha is
     * the decal's shape, whatever the alpha mode. Decals can share a material. */
    lw_material material;
    float position[3];  /* The box's centre, which belongs on the surface. */
    float direction[3]; /* The way it is projected, into the surface; any length but zero. */
    float up[3];        /* Default +Y, or -Z for a decal that points straight up or down. */
    float size[3];      /* Width, height, and depth along `direction`. */
    /* Each from 0 to 1, and multiplied by the alpha. */
    float color_opacity;  /* Base colour and emissive. */
    float normal_opacity; /* With no normal map, a decal keeps the relief beneath it. */
    float finish_opacity; /* Roughness, metallic and reflectance. */
    /* It fades out on surfaces that slant from facing it by between these angles, up to 180. */
    float fade_start, fade_end;
    float depth_fade; /* The share of the depth over which it fades, half at each end; 0 to 1. */
    bool on_moving;   /* Marks moving objects too, while they are in the box. */
    bool hidden;
} lw_decal_desc;

/* An opaque square metre, projected down onto the static world. */
static inline lw_decal_desc lw_decal_defaults(void) {
    lw_decal_desc desc;
    memset(&desc, 0, sizeof desc);
    desc.struct_size = sizeof desc;
    desc.direction[1] = -1.0f;
    desc.size[0] = desc.size[1] = 1.0f;
    desc.size[2] = 0.2f;
    desc.color_opacity = desc.normal_opacity = desc.finish_opacity = 1.0f;
    desc.fade_start = 60.0f;
    desc.fade_end = 80.0f;
    desc.depth_fade = 0.25f;
    return desc;
}

LW_API lw_result lw_decal_create(lw_scene *scene, const lw_decal_desc *desc, lw_decal *out,
                                 lw_error *err);
/* Set out->struct_size first. To move or fade a decal: get, edit, set. */
LW_API lw_result lw_decal_get(const lw_scene *scene, lw_decal decal, lw_decal_desc *out,
                              lw_error *err);
LW_API lw_result lw_decal_set(lw_scene *scene, lw_decal decal, const lw_decal_desc *desc,
                              lw_error *err);
LW_API lw_result lw_decal_destroy(lw_scene *scene, lw_decal decal, lw_error *err);
/* Walks the scene's decals: {0} gives the first, and the last gives {0}. */
LW_API lw_decal lw_decal_next(const lw_scene *scene, lw_decal previous);

#endif
