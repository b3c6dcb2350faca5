/* The node tree, its transforms, and which nodes the default scene shows. */
#include <cglm/struct/mat3.h>

#include "formats/gltf/model_private.h"

#include "base/vector.h"

/* A right-handed frame along the columns, any of which may have been scaled to nothing. */
static mat3s rotation_frame(const vec3s columns[3]) {
    int longest = 0;
    for (int i = 1; i < 3; i++) {
        if (v3_length(columns[i]) > v3_length(columns[longest])) longest = i;
    }
    const int next = (longest + 1) % 3;
    const int last = (longest + 2) % 3;
    const vec3s a = v3_unit(columns[longest]);
    const vec3s across = v3_madd(columns[next], a, -v3_dot(columns[next], a));
    const vec3s b = v3_unit_or(across, v3_unit_or(v3_cross(columns[last], a), v3_perpendicular(a)));
    mat3s frame;
    frame.col[longest] = a;
    frame.col[next] = b;
    frame.col[last] = v3_cross(a, b);
    return frame;
}

/* False if the matrix has a shear, which is lost. A mirror becomes one negative scale. */
static bool decompose(const float matrix[16], lw_node_desc *node) {
    const vec3s columns[3] = {v3_load(matrix), v3_load(matrix + 4), v3_load(matrix + 8)};
    const mat3s frame = rotation_frame(columns);
    const versors rotation = glms_mat3_quat(frame);
    memcpy(node->rotation, rotation.raw, sizeof node->rotation);
    memcpy(node->translation, matrix + 12, sizeof node->translation);
    bool exact = true;
    for (int i = 0; i < 3; i++) {
        node->scale[i] = v3_dot(columns[i], frame.col[i]);
        const vec3s lost = v3_madd(columns[i], frame.col[i], -node->scale[i]);
        if (v3_length(lost) > 1e-2f * v3_length(columns[i])) exact = false;
    }
    return exact;
}

static lw_result read_node(gltf_file *file, const json *source, lw_node_desc *node) {
    *node = lw_node_defaults();
    TRY(json_get_string(source, "name", &node->name, file->err));
    TRY(json_get_floats(source, "translation", 3, node->translation, file->err));
    TRY(json_get_floats(source, "rotation", 4, node->rotation, file->err));
    TRY(json_get_floats(source, "scale", 3, node->scale, file->err));
    if (!json_find(source, "matrix")) return LW_OK;
    float matrix[16] = {0};
    TRY(json_get_floats(source, "matrix", 16, matrix, file->err));
    if (!decompose(matrix, node)) gltf_warn(file, source, "matrix", "its shear is ignored");
    return LW_OK;
}

static lw_result link_children(const gltf_model *model, const json *source) {
    const gltf_file *file = &model->file;
    const json *children;
    TRY(json_get_array(source, "children", &children, file->err));
    for (uint32_t i = 0; i < json_count(children); i++) {
        uint32_t child;
        TRY(gltf_get_index(file, &children->items[i], NULL, file->nodes, &child));
        if (model->nodes[child].parent >= 0) {
            return JSON_FAIL(&children->items[i], NULL, file->err,
                             "node %u is already a child of node %d", child,
                             model->nodes[child].parent);
        }
        model->nodes[child].parent = (int32_t)json_position(source);
    }
    return LW_OK;
}

static lw_result mark_scene_roots(const gltf_model *model) {
    const gltf_file *file = &model->file;
    const json *scene;
    TRY(gltf_follow(file, file->root, "scene", file->scenes, &scene));
    if (!scene && json_count(file->scenes) > 0) scene = &file->scenes->items[0];
    /* A file with no scenes shows all it has. */
    for (uint32_t i = 0; !scene && i < json_count(file->nodes); i++) model->shown[i] = true;

    const json *roots;
    TRY(json_get_array(scene, "nodes", &roots, file->err));
    for (uint32_t i = 0; i < json_count(roots); i++) {
        uint32_t root;
        TRY(gltf_get_index(file, &roots->items[i], NULL, file->nodes, &root));
        model->shown[root] = true;
    }
    return LW_OK;
}

/* Climbs from each node to one that is settled, then settles the way back down: linear time and
 * no recursion, however deep the tree is. */
static lw_result show_descendants(gltf_model *model) {
    enum { UNSEEN, CLIMBED, SETTLED };
    gltf_file *file = &model->file;
    const uint32_t count = json_count(file->nodes);
    uint8_t *states;
    int32_t *trail;
    TRY(GLTF_ALLOCATE(file, file->nodes, count, &states));
    TRY(GLTF_ALLOCATE(file, file->nodes, count, &trail));
    for (uint32_t first = 0; first < count; first++) {
        uint32_t depth = 0;
        int32_t at = (int32_t)first;
        for (; at >= 0 && states[at] == UNSEEN; at = model->nodes[at].parent) {
            states[at] = CLIMBED;
            trail[depth++] = at;
        }
        if (at >= 0 && states[at] == CLIMBED) {
            return JSON_FAIL(&file->nodes->items[at], NULL, file->err, "is its own ancestor");
        }
        while (depth > 0) {
            const int32_t child = trail[--depth];
            if (at >= 0 && model->shown[at]) model->shown[child] = true;
            states[child] = SETTLED;
            at = child;
        }
    }
    return LW_OK;
}

lw_result gltf_read_nodes(gltf_model *model) {
    gltf_file *file = &model->file;
    const uint32_t count = json_count(file->nodes);
    TRY(GLTF_ALLOCATE(file, file->nodes, count, &model->nodes));
    TRY(GLTF_ALLOCATE(file, file->nodes, count, &model->shown));
    for (uint32_t i = 0; i < count; i++) {
        TRY(read_node(file, &file->nodes->items[i], &model->nodes[i]));
    }
    for (uint32_t i = 0; i < count; i++) TRY(link_children(model, &file->nodes->items[i]));
    TRY(mark_scene_roots(model));
    TRY(show_descendants(model));
    for (uint32_t i = 0; i < count; i++) {
        if (!model->shown[i]) continue;
        TRY(gltf_read_light(file, &file->nodes->items[i], &model->nodes[i]));
        TRY(gltf_read_camera(file, &file->nodes->items[i], &model->nodes[i]));
    }
    return LW_OK;
}
