/* A camera as matrices and planes. */
#pragma once

#include <lightwarp/scene.h>

#include "base/vector.h"

/* The points on the positive side of all six planes, which have unit normals. */
typedef struct frustum {
    vec4s planes[6];
} frustum;

static inline float plane_distance(vec4s plane, vec3s point) {
    return v3_dot(v3_load(plane.raw), point) + plane.w;
}

frustum frustum_from_matrix(const mat4s *view_projection);
bool frustum_touches_box(const frustum *volume, box bounds);
bool frustum_touches_sphere(const frustum *volume, vec3s center, float radius);

#define VIEW_FARTHEST 1e18f /* stands for no far plane */

typedef struct view {
    mat4s to_view, projection, view_projection;
    vec3s eye;
    vec4s depth_plane; /* xyz is the way it looks */
    bool perspective;
    float near_plane, far_plane;
    frustum volume;
} view;

/* Looks along `forward`, with `right` to the right; both are unit vectors. */
mat4s view_matrix(vec3s eye, vec3s forward, vec3s right);

/* Planes that the camera leaves open reach as far as anything can be. */
view view_from_camera(const lw_camera_desc *camera, float aspect);

/* From a rigid view and a projection whose w is the view depth, or 1. Depths are then counted from
 * `behind` the eye, which only an orthographic view may use. Its planes are still to be set. */
view view_from_matrices(mat4s to_view, mat4s projection, float behind);

void view_set_planes(view *camera, float near_plane, float far_plane);

/* Draws the planes in around what is visible: the depths it spans, and its least distance. */
void view_fit(view *camera, float min_depth, float max_depth, float min_distance);

/* The world position at a view depth, with x and y from -1 to 1 across the picture. */
vec3s view_point(const view *camera, float x, float y, float depth);

/* View-space x (axis 0) or y (axis 1) of the same. */
float view_offset(const view *camera, uint32_t axis, float screen, float depth);

/* Takes (x, y, 0, 1) to a ray's direction. An orthographic view gets a fan, to show some sky. */
mat4s view_screen_to_ray(const view *camera);

/* The part of the view between two depths. */
frustum view_slice(const view *camera, float near_depth, float far_depth);
