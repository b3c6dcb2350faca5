/* What lies under a ray, such as the one through the mouse pointer. It needs no GL context, and
 * changes and allocates nothing. */
#ifndef LIGHTWARP_PICK_H
#define LIGHTWARP_PICK_H

#include "types.h"

/* Its layout never changes. */
typedef struct lw_ray {
    float origin[3];
    float direction[3]; /* Any length but zero. */
} lw_ray;

/* The ray through a point of the picture that the scene's camera gives at this width / height. x
 * and y run from 0 at the top left corner to 1 at the bottom right, so the centre of pixel (i, j)
 * is (i + 0.5) / width, (j + 0.5) / height. It starts on the camera's near plane if one is stated,
 * else level with the eye, and its direction has unit length. */
LW_API lw_result lw_scene_camera_ray(const lw_scene *scene, float aspect, float x, float y,
                                     lw_ray *out, lw_error *err);

typedef struct lw_hit {
    uint32_t struct_size;
    float distance;   /* Metres from the ray's origin. */
    lw_object object; /* {0} if the ray meets nothing; all else is then zero too. */
    lw_material material;
    uint32_t part, triangle; /* Of the object's model, and of that part's mesh. */
    float position[3];
    float normal[3]; /* Unit, blended from the vertices', and on the side that was hit. */
} lw_hit;

/* The nearest surface that is drawn, as it is posed now. The ray passes through hidden objects, the
 * backs of one-sided materials and what an alpha mask cuts out, and meets the skybox only where it
 * meets nothing else. A plugin's vertex stage is not run. The cost grows with the triangles of the
 * parts whose boxes the ray crosses: fit for a click, not for a ray per pixel. Set out->struct_size
 * first. */
LW_API lw_result lw_scene_pick(const lw_scene *scene, const lw_ray *ray, lw_hit *out,
                               lw_error *err);

#endif
