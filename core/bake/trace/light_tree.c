#include "bake/trace/light_tree.h"

#include <stdlib.h>

#include "base/array.h"

typedef struct keyed_item {
    float key;
    uint32_t item;
} keyed_item;

/* A node, and the leaves under it. */
typedef struct branch {
    size_t node;
    uint32_t first, count;
} branch;

static branch left_of(branch parent) {
    return (branch){parent.node + 1, parent.first, parent.count / 2};
}

static branch right_of(branch parent) {
    const uint32_t half = parent.count / 2;
    return (branch){parent.node + 2 * (size_t)half, parent.first + half, parent.count - half};
}

static int compare_keys(const void *left, const void *right) {
    const keyed_item *a = left;
    const keyed_item *b = right;
    if (a->key != b->key) return a->key < b->key ? -1 : 1;
    return a->item < b->item ? -1 : a->item > b->item;
}

static void build_branch(light_tree *tree, const light_bounds *items, keyed_item *order,
                         branch at) {
    keyed_item *own = order + at.first;
    light_bounds all = {.bounds = box_empty()};
    for (uint32_t i = 0; i < at.count; i++) {
        const light_bounds *each = &items[own[i].item];
        all = (light_bounds){box_union(all.bounds, each->bounds), all.power + each->power,
                             fmaxf(all.range, each->range)};
    }
    tree->nodes[at.node] = all;
    if (at.count == 1) {
        tree->items[at.first] = own->item;
        tree->places[own->item] = at.first;
        return;
    }
    const vec3s half = box_half_size(all.bounds);
    uint32_t axis = half.y > half.x;
    if (half.z > half.raw[axis]) axis = 2;
    for (uint32_t i = 0; i < at.count; i++) {
        own[i].key = box_center(items[own[i].item].bounds).raw[axis];
    }
    qsort(own, at.count, sizeof *own, compare_keys);
    build_branch(tree, items, order, left_of(at));
    build_branch(tree, items, order, right_of(at));
}

static branch root_of(const light_tree *tree) {
    return (branch){0, 0, tree->count};
}

bool light_tree_build(const light_bounds *items, uint32_t count, light_tree *out) {
    *out = (light_tree){.count = count,
                        .nodes = array_new(2 * (size_t)count, sizeof *out->nodes),
                        .items = array_new(count, sizeof *out->items),
                        .places = array_new(count, sizeof *out->places)};
    keyed_item *order = array_new(count, sizeof *order);
    const bool allocated = order && out->nodes && out->items && out->places;
    if (allocated && count) {
        for (uint32_t i = 0; i < count; i++) order[i].item = i;
        build_branch(out, items, order, root_of(out));
    }
    free(order);
    return allocated;
}

void light_tree_free(light_tree *tree) {
    free(tree->nodes);
    free(tree->items);
    free(tree->places);
    *tree = (light_tree){0};
}

static uint32_t list_branch(const light_tree *tree, branch at, vec3s point, float radius,
                            uint32_t *out) {
    const light_bounds *all = &tree->nodes[at.node];
    if (box_distance(all->bounds, point) > all->range + radius) return 0;
    if (at.count == 1) {
        *out = tree->items[at.first];
        return 1;
    }
    const uint32_t found = list_branch(tree, left_of(at), point, radius, out);
    return found + list_branch(tree, right_of(at), point, radius, out + found);
}

uint32_t light_tree_list(const light_tree *tree, vec3s point, float radius, uint32_t *out) {
    return tree->count ? list_branch(tree, root_of(tree), point, radius, out) : 0;
}

static float importance(const light_bounds *all, vec3s point, vec3s normal) {
    const vec3s offset = v3_sub(box_center(all->bounds), point);
    const vec3s half = box_half_size(all->bounds);
    const float squared = v3_dot(offset, offset) + v3_dot(half, half) + 1e-12f;
    if (v3_dot(normal, normal) == 0.0f) return all->power / squared;
    const float height = v3_dot(offset, normal) + v3_dot(half, glms_vec3_abs(normal));
    return all->power * saturate(height / sqrtf(squared)) / squared;
}

/* Negative if neither side gives anything. */
static float chance_of_left(const light_tree *tree, branch at, vec3s point, vec3s normal) {
    const float left = importance(&tree->nodes[left_of(at).node], point, normal);
    const float both = left + importance(&tree->nodes[right_of(at).node], point, normal);
    return both > 0.0f && both < FLT_MAX ? left / both : -1.0f;
}

float light_tree_pick(const light_tree *tree, vec3s point, vec3s normal, float *u, uint32_t *item) {
    if (!tree->count) return 0.0f;
    branch at = root_of(tree);
    float probability = 1.0f;
    while (at.count > 1) {
        const float left = chance_of_left(tree, at, point, normal);
        if (left < 0.0f) return 0.0f;
        const bool goes_left = *u < left;
        const float chance = goes_left ? left : 1.0f - left;
        *u = glm_min((goes_left ? *u : *u - left) / chance, 1.0f - FLT_EPSILON);
        probability *= chance;
        at = goes_left ? left_of(at) : right_of(at);
    }
    *item = tree->items[at.first];
    return probability;
}

float light_tree_probability(const light_tree *tree, vec3s point, vec3s normal, uint32_t item) {
    branch at = root_of(tree);
    float probability = 1.0f;
    while (at.count > 1) {
        const float left = chance_of_left(tree, at, point, normal);
        if (left < 0.0f) return 0.0f;
        const bool goes_left = tree->places[item] < right_of(at).first;
        probability *= goes_left ? left : 1.0f - left;
        at = goes_left ? left_of(at) : right_of(at);
    }
    return probability;
}
