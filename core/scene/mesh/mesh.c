#include <stdlib.h>

#include "scene/edit.h"
#include "scene/mesh/private.h"

/* Leaves room in 32 bits for the vertices that seams add. */
enum { MOST_CORNERS = INT32_MAX, MOST_MORPH_TARGETS = 65535 };

static lw_result check_triangles(const lw_mesh_desc *desc, lw_error *err) {
    if (desc->vertex_count == 0) return FAIL(err, LW_ERR_ARGUMENT, "vertex_count is 0");
    TRY(check_enum(desc->vertex_count, MOST_CORNERS, "vertex_count", err));
    TRY(check_enum(desc->index_count, MOST_CORNERS, "index_count", err));
    const uint32_t corners = desc->index_count ? desc->index_count : desc->vertex_count;
    if (corners % 3 != 0) {
        return FAIL(err, LW_ERR_ARGUMENT, "%s is %u; it must be a multiple of 3",
                    desc->index_count ? "index_count" : "with no indices, vertex_count", corners);
    }
    if (desc->index_count && !desc->indices) return FAIL(err, LW_ERR_ARGUMENT, "indices is NULL");
    for (uint32_t i = 0; i < desc->index_count; i++) {
        if (desc->indices[i] < desc->vertex_count) continue;
        return FAIL(err, LW_ERR_ARGUMENT, "indices[%u] is %u, but vertex_count is %u", i,
                    desc->indices[i], desc->vertex_count);
    }
    return LW_OK;
}

static lw_result check_attribute(const float *numbers, size_t count, const char *field,
                                 lw_error *err) {
    return numbers ? check_coordinates(numbers, count, field, err) : LW_OK;
}

static lw_result check_mesh(const lw_mesh_desc *desc, lw_error *err) {
    if (!desc->positions) return FAIL(err, LW_ERR_ARGUMENT, "positions is NULL");
    if (!desc->joints != !desc->weights) {
        return FAIL(err, LW_ERR_ARGUMENT, "joints and weights must be given together");
    }
    if (desc->morph_count && !desc->morph_positions) {
        return FAIL(err, LW_ERR_ARGUMENT, "morph_positions is NULL");
    }
    TRY(check_enum(desc->morph_count, MOST_MORPH_TARGETS, "morph_count", err));
    TRY(check_triangles(desc, err));
    const size_t count = desc->vertex_count;
    const size_t offsets = count * desc->morph_count;
    TRY(check_attribute(desc->positions, 3 * count, "positions", err));
    TRY(check_attribute(desc->normals, 3 * count, "normals", err));
    TRY(check_attribute(desc->tangents, 4 * count, "tangents", err));
    TRY(check_attribute(desc->uv0, 2 * count, "uv0", err));
    TRY(check_attribute(desc->uv1, 2 * count, "uv1", err));
    TRY(check_attribute(desc->colors, 4 * count, "colors", err));
    TRY(check_attribute(desc->morph_positions, 3 * offsets, "morph_positions", err));
    TRY(check_attribute(desc->morph_normals, 3 * offsets, "morph_normals", err));
    return desc->weights ? check_amounts(desc->weights, 4 * count, "weights", err) : LW_OK;
}

static void *copy_optional(const void *given, size_t count, size_t value_size, bool *failed) {
    void *copy = array_copy(given, count, value_size);
    if (given && !copy) *failed = true;
    return copy;
}

static bool copy_morphs(mesh *the_mesh, const lw_mesh_desc *desc) {
    const size_t count = (size_t)desc->vertex_count * desc->morph_count;
    the_mesh->morph_count = desc->morph_count;
    the_mesh->morph_positions = array_copy(desc->morph_positions, count, sizeof(float[3]));
    the_mesh->morph_normals = desc->morph_normals
                                  ? array_copy(desc->morph_normals, count, sizeof(float[3]))
                                  : array_new(count, sizeof(float[3]));
    return the_mesh->morph_positions && the_mesh->morph_normals;
}

