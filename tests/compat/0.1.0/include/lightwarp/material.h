/* Textures, and the neutral material that every shading model can shade. */
#ifndef LIGHTWARP_MATERIAL_H
#define LIGHTWARP_MATERIAL_H

#include <string.h>

#include "image.h"

/* A texture has no colour space of its own: the slot or parameter that reads it decides. */
typedef struct lw_texture_desc {
    uint32_t struct_size;
    const char *name;
    lw_image image;
} lw_texture_desc;

LW_API lw_result lw_texture_create(lw_scene *scene, const lw_texture_desc *desc, lw_texture *out,
                                   lw_error *err);
/* Replaces the pixels, wherever they are used; every frame, if you like. Size and format may
 * differ. The environment's image is filtered again, which is slow. Not for a colour table. */
LW_API lw_result lw_texture_set(lw_scene *scene, lw_texture texture, const lw_texture_desc *desc,
                                lw_error *err);
/* LW_ERR_IN_USE while a material, a parameter or the environment has it. */
LW_API lw_result lw_texture_destroy(lw_scene *scene, lw_texture texture, lw_error *err);

typedef enum lw_wrap { LW_WRAP_REPEAT = 0, LW_WRAP_CLAMP = 1, LW_WRAP_MIRROR = 2 } lw_wrap;

/* How a material reads one texture. Its layout never changes. */
typedef struct lw_texture_slot {
    lw_texture texture;
    uint32_t uv_set; /* 0 or 1 */
    lw_wrap wrap_u, wrap_v;
    bool nearest;    /* Magnify without filtering. */
    bool no_mipmaps; /* Minify from the full-size image only. */
    /* u' = [0]u + [1]v + [2]; v' = [3]u + [4]v + [5]. All zero is the identity. */
    float transform[6];
} lw_texture_slot;

typedef enum lw_alpha_mode {
    LW_ALPHA_OPAQUE = 0,
    LW_ALPHA_MASK = 1, /* Cut out below alpha_cutoff, in shadows too. */
    LW_ALPHA_BLEND = 2 /* Drawn back to front; casts no shadow. */
} lw_alpha_mode;

/* glTF's metallic-roughness material, plus reflectance. Start from lw_material_defaults(). */
typedef struct lw_material_desc {
    uint32_t struct_size;
    const char *name;
    const char *shading; /* A shading model's id. NULL: the scene's. */
    float base_color[4];
    float metallic;
    float roughness;   /* Perceptual: 1 - smoothness. */
    float reflectance; /* A dielectric's f0 is 0.16 reflectance^2, so 0.5 is 4%. */
    float emissive[3]; /* cd/m^2 */
    float normal_scale;
    float occlusion_strength;
    lw_alpha_mode alpha_mode;
    float alpha_cutoff;
    bool double_sided;
    bool unlit;                         /* Shows base_color whatever the lights and the exposure. */
    lw_texture_slot base_color_texture; /* sRGB, with alpha */
    lw_texture_slot metallic_roughness_texture; /* G roughness, B metallic */
    lw_texture_slot normal_texture;             /* tangent space, green up */
    lw_texture_slot occlusion_texture;          /* R */
    lw_texture_slot emissive_texture;           /* sRGB */
} lw_material_desc;

/* A white, half-rough dielectric. */
static inline lw_material_desc lw_material_defaults(void) {
    lw_material_desc desc;
    memset(&desc, 0, sizeof desc);
    desc.struct_size = sizeof desc;
    desc.base_color[0] = desc.base_color[1] = desc.base_color[2] = desc.base_color[3] = 1.0f;
    desc.roughness = desc.reflectance = desc.alpha_cutoff = 0.5f;
    desc.normal_scale = desc.occlusion_strength = 1.0f;
    return desc;
}

LW_API lw_result lw_material_create(lw_scene *scene, const lw_material_desc *desc, lw_material *out,
                                    lw_error *err);
/* Set out->struct_size first. To change a material: get, edit, set. */
LW_API lw_result lw_material_get(const lw_scene *scene, lw_material material, lw_material_desc *out,
                                 lw_error *err);
LW_API lw_result lw_material_set(lw_scene *scene, lw_material material,
                                 const lw_material_desc *desc, lw_error *err);
/* LW_ERR_IN_USE while a model, an object or a decal has it. */
LW_API lw_result lw_material_destroy(lw_scene *scene, lw_material material, lw_error *err);
/* Walks the scene's materials: {0} gives the first, and the last gives {0}. */
LW_API lw_material lw_material_next(const lw_scene *scene, lw_material previous);

#endif
