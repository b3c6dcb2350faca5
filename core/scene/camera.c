#include "scene/edit.h"

#define DEFAULT_FOV 45.0f

static vec3s view_direction(const lw_camera_desc *camera) {
    return direction_or(v3_sub(v3_load(camera->target), v3_load(camera->position)),
                        v3(0.0f, 0.0f, -1.0f));
}

/* An up vector that is missing or along the view gives way to the default. */
static void settle_up(lw_camera_desc *camera) {
    const vec3s forward = view_direction(camera);
    const vec3s choices[] = {direction_or(v3_load(camera->up), forward), v3(0.0f, 1.0f, 0.0f),
                             v3(0.0f, 0.0f, -1.0f)};
    uint32_t i = 0;
    while (i < 2 && v3_length(v3_cross(choices[i], forward)) < 1e-4f) i++;
    v3_store(camera->up, choices[i]);
}

static lw_result check_camera(const lw_camera_desc *camera, lw_error *err) {
    TRY(check_coordinates(camera->position, 3, "position", err));
    TRY(check_coordinates(camera->target, 3, "target", err));
    TRY(check_finite(camera->up, 3, "up", err));
    if (all_zero(v3_sub(v3_load(camera->target), v3_load(camera->position)).raw, 3)) {
        return FAIL(err, LW_ERR_ARGUMENT, "position and target are the same point");
    }
    if (!(camera->fov_y >= 0.0f && camera->fov_y < 180.0f)) {
        return FAIL(err, LW_ERR_ARGUMENT, "fov_y is %g; it must be between 0 and 180",
                    camera->fov_y);
    }
    TRY(check_amounts(&camera->ortho_height, 1, "ortho_height", err));
    TRY(check_amounts(&camera->near_plane, 1, "near_plane", err));
    TRY(check_range(&camera->far_plane, 1, 0.0f, FLT_MAX, "far_plane", err));
    if (camera->far_plane == 0.0f || camera->far_plane > camera->near_plane) return LW_OK;
    return FAIL(err, LW_ERR_ARGUMENT, "far_plane is %g; it must be beyond near_plane, %g",
                camera->far_plane, camera->near_plane);
}

lw_result camera_read(lw_camera_desc *out, const lw_camera_desc *given, lw_error *err) {
    *out = (lw_camera_desc){0};
    TRY(DESC_READ(lw_camera_desc, out, given, err));
    TRY(with_item_name(check_camera(out, err), "camera", NULL, err));
    if (out->fov_y == 0.0f) out->fov_y = DEFAULT_FOV;
    settle_up(out);
    return LW_OK;
}

lw_result lw_scene_set_camera(lw_scene *scene, const lw_camera_desc *desc, lw_error *err) {
    REQUIRE(scene, err);
    lw_camera_desc camera = {0};
    if (desc) TRY(camera_read(&camera, desc, err));
    scene->camera = camera;
    scene->has_camera = desc != NULL;
    scene_changed(scene);
    return LW_OK;
}

/* At rest, so that animation does not shake the view.
 * With nothing to frame, or only a point, a box of a metre. */
static box subject_bounds(const lw_scene *scene) {
    box bounds = box_empty();
    for (uint32_t slot = 0; slot < scene->objects.slots.count; slot++) {
        const object *placed = pool_at(&scene->objects, slot);
        if (placed && !placed->desc.hidden && !placed->desc.skybox)
            bounds = box_union(bounds, placed->rest_bounds);
    }
    if (box_is_empty(bounds)) bounds = (box){v3_all(0.0f), v3_all(0.0f)};
    if (box_radius(bounds) > 0.0f) return bounds;
    return (box){v3_sub(bounds.min, v3_all(0.5f)), v3_add(bounds.max, v3_all(0.5f))};
}

/* Any nearer to `point` than this, rounding would lose the direction between them. */
static float least_distance(vec3s point) {
    return 1e-4f * v3_length(point);
}

/* The target goes to the depth of the scene's centre, so that a viewer orbits about the scene. */
static lw_camera_desc model_camera(const object *placed, box subject) {
    const model_node *node = placed->model->first_camera;
    const mat4s *matrix = &placed->node_matrices[node - placed->model->nodes];
    lw_camera_desc camera = *node->camera;
    const vec3s local_forward = view_direction(&camera);
    const vec3s forward = direction_or(transform_direction(matrix, local_forward), local_forward);
    const vec3s position = transform_point(matrix, v3_load(camera.position));
    const float depth = v3_dot(v3_sub(box_center(subject), position), forward);
    const float distance =
        fmaxf(fmaxf(depth, 0.25f * box_radius(subject)), 1000.0f * least_distance(position));
    v3_store(camera.position, position);
    v3_store(camera.target, v3_madd(position, forward, distance));
    v3_store(camera.up, transform_direction(matrix, v3_load(camera.up)));
    settle_up(&camera);
    return camera;
}

/* A raised three-quarter view, from the least distance that has every corner in the picture. */
static lw_camera_desc framing_camera(box subject, float aspect) {
    const float yaw = glm_rad(30.0f);
    const float pitch = glm_rad(15.0f);
    const float filled = 0.96f; /* of the picture's width or height */
    const vec3s back = v3(sinf(yaw) * cosf(pitch), sinf(pitch), cosf(yaw) * cosf(pitch));
    const vec3s right = v3(cosf(yaw), 0.0f, -sinf(yaw));
    const vec3s up = v3_cross(back, right);
    const float slope = filled * tanf(0.5f * glm_rad(DEFAULT_FOV));
    const vec3s center = box_center(subject);

    float distance = least_distance(center);
    for (uint32_t i = 0; i < 8; i++) {
        const vec3s signs = v3(i & 1U ? 1.0f : -1.0f, i & 2U ? 1.0f : -1.0f, i & 4U ? 1.0f : -1.0f);
        const vec3s corner = v3_mul(box_half_size(subject), signs);
        const float reach = fmaxf(fabsf(v3_dot(corner, right)) / aspect, fabsf(v3_dot(corner, up)));
        distance = fmaxf(distance, v3_dot(corner, back) + reach / slope);
    }
    lw_camera_desc camera = {
        .struct_size = sizeof camera, .up = {0.0f, 1.0f, 0.0f}, .fov_y = DEFAULT_FOV};
    v3_store(camera.position, v3_madd(center, back, distance));
    v3_store(camera.target, center);
    return camera;
}

static lw_camera_desc default_camera(const lw_scene *scene, float aspect) {
    const box subject = subject_bounds(scene);
    for (uint32_t slot = 0; slot < scene->objects.slots.count; slot++) {
        const object *placed = pool_at(&scene->objects, slot);
        if (placed && !placed->desc.hidden && placed->model->first_camera)
            return model_camera(placed, subject);
    }
    return framing_camera(subject, aspect);
}

lw_result lw_scene_get_camera(const lw_scene *scene, float aspect, lw_camera_desc *out,
                              lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(out, err);
    TRY(check_range(&aspect, 1, 1e-6f, 1e6f, "aspect", err));
    const lw_camera_desc camera = scene->has_camera ? scene->camera : default_camera(scene, aspect);
    return DESC_WRITE(lw_camera_desc, out, &camera, err);
}