static bool copy_arrays(mesh *the_mesh, const lw_mesh_desc *desc) {
    const uint32_t count = desc->vertex_count;
    bool failed = false;
    the_mesh->vertex_count = count;
    the_mesh->positions = copy_optional(desc->positions, count, sizeof(float[3]), &failed);
    the_mesh->normals = copy_optional(desc->normals, count, sizeof(float[3]), &failed);
    /* As in glTF, tangents mean nothing without the normals that they were made for. */
    if (desc->normals) {
        the_mesh->tangents = copy_optional(desc->tangents, count, sizeof(float[4]), &failed);
    }
    the_mesh->uv0 = copy_optional(desc->uv0, count, sizeof(float[2]), &failed);
    the_mesh->uv1 = copy_optional(desc->uv1, count, sizeof(float[2]), &failed);
    the_mesh->colors = copy_optional(desc->colors, count, sizeof(float[4]), &failed);
    the_mesh->weights = copy_optional(desc->weights, count, sizeof(float[4]), &failed);
    the_mesh->joints = copy_optional(desc->joints, count, sizeof(uint16_t[4]), &failed);

    the_mesh->index_count = desc->index_count ? desc->index_count : count;
    the_mesh->indices = array_new(the_mesh->index_count, sizeof *the_mesh->indices);
    if (failed || !the_mesh->indices) return false;
    for (uint32_t i = 0; i < the_mesh->index_count; i++) {
        the_mesh->indices[i] = desc->index_count ? desc->indices[i] : i;
    }
    return desc->morph_count == 0 || copy_morphs(the_mesh, desc);
}

static void settle_weights(const lw_context *context, mesh *the_mesh) {
    const float rounding = 0.02f; /* more than four 8-bit weights can lose */
    uint32_t clearly_off = 0;
    for (size_t vertex = 0; vertex < the_mesh->vertex_count; vertex++) {
        float *weights = the_mesh->weights + 4 * vertex;
        uint16_t *joints = the_mesh->joints + 4 * vertex;
        float sum = weights[0] + weights[1] + weights[2] + weights[3];
        if (fabsf(sum - 1.0f) > rounding) clearly_off++;
        if (sum == 0.0f) sum = weights[0] = 1.0f;
        for (int k = 0; k < 4; k++) {
            weights[k] /= sum;
            if (weights[k] == 0.0f) joints[k] = 0; /* exporters leave anything here */
            if (joints[k] >= the_mesh->joint_count) the_mesh->joint_count = joints[k] + 1U;
        }
    }
    if (clearly_off) {
        log_warning(
            context,
            "mesh \"%s\": the weights of %u vertices did not sum to one, and were normalised",
            the_mesh->item.name, clearly_off);
    }
}

static box *empty_boxes(uint32_t count) {
    box *boxes = array_new(count, sizeof *boxes);
    for (uint32_t i = 0; boxes && i < count; i++) boxes[i] = box_empty();
    return boxes;
}

/* Through the indices, since a mesh may use only some of a shared vertex array. */
static bool measure_bounds(mesh *the_mesh) {
    the_mesh->bounds = box_empty();
    if (the_mesh->joints && !(the_mesh->joint_bounds = empty_boxes(the_mesh->joint_count)))
        return false;
    for (size_t i = 0; i < the_mesh->index_count; i++) {
        const size_t vertex = the_mesh->indices[i];
        const vec3s point = mesh_position(the_mesh, vertex);
        the_mesh->bounds = box_grow(the_mesh->bounds, point);
        for (size_t k = 4 * vertex; the_mesh->joints && k < 4 * vertex + 4; k++) {
            box *moved = &the_mesh->joint_bounds[the_mesh->joints[k]];
            if (the_mesh->weights[k] > 0.0f) *moved = box_grow(*moved, point);
        }
    }
    if (the_mesh->morph_count == 0) return true;
    if (!(the_mesh->morph_bounds = empty_boxes(the_mesh->morph_count))) return false;
    for (size_t i = 0; i < (size_t)the_mesh->morph_count * the_mesh->vertex_count; i++) {
        box *offsets = &the_mesh->morph_bounds[i / the_mesh->vertex_count];
        *offsets = box_grow(*offsets, v3_load(the_mesh->morph_positions + 3 * i));
    }
    return true;
}

