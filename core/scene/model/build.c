/* Checks and copies a model's nodes, skins and parts. */
#include <stdlib.h>

#include "base/text.h"
#include "scene/edit.h"

/* Over all of a model's joints, and over all of its morph weights. */
enum { MOST_ENTRIES = 1 << 26 };

typedef struct model_builder {
    lw_scene *scene;
    const lw_model_desc *desc;
    model *built;
    uint32_t *morph_counts; /* per node, as stated */
    lw_material *materials; /* per part, retained only once all else is valid */
    bool *node_marks;
} model_builder;

static versors unit_quaternion(const float given[4]) {
    double squared = 0.0;
    for (int i = 0; i < 4; i++) squared += (double)given[i] * given[i];
    versors unit = {{0.0f, 0.0f, 0.0f, 1.0f}};
    for (int i = 0; squared > 0.0 && i < 4; i++) unit.raw[i] = (float)(given[i] / sqrt(squared));
    return unit;
}

static lw_result read_attachments(const lw_scene *scene, model_node *out, const lw_node_desc *desc,
                                  lw_error *err) {
    if (desc->light) {
        out->light = malloc(sizeof *out->light);
        if (!out->light) return FAIL_MEMORY(err);
        TRY(light_read(scene, out->light, desc->light, err));
        out->light->name = out->light_name =
            text_copy(out->light->name ? out->light->name : out->name);
        if (!out->light_name) return FAIL_MEMORY(err);
    }
    if (desc->camera) {
        out->camera = malloc(sizeof *out->camera);
        if (!out->camera) return FAIL_MEMORY(err);
        TRY(camera_read(out->camera, desc->camera, err));
    }
    return LW_OK;
}

static lw_result read_node(const model_builder *builder, uint32_t index, lw_error *err) {
    lw_node_desc desc = lw_node_defaults();
    TRY(DESC_READ_AT(lw_node_desc, &desc, builder->desc->nodes, index, err));
    if (desc.parent != -1)
        TRY(check_index(desc.parent, builder->desc->node_count, "parent", "node", err));
    TRY(check_coordinates(desc.translation, 3, "translation", err));
    TRY(check_finite(desc.rotation, 4, "rotation", err));
    TRY(check_coordinates(desc.scale, 3, "scale", err));
    TRY(check_enum(desc.morph_count, MOST_ENTRIES, "morph_count", err));
    if (desc.morph_weights) {
        TRY(check_coordinates(desc.morph_weights, desc.morph_count, "morph_weights", err));
    }
    model_node *out = &builder->built->nodes[index];
    *out = (model_node){.name = text_copy(desc.name ? desc.name : ""),
                        .parent = desc.parent,
                        .translation = v3_load(desc.translation),
                        .scale = v3_load(desc.scale),
                        .rotation = unit_quaternion(desc.rotation),
                        .weight_count = desc.morph_count};
    if (!out->name) return FAIL_MEMORY(err);
    builder->morph_counts[index] = desc.morph_count;
    if (desc.camera && !builder->built->first_camera) builder->built->first_camera = out;
    return read_attachments(builder->scene, out, &desc, err);
}

/* Climbs from each node to one that is placed, then places the nodes on the way, top down. */
static lw_result order_nodes(const model_builder *builder, lw_error *err) {
    const model *built = builder->built;
    bool *placed = builder->node_marks;
    uint32_t count = 0;
    for (uint32_t start = 0; start < built->node_count; start++) {
        uint32_t depth = 0;
        for (int32_t at = (int32_t)start; at >= 0 && !placed[at]; at = built->nodes[at].parent) {
            if (++depth <= built->node_count - count) continue;
            return FAIL(err, LW_ERR_ARGUMENT,
                        "nodes[%d]: parent forms a cycle: the node is its own ancestor", at);
        }
        count += depth;
        uint32_t at = start;
        for (uint32_t step = 1; step <= depth; step++, at = (uint32_t)built->nodes[at].parent) {
            built->node_order[count - step] = at;
            placed[at] = true;
        }
    }
    return LW_OK;
}

