/* What shaders/draw/mesh_vertex.glsl does to a vertex, on the CPU. */
#include "scene/edit.h"

static mat4s vertex_matrix(const object *owner, const part *the_part, size_t vertex) {
    if (!the_part->skin) return owner->node_matrices[the_part->node];
    const mat4s *joints = owner->joint_matrices + the_part->skin->first_joint;
    mat4s sum = glms_mat4_zero();
    for (size_t k = 4 * vertex; k < 4 * vertex + 4; k++) {
        const float weight = the_part->mesh->weights[k];
        for (int column = 0; weight != 0.0f && column < 4; column++) {
            sum.col[column] = glms_vec4_muladds(joints[the_part->mesh->joints[k]].col[column],
                                                weight, sum.col[column]);
        }
    }
    return sum;
}

static vec3s morphed(const mesh *the_mesh, const float *rest, const float *offsets,
                     const float *weights, size_t vertex) {
    vec3s sum = v3_load(rest + 3 * vertex);
    for (size_t i = 0; i < the_mesh->morph_count; i++) {
        if (weights[i] == 0.0f) continue;
        sum =
            v3_madd(sum, v3_load(offsets + 3 * (i * the_mesh->vertex_count + vertex)), weights[i]);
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

posed_vertex part_posed_vertex(const object *owner, const part *the_part, size_t vertex) {
    const mesh *the_mesh = the_part->mesh;
    const float *weights = owner->morph_weights + owner->model->nodes[the_part->node].first_weight;
    const mat4s matrix = vertex_matrix(owner, the_part, vertex);
    const float handedness = transform_mirrors(&matrix) ? -1.0f : 1.0f;
    const vec3s position =
        morphed(the_mesh, the_mesh->positions, the_mesh->morph_positions, weights, vertex);
    const vec3s normal =
        morphed(the_mesh, the_mesh->normals, the_mesh->morph_normals, weights, vertex);
    posed_vertex out = {.position = transform_point(&matrix, position),
                        .normal =
                            direction_or(v3_scale(times_cofactors(&matrix, normal), handedness),
                                         v3_load(the_mesh->normals + 3 * vertex))};
    if (!the_mesh->tangents) return out;
    const float *tangent = the_mesh->tangents + 4 * vertex;
    out.tangent = glms_vec4(
        direction_or(transform_direction(&matrix, v3_load(tangent)), v3_perpendicular(out.normal)),
        tangent[3] * handedness);
    return out;
}

void part_posed_vertices(const object *owner, uint32_t part_index, vec3s *positions, vec3s *normals,
                         vec4s *tangents) {
    const part *the_part = &owner->model->parts[part_index];
    for (size_t i = 0; i < the_part->mesh->vertex_count; i++) {
        const posed_vertex posed = part_posed_vertex(owner, the_part, i);
        positions[i] = posed.position;
        normals[i] = posed.normal;
        if (tangents && the_part->mesh->tangents) tangents[i] = posed.tangent;
    }
}
