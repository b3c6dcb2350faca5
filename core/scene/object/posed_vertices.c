/* What shaders/mesh_vertex.glsl does to a vertex, on the CPU. */
#include "scene/edit.h"

static mat4s vertex_matrix(const object *owner, const part *piece, size_t vertex) {
    if (!piece->skin) return owner->node_matrices[piece->node];
    const mat4s *joints = owner->joint_matrices + piece->skin->first_joint;
    mat4s sum = glms_mat4_zero();
    for (size_t k = 4 * vertex; k < 4 * vertex + 4; k++) {
        const float weight = piece->mesh->weights[k];
        for (int column = 0; weight != 0.0f && column < 4; column++) {
            sum.col[column] = glms_vec4_muladds(joints[piece->mesh->joints[k]].col[column], weight,
                                                sum.col[column]);
        }
    }
    return sum;
}

static vec3s morphed(const mesh *shape, const float *rest, const float *offsets,
                     const float *weights, size_t vertex) {
    vec3s sum = v3_load(rest + 3 * vertex);
    for (size_t i = 0; i < shape->morph_count; i++) {
        if (weights[i] == 0.0f) continue;
        sum = v3_madd(sum, v3_load(offsets + 3 * (i * shape->vertex_count + vertex)), weights[i]);
    }
    return sum;
}

/* The cofactor matrix turns normals as the inverse transpose does, but for a mirror's sign. */
static vec3s times_cofactors(const mat4s *matrix, vec3s normal) {
    const vec3s x = v3_load(matrix->raw[0]);
    const vec3s y = v3_load(matrix->raw[1]);
    const vec3s z = v3_load(matrix->raw[2]);
    const vec3s partial = v3_madd(v3_scale(v3_cross(y, z), normal.x), v3_cross(z, x), normal.y);
    return v3_madd(partial, v3_cross(x, y), normal.z);
}

posed_vertex part_posed_vertex(const object *owner, const part *piece, size_t vertex) {
    const mesh *shape = piece->mesh;
    const float *weights = owner->morph_weights + owner->model->nodes[piece->node].first_weight;
    const mat4s matrix = vertex_matrix(owner, piece, vertex);
    const float mirror = transform_mirrors(&matrix) ? -1.0f : 1.0f;
    const vec3s position =
        morphed(shape, shape->positions, shape->morph_positions, weights, vertex);
    const vec3s normal = morphed(shape, shape->normals, shape->morph_normals, weights, vertex);
    posed_vertex out = {.position = transform_point(&matrix, position),
                        .normal = direction_or(v3_scale(times_cofactors(&matrix, normal), mirror),
                                               v3_load(shape->normals + 3 * vertex))};
    if (!shape->tangents) return out;
    const float *tangent = shape->tangents + 4 * vertex;
    out.tangent = glms_vec4(
        direction_or(transform_direction(&matrix, v3_load(tangent)), v3_perpendicular(out.normal)),
        tangent[3] * mirror);
    return out;
}

void part_posed_vertices(const object *owner, uint32_t part_index, vec3s *positions, vec3s *normals,
                         vec4s *tangents) {
    const part *piece = &owner->model->parts[part_index];
    for (size_t i = 0; i < piece->mesh->vertex_count; i++) {
        const posed_vertex posed = part_posed_vertex(owner, piece, i);
        positions[i] = posed.position;
        normals[i] = posed.normal;
        if (tangents && piece->mesh->tangents) tangents[i] = posed.tangent;
    }
}
