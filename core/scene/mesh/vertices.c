#include "scene/mesh/private.h"

#include <stdlib.h>

#include "scene/edit.h"

typedef struct vertex_gathering {
    const uint32_t *sources;
    size_t old_count, new_count;
    bool failed;
} vertex_gathering;

/* Frees `old`, which holds `runs` runs of one value per vertex, and gives its replacement. */
static void *gather(vertex_gathering *gathering, void *old, size_t value_size, size_t runs) {
    if (!old) return NULL;
    char *gathered = array_new(runs * gathering->new_count, value_size);
    if (!gathered) gathering->failed = true;
    for (size_t run = 0; gathered && run < runs; run++) {
        const char *from = (const char *)old + run * gathering->old_count * value_size;
        char *to = gathered + run * gathering->new_count * value_size;
        for (size_t i = 0; i < gathering->new_count; i++) {
            memcpy(to + i * value_size, from + gathering->sources[i] * value_size, value_size);
        }
    }
    free(old);
    return gathered;
}

bool mesh_gather(mesh *the_mesh, const uint32_t *sources, uint32_t count) {
    vertex_gathering gathering = {
        .sources = sources, .old_count = the_mesh->vertex_count, .new_count = count};
    the_mesh->positions = gather(&gathering, the_mesh->positions, sizeof(float[3]), 1);
    the_mesh->normals = gather(&gathering, the_mesh->normals, sizeof(float[3]), 1);
    the_mesh->tangents = gather(&gathering, the_mesh->tangents, sizeof(float[4]), 1);
    the_mesh->uv0 = gather(&gathering, the_mesh->uv0, sizeof(float[2]), 1);
    the_mesh->uv1 = gather(&gathering, the_mesh->uv1, sizeof(float[2]), 1);
    the_mesh->colors = gather(&gathering, the_mesh->colors, sizeof(float[4]), 1);
    the_mesh->weights = gather(&gathering, the_mesh->weights, sizeof(float[4]), 1);
    the_mesh->joints = gather(&gathering, the_mesh->joints, sizeof(uint16_t[4]), 1);
    the_mesh->morph_positions =
        gather(&gathering, the_mesh->morph_positions, sizeof(float[3]), the_mesh->morph_count);
    the_mesh->morph_normals =
        gather(&gathering, the_mesh->morph_normals, sizeof(float[3]), the_mesh->morph_count);
    the_mesh->vertex_count = count;
    return !gathering.failed;
}

/* `offsets` is one morph target's, or NULL. */
static vec3s face_normal(const mesh *the_mesh, const uint32_t corners[3], const float *offsets,
                         vec3s fallback) {
    vec3s points[3];
    for (int k = 0; k < 3; k++) {
        points[k] = mesh_position(the_mesh, corners[k]);
        if (offsets) points[k] = v3_add(points[k], v3_load(offsets + 3 * (size_t)corners[k]));
    }
    return direction_or(v3_cross(v3_sub(points[1], points[0]), v3_sub(points[2], points[0])),
                        fallback);
}

bool mesh_make_flat_normals(mesh *the_mesh) {
    if (!mesh_gather(the_mesh, the_mesh->indices, the_mesh->index_count)) return false;
    const size_t count = the_mesh->vertex_count;
    for (uint32_t i = 0; i < the_mesh->index_count; i++) the_mesh->indices[i] = i;
    the_mesh->normals = array_new(count, sizeof(float[3]));
    if (!the_mesh->normals) return false;

    for (size_t first = 0; first < count; first += 3) {
        const uint32_t *corners = the_mesh->indices + first;
        const vec3s normal = face_normal(the_mesh, corners, NULL, v3(0.0f, 1.0f, 0.0f));
        for (size_t k = 0; k < 3; k++) v3_store(the_mesh->normals + 3 * (first + k), normal);
        for (size_t target = 0; target < the_mesh->morph_count; target++) {
            const size_t run = 3 * target * count;
            const vec3s morphed =
                face_normal(the_mesh, corners, the_mesh->morph_positions + run, normal);
            for (size_t k = 0; k < 3; k++) {
                v3_store(the_mesh->morph_normals + run + 3 * (first + k), v3_sub(morphed, normal));
            }
        }
    }
    return true;
}

void mesh_normalize_normals(mesh *the_mesh) {
    const vec3s none = v3_all(0.0f);
    for (size_t i = 0; i < the_mesh->index_count; i++) {
        float *normal = the_mesh->normals + 3 * (size_t)the_mesh->indices[i];
        if (all_zero(normal, 3)) {
            v3_store(normal, face_normal(the_mesh, the_mesh->indices + i - i % 3, NULL, none));
        }
    }
    for (size_t i = 0; i < the_mesh->vertex_count; i++) {
        v3_store(the_mesh->normals + 3 * i,
                 direction_or(mesh_normal(the_mesh, i), v3(0.0f, 1.0f, 0.0f)));
    }
}

void mesh_normalize_tangents(mesh *the_mesh) {
    for (size_t i = 0; i < the_mesh->vertex_count; i++) {
        float *tangent = the_mesh->tangents + 4 * i;
        const vec3s normal = mesh_normal(the_mesh, i);
        const vec3s given = direction_or(v3_load(tangent), normal);
        const bool spans_a_frame = v3_length(v3_cross(given, normal)) > 1e-4f;
        v3_store(tangent, spans_a_frame ? given : v3_perpendicular(normal));
        tangent[3] = tangent[3] < 0.0f ? -1.0f : 1.0f;
    }
}
