/* A scene is plain data: it needs no GL context, and any renderer of its context can draw it. */
#ifndef LIGHTWARP_SCENE_H
#define LIGHTWARP_SCENE_H

#include <string.h>

#include "types.h"

/* An empty, unlit scene. On failure *out is NULL. */
LW_API lw_result lw_scene_create(lw_context *context, lw_scene **out, lw_error *err);

/* Frees the scene and all that is in it. NULL is allowed. */
LW_API void lw_scene_destroy(lw_scene *scene);

/* The box around everything visible, as it is posed now. False, and zeros, if there is nothing. */
LW_API bool lw_scene_bounds(const lw_scene *scene, float min[3], float max[3]);

/* Grows with every change to the scene, so that a host can skip frames while it stands still. */
LW_API uint64_t lw_scene_revision(const lw_scene *scene);

typedef struct lw_camera_desc {
    uint32_t struct_size;
    float position[3];
    float target[3];
    float up[3];                 /* Default +Y, or -Z when looking straight up or down. */
    float fov_y;                 /* Default 45. */
    float ortho_height;          /* Above zero: an orthographic view this many metres tall. */
    float near_plane, far_plane; /* Default: fitted to the scene, every frame. */
} lw_camera_desc;

/* NULL goes back to the default: the first camera of a model, else a view of the whole scene
 * at rest, which animation does not shake. */
LW_API lw_result lw_scene_set_camera(lw_scene *scene, const lw_camera_desc *desc, lw_error *err);

/* The camera that a picture of this width / height gets, defaults filled in but for the planes.
 * Set out->struct_size first. */
LW_API lw_result lw_scene_get_camera(const lw_scene *scene, float aspect, lw_camera_desc *out,
                                     lw_error *err);

/* The bound on an EV100 and on compensation, either way: far past starlight and the sun's disk. */
#define LW_MAX_STOPS 50.0f

/* A luminance of 1.2 * 2^EV100 cd/m^2 is exposed to 1. Automatic exposure meters the scene's light
 * on its base colours, so a change of shading model never moves it. */
typedef struct lw_exposure_desc {
    uint32_t struct_size;
    bool manual;
    float ev100;        /* When manual. Sunlight is about 15, a lit room about 6. */
    float compensation; /* Stops; more is brighter. It applies after the limits, and at once. */
    /* The meter's settings. If all of them are zero, they take their defaults; to change any, start
     * from lw_exposure_defaults() or lw_scene_get_exposure. */
    float min_ev100, max_ev100; /* A higher min keeps night dark; a lower max keeps noon bright. */
    /* The geometric mean of the pixels between these percentiles, 0 to 100, is exposed to level. */
    float low_percentile, high_percentile, level;
    /* Where this percentile would be exposed above 1, the picture darkens by up to these stops. */
    float highlight_percentile, highlight_stops;
    /* For a rising EV100 (into the light) and a falling one: in 1 / speed seconds, it goes 63% of
     * the way to its goal. 0.01 to 1000. */
    float speed_up, speed_down;
} lw_exposure_desc;

/* Automatic, with no limits. */
static inline lw_exposure_desc lw_exposure_defaults(void) {
    lw_exposure_desc desc;
    memset(&desc, 0, sizeof desc);
    desc.struct_size = sizeof desc;
    desc.min_ev100 = -LW_MAX_STOPS;
    desc.max_ev100 = LW_MAX_STOPS;
    desc.low_percentile = 40.0f;
    desc.high_percentile = 95.0f;
    desc.level = 0.28f;
    desc.highlight_percentile = 98.0f;
    desc.highlight_stops = 1.5f;
    desc.speed_up = desc.speed_down = 3.0f;
    return desc;
}

LW_API lw_result lw_scene_set_exposure(lw_scene *scene, const lw_exposure_desc *desc,
                                       lw_error *err);
LW_API lw_result lw_scene_get_exposure(const lw_scene *scene, lw_exposure_desc *out, lw_error *err);

/* The EV100 of a camera: f-number, shutter time in seconds, ISO speed. */
LW_API float lw_ev100(float aperture, float shutter, float iso);

#endif
