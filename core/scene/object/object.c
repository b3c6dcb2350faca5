#include <stdlib.h>

#include "base/portable_math.h"
#include "base/text.h"
#include "scene/edit.h"
#include "scene/object/animator.h"
#include "scene/object/pose.h"

lw_result accept_transform(float matrix[16], lw_error *err) {
    TRY(check_coordinates(matrix, 16, "transform", err));
    if (all_zero(matrix, 16)) lw_transform(NULL, NULL, NULL, matrix);
    const float stray =
        fabsf(matrix[3]) + fabsf(matrix[7]) + fabsf(matrix[11]) + fabsf(matrix[15] - 1.0f);
    if (stray > 1e-4f) {
        return FAIL(err, LW_ERR_ARGUMENT,
                    "transform is not affine: elements 3, 7, 11 and 15 must be 0, 0, 0 and 1, with "
                    "the translation in 12 to 14");
    }
    matrix[3] = matrix[7] = matrix[11] = 0.0f;
    matrix[15] = 1.0f;
    return LW_OK;
}

static lw_result settle_desc(lw_object_desc *desc, lw_error *err) {
    TRY(check_enum(desc->mobility, LW_MOBILITY_MOVING, "mobility", err));
    TRY(check_enum(desc->light_mode, LW_MODE_DYNAMIC, "light_mode", err));
    TRY(check_amounts(&desc->luxel_size, 1, "luxel_size", err));
    return accept_transform(desc->transform, err);
}

/* Gives the object its own copies of the strings, and points `desc` at them: all, or none. */
static lw_result take_strings(object *placed, lw_object_desc *desc, lw_error *err) {
    char *probe_name = text_copy(desc->probe);
    if (desc->probe && !probe_name) return FAIL_MEMORY(err);
    const lw_result result =
        item_set_strings(&placed->item, desc->name, &placed->shading, desc->shading, err);
    if (result != LW_OK) {
        free(probe_name);
        return result;
    }
    free(placed->probe);
    placed->probe = probe_name;
    desc->name = placed->item.name;
    desc->shading = placed->shading;
    desc->probe = placed->probe;
    return LW_OK;
}

static lw_result refuse_pose(lw_error *err) {
    return FAIL(err, LW_ERR_ARGUMENT,
                "transform, with the model's own, places something beyond %g metres",
                LARGEST_QUANTITY);
}

/* Poses the object at a valid transform, or leaves it as it was. */
static lw_result place(object *placed, const float transform[16], lw_error *err) {
    float earlier[16];
    memcpy(earlier, placed->desc.transform, sizeof earlier);
    memcpy(placed->desc.transform, transform, sizeof earlier);
    if (pose_place(placed)) return LW_OK;
    memcpy(placed->desc.transform, earlier, sizeof earlier);
    pose_place(placed);
    return refuse_pose(err);
}

/* The default mode leaves each light the one that its model gave it. */
static lw_light_mode mode_for(const object *placed, uint32_t node_index) {
    const lw_light_mode mode = placed->desc.light_mode;
    return mode == LW_MODE_MIXED ? placed->model->nodes[node_index].light->mode : mode;
}

static lw_result add_lights(lw_scene *scene, object *placed, lw_error *err) {
    for (uint32_t i = 0; i < placed->model->node_count; i++) {
        if (!placed->model->nodes[i].light) continue;
        if (!ARRAY_RESERVE(&placed->lights, placed->lights.count + 1U)) return FAIL_MEMORY(err);
        lw_light_desc desc = *placed->model->nodes[i].light;
        desc.mode = mode_for(placed, i);
        lw_light added = {0};
        TRY(light_add(scene, &desc, placed, i, &added, err));
        placed->lights.items[placed->lights.count++] = added.id;
    }
    return LW_OK;
}

