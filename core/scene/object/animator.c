#include "scene/object/animator.h"

#include <stdlib.h>

#include "scene/edit.h"
#include "scene/object/pose.h"

static bool allocate_pose(local_pose *out, const model *source) {
    out->locals = array_new(source->node_count, sizeof *out->locals);
    out->weights = array_new(source->weight_count, sizeof *out->weights);
    return out->locals && out->weights;
}

static void free_pose(local_pose pose) {
    free(pose.locals);
    free(pose.weights);
}

void animator_free(object_animator *animator) {
    if (!animator) return;
    free(animator->locals);
    free_pose(animator->scratch);
    free_pose(animator->snapshots[0]);
    free_pose(animator->snapshots[1]);
    free(animator->nodes);
    free(animator->spare_nodes);
    free(animator->weights);
    free(animator->spare_weights);
    free(animator);
}

static object_animator *animator_new(const model *source) {
    object_animator *animator = malloc(sizeof *animator);
    if (!animator) return NULL;
    *animator = (object_animator){.playing.count = 1,
                                  .locals = array_new(source->node_count, sizeof(local_transform)),
                                  .nodes = array_new(source->node_count, sizeof(held_node)),
                                  .spare_nodes = array_new(source->node_count, sizeof(held_node)),
                                  .weights = array_new(source->weight_count, sizeof(float)),
                                  .spare_weights = array_new(source->weight_count, sizeof(float))};
    if (!animator->locals || !animator->nodes || !animator->spare_nodes || !animator->weights ||
        !animator->spare_weights || !allocate_pose(&animator->scratch, source) ||
        !allocate_pose(&animator->snapshots[0], source) ||
        !allocate_pose(&animator->snapshots[1], source)) {
        animator_free(animator);
        return NULL;
    }
    for (uint32_t i = 0; i < source->node_count; i++)
        animator->locals[i] = node_rest(&source->nodes[i]);
    for (uint32_t i = 0; i < source->weight_count; i++) animator->weights[i] = NAN;
    return animator;
}

static lw_result refuse_static(lw_error *err) {
    return FAIL(err, LW_ERR_ARGUMENT,
                "it cannot be both static and animated, since a bake holds it at rest");
}

lw_result animator_require(lw_scene *scene, lw_object object_id, object **out, lw_error *err) {
    object *placed = NULL;
    FIND(placed, &scene->objects, object_id.id, "object", err);
    *out = placed;
    if (placed->desc.mobility == LW_MOBILITY_STATIC)
        return with_item_name(refuse_static(err), "object", placed->item.name, err);
    if (!placed->animator) placed->animator = animator_new(placed->model);
    return placed->animator ? LW_OK : FAIL_MEMORY(err);
}

double layer_position(const animation_layer *layer, double time) {
    const double duration = layer->clip ? layer->clip->duration : 0.0;
    if (duration <= 0.0) return 0.0;
    const double position = layer->start + (time - layer->start_time) * layer->speed;
    if (!layer->loop) return fmin(fmax(position, 0.0), duration);
    const double wrapped = fmod(position, duration);
    return wrapped < 0.0 ? wrapped + duration : wrapped;
}

float layer_weight(const animation_layer *layer, double time) {
    if (layer->fade == 0.0f) return 1.0f;
    return (float)fmin(fmax((time - layer->fade_time) / layer->fade, 0.0), 1.0);
}

static uint32_t lowest_shown(const playlist *list, double time) {
    uint32_t index = list->count - 1;
    while (index > 0 && layer_weight(&list->layers[index], time) < 1.0f) index--;
    return index;
}

bool playlist_moves_after(const playlist *list, double time) {
    if (lowest_shown(list, time) + 1 < list->count) return true;
    const animation_layer *top = &list->layers[list->count - 1];
    if (!top->clip || top->clip->duration <= 0.0f || top->speed == 0.0f) return false;
    return top->loop ||
           layer_position(top, time) != (top->speed > 0.0f ? top->clip->duration : 0.0);
}