static lw_result read_skin(const model_builder *builder, uint32_t index, lw_error *err) {
    model *built = builder->built;
    lw_skin_desc desc = {0};
    TRY(DESC_READ_AT(lw_skin_desc, &desc, builder->desc->skins, index, err));
    if (desc.joint_count == 0) return FAIL(err, LW_ERR_ARGUMENT, "joint_count is 0");
    if (!desc.joints) return FAIL(err, LW_ERR_ARGUMENT, "joints is NULL");
    TRY(check_enum(desc.joint_count, MOST_ENTRIES - built->joint_count, "joint_count", err));
    if (desc.inverse_binds) {
        TRY(check_coordinates(desc.inverse_binds, 16 * (size_t)desc.joint_count, "inverse_binds",
                              err));
    }
    model_skin *out = &built->skins[index];
    *out = (model_skin){.joint_count = desc.joint_count,
                        .first_joint = built->joint_count,
                        .joints = array_copy(desc.joints, desc.joint_count, sizeof(uint32_t)),
                        .inverse_binds = array_new(desc.joint_count, sizeof(mat4s))};
    if (!out->joints || !out->inverse_binds) return FAIL_MEMORY(err);
    built->joint_count += desc.joint_count;
    for (uint32_t i = 0; i < desc.joint_count; i++) {
        TRY(with_array_index(
            check_index(desc.joints[i], built->node_count, "the node", "node", err), "joints", i,
            err));
        out->inverse_binds[i] = glms_mat4_identity();
        for (size_t column = 0; desc.inverse_binds && column < 4; column++) {
            memcpy(out->inverse_binds[i].raw[column],
                   desc.inverse_binds + 16 * (size_t)i + 4 * column, sizeof(float[3]));
        }
    }
    return LW_OK;
}

static lw_result attach_skin(const model *built, part *the_part, uint32_t index, lw_error *err) {
    TRY(check_index(index, built->skin_count, "skin", "skin", err));
    const mesh *the_mesh = the_part->mesh;
    the_part->skin = &built->skins[index];
    if (!the_mesh->joints) {
        return FAIL(err, LW_ERR_ARGUMENT, "skinned is set, but mesh \"%s\" has no joints",
                    the_mesh->item.name);
    }
    if (the_mesh->joint_count <= the_part->skin->joint_count) return LW_OK;
    return FAIL(err, LW_ERR_ARGUMENT, "mesh \"%s\" uses joint %u, but the skin's joint_count is %u",
                the_mesh->item.name, the_mesh->joint_count - 1, the_part->skin->joint_count);
}

static lw_result read_part(const model_builder *builder, uint32_t index, lw_error *err) {
    lw_part_desc desc = {0};
    TRY(DESC_READ_AT(lw_part_desc, &desc, builder->desc->parts, index, err));
    TRY(check_index(desc.node, builder->built->node_count, "node", "node", err));
    part *the_part = &builder->built->parts[index];
    FIND(the_part->mesh, &builder->scene->meshes, desc.mesh.id, "mesh", err);
    if (desc.material.id && !pool_find(&builder->scene->materials, desc.material.id)) {
        return refuse_id(desc.material.id, "material", err);
    }
    builder->materials[index] = desc.material;
    the_part->node = desc.node;
    model_node *node = &builder->built->nodes[desc.node];
    if (node->weight_count < the_part->mesh->morph_count)
        node->weight_count = the_part->mesh->morph_count;
    return desc.skinned ? attach_skin(builder->built, the_part, desc.skin, err) : LW_OK;
}

static lw_result read_rest_weights(const model_builder *builder, lw_error *err) {
    model *built = builder->built;
    for (uint32_t i = 0; i < built->node_count; i++) {
        built->nodes[i].first_weight = built->weight_count;
        built->weight_count += built->nodes[i].weight_count;
        TRY(check_enum(built->weight_count, MOST_ENTRIES, "the sum of morph_count", err));
    }
    built->morph_weights = array_new(built->weight_count, sizeof(float));
    if (!built->morph_weights) return FAIL_MEMORY(err);
    for (uint32_t i = 0; built->weight_count && i < built->node_count; i++) {
        lw_node_desc desc = lw_node_defaults();
        TRY(DESC_READ_AT(lw_node_desc, &desc, builder->desc->nodes, i, err));
        if (!desc.morph_weights) continue;
        memcpy(built->morph_weights + built->nodes[i].first_weight, desc.morph_weights,
               desc.morph_count * sizeof(float));
    }
    return LW_OK;
}