static lw_result attach_model(lw_scene *scene, object *placed, lw_error *err) {
    const lw_object_desc *desc = &placed->desc;
    if (!desc->model.id == !desc->mesh.id || (desc->model.id && desc->material.id)) {
        return FAIL(err, LW_ERR_ARGUMENT, "give either a model, or a mesh and its material");
    }
    if (desc->model.id) {
        model *shared = NULL;
        FIND(shared, &scene->models, desc->model.id, "model", err);
        shared->item.users++;
        placed->model = shared;
        return LW_OK;
    }
    if (!pool_find(&scene->meshes, desc->mesh.id)) return refuse_id(desc->mesh.id, "mesh", err);
    if (desc->material.id && !pool_find(&scene->materials, desc->material.id)) {
        return refuse_id(desc->material.id, "material", err);
    }
    const lw_node_desc root = lw_node_defaults();
    const lw_part_desc piece = {
        .struct_size = sizeof piece, .mesh = desc->mesh, .material = desc->material};
    const lw_model_desc single = {
        .node_count = 1, .nodes = &root, .part_count = 1, .parts = &piece};
    TRY(model_build(scene, &single, &placed->private_model, err));
    placed->model = placed->private_model;
    return LW_OK;
}

static lw_result build_object(lw_scene *scene, object *placed, lw_error *err) {
    lw_object_desc *desc = &placed->desc;
    TRY(settle_desc(desc, err));
    TRY(take_strings(placed, desc, err));
    TRY(attach_model(scene, placed, err));
    if (!pose_allocate(placed)) return FAIL_MEMORY(err);
    if (!pose_place(placed)) return refuse_pose(err);
    TRY(add_lights(scene, placed, err));
    return pool_add(&scene->objects, scene->context, &placed->item, err);
}

void object_free(void *entry) {
    object *gone = entry;
    if (!gone) return;
    pose_free(gone);
    model_free(gone->private_model);
    free(gone->lights.items);
    free(gone->shading);
    free(gone->probe);
    free(gone->baked);
    item_free(entry);
}

/* Frees an object that is in no pool, whole or half built, with all that it holds in the scene. */
static void dismantle(lw_scene *scene, object *gone) {
    for (uint32_t i = 0; i < gone->lights.count; i++) {
        lw_light_destroy(scene, (lw_light){gone->lights.items[i]}, NULL);
    }
    if (gone->private_model) {
        model_release_parts(scene, gone->private_model, false);
    } else if (gone->model) {
        item *shared = pool_at(&scene->models, gone->model->item.slot);
        shared->users--;
    }
    object_free(gone);
}

lw_result lw_object_create(lw_scene *scene, const lw_object_desc *desc, lw_object *out,
                           lw_error *err) {
    REQUIRE(out, err);
    *out = (lw_object){0};
    REQUIRE(scene, err);
    REQUIRE(desc, err);
    lw_object_desc own = {0};
    TRY(DESC_READ(lw_object_desc, &own, desc, err));
    object *made = item_new(sizeof *made, NULL);
    if (!made) return FAIL_MEMORY(err);
    made->desc = own;
    const lw_result result = build_object(scene, made, err);
    if (result != LW_OK) {
        dismantle(scene, made);
        return with_item_name(result, "object", own.name, err);
    }
    scene_restructured(scene);
    out->id = made->item.id;
    return LW_OK;
}

lw_result lw_object_get(const lw_scene *scene, lw_object object_id, lw_object_desc *out,
                        lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(out, err);
    const object *placed = NULL;
    FIND(placed, &scene->objects, object_id.id, "object", err);
    return DESC_WRITE(lw_object_desc, out, &placed->desc, err);
}

/* {0} stands for what the object has. */
static lw_result keep_fixed(uint64_t *given, uint64_t own, const char *field, lw_error *err) {
    if (*given && *given != own) {
        return FAIL(err, LW_ERR_ARGUMENT, "%s is fixed at creation; make a new object", field);
    }
    *given = own;
    return LW_OK;
}

