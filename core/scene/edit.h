/* What the scene's own folders, and the layers that store into a scene, share to change it. */
#pragma once

#include "base/desc.h"
#include "scene/scene.h"

/* The bound on lengths and amounts of light, so that their squares and sums stay finite. */
#define LARGEST_QUANTITY 1e15f

static inline void scene_changed(lw_scene *scene) {
    scene->revision = context_stamp(scene->context);
}

static inline void scene_restructured(lw_scene *scene) {
    scene_changed(scene);
    scene->structure_revision = scene->revision;
}

static inline lw_result refuse_id(uint64_t id, const char *field, lw_error *err) {
    if (id == 0) return FAIL(err, LW_ERR_ARGUMENT, "%s is {0}, which is none", field);
    return FAIL(err, LW_ERR_STALE, "%s is stale: it was destroyed, or belongs to another scene",
                field);
}

/* Sets `found` to the item with this id, or returns from the caller. */
#define FIND(found, items, id, field, err)                                                         \
    do {                                                                                           \
        (found) = pool_find((items), (id));                                                        \
        if (!(found)) return refuse_id((id), (field), (err));                                      \
    } while (0)

static inline lw_result check_unused(const item *the_item, const char *kind, const char *users,
                                     lw_error *err) {
    if (the_item->users == 0) return LW_OK;
    return FAIL(err, LW_ERR_IN_USE, "%s \"%s\" is still used by %s", kind, the_item->name, users);
}

static inline lw_result check_coordinates(const float *numbers, size_t count, const char *field,
                                          lw_error *err) {
    return check_range(numbers, count, -LARGEST_QUANTITY, LARGEST_QUANTITY, field, err);
}

static inline lw_result check_amounts(const float *numbers, size_t count, const char *field,
                                      lw_error *err) {
    return check_range(numbers, count, 0.0f, LARGEST_QUANTITY, field, err);
}

static inline lw_result check_index(int64_t index, uint32_t count, const char *field,
                                    const char *kind, lw_error *err) {
    if (index >= 0 && index < count) return LW_OK;
    return FAIL(err, LW_ERR_ARGUMENT, "%s is %lld, but %s_count is %u", field, (long long)index,
                kind, count);
}

static inline bool all_zero(const float *numbers, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (numbers[i] != 0.0f) return false;
    }
    return true;
}

/* v3_unit_or for a vector of any finite length, however small or large. */
static inline vec3s direction_or(vec3s a, vec3s fallback) {
    const float largest = glms_vec3_max(glms_vec3_abs(a));
    return largest > 0.0f ? v3_unit_or(glms_vec3_divs(a, largest), fallback) : fallback;
}

/* The unit vector to the right when looking along a unit direction. An `up` that is zero or along
 * it gives way to +Y, or to -Z when looking straight up or down. */
static inline vec3s right_of(vec3s direction, vec3s up) {
    const vec3s fallback =
        fabsf(direction.y) < 0.9999f ? v3(0.0f, 1.0f, 0.0f) : v3(0.0f, 0.0f, -1.0f);
    const vec3s across = v3_cross(direction, direction_or(up, fallback));
    return v3_unit(v3_length(across) > 1e-4f ? across : v3_cross(direction, fallback));
}

/* Puts KIND "NAME", or KIND alone, before the message of a failure. Gives `result`. */
static inline lw_result with_item_name(lw_result result, const char *kind, const char *name,
                                       lw_error *err) {
    if (result == LW_OK) return LW_OK;
    if (name && *name) {
        error_prefix(err, "%s \"%.100s\"", kind, name);
    } else {
        error_prefix(err, "%s", kind);
    }
    return result;
}

/* Likewise with ARRAY[INDEX]. */
static inline lw_result with_array_index(lw_result result, const char *array, uint32_t index,
                                         lw_error *err) {
    if (result != LW_OK) error_prefix(err, "%s[%u]", array, index);
    return result;
}

/* Renames the item and replaces *target with a copy of `string`: both, or neither. The new strings
 * may be the old ones. Any of name, target and string may be NULL. */
lw_result item_set_strings(item *the_item, const char *name, char **target, const char *string,
                           lw_error *err);

/* A release drops one reference. With `unbundle`, a bundled item goes with its last user. */
void texture_retain(lw_scene *scene, lw_texture id); /* {0} is allowed */
void texture_release(lw_scene *scene, lw_texture id, bool unbundle);
void mesh_release(lw_scene *scene, const mesh *used, bool unbundle);
void material_release(lw_scene *scene, const material *used, bool unbundle);

/* Retains a material that exists or, for {0}, the default one. */
lw_result material_retain(lw_scene *scene, lw_material id, const material **out, lw_error *err);

/* Marks the material and its textures as bundled. */
void material_bundle(lw_scene *scene, const material *used);

/* For pool_free: they leave the reference counts alone. NULL is allowed. */
void texture_free(void *entry);
void mesh_free(void *entry);
void material_free(void *entry);
void model_free(void *entry);
void object_free(void *entry);
void light_free(void *entry);
void decal_free(void *entry);
void look_volume_free(void *entry);
void probes_free(probe *probes, uint32_t count);
void values_free(value_bag *bag);
void environment_free(environment *the_environment);

/* A mesh that is in no pool, from a caller's descriptor. */
lw_result mesh_build(const lw_context *context, const lw_mesh_desc *desc, mesh **out,
                     lw_error *err);

/* A model that is in no pool, with its meshes and materials retained. */
lw_result model_build(lw_scene *scene, const lw_model_desc *desc, model **out, lw_error *err);
void model_release_parts(lw_scene *scene, const model *built, bool unbundle);

/* Reads a model's animations once its nodes and weights are known. `morph_counts` has what each
 * node stated, which is the stride of the given weights. */
lw_result model_read_animations(model *built, const lw_model_desc *desc,
                                const uint32_t *morph_counts, lw_error *err);

lw_result check_stops(float stops, const char *field, lw_error *err);
lw_result check_ev100_limits(float min, float max, lw_error *err);

/* Refuses a matrix that is not affine. All zero becomes the identity. */
lw_result accept_transform(float matrix[16], lw_error *err);

/* Copy and validate a caller's descriptor. Its strings stay the caller's. */
lw_result light_read(const lw_scene *scene, lw_light_desc *out, const lw_light_desc *given,
                     lw_error *err);
lw_result camera_read(lw_camera_desc *out, const lw_camera_desc *given, lw_error *err);

/* Adds a light from a valid descriptor. `owner` may be NULL. */
lw_result light_add(lw_scene *scene, const lw_light_desc *desc, const object *owner,
                    uint32_t node_index, lw_light *out, lw_error *err);

/* Derives the emitter from the descriptor and the owner's pose, and renews the revision. */
void light_refresh(lw_scene *scene, light *source);
