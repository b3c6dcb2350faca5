/* Small questions that an editor asks of a scene. */
#include <lightwarp/inspect.h>

#include "scene/edit.h"

static bool first_with_its_material(const model *source, uint32_t index) {
    for (uint32_t i = 0; i < index; i++) {
        if (source->parts[i].material == source->parts[index].material) return false;
    }
    return true;
}

lw_material lw_object_material_at(const lw_scene *scene, lw_object object_id, uint32_t index) {
    const object *placed = scene ? pool_find(&scene->objects, object_id.id) : NULL;
    for (uint32_t i = 0; placed && i < placed->model->part_count; i++) {
        if (first_with_its_material(placed->model, i) && index-- == 0)
            return (lw_material){placed->model->parts[i].material->item.id};
    }
    return (lw_material){0};
}

lw_object lw_light_owner(const lw_scene *scene, lw_light light_id) {
    const light *source = scene ? pool_find(&scene->lights, light_id.id) : NULL;
    return (lw_object){source && source->owner ? source->owner->item.id : 0};
}

static const char *name_in(const pool *items, uint64_t id) {
    const item *the_item = pool_find(items, id);
    return the_item ? the_item->name : NULL;
}

const char *lw_model_name(const lw_scene *scene, lw_model model_id) {
    return scene ? name_in(&scene->models, model_id.id) : NULL;
}

const char *lw_texture_name(const lw_scene *scene, lw_texture texture_id) {
    return scene ? name_in(&scene->textures, texture_id.id) : NULL;
}

bool lw_scene_has_camera(const lw_scene *scene) {
    return scene && scene->has_camera;
}

bool lw_param_is_set(const lw_scene *scene, lw_material material_id, const char *id,
                     const char *name) {
    if (!scene) return false;
    if (!material_id.id) return values_find(&scene->values, id, name) != NULL;
    const material *the_material = pool_find(&scene->materials, material_id.id);
    return the_material && values_find(&the_material->values, id, name);
}

static float degrees_of(double y, double x) {
    return (float)(atan2(y, x) * (180.0 / GLM_PI)) + 0.0f; /* -0 is 0 */
}

bool lw_transform_split(const float transform[16], float position[3], float rotation_degrees[3],
                        float scale[3]) {
    if (!transform || !position || !rotation_degrees || !scale) return false;
    mat4s matrix = glms_mat4_identity();
    if (!all_zero(transform, 16)) memcpy(matrix.raw, transform, sizeof matrix.raw);
    const mat4s identity = glms_mat4_identity();
    v3_store(position, v3_load(matrix.raw[3]));
    vec3s axes[3];
    bool exact = true;
    for (int i = 0; i < 3; i++) {
        const vec3s column = v3_load(matrix.raw[i]);
        const float sign = i == 0 && transform_mirrors(&matrix) ? -1.0f : 1.0f;
        scale[i] = sign * v3_length(column);
        axes[i] = direction_or(v3_scale(column, sign), v3_load(identity.raw[i]));
        exact = exact && scale[i] != 0.0f;
    }
    for (int i = 0; i < 3; i++) exact = exact && fabsf(v3_dot(axes[i], axes[(i + 1) % 3])) < 1e-4f;

    /* With X turned straight along Z, the first and last turns are one, and the first takes it. */
    const float level = hypotf(axes[0].x, axes[0].y);
    const bool locked = level < 1e-5f;
    float *turn = rotation_degrees;
    turn[0] = locked ? degrees_of(-axes[2].y, axes[1].y) : degrees_of(axes[1].z, axes[2].z);
    turn[1] = degrees_of(-axes[0].z, level);
    turn[2] = locked ? 0.0f : degrees_of(axes[0].y, axes[0].x);
    /* Of the two answers, the one that turns less: 0, 120, 0 and not 180, 60, 180. */
    if (fabsf(turn[0]) + fabsf(turn[2]) > 270.0f - fabsf(turn[1])) {
        turn[0] -= copysignf(180.0f, turn[0]);
        turn[1] = copysignf(180.0f, turn[1]) - turn[1];
        turn[2] -= copysignf(180.0f, turn[2]);
    }
    return exact;
}