static lw_result change_object(lw_scene *scene, object *placed, lw_object_desc *desc,
                               lw_error *err) {
    const lw_object_desc earlier = placed->desc;
    TRY(settle_desc(desc, err));
    TRY(keep_fixed(&desc->model.id, earlier.model.id, "model", err));
    TRY(keep_fixed(&desc->mesh.id, earlier.mesh.id, "mesh", err));
    TRY(keep_fixed(&desc->material.id, earlier.material.id, "material", err));
    TRY(animator_check_mobility(placed, desc->mobility, scene->time, err));
    TRY(place(placed, desc->transform, err));
    const lw_result result = take_strings(placed, desc, err);
    if (result != LW_OK) {
        place(placed, earlier.transform, NULL);
        return result;
    }
    placed->desc = *desc;
    for (uint32_t i = 0; desc->light_mode != earlier.light_mode && i < placed->lights.count; i++) {
        light *source = pool_find(&scene->lights, placed->lights.items[i]);
        if (source) source->desc.mode = mode_for(placed, source->node);
    }
    pose_publish(scene, placed);
    scene_restructured(scene);
    return LW_OK;
}

lw_result lw_object_set(lw_scene *scene, lw_object object_id, const lw_object_desc *desc,
                        lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(desc, err);
    object *placed = NULL;
    FIND(placed, &scene->objects, object_id.id, "object", err);
    lw_object_desc own = {0};
    TRY(DESC_READ(lw_object_desc, &own, desc, err));
    const lw_result result = change_object(scene, placed, &own, err);
    return with_item_name(result, "object", placed->item.name, err);
}

lw_result lw_object_move(lw_scene *scene, lw_object object_id, const float transform[16],
                         lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(transform, err);
    object *placed = NULL;
    FIND(placed, &scene->objects, object_id.id, "object", err);
    float matrix[16];
    memcpy(matrix, transform, sizeof matrix);
    TRY(with_item_name(accept_transform(matrix, err), "object", placed->item.name, err));
    TRY(with_item_name(place(placed, matrix, err), "object", placed->item.name, err));
    pose_publish(scene, placed);
    return LW_OK;
}

lw_result lw_object_destroy(lw_scene *scene, lw_object object_id, lw_error *err) {
    REQUIRE(scene, err);
    object *gone = NULL;
    FIND(gone, &scene->objects, object_id.id, "object", err);
    pool_remove(&scene->objects, &gone->item);
    dismantle(scene, gone);
    scene_restructured(scene);
    return LW_OK;
}

lw_object lw_object_next(const lw_scene *scene, lw_object previous) {
    return (lw_object){scene ? pool_next(&scene->objects, previous.id) : 0};
}

/* Turns axis `from` of the frame towards axis `to`. */
static void turn(vec3s axes[3], int from, int to, float degrees) {
    const float cosine = portable_cos(glm_rad(degrees));
    const float sine = portable_sin(glm_rad(degrees));
    const vec3s turned = v3_madd(v3_scale(axes[from], cosine), axes[to], sine);
    axes[to] = v3_madd(v3_scale(axes[to], cosine), axes[from], -sine);
    axes[from] = turned;
}

void lw_transform(const float position[3], const float rotation_degrees[3], const float scale[3],
                  float out[16]) {
    if (!out) return;
    vec3s axes[3] = {v3(1.0f, 0.0f, 0.0f), v3(0.0f, 1.0f, 0.0f), v3(0.0f, 0.0f, 1.0f)};
    for (int about = 2; rotation_degrees && about >= 0; about--)
        turn(axes, (about + 1) % 3, (about + 2) % 3, rotation_degrees[about]);
    mat4s matrix = glms_mat4_identity();
    for (int i = 0; i < 3; i++) v3_store(matrix.raw[i], v3_scale(axes[i], scale ? scale[i] : 1.0f));
    if (position) v3_store(matrix.raw[3], v3_load(position));
    memcpy(out, matrix.raw, sizeof matrix.raw);
}