static void mark_animated_parts(const model_builder *builder) {
    const model *built = builder->built;
    bool *moves = builder->node_marks;
    memset(moves, 0, built->node_count * sizeof *moves);
    for (uint32_t i = 0; i < built->animation_count; i++) {
        for (uint32_t k = 0; k < built->animations[i].channel_count; k++) {
            const animation_channel *channel = &built->animations[i].channels[k];
            if (channel->path != LW_PATH_WEIGHTS) moves[channel->node] = true;
        }
    }
    for (uint32_t i = 0; i < built->node_count; i++) {
        const uint32_t index = built->node_order[i];
        const int32_t parent = built->nodes[index].parent;
        if (parent >= 0 && moves[parent]) moves[index] = true;
        built->nodes[index].animated = moves[index];
    }
    for (uint32_t i = 0; i < built->part_count; i++) {
        part *the_part = &built->parts[i];
        the_part->animated =
            the_part->skin || the_part->mesh->morph_count > 0 || moves[the_part->node];
    }
}

static lw_result retain_assets(const model_builder *builder, lw_error *err) {
    for (uint32_t i = 0; i < builder->built->part_count; i++) {
        part *the_part = &builder->built->parts[i];
        TRY(material_retain(builder->scene, builder->materials[i], &the_part->material, err));
        item *mesh_item = pool_at(&builder->scene->meshes, the_part->mesh->item.slot);
        mesh_item->users++;
    }
    return LW_OK;
}

static lw_result fill_model(const model_builder *builder, lw_error *err) {
    const lw_model_desc *desc = builder->desc;
    model *built = builder->built;
    built->nodes = array_new(desc->node_count, sizeof(model_node));
    built->node_order = array_new(desc->node_count, sizeof(uint32_t));
    built->skins = array_new(desc->skin_count, sizeof(model_skin));
    built->parts = array_new(desc->part_count, sizeof(part));
    if (!built->nodes || !built->node_order || !built->skins || !built->parts)
        return FAIL_MEMORY(err);
    built->node_count = desc->node_count;
    built->skin_count = desc->skin_count;
    built->part_count = desc->part_count;

    for (uint32_t i = 0; i < desc->node_count; i++)
        TRY(with_array_index(read_node(builder, i, err), "nodes", i, err));
    TRY(order_nodes(builder, err));
    for (uint32_t i = 0; i < desc->skin_count; i++)
        TRY(with_array_index(read_skin(builder, i, err), "skins", i, err));
    for (uint32_t i = 0; i < desc->part_count; i++)
        TRY(with_array_index(read_part(builder, i, err), "parts", i, err));
    TRY(read_rest_weights(builder, err));
    TRY(model_read_animations(built, desc, builder->morph_counts, err));
    mark_animated_parts(builder);
    return retain_assets(builder, err);
}

static lw_result check_array(const void *array, uint32_t count, const char *kind, lw_error *err) {
    if (count > MOST_ENTRIES) {
        return FAIL(err, LW_ERR_ARGUMENT, "%s_count is %u; it must be at most %d", kind, count,
                    MOST_ENTRIES);
    }
    if (array || count == 0) return LW_OK;
    return FAIL(err, LW_ERR_ARGUMENT, "%ss is NULL, but %s_count is %u", kind, kind, count);
}

lw_result model_build(lw_scene *scene, const lw_model_desc *desc, model **out, lw_error *err) {
    TRY(check_array(desc->nodes, desc->node_count, "node", err));
    TRY(check_array(desc->parts, desc->part_count, "part", err));
    TRY(check_array(desc->skins, desc->skin_count, "skin", err));
    TRY(check_array(desc->animations, desc->animation_count, "animation", err));
    const model_builder builder = {.scene = scene,
                                   .desc = desc,
                                   .built = item_new(sizeof(model), desc->name),
                                   .morph_counts = array_new(desc->node_count, sizeof(uint32_t)),
                                   .materials = array_new(desc->part_count, sizeof(lw_material)),
                                   .node_marks = array_new(desc->node_count, sizeof(bool))};
    const lw_result result =
        builder.built && builder.morph_counts && builder.materials && builder.node_marks
            ? fill_model(&builder, err)
            : FAIL_MEMORY(err);
    free(builder.morph_counts);
    free(builder.materials);
    free(builder.node_marks);
    if (result == LW_OK) {
        *out = builder.built;
    } else if (builder.built) {
        model_release_parts(scene, builder.built, false);
        model_free(builder.built);
    }
    return result;
}
