/* Poses as a host sets and reads them. */
#include "scene/edit.h"
#include "scene/object/animator.h"
#include "scene/object/pose.h"

static void copy_held(const model *source, held_node *nodes, float *weights,
                      const held_node *from_nodes, const float *from_weights) {
    memcpy(nodes, from_nodes, source->node_count * sizeof *nodes);
    memcpy(weights, from_weights, source->weight_count * sizeof *weights);
}

static lw_result begin_change(lw_scene *scene, lw_object object_id, object **out, lw_error *err) {
    TRY(animator_require(scene, object_id, out, err));
    const object_animator *animator = (*out)->animator;
    copy_held((*out)->model, animator->spare_nodes, animator->spare_weights, animator->nodes,
              animator->weights);
    return LW_OK;
}

/* Shows the change if it went well, and else undoes it. */
static lw_result end_change(lw_scene *scene, object *placed, lw_result result, lw_error *err) {
    if (result == LW_OK) result = animator_pose(placed, scene->time, err);
    if (result == LW_OK) {
        pose_publish(scene, placed);
        return LW_OK;
    }
    const object_animator *animator = placed->animator;
    copy_held(placed->model, animator->nodes, animator->weights, animator->spare_nodes,
              animator->spare_weights);
    animator_pose(placed, scene->time, NULL);
    return result;
}

static lw_result hold_node(const object *placed, uint32_t index, const float *matrix,
                           lw_space space, lw_error *err) {
    TRY(check_index(index, placed->model->node_count, "the node", "node", err));
    held_node *slot = &placed->animator->nodes[index];
    *slot = (held_node){.space = space, .held = matrix != NULL};
    if (!matrix) return LW_OK;
    float affine[16];
    memcpy(affine, matrix, sizeof affine);
    TRY(with_item_name(accept_transform(affine, err), "its entry in matrices", NULL, err));
    memcpy(slot->matrix.raw, affine, sizeof affine);
    return LW_OK;
}

lw_result lw_object_set_node_matrices(lw_scene *scene, lw_object object_id, const uint32_t *nodes,
                                      const float *matrices, uint32_t count, lw_space space,
                                      lw_error *err) {
    REQUIRE(scene, err);
    if (count > 0) REQUIRE(nodes, err);
    TRY(check_enum(space, LW_SPACE_WORLD, "space", err));
    object *placed = NULL;
    TRY(begin_change(scene, object_id, &placed, err));
    lw_result result = LW_OK;
    for (uint32_t i = 0; i < count && result == LW_OK; i++) {
        const float *matrix = matrices ? matrices + 16 * (size_t)i : NULL;
        result = with_array_index(hold_node(placed, nodes[i], matrix, space, err), "nodes", i, err);
    }
    if (result == LW_OK)
        result = animator_check_mobility(placed, placed->desc.mobility, scene->time, err);
    return end_change(scene, placed, with_item_name(result, "object", placed->item.name, err), err);
}

lw_result lw_object_set_morph_weights(lw_scene *scene, lw_object object_id, uint32_t node_index,
                                      uint32_t first, const float *weights, uint32_t count,
                                      lw_error *err) {
    REQUIRE(scene, err);
    object *placed = NULL;
    TRY(begin_change(scene, object_id, &placed, err));
    TRY(check_index(node_index, placed->model->node_count, "node", "node", err));
    const model_node *node = &placed->model->nodes[node_index];
    if ((uint64_t)first + count > node->weight_count) {
        return FAIL(err, LW_ERR_ARGUMENT,
                    "first is %u and count %u, but the node's morph_count is %u", first, count,
                    node->weight_count);
    }
    if (weights) TRY(check_coordinates(weights, count, "weights", err));
    float *held = placed->animator->weights + node->first_weight + first;
    for (uint32_t i = 0; i < count; i++) held[i] = weights ? weights[i] : NAN;
    return end_change(scene, placed, LW_OK, err);
}

static lw_result check_capacity(uint32_t capacity, uint32_t needed, lw_error *err) {
    if (capacity >= needed) return LW_OK;
    return FAIL(err, LW_ERR_ARGUMENT, "capacity is %u; it must be at least %u", capacity, needed);
}

lw_result lw_object_get_node_matrix(const lw_scene *scene, lw_object object_id, uint32_t node_index,
                                    float out[16], lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(out, err);
    const object *placed = NULL;
    FIND(placed, &scene->objects, object_id.id, "object", err);
    TRY(check_index(node_index, placed->model->node_count, "node", "node", err));
    memcpy(out, placed->node_matrices[node_index].raw, sizeof(mat4s));
    return LW_OK;
}

lw_result lw_object_get_morph_weights(const lw_scene *scene, lw_object object_id,
                                      uint32_t node_index, float *out, uint32_t capacity,
                                      lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(out, err);
    const object *placed = NULL;
    FIND(placed, &scene->objects, object_id.id, "object", err);
    TRY(check_index(node_index, placed->model->node_count, "node", "node", err));
    const model_node *node = &placed->model->nodes[node_index];
    TRY(check_capacity(capacity, node->weight_count, err));
    memcpy(out, placed->morph_weights + node->first_weight, node->weight_count * sizeof *out);
    return LW_OK;
}

lw_result lw_object_get_vertices(const lw_scene *scene, lw_object object_id, uint32_t part_index,
                                 float *positions, float *normals, uint32_t capacity,
                                 lw_error *err) {
    REQUIRE(scene, err);
    const object *placed = NULL;
    FIND(placed, &scene->objects, object_id.id, "object", err);
    TRY(check_index(part_index, placed->model->part_count, "part", "part", err));
    const part *the_part = &placed->model->parts[part_index];
    TRY(check_capacity(capacity, the_part->mesh->vertex_count, err));
    for (size_t i = 0; i < the_part->mesh->vertex_count; i++) {
        const posed_vertex posed = part_posed_vertex(placed, the_part, i);
        if (positions) v3_store(positions + 3 * i, posed.position);
        if (normals) v3_store(normals + 3 * i, posed.normal);
    }
    return LW_OK;
}
