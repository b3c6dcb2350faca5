/* The reference: an unbiased path tracer, to judge the live picture by. It needs no GL context.
 *
 *   lw_reference_create   takes a snapshot of the scene, as it is posed now
 *   lw_reference_run      adds samples, on a thread of yours, as often as you like
 *   lw_reference_read     whenever you like: the picture so far, in cd/m^2
 *   lw_renderer_develop   turns that into a displayed picture                       render.h
 *
 * Every surface has Frostbite's standard material, whatever its shading model, and every light is
 * traced, whatever its mode. Plugin parameters, occlusion maps, decals, fog and the skybox are left
 * out. A picture is the same, bit for bit, for any number of threads and however its samples were
 * divided between runs. */
#ifndef LIGHTWARP_REFERENCE_H
#define LIGHTWARP_REFERENCE_H

#include "image.h"
#include "scene.h"

typedef struct lw_reference lw_reference;

typedef enum lw_diffuse_model {
    LW_DIFFUSE_DISNEY = 0, /* Renormalised, as in the standard material. */
    LW_DIFFUSE_LAMBERT = 1 /* For comparing with other renderers. */
} lw_diffuse_model;

/* Set struct_size, width and height. */
typedef struct lw_reference_desc {
    uint32_t struct_size;
    uint32_t width, height;
    lw_diffuse_model diffuse;
    float ev100; /* The exposure to be used. Only the luminance of unlit materials depends on it. */
} lw_reference_desc;

/* The scene may change, or be destroyed, as soon as this returns. On failure *out is NULL. */
LW_API lw_result lw_reference_create(const lw_scene *scene, const lw_reference_desc *desc,
                                     lw_reference **out, lw_error *err);

/* Traces until each pixel has `samples` in all; powers of two are best. `callback` may be NULL.
 *   LW_ERR_CANCELLED  the samples so far are kept, and another run goes on from them
 * [any thread, one run at a time] */
LW_API lw_result lw_reference_run(lw_reference *reference, uint32_t samples,
                                  lw_progress_callback callback, void *user, lw_error *err);

/* The picture as LW_PIXEL_RGBA32F, whose alpha is 0 where there are no samples yet. Free it with
 * lw_image_free. [any thread, during a run too] */
LW_API lw_result lw_reference_read(const lw_reference *reference, lw_image *out, lw_error *err);

/* How many samples every pixel has. [any thread, during a run too] */
LW_API uint32_t lw_reference_samples(const lw_reference *reference);

/* Starts a new picture of the same snapshot, which is far quicker than taking another. Not during
 * a run. */
LW_API lw_result lw_reference_restart(lw_reference *reference, const lw_reference_desc *desc,
                                      const lw_camera_desc *camera, lw_error *err);

/* Not during a run. NULL is allowed. */
LW_API void lw_reference_destroy(lw_reference *reference);

#endif
