#include "scene/mesh/private.h"

#include <stdlib.h>

#include "scene/edit.h"

typedef struct gathering {
    const uint32_t *sources;
    size_t old_count, new_count;
    bool failed;
} gathering;

/* Frees `old`, which holds `runs` runs of one value per vertex, and gives its replacement. */
static void *gather(gathering *plan, void *old, size_t value_size, size_t runs) {
    if (!old) return NULL;
    char *gathered = array_new(runs * plan->new_count, value_size);
    if (!gathered) plan->failed = true;
    for (size_t run = 0; gathered && run < runs; run++) {
        const char *from = (const char *)old + run * plan->old_count * value_size;
        char *to = gathered + run * plan->new_count * value_size;
        for (size_t i = 0; i < plan->new_count; i++) {
            memcpy(to + i * value_size, from + plan->sources[i] * value_size, value_size);
        }
    }
    free(old);
    return gathered;
}

bool mesh_gather(mesh *shape, const uint32_t *sources, uint32_t count) {
    gathering plan = {.sources = sources, .old_count = shape->vertex_count, .new_count = count};
    shape->positions = gather(&plan, shape->positions, sizeof(float[3]), 1);
    shape->normals = gather(&plan, shape->normals, sizeof(float[3]), 1);
    shape->tangents = gather(&plan, shape->tangents, sizeof(float[4]), 1);
    shape->uv0 = gather(&plan, shape->uv0, sizeof(float[2]), 1);
    shape->uv1 = gather(&plan, shape->uv1, sizeof(float[2]), 1);
    shape->colors = gather(&plan, shape->colors, sizeof(float[4]), 1);
    shape->weights = gather(&plan, shape->weights, sizeof(float[4]), 1);
    shape->joints = gather(&plan, shape->joints, sizeof(uint16_t[4]), 1);
    shape->morph_positions =
        gather(&plan, shape->morph_positions, sizeof(float[3]), shape->morph_count);
    shape->morph_normals =
        gather(&plan, shape->morph_normals, sizeof(float[3]), shape->morph_count);
    shape->vertex_count = count;
    return !plan.failed;
}

/* `offsets` is one morph target's, or NULL. */
static vec3s face_normal(const mesh *shape, const uint32_t corners[3], const float *offsets,
                         vec3s fallback) {
    vec3s points[3];
    for (int k = 0; k < 3; k++) {
        points[k] = mesh_position(shape, corners[k]);
        if (offsets) points[k] = v3_add(points[k], v3_load(offsets + 3 * (size_t)corners[k]));
    }
    return direction_or(v3_cross(v3_sub(points[1], points[0]), v3_sub(points[2], points[0])),
                        fallback);
}

bool mesh_make_flat_normals(mesh *shape) {
    if (!mesh_gather(shape, shape->indices, shape->index_count)) return false;
    const size_t count = shape->vertex_count;
    for (uint32_t i = 0; i < shape->index_count; i++) shape->indices[i] = i;
    shape->normals = array_new(count, sizeof(float[3]));
    if (!shape->normals) return false;

    for (size_t first = 0; first < count; first += 3) {
        const uint32_t *corners = shape->indices + first;
        const vec3s normal = face_normal(shape, corners, NULL, v3(0.0f, 1.0f, 0.0f));
        for (size_t k = 0; k < 3; k++) v3_store(shape->normals + 3 * (first + k), normal);
        for (size_t target = 0; target < shape->morph_count; target++) {
            const size_t run = 3 * target * count;
            const vec3s morphed = face_normal(shape, corners, shape->morph_positions + run, normal);
            for (size_t k = 0; k < 3; k++) {
                v3_store(shape->morph_normals + run + 3 * (first + k), v3_sub(morphed, normal));
            }
        }
    }
    return true;
}

void mesh_settle_normals(mesh *shape) {
    const vec3s none = v3_all(0.0f);
    for (size_t i = 0; i < shape->index_count; i++) {
        float *normal = shape->normals + 3 * (size_t)shape->indices[i];
        if (all_zero(normal, 3)) {
            v3_store(normal, face_normal(shape, shape->indices + i - i % 3, NULL, none));
        }
    }
    for (size_t i = 0; i < shape->vertex_count; i++) {
        v3_store(shape->normals + 3 * i, direction_or(mesh_normal(shape, i), v3(0.0f, 1.0f, 0.0f)));
    }
}

void mesh_settle_tangents(mesh *shape) {
    for (size_t i = 0; i < shape->vertex_count; i++) {
        float *tangent = shape->tangents + 4 * i;
        const vec3s normal = mesh_normal(shape, i);
        const vec3s given = direction_or(v3_load(tangent), normal);
        const bool spans_a_frame = v3_length(v3_cross(given, normal)) > 1e-4f;
        v3_store(tangent, spans_a_frame ? given : v3_perpendicular(normal));
        tangent[3] = tangent[3] < 0.0f ? -1.0f : 1.0f;
    }
}
