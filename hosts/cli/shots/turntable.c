#include "cli/shots/turntable.h"

#include <cglm/struct.h>

enum { FITTED_VIEWS = 72 };
static const float FILLED = 0.98f; /* of the picture's width or height */

static vec3s vector(const float numbers[3]) {
    return (vec3s){{numbers[0], numbers[1], numbers[2]}};
}

static vec3s turned(vec3s a, double turns) {
    const float sine = (float)sin(2 * GLM_PI * turns);
    const float cosine = (float)cos(2 * GLM_PI * turns);
    return (vec3s){{a.x * cosine + a.z * sine, a.y, a.z * cosine - a.x * sine}};
}

static vec3s to_eye(const lw_camera_desc *camera) {
    return glms_vec3_sub(vector(camera->position), vector(camera->target));
}

static void place_eye(lw_camera_desc *camera, vec3s offset) {
    for (int i = 0; i < 3; i++) camera->position[i] = camera->target[i] + offset.raw[i];
}

lw_camera_desc turntable_view(const lw_camera_desc *start, double turns) {
    lw_camera_desc camera = *start;
    place_eye(&camera, turned(to_eye(start), turns));
    memcpy(camera.up, turned(vector(start->up), turns).raw, sizeof camera.up);
    return camera;
}

/* From the target, for every corner of the box to be in the picture. */
static float distance_needed(const lw_camera_desc *camera, float aspect, const vec3s bounds[2]) {
    const vec3s back = glms_vec3_normalize(to_eye(camera));
    const vec3s right = glms_vec3_normalize(glms_vec3_cross(vector(camera->up), back));
    const vec3s up = glms_vec3_cross(back, right);
    const float slope = FILLED * tanf(glm_rad(0.5f * camera->fov_y));
    float distance = 0;
    for (int i = 0; i < 8; i++) {
        const vec3s corner = {{bounds[i % 2].x, bounds[i / 2 % 2].y, bounds[i / 4].z}};
        const vec3s offset = glms_vec3_sub(corner, vector(camera->target));
        const float reach =
            fmaxf(fabsf(glms_vec3_dot(offset, right)) / aspect, fabsf(glms_vec3_dot(offset, up)));
        distance = fmaxf(distance, glms_vec3_dot(offset, back) + reach / slope);
    }
    return distance;
}

lw_result turntable_start(const lw_scene *scene, float aspect, lw_camera_desc *out, lw_error *err) {
    out->struct_size = sizeof *out;
    const lw_result result = lw_scene_get_camera(scene, aspect, out, err);
    vec3s bounds[2];
    if (result != LW_OK || lw_scene_has_camera(scene) || out->ortho_height > 0 ||
        !lw_scene_bounds(scene, bounds[0].raw, bounds[1].raw))
        return result;
    /* A model's own camera may be meant as a close-up. An animated pose may stick out a little. */
    const float stated = glms_vec3_norm(to_eye(out));
    if (distance_needed(out, aspect, bounds) > 1.25f * stated) return LW_OK;
    float distance = stated;
    for (int i = 0; i < FITTED_VIEWS; i++) {
        const lw_camera_desc view = turntable_view(out, (double)i / FITTED_VIEWS);
        distance = fmaxf(distance, distance_needed(&view, aspect, bounds));
    }
    place_eye(out, glms_vec3_scale(to_eye(out), distance / stated));
    return LW_OK;
}
