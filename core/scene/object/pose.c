#include "scene/object/pose.h"

#include <cglm/struct/affine.h>
#include <cglm/struct/quat.h>
#include <stdlib.h>

#include "scene/edit.h"
#include "scene/object/animator.h"

bool pose_allocate(object *placed) {
    const model *source = placed->model;
    placed->node_matrices = array_new(source->node_count, sizeof(mat4s));
    placed->joint_matrices = array_new(source->joint_count, sizeof(mat4s));
    placed->morph_weights = array_copy(source->morph_weights, source->weight_count, sizeof(float));
    placed->part_bounds = array_new(source->part_count, sizeof(box));
    return placed->node_matrices && placed->joint_matrices && placed->morph_weights &&
           placed->part_bounds;
}

void pose_free(object *placed) {
    animator_free(placed->animator);
    free(placed->node_matrices);
    free(placed->joint_matrices);
    free(placed->morph_weights);
    free(placed->part_bounds);
}

static mat4s local_matrix(local_transform local) {
    mat4s matrix = glms_scale(glms_quat_mat4(local.rotation), local.scale);
    v3_store(matrix.raw[3], local.translation);
    return matrix;
}

static bool is_workable(const float *numbers, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (!(fabsf(numbers[i]) <= LARGEST_QUANTITY)) return false;
    }
    return true;
}

static bool store_product(mat4s *out, mat4s a, mat4s b) {
    *out = glms_mat4_mul(a, b);
    bool workable = true;
    for (int column = 0; column < 4; column++) workable &= is_workable(out->raw[column], 3);
    return workable;
}

/* With a NULL state, at rest. */
static bool update_node(const object *placed, const object_animator *animator, mat4s root,
                        uint32_t index) {
    const model_node *rest = &placed->model->nodes[index];
    mat4s *out = &placed->node_matrices[index];
    const mat4s above = rest->parent < 0 ? root : placed->node_matrices[rest->parent];
    if (!animator) return store_product(out, above, local_matrix(node_rest(rest)));
    const held_node *host = &animator->nodes[index];
    if (!host->held) return store_product(out, above, local_matrix(animator->locals[index]));
    if (host->space == LW_SPACE_WORLD)
        return store_product(out, glms_mat4_identity(), host->matrix);
    return store_product(out, host->space == LW_SPACE_OBJECT ? root : above, host->matrix);
}

static bool update_matrices(const object *placed, const object_animator *animator) {
    const model *source = placed->model;
    mat4s root;
    memcpy(root.raw, placed->desc.transform, sizeof root.raw);
    for (uint32_t i = 0; i < source->node_count; i++) {
        if (!update_node(placed, animator, root, source->node_order[i])) return false;
    }
    for (uint32_t i = 0; i < source->skin_count; i++) {
        const model_skin *skin = &source->skins[i];
        for (uint32_t k = 0; k < skin->joint_count; k++) {
            if (!store_product(&placed->joint_matrices[skin->first_joint + k],
                               placed->node_matrices[skin->joints[k]], skin->inverse_binds[k])) {
                return false;
            }
        }
    }
    return true;
}

static box box_sum(box a, box b) {
    return (box){v3_add(a.min, b.min), v3_add(a.max, b.max)};
}

/* The box around the offsets that the morph weights can give a vertex. */
static box morph_reach(const part *the_part, const float *weights) {
    box reach = {v3_all(0.0f), v3_all(0.0f)};
    for (uint32_t i = 0; i < the_part->mesh->morph_count; i++) {
        const vec3s a = v3_scale(the_part->mesh->morph_bounds[i].min, weights[i]);
        const vec3s b = v3_scale(the_part->mesh->morph_bounds[i].max, weights[i]);
        reach = box_sum(reach, box_grow((box){a, a}, b));
    }
    return reach;
}

/* A skinned vertex is a convex blend of where its joints put it, so it is within their boxes. */
static box posed_bounds(const object *placed, const part *the_part, const float *weights) {
    const mesh *the_mesh = the_part->mesh;
    const box reach =
        morph_reach(the_part, weights + placed->model->nodes[the_part->node].first_weight);
    if (!the_part->skin) {
        return box_transform(box_sum(the_mesh->bounds, reach),
                             &placed->node_matrices[the_part->node]);
    }
    const mat4s *joints = placed->joint_matrices + the_part->skin->first_joint;
    box bounds = box_empty();
    for (uint32_t i = 0; i < the_mesh->joint_count; i++) {
        if (box_is_empty(the_mesh->joint_bounds[i])) continue;
        bounds =
            box_union(bounds, box_transform(box_sum(the_mesh->joint_bounds[i], reach), &joints[i]));
    }
    return bounds;
}

static bool derive(object *placed, const object_animator *animator, const float *weights) {
    if (!update_matrices(placed, animator)) return false;
    placed->bounds = box_empty();
    for (uint32_t i = 0; i < placed->model->part_count; i++) {
        const box bounds = posed_bounds(placed, &placed->model->parts[i], weights);
        if (!is_workable(bounds.min.raw, 3) || !is_workable(bounds.max.raw, 3)) return false;
        placed->part_bounds[i] = bounds;
        placed->bounds = box_union(placed->bounds, bounds);
    }
    return true;
}

bool pose_update(object *placed) {
    return derive(placed, placed->animator, placed->morph_weights);
}

bool pose_place(object *placed) {
    if (!derive(placed, NULL, placed->model->morph_weights)) return false;
    placed->rest_bounds = placed->bounds;
    return !placed->animator || pose_update(placed);
}

void pose_publish(lw_scene *scene, object *placed) {
    for (uint32_t i = 0; i < placed->lights.count; i++) {
        light *source = pool_find(&scene->lights, placed->lights.items[i]);
        if (source) light_refresh(scene, source);
    }
    scene_changed(scene);
    placed->item.revision = scene->revision;
}