bool playlist_differs(const playlist *list, double time, double other_time) {
    for (uint32_t i = lowest_shown(list, time); i < list->count; i++) {
        const animation_layer *layer = &list->layers[i];
        if (layer_weight(layer, time) != layer_weight(layer, other_time) ||
            layer_position(layer, time) != layer_position(layer, other_time)) {
            return true;
        }
    }
    return false;
}

static void blend_layers(const object *placed, uint32_t first, uint32_t end, double time,
                         local_pose out) {
    const object_animator *animator = placed->animator;
    for (uint32_t i = first; i < end; i++) {
        const animation_layer *layer = &animator->playing.layers[i];
        const local_pose into = i == first ? out : animator->scratch;
        if (layer->snapshot)
            local_pose_copy(into, placed->model, *layer->snapshot);
        else
            local_pose_sample(into, placed->model, layer->clip, layer_position(layer, time));
        if (i > first) local_pose_blend(out, placed->model, into, layer_weight(layer, time));
    }
}

void animator_push(const object *placed, animation_layer added) {
    object_animator *animator = placed->animator;
    playlist *list = &animator->playing;
    uint32_t first = added.fade > 0.0f ? lowest_shown(list, added.fade_time) : list->count;
    if (list->count - first == MOST_LAYERS) {
        const local_pose *unused =
            &animator->snapshots[list->layers[0].snapshot == animator->snapshots];
        blend_layers(placed, 0, 2, added.fade_time, *unused);
        list->layers[++first] = (animation_layer){.snapshot = unused};
    }
    list->count -= first;
    memmove(list->layers, list->layers + first, list->count * sizeof added);
    list->layers[list->count++] = added;
    list->layers[0].fade = 0.0f;
}

lw_result animator_pose(object *placed, double time, lw_error *err) {
    const object_animator *animator = placed->animator;
    blend_layers(placed, lowest_shown(&animator->playing, time), animator->playing.count, time,
                 (local_pose){animator->locals, placed->morph_weights});
    for (uint32_t i = 0; i < placed->model->weight_count; i++) {
        if (!isnan(animator->weights[i])) placed->morph_weights[i] = animator->weights[i];
    }
    if (pose_update(placed)) return LW_OK;
    return with_item_name(
        FAIL(err, LW_ERR_ARGUMENT, "the pose places something beyond %g metres", LARGEST_QUANTITY),
        "object", placed->item.name, err);
}

static bool is_at_rest(const object *placed, double time) {
    const object_animator *animator = placed->animator;
    const playlist *list = &animator->playing;
    bool posed = list->layers[list->count - 1].clip || playlist_moves_after(list, time);
    for (uint32_t i = 0; i < placed->model->node_count; i++) posed |= animator->nodes[i].held;
    for (uint32_t i = 0; i < placed->model->weight_count; i++)
        posed |= !isnan(animator->weights[i]);
    return !posed;
}

static lw_result check_not_held(const object *placed, uint32_t index, lw_error *err) {
    const model_node *nodes = placed->model->nodes;
    for (int32_t at = (int32_t)index; at >= 0; at = nodes[at].parent) {
        if (!placed->animator->nodes[at].held) continue;
        return FAIL(err, LW_ERR_ARGUMENT,
                    "node %d \"%.100s\" carries static parts or lights; to pose it, the object's "
                    "mobility must be LW_MOBILITY_MOVING",
                    at, nodes[at].name);
    }
    return LW_OK;
}

lw_result animator_check_mobility(const object *placed, lw_mobility mobility, double time,
                                  lw_error *err) {
    const model *source = placed->model;
    if (!placed->animator || mobility == LW_MOBILITY_MOVING) return LW_OK;
    if (mobility == LW_MOBILITY_STATIC)
        return is_at_rest(placed, time) ? LW_OK : refuse_static(err);
    for (uint32_t i = 0; i < source->part_count; i++) {
        if (!source->parts[i].animated) TRY(check_not_held(placed, source->parts[i].node, err));
    }
    for (uint32_t i = 0; i < source->node_count; i++) {
        if (source->nodes[i].light && !source->nodes[i].animated)
            TRY(check_not_held(placed, i, err));
    }
    return LW_OK;
}