static float measure_roundness(const mesh *the_mesh) {
    const vec3s none = v3_all(0.0f);
    const vec3s center = box_center(the_mesh->bounds);
    const float scale = 1.0f / fmaxf(box_radius(the_mesh->bounds), 1e-18f);
    double total_area = 0.0;
    double total_cosine = 0.0;
    for (size_t first = 0; first < the_mesh->index_count; first += 3) {
        vec3s points[3];
        vec3s normal = none;
        for (size_t k = 0; k < 3; k++) {
            const uint32_t vertex = the_mesh->indices[first + k];
            points[k] = v3_scale(v3_sub(mesh_position(the_mesh, vertex), center), scale);
            normal = v3_add(normal, mesh_normal(the_mesh, vertex));
        }
        const float area =
            v3_length(v3_cross(v3_sub(points[1], points[0]), v3_sub(points[2], points[0])));
        const vec3s outward = v3_add(v3_add(points[0], points[1]), points[2]);
        total_area += area;
        total_cosine += area * v3_dot(v3_unit_or(normal, none), v3_unit_or(outward, none));
    }
    return total_area > 0.0 ? (float)(total_cosine / total_area) : 0.0f;
}

static bool fill_mesh(const lw_context *context, mesh *the_mesh, const lw_mesh_desc *desc) {
    if (!copy_arrays(the_mesh, desc)) return false;
    if (the_mesh->weights && the_mesh->joints) settle_weights(context, the_mesh);
    for (size_t i = 0; the_mesh->colors && i < 4 * (size_t)the_mesh->vertex_count; i++) {
        if (the_mesh->colors[i] < 0.0f) the_mesh->colors[i] = 0.0f;
    }
    if (the_mesh->normals) {
        mesh_normalize_normals(the_mesh);
    } else if (!mesh_make_flat_normals(the_mesh)) {
        return false;
    }
    if (the_mesh->tangents) {
        mesh_normalize_tangents(the_mesh);
    } else if (the_mesh->uv0 && !mesh_make_tangents(the_mesh)) {
        return false;
    }
    if (!measure_bounds(the_mesh)) return false;
    the_mesh->roundness = measure_roundness(the_mesh);
    return true;
}

void mesh_free(void *entry) {
    mesh *gone = entry;
    if (!gone) return;
    void *const arrays[] = {
        gone->positions,   gone->normals,         gone->tangents,      gone->uv0,
        gone->uv1,         gone->colors,          gone->weights,       gone->joints,
        gone->indices,     gone->morph_positions, gone->morph_normals, gone->joint_bounds,
        gone->morph_bounds};
    for (uint32_t i = 0; i < LW_COUNT(arrays); i++) free(arrays[i]);
    item_free(entry);
}

lw_result mesh_build(const lw_context *context, const lw_mesh_desc *desc, mesh **out,
                     lw_error *err) {
    REQUIRE(desc, err);
    lw_mesh_desc own = {0};
    TRY(DESC_READ(lw_mesh_desc, &own, desc, err));
    TRY(with_item_name(check_mesh(&own, err), "mesh", own.name, err));
    mesh *made = item_new(sizeof *made, own.name);
    if (!made || !fill_mesh(context, made, &own)) {
        mesh_free(made);
        return FAIL_MEMORY(err);
    }
    *out = made;
    return LW_OK;
}

lw_result lw_mesh_create(lw_scene *scene, const lw_mesh_desc *desc, lw_mesh *out, lw_error *err) {
    REQUIRE(out, err);
    *out = (lw_mesh){0};
    REQUIRE(scene, err);
    mesh *made = NULL;
    TRY(mesh_build(scene->context, desc, &made, err));
    const lw_result result = pool_add(&scene->meshes, scene->context, &made->item, err);
    if (result != LW_OK) {
        mesh_free(made);
        return result;
    }
    scene_restructured(scene);
    out->id = made->item.id;
    return LW_OK;
}

lw_result lw_mesh_destroy(lw_scene *scene, lw_mesh mesh_id, lw_error *err) {
    REQUIRE(scene, err);
    mesh *gone = NULL;
    FIND(gone, &scene->meshes, mesh_id.id, "mesh", err);
    TRY(check_unused(&gone->item, "mesh", "a model or an object", err));
    pool_remove(&scene->meshes, &gone->item);
    mesh_free(gone);
    scene_restructured(scene);
    return LW_OK;
}

void mesh_release(lw_scene *scene, const mesh *used, bool unbundle) {
    item *the_item = pool_at(&scene->meshes, used->item.slot);
    if (--the_item->users == 0 && unbundle && the_item->bundled) {
        lw_mesh_destroy(scene, (lw_mesh){the_item->id}, NULL);
    }
}
