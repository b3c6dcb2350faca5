/* One primitive's vertices and triangles. */
#include "formats/gltf/model_private.h"

#include "base/text.h"

enum { INFLUENCES = 4 };

typedef struct mesh_builder {
    gltf_file *file;
    const json *primitive, *attributes;
    lw_mesh_desc mesh;
} mesh_builder;

static lw_result open_attribute(const mesh_builder *builder, const json *attributes,
                                const char *key, uint32_t min_width, uint32_t max_width,
                                gltf_accessor *out) {
    TRY(gltf_open_accessor(builder->file, attributes, key, min_width, max_width, out));
    if (out->count == builder->mesh.vertex_count) return LW_OK;
    return JSON_FAIL(attributes, key, builder->file->err, "has %u elements, but POSITION has %u",
                     out->count, builder->mesh.vertex_count);
}

/* Exporters do write NaN normals and UVs for degenerate faces, so those are only a warning. */
static void copy_attribute(const mesh_builder *builder, const gltf_accessor *accessor,
                           uint32_t width, float *out) {
    const uint32_t bad = gltf_copy_floats(accessor, width, out);
    if (bad == GLTF_NONE) return;
    gltf_warn(builder->file, accessor->source, NULL, "element %u is NaN or infinite; zero is used",
              bad);
}

/* Leaves *out alone if the attribute is absent. Components that the file lacks are one. */
static lw_result read_attribute(const mesh_builder *builder, const char *key, uint32_t min_width,
                                uint32_t width, const float **out) {
    if (!json_find(builder->attributes, key)) return LW_OK;
    gltf_accessor accessor;
    float *numbers;
    const uint64_t count = (uint64_t)builder->mesh.vertex_count * width;
    TRY(open_attribute(builder, builder->attributes, key, min_width, width, &accessor));
    TRY(GLTF_ALLOCATE(builder->file, accessor.source, count, &numbers));
    for (size_t i = 0; accessor.width < width && i < count; i++) numbers[i] = 1.0f;
    copy_attribute(builder, &accessor, width, numbers);
    *out = numbers;
    return LW_OK;
}

static lw_result read_indices(const mesh_builder *builder, uint32_t **indices, uint32_t *count) {
    if (!json_find(builder->primitive, "indices")) {
        *count = builder->mesh.vertex_count;
        TRY(GLTF_ALLOCATE(builder->file, builder->primitive, *count, indices));
        for (uint32_t i = 0; i < *count; i++) (*indices)[i] = i;
        return LW_OK;
    }
    gltf_accessor accessor;
    TRY(gltf_open_accessor(builder->file, builder->primitive, "indices", 1, 1, &accessor));
    TRY(gltf_read_integers(builder->file, &accessor, indices));
    *count = accessor.count;
    for (uint32_t i = 0; i < *count; i++) {
        if ((*indices)[i] < builder->mesh.vertex_count) continue;
        return JSON_FAIL(builder->primitive, "indices", builder->file->err,
                         "element %u is %u, but there are %u vertices", i, (*indices)[i],
                         builder->mesh.vertex_count);
    }
    return LW_OK;
}

/* Drops the empty triangles that stitch strips together. */
static lw_result unroll(mesh_builder *builder, bool is_fan, const uint32_t *indices,
                        uint32_t count) {
    if (count > UINT32_MAX / 3)
        return JSON_FAIL(builder->primitive, NULL, builder->file->err, "is too long");
    uint32_t *list;
    TRY(GLTF_ALLOCATE(builder->file, builder->primitive, (uint64_t)count * 3, &list));
    builder->mesh.indices = list;
    for (uint32_t i = 0; i + 2 < count; i++) {
        const uint32_t swap = is_fan ? 0 : i % 2;
        const uint32_t first = indices[is_fan ? 0 : i];
        const uint32_t second = indices[i + 1 + swap];
        const uint32_t third = indices[i + 2 - swap];
        if (first == second || second == third || third == first) continue;
        list[builder->mesh.index_count++] = first;
        list[builder->mesh.index_count++] = second;
        list[builder->mesh.index_count++] = third;
    }
    return LW_OK;
}

static lw_result read_triangles(mesh_builder *builder, uint32_t mode) {
    uint32_t *indices = NULL;
    uint32_t count = 0;
    TRY(read_indices(builder, &indices, &count));
    if (mode != GLTF_TRIANGLES) return unroll(builder, mode == GLTF_TRIANGLE_FAN, indices, count);
    if (count % 3 != 0) {
        gltf_warn(builder->file, builder->primitive, NULL,
                  "%u corners leave the last triangle unfinished", count);
    }
    builder->mesh.indices = indices;
    builder->mesh.index_count = count - count % 3;
    return LW_OK;
}

static void keep_if_larger(uint16_t joints[INFLUENCES], float weights[INFLUENCES], uint32_t joint,
                           float weight) {
    int smallest = 0;
    for (int i = 1; i < INFLUENCES; i++) {
        if (weights[i] < weights[smallest]) smallest = i;
    }
    if (weight <= weights[smallest]) return;
    joints[smallest] = (uint16_t)joint;
    weights[smallest] = weight;
}

