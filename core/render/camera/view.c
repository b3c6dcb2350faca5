#include "render/camera/view.h"

#include <cglm/struct/affine.h>

frustum frustum_from_matrix(const mat4s *view_projection) {
    const mat4s rows = glms_mat4_transpose(*view_projection);
    frustum volume;
    for (uint32_t i = 0; i < 6; i++) {
        const vec4s plane = glms_vec4_muladds(rows.col[i / 2], i % 2 ? -1.0f : 1.0f, rows.col[3]);
        const float length = v3_length(v3_load(plane.raw));
        /* An infinite far plane has no normal, and rejects nothing. */
        volume.planes[i] =
            length > 0.0f ? glms_vec4_scale(plane, 1.0f / length) : (vec4s){{0, 0, 0, 1}};
    }
    return volume;
}

bool frustum_touches_box(const frustum *volume, box bounds) {
    const vec3s center = box_center(bounds);
    const vec3s half = box_half_size(bounds);
    for (uint32_t i = 0; i < 6; i++) {
        const vec4s plane = volume->planes[i];
        if (plane_distance(plane, center) < -v3_dot(glms_vec3_abs(v3_load(plane.raw)), half))
            return false;
    }
    return true;
}

bool frustum_touches_sphere(const frustum *volume, vec3s center, float radius) {
    for (uint32_t i = 0; i < 6; i++) {
        if (plane_distance(volume->planes[i], center) < -radius) return false;
    }
    return true;
}

mat4s view_matrix(vec3s eye, vec3s forward, vec3s right) {
    const vec3s axes[3] = {right, v3_cross(right, forward), v3_scale(forward, -1.0f)};
    mat4s rows = glms_mat4_identity();
    for (uint32_t i = 0; i < 3; i++) rows.col[i] = glms_vec4(axes[i], -v3_dot(axes[i], eye));
    return glms_mat4_transpose(rows);
}

frustum view_slice(const view *camera, float near_depth, float far_depth) {
    frustum volume = camera->volume;
    volume.planes[4] = camera->depth_plane;
    volume.planes[4].w -= near_depth;
    volume.planes[5] = glms_vec4_negate(camera->depth_plane);
    volume.planes[5].w += far_depth;
    return volume;
}

void view_set_planes(view *camera, float near_plane, float far_plane) {
    const float span = near_plane - far_plane;
    camera->near_plane = near_plane;
    camera->far_plane = far_plane;
    camera->projection.m22 = (camera->perspective ? far_plane + near_plane : 2.0f) / span;
    camera->projection.m32 = camera->perspective ? 2.0f * near_plane * (far_plane / span)
                                                 : (far_plane + near_plane) / span;
    camera->view_projection = glms_mat4_mul(camera->projection, camera->to_view);
    camera->volume = frustum_from_matrix(&camera->view_projection);
    camera->volume = view_slice(camera, near_plane, far_plane);
}

view view_from_camera(const lw_camera_desc *camera, float aspect) {
    const vec3s eye = v3_load(camera->position);
    const vec3s forward = v3_unit_or(v3_sub(v3_load(camera->target), eye), v3(0.0f, 0.0f, -1.0f));
    const vec3s right =
        v3_unit_or(v3_cross(forward, v3_load(camera->up)), v3_perpendicular(forward));
    view out = {.to_view = view_matrix(eye, forward, right),
                .eye = eye,
                .depth_plane = glms_vec4(forward, -v3_dot(forward, eye)),
                .perspective = camera->ortho_height <= 0.0f};
    out.projection.m11 =
        out.perspective ? 1.0f / tanf(glm_rad(0.5f * camera->fov_y)) : 2.0f / camera->ortho_height;
    out.projection.m00 = out.projection.m11 / aspect;
    out.projection.m23 = out.perspective ? -1.0f : 0.0f;
    out.projection.m33 = out.perspective ? 0.0f : 1.0f;
    view_set_planes(&out, camera->near_plane,
                    camera->far_plane > 0.0f ? camera->far_plane : VIEW_FARTHEST);
    return out;
}

static vec3s view_axis(const view *camera, uint32_t axis) {
    const mat4s *m = &camera->to_view;
    return v3(m->raw[0][axis], m->raw[1][axis], m->raw[2][axis]);
}

view view_from_matrices(mat4s to_view, mat4s projection, float behind) {
    view out = {.to_view = to_view,
                .projection = glms_translate_z(projection, behind),
                .eye = v3_load(glms_mat4_inv(to_view).raw[3]),
                .perspective = projection.m23 != 0.0f};
    out.to_view.m32 -= behind;
    out.depth_plane = glms_vec4(v3_scale(view_axis(&out, 2), -1.0f), -out.to_view.m32);
    return out;
}

/* The distance to the farthest corner of a perspective picture at depth 1. */
static float corner_distance(const view *camera) {
    vec3s corner = v3_all(1.0f);
    for (uint32_t axis = 0; axis < 2; axis++) {
        corner.raw[axis] = fmaxf(fabsf(view_offset(camera, axis, -1.0f, 1.0f)),
                                 fabsf(view_offset(camera, axis, 1.0f, 1.0f)));
    }
    return v3_length(corner);
}

void view_fit(view *camera, float min_depth, float max_depth, float min_distance) {
    const float slack = 0.1f; /* for vertex stages that move things a little */
    const float far_plane = fminf(camera->far_plane, fmaxf(max_depth, 1e-6f) * (1.0f + slack));
    float near_plane = min_depth - slack * (camera->perspective ? min_depth : far_plane);
    if (camera->perspective) {
        near_plane = fmaxf(near_plane, (1.0f - slack) * min_distance / corner_distance(camera));
        /* Nearer than this, the depth buffer could not tell far things apart. */
        if (camera->near_plane <= 0.0f) near_plane = fmaxf(near_plane, far_plane * 1e-4f);
    }
    view_set_planes(camera, fminf(fmaxf(camera->near_plane, near_plane), 0.999f * far_plane),
                    far_plane);
}

float view_offset(const view *camera, uint32_t axis, float screen, float depth) {
    const mat4s *p = &camera->projection;
    const float w = camera->perspective ? depth : 1.0f;
    return (screen * w + p->raw[2][axis] * depth - p->raw[3][axis]) / p->raw[axis][axis];
}

vec3s view_point(const view *camera, float x, float y, float depth) {
    vec3s point = v3_madd(camera->eye, view_axis(camera, 0), view_offset(camera, 0, x, depth));
    point = v3_madd(point, view_axis(camera, 1), view_offset(camera, 1, y, depth));
    const float eye_depth =
        camera->perspective ? 0.0f : plane_distance(camera->depth_plane, camera->eye);
    return v3_madd(point, view_axis(camera, 2), eye_depth - depth);
}

mat4s view_screen_to_ray(const view *camera) {
    const mat4s *p = &camera->projection;
    const float spread = camera->perspective ? 1.0f : 0.4f * p->m11;
    mat4s out = glms_mat4_zero();
    vec3s center = v3_load(camera->depth_plane.raw);
    for (uint32_t axis = 0; axis < 2; axis++) {
        const vec3s step = v3_scale(view_axis(camera, axis), spread / p->raw[axis][axis]);
        out.col[axis] = glms_vec4(step, 0.0f);
        center = v3_madd(center, step, p->raw[2][axis]);
    }
    out.col[3] = glms_vec4(center, 0.0f);
    return out;
}
