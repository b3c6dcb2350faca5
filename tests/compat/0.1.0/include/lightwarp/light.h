/* Lights and the environment, in photometric units.
 *
 * A point light of I candela gives I / d^2 lux at d metres. Lights are sorted into screen clusters,
 * so a pixel pays only for those whose range reaches it: give local lights a range. */
#ifndef LIGHTWARP_LIGHT_H
#define LIGHTWARP_LIGHT_H

#include <string.h>

#include "types.h"

typedef enum lw_light_type {
    LW_LIGHT_POINT = 0,
    LW_LIGHT_SPOT = 1,
    LW_LIGHT_SUN = 2,
    /* Area lights have one luminance all over and soft shadows, at several times the cost. */
    LW_LIGHT_SPHERE = 3,
    LW_LIGHT_DISK = 4, /* Shines from its front, as a rectangle does. */
    LW_LIGHT_RECTANGLE = 5,
    LW_LIGHT_TUBE = 6,   /* Along its direction, with round ends. */
    LW_LIGHT_FRUSTUM = 7 /* A point that shines through a rectangular frame, as a projector does. */
} lw_light_type;

typedef enum lw_light_unit {
    LW_UNIT_LUMENS = 0,    /* A point light gives lumens / 4 pi candela; a spot, lumens / pi. */
    LW_UNIT_CANDELA = 1,   /* Point, spot and frustum lights. With a profile, its peak. */
    LW_UNIT_LUX = 2,       /* The sun's only unit. */
    LW_UNIT_LUMINANCE = 3, /* cd/m^2, for area lights. */
    LW_UNIT_PROFILE = 4    /* Times the profile's own candela. */
} lw_light_unit;

/* What a bake does with a light. With no bake, every light is live. */
typedef enum lw_light_mode {
    LW_MODE_MIXED = 0,  /* Direct light live, bounced light baked. */
    LW_MODE_BAKED = 1,  /* All in the lightmaps: free on the world at run time. */
    LW_MODE_DYNAMIC = 2 /* Live, with no bounce. */
} lw_light_mode;

/* How a light fades to nothing at its range, with w = saturate(1 - (d / range)^4). */
typedef enum lw_light_window {
    LW_WINDOW_FROSTBITE = 0, /* w^2 */
    LW_WINDOW_GLTF = 1       /* w */
} lw_light_window;

/* Start from lw_light_defaults(). */
typedef struct lw_light_desc {
    uint32_t struct_size;
    lw_light_type type;
    const char *name;
    float intensity;
    lw_light_unit unit;
    float color[3]; /* A multiplier. */
    float kelvin;   /* 1000 to 15000 tints the light and keeps its luminance. 0: no tint. */
    float position[3];
    float direction[3]; /* The way the light travels; any length but zero. */
    float range;        /* 0: unlimited. */
    lw_light_window window;
    float inner_angle, outer_angle; /* A spot's half angles, up to 90. */
    float angular_diameter;         /* Of the sun's disk. */
    lw_light_mode mode;
    bool shadows;
    bool visible; /* Draws an area light's shape. It casts no shadow. */
    /* Turns the light about its direction: the way of a rectangle's or a frustum's height, and of a
     * profile's azimuth 90. Default +Y, or -Z for a light that points straight up or down. */
    float up[3];
    float radius;        /* Sphere, disk, tube. Sizes under a millimetre count as that. */
    float width, height; /* Rectangle. */
    float length;        /* Tube, without its ends. */
    float fov_x, fov_y;  /* A frustum's full angles. */
    /* Shapes a point or spot light: see profile.h. In any unit but LW_UNIT_PROFILE it is a mask
     * that peaks at 1, and lumens are those of the light before the mask. */
    lw_profile profile;
} lw_light_desc;