static lw_result merge_influences(const mesh_builder *builder, const char *joints_key,
                                  const char *weights_key, uint16_t *joints, float *weights) {
    gltf_accessor accessor;
    uint32_t *new_joints;
    const float *new_weights = NULL;
    TRY(open_attribute(builder, builder->attributes, joints_key, INFLUENCES, INFLUENCES,
                       &accessor));
    if (accessor.component == GLTF_U32) {
        return JSON_FAIL(builder->attributes, joints_key, builder->file->err,
                         "joints must have 8 or 16 bits");
    }
    TRY(gltf_read_integers(builder->file, &accessor, &new_joints));
    TRY(json_require(builder->attributes, weights_key, builder->file->err));
    TRY(read_attribute(builder, weights_key, INFLUENCES, INFLUENCES, &new_weights));
    for (size_t i = 0; new_weights && i < (size_t)builder->mesh.vertex_count * INFLUENCES; i++) {
        const size_t first = i - i % INFLUENCES;
        keep_if_larger(joints + first, weights + first, new_joints[i], new_weights[i]);
    }
    return LW_OK;
}

static lw_result read_influences(mesh_builder *builder, uint32_t *joint_count) {
    if (!json_find(builder->attributes, "JOINTS_0")) return LW_OK;
    const uint64_t count = (uint64_t)builder->mesh.vertex_count * INFLUENCES;
    uint16_t *joints;
    float *weights;
    TRY(GLTF_ALLOCATE(builder->file, builder->primitive, count, &joints));
    TRY(GLTF_ALLOCATE(builder->file, builder->primitive, count, &weights));
    for (uint32_t set = 0;; set++) {
        char joints_key[24], weights_key[24];
        text_format(joints_key, sizeof joints_key, "JOINTS_%u", set);
        text_format(weights_key, sizeof weights_key, "WEIGHTS_%u", set);
        if (!json_find(builder->attributes, joints_key)) break;
        TRY(merge_influences(builder, joints_key, weights_key, joints, weights));
    }
    for (size_t i = 0; i < count; i++) {
        if (joints[i] >= *joint_count) *joint_count = joints[i] + 1u;
    }
    builder->mesh.joints = joints;
    builder->mesh.weights = weights;
    return LW_OK;
}

/* Targets that lack the attribute get zeros. */
static lw_result read_morphs(const mesh_builder *builder, const json *targets, const char *key,
                             const float **out) {
    const uint64_t run = (uint64_t)builder->mesh.vertex_count * 3;
    float *offsets;
    TRY(GLTF_ALLOCATE(builder->file, targets, run * targets->count, &offsets));
    *out = offsets;
    for (uint32_t i = 0; i < targets->count; i++) {
        if (!json_find(&targets->items[i], key)) continue;
        gltf_accessor accessor;
        TRY(open_attribute(builder, &targets->items[i], key, 3, 3, &accessor));
        copy_attribute(builder, &accessor, 3, offsets + run * i);
    }
    return LW_OK;
}

static lw_result read_vertices(mesh_builder *builder) {
    lw_mesh_desc *mesh = &builder->mesh;
    TRY(read_attribute(builder, "NORMAL", 3, 3, &mesh->normals));
    /* As the specification asks, tangents mean nothing without normals. */
    if (mesh->normals) TRY(read_attribute(builder, "TANGENT", 4, 4, &mesh->tangents));
    TRY(read_attribute(builder, "TEXCOORD_0", 2, 2, &mesh->uv0));
    TRY(read_attribute(builder, "TEXCOORD_1", 2, 2, &mesh->uv1));
    TRY(read_attribute(builder, "COLOR_0", 3, 4, &mesh->colors));

    const json *targets;
    TRY(gltf_get_objects(builder->file, builder->primitive, "targets", &targets));
    mesh->morph_count = json_count(targets);
    if (mesh->morph_count == 0) return LW_OK;
    TRY(read_morphs(builder, targets, "POSITION", &mesh->morph_positions));
    bool morphs_normals = false;
    for (uint32_t i = 0; mesh->normals && i < mesh->morph_count; i++) {
        if (json_find(&targets->items[i], "NORMAL")) morphs_normals = true;
    }
    return morphs_normals ? read_morphs(builder, targets, "NORMAL", &mesh->morph_normals) : LW_OK;
}

static lw_result skip(const mesh_builder *builder, const char *reason) {
    gltf_warn(builder->file, builder->primitive, NULL, "is skipped: %s", reason);
    return LW_OK;
}

static lw_result build_mesh(mesh_builder *builder, lw_scene *scene, gltf_geometry *out) {
    gltf_file *file = builder->file;
    uint32_t mode = GLTF_TRIANGLES;
    TRY(json_get_integer(builder->primitive, "mode", 0, GLTF_TRIANGLE_FAN, &mode, file->err));
    if (mode < GLTF_TRIANGLES) return skip(builder, "points and lines are not drawn");
    TRY(json_require(builder->primitive, "attributes", file->err));
    TRY(json_get_object(builder->primitive, "attributes", &builder->attributes, file->err));
    if (!json_find(builder->attributes, "POSITION")) return skip(builder, "it has no POSITION");

    gltf_accessor positions;
    TRY(gltf_open_accessor(file, builder->attributes, "POSITION", 3, 3, &positions));
    TRY(gltf_read_finite_floats(file, &positions, &builder->mesh.positions));
    builder->mesh.vertex_count = positions.count;
    TRY(read_triangles(builder, mode));
    if (builder->mesh.index_count == 0) return skip(builder, "it has no triangles");
    TRY(read_vertices(builder));
    TRY(read_influences(builder, &out->joint_count));
    return with_key_path(builder->primitive,
                         lw_mesh_create(scene, &builder->mesh, &out->mesh, file->err), file->err);
}

lw_result gltf_read_geometry(gltf_model *model, const char *name, gltf_geometry *out) {
    mesh_builder builder = {.file = &model->file,
                            .primitive = out->primitive,
                            .mesh = {.struct_size = sizeof builder.mesh, .name = name}};
    const uint32_t mark = model->file.allocations.count;
    const lw_result result = build_mesh(&builder, model->scene, out);
    gltf_release(&model->file, mark);
    return result;
}
