#include "viewer/stage/camera.h"

#include <float.h>
#include <string.h>

#include <cglm/struct.h>

/* The camera as the user steers it. */
typedef struct pose {
    vec3s target;
    float yaw, pitch, distance;
} pose;

static vec3s load(const float v[3]) {
    return (vec3s){{v[0], v[1], v[2]}};
}

static vec3s step_along(vec3s from, vec3s direction, float length) {
    return glms_vec3_add(from, glms_vec3_scale(direction, length));
}

static vec3s forward_of(pose view) {
    const float level = cosf(view.pitch);
    return (vec3s){{sinf(view.yaw) * level, sinf(view.pitch), -cosf(view.yaw) * level}};
}

static vec3s right_of(pose view) {
    return (vec3s){{cosf(view.yaw), 0, sinf(view.yaw)}};
}

static vec3s up_of(pose view) {
    return glms_vec3_cross(right_of(view), forward_of(view));
}

/* Short of the poles, where +Y could not be up. */
static float clamp_pitch(float pitch) {
    return glm_clamp(pitch, glm_rad(-89), glm_rad(89));
}

static pose read_pose(const lw_camera_desc *camera) {
    const vec3s ahead = glms_vec3_sub(load(camera->target), load(camera->position));
    const float level = hypotf(ahead.x, ahead.z);
    return (pose){.target = load(camera->target),
                  .yaw = level > 0 ? atan2f(ahead.x, -ahead.z) : 0,
                  .pitch = clamp_pitch(atan2f(ahead.y, level)),
                  .distance = glms_vec3_norm(ahead)};
}

static void write_pose(lw_camera_desc *camera, pose view) {
    const vec3s position = step_along(view.target, forward_of(view), -view.distance);
    memcpy(camera->position, position.raw, sizeof camera->position);
    memcpy(camera->target, view.target.raw, sizeof camera->target);
    memset(camera->up, 0, sizeof camera->up);
    /* A file's clipping planes suit only its own viewpoint. */
    camera->near_plane = camera->far_plane = 0;
}

static float half_height_per_metre(const lw_camera_desc *camera) {
    return tanf(glm_rad(camera->fov_y) / 2);
}

float camera_distance(const lw_camera_desc *camera) {
    return read_pose(camera).distance;
}

static pose turned(pose view, float right, float up) {
    view.yaw += right;
    view.pitch = clamp_pitch(view.pitch + up);
    return view;
}

void camera_orbit(lw_camera_desc *camera, float right, float up) {
    write_pose(camera, turned(read_pose(camera), -right, -up));
}

void camera_turn(lw_camera_desc *camera, float right, float up) {
    pose view = turned(read_pose(camera), right, up);
    view.target = step_along(load(camera->position), forward_of(view), view.distance);
    write_pose(camera, view);
}

void camera_pan(lw_camera_desc *camera, float right, float up) {
    pose view = read_pose(camera);
    const float height = camera->ortho_height > 0
                             ? camera->ortho_height
                             : 2 * view.distance * half_height_per_metre(camera);
    view.target = step_along(view.target, right_of(view), right * height);
    view.target = step_along(view.target, up_of(view), up * height);
    write_pose(camera, view);
}

void camera_zoom(lw_camera_desc *camera, float factor) {
    pose view = read_pose(camera);
    /* Any nearer, and floats could not tell the camera from its target. */
    const float nearest = fmaxf(1e-4f, glms_vec3_norm(view.target) * 1000 * FLT_EPSILON);
    float *extent = camera->ortho_height > 0 ? &camera->ortho_height : &view.distance;
    *extent = glm_clamp(*extent * factor, nearest, 1e7f);
    write_pose(camera, view);
}

void camera_fly(lw_camera_desc *camera, const float step[3]) {
    pose view = read_pose(camera);
    view.target = step_along(view.target, right_of(view), step[0]);
    view.target.y += step[1];
    view.target = step_along(view.target, forward_of(view), step[2]);
    write_pose(camera, view);
}

void camera_frame(lw_camera_desc *camera, const float min[3], const float max[3], float aspect) {
    const float margin = 1.1f;
    pose view = read_pose(camera);
    view.target = glms_vec3_center(load(min), load(max));
    float distance = 0;
    float half_height = 0;
    for (uint32_t i = 0; i < 8; i++) {
        const vec3s corner = {
            {(i & 1U ? max : min)[0], (i & 2U ? max : min)[1], (i & 4U ? max : min)[2]}};
        const vec3s offset = glms_vec3_sub(corner, view.target);
        const float reach = margin * fmaxf(fabsf(glms_vec3_dot(offset, up_of(view))),
                                           fabsf(glms_vec3_dot(offset, right_of(view))) / aspect);
        half_height = fmaxf(half_height, reach);
        distance = fmaxf(distance, reach / half_height_per_metre(camera) -
                                       glms_vec3_dot(offset, forward_of(view)));
    }
    if (half_height > 0) view.distance = distance;
    if (half_height > 0 && camera->ortho_height > 0) camera->ortho_height = 2 * half_height;
    write_pose(camera, view);
}