/* A white light that points down and casts shadows: 100,000 lux of sun, or a 1000 lumen lamp. */
static inline lw_light_desc lw_light_defaults(lw_light_type type) {
    lw_light_desc desc;
    memset(&desc, 0, sizeof desc);
    desc.struct_size = sizeof desc;
    desc.type = type;
    desc.intensity = type == LW_LIGHT_SUN ? 100000.0f : 1000.0f;
    desc.unit = type == LW_LIGHT_SUN ? LW_UNIT_LUX : LW_UNIT_LUMENS;
    desc.color[0] = desc.color[1] = desc.color[2] = 1.0f;
    desc.direction[1] = -1.0f;
    desc.outer_angle = 45.0f;
    desc.angular_diameter = 0.53f;
    desc.radius = 0.05f;
    desc.width = desc.height = desc.length = 1.0f;
    desc.fov_x = desc.fov_y = 45.0f;
    desc.shadows = true;
    return desc;
}

LW_API lw_result lw_light_create(lw_scene *scene, const lw_light_desc *desc, lw_light *out,
                                 lw_error *err);
/* Set out->struct_size first. A light that came with a model is placed relative to its node. */
LW_API lw_result lw_light_get(const lw_scene *scene, lw_light light, lw_light_desc *out,
                              lw_error *err);
LW_API lw_result lw_light_set(lw_scene *scene, lw_light light, const lw_light_desc *desc,
                              lw_error *err);
LW_API lw_result lw_light_destroy(lw_scene *scene, lw_light light, lw_error *err);
/* Walks the scene's lights: {0} gives the first, and the last gives {0}. */
LW_API lw_light lw_light_next(const lw_scene *scene, lw_light previous);

typedef enum lw_environment_type {
    LW_ENVIRONMENT_NONE = 0,
    LW_ENVIRONMENT_UNIFORM = 1,
    LW_ENVIRONMENT_AMBIENT_CUBE = 2,
    LW_ENVIRONMENT_IMAGE = 3,
    LW_ENVIRONMENT_SKY = 4 /* A clear day above a warm ground. It holds no sun: add a light. */
} lw_environment_type;

/* The distant surroundings: the background, the ambient light and what surfaces reflect. */
typedef struct lw_environment_desc {
    uint32_t struct_size;
    lw_environment_type type;
    float luminance[3];       /* UNIFORM: cd/m^2. */
    float ambient_cube[6][3]; /* AMBIENT_CUBE: irradiance / pi facing +X -X +Y -Y +Z -Z. */
    /* IMAGE: equirectangular, u = 0.5 + atan2(x, -z) / 2 pi, top row up; sRGB if 8-bit. */
    lw_texture image;
    float scale;            /* IMAGE: cd/m^2 per unit. SKY: cd/m^2 of the mean sky. Default 1. */
    float rotation;         /* IMAGE: about +Y. */
    float sun_direction[3]; /* SKY: the way sunlight travels, for the glow. Default: none. */
} lw_environment_desc;

LW_API lw_result lw_scene_set_environment(lw_scene *scene, const lw_environment_desc *desc,
                                          lw_error *err);
LW_API lw_result lw_scene_get_environment(const lw_scene *scene, lw_environment_desc *out,
                                          lw_error *err);

/* Source's distance fog: surfaces fade linearly to one colour between two distances from the eye.
 * The background is left alone. */
typedef struct lw_fog_desc {
    uint32_t struct_size;
    float start, end;   /* Both zero: no fog. */
    float max_density;  /* The fade stops here. Default 1. */
    bool own_luminance; /* Else the fog takes the environment's, at the horizon. */
    float luminance[3]; /* cd/m^2 */
} lw_fog_desc;

/* NULL clears the air. */
LW_API lw_result lw_scene_set_fog(lw_scene *scene, const lw_fog_desc *desc, lw_error *err);
LW_API lw_result lw_scene_get_fog(const lw_scene *scene, lw_fog_desc *out, lw_error *err);

/* Screen-space reflections show what is in the picture, moving things too, and fall back on the
 * probes elsewhere. They draw the scene a second time, at half size. Off by default. */
typedef struct lw_reflections_desc {
    uint32_t struct_size;
    bool screen_space;
    float max_roughness; /* Rougher surfaces go without. Default 0.5. */
    float thickness;     /* How deep what the screen shows is taken to be. Default 0.25. */
} lw_reflections_desc;

LW_API lw_result lw_scene_set_reflections(lw_scene *scene, const lw_reflections_desc *desc,
                                          lw_error *err);
LW_API lw_result lw_scene_get_reflections(const lw_scene *scene, lw_reflections_desc *out,
                                          lw_error *err);

#endif
