/* Tangents after Mikkelsen, "Simulation of Wrinkled Surfaces Revisited" (2008). Corners with one
 * position, normal, UV and handedness share the angle-weighted mean of their faces' dP/du, so the
 * result depends neither on the indexing nor on how faces were split into triangles. */
#include <stdlib.h>

#include "base/hash.h"
#include "base/portable_math.h"
#include "scene/edit.h"
#include "scene/mesh/private.h"

/* Bits: a vertex on a mirrored seam has both. A face with no UV area has neither. */
enum { RIGHT_HANDED = 1, LEFT_HANDED = 2 };

typedef struct tangent_work {
    uint32_t *welded; /* per vertex: the first that equals it */
    vec3s *sums;      /* per welded vertex: the right-handed sum, then the left-handed */
    uint8_t *vertex_hands;
    uint8_t *face_hands;
    uint32_t *sources; /* per vertex after the split: the one that it copies */
} tangent_work;

typedef struct vertex_key {
    float numbers[8];
} vertex_key;

static vertex_key key_of(const mesh *the_mesh, size_t vertex) {
    vertex_key key;
    memcpy(key.numbers, the_mesh->positions + 3 * vertex, sizeof(float[3]));
    memcpy(key.numbers + 3, the_mesh->normals + 3 * vertex, sizeof(float[3]));
    memcpy(key.numbers + 6, the_mesh->uv0 + 2 * vertex, sizeof(float[2]));
    for (int i = 0; i < 8; i++) key.numbers[i] += 0.0f; /* -0 becomes 0 */
    return key;
}

static bool same_key(vertex_key a, vertex_key b) {
    for (int i = 0; i < 8; i++) {
        if (a.numbers[i] != b.numbers[i]) return false;
    }
    return true;
}

static bool weld(const mesh *the_mesh, uint32_t *welded) {
    const size_t size = 2 * (size_t)the_mesh->vertex_count + 1;
    uint32_t *table = array_new(size, sizeof *table); /* a vertex plus one; open addressing */
    if (!table) return false;
    for (uint32_t vertex = 0; vertex < the_mesh->vertex_count; vertex++) {
        const vertex_key key = key_of(the_mesh, vertex);
        size_t at = hash_bytes(0, &key, sizeof key) % size;
        while (table[at] && !same_key(key, key_of(the_mesh, table[at] - 1))) at = (at + 1) % size;
        if (!table[at]) table[at] = vertex + 1;
        welded[vertex] = table[at] - 1;
    }
    free(table);
    return true;
}

/* The direction of `a` within the plane of the normal; zero if it has none. */
static vec3s flatten(vec3s a, vec3s normal) {
    return v3_unit_or(v3_madd(a, normal, -v3_dot(a, normal)), v3_all(0.0f));
}

static void add_face(const mesh *the_mesh, const tangent_work *work, size_t face) {
    const uint32_t *corners = the_mesh->indices + 3 * face;
    vec3s points[3];
    const float *uv[3];
    for (int k = 0; k < 3; k++) {
        points[k] = mesh_position(the_mesh, corners[k]);
        uv[k] = the_mesh->uv0 + 2 * (size_t)corners[k];
    }
    const float dv1 = uv[1][1] - uv[0][1];
    const float dv2 = uv[2][1] - uv[0][1];
    const float uv_area = (uv[1][0] - uv[0][0]) * dv2 - (uv[2][0] - uv[0][0]) * dv1;
    const vec3s edge1 = v3_sub(points[1], points[0]);
    const vec3s edge2 = v3_sub(points[2], points[0]);
    if (uv_area == 0.0f || all_zero(v3_cross(edge1, edge2).raw, 3)) return;
    const vec3s along_u =
        direction_or(v3_scale(v3_madd(v3_scale(edge1, dv2), edge2, -dv1), copysignf(1.0f, uv_area)),
                     v3_all(0.0f));

    /* v runs down the image and green points up it, so an unmirrored face has negative area. */
    const bool left = uv_area > 0.0f;
    work->face_hands[face] = left ? LEFT_HANDED : RIGHT_HANDED;
    for (int k = 0; k < 3; k++) {
        const vec3s normal = mesh_normal(the_mesh, corners[k]);
        const float cosine = v3_dot(flatten(v3_sub(points[(k + 1) % 3], points[k]), normal),
                                    flatten(v3_sub(points[(k + 2) % 3], points[k]), normal));
        vec3s *sum = &work->sums[2 * (size_t)work->welded[corners[k]] + left];
        *sum =
            v3_madd(*sum, flatten(along_u, normal), portable_acos(glm_clamp(cosine, -1.0f, 1.0f)));
        work->vertex_hands[corners[k]] |= work->face_hands[face];
    }
}

/* Gives each seam vertex a twin at the end, for its left-handed faces. */
static bool split_seams(mesh *the_mesh, tangent_work *work) {
    const uint32_t count = the_mesh->vertex_count;
    uint32_t *twins = array_new(count, sizeof *twins);
    if (!twins) return false;
    uint32_t total = count;
    for (uint32_t vertex = 0; vertex < count; vertex++) {
        work->sources[vertex] = twins[vertex] = vertex;
        if (work->vertex_hands[vertex] != (RIGHT_HANDED | LEFT_HANDED)) continue;
        twins[vertex] = total;
        work->sources[total++] = vertex;
    }
    for (size_t i = 0; i < the_mesh->index_count; i++) {
        if (work->face_hands[i / 3] == LEFT_HANDED)
            the_mesh->indices[i] = twins[the_mesh->indices[i]];
    }
    free(twins);
    return total == count || mesh_gather(the_mesh, work->sources, total);
}

static bool make_tangents(mesh *the_mesh, tangent_work *work) {
    if (!weld(the_mesh, work->welded)) return false;
    for (size_t face = 0; face < the_mesh->index_count / 3; face++) add_face(the_mesh, work, face);
    if (!split_seams(the_mesh, work)) return false;
    the_mesh->tangents = array_new(the_mesh->vertex_count, sizeof(float[4]));
    if (!the_mesh->tangents) return false;

    for (size_t vertex = 0; vertex < the_mesh->vertex_count; vertex++) {
        const uint32_t source = work->sources[vertex];
        const vec3s *sums = &work->sums[2 * (size_t)work->welded[source]];
        const uint8_t hands = work->vertex_hands[source];
        /* A vertex of degenerate faces alone borrows from those that it is welded to. */
        const bool borrows_left = !hands && v3_length(sums[1]) > v3_length(sums[0]);
        const bool left = source != vertex || hands == LEFT_HANDED || borrows_left;
        v3_store(the_mesh->tangents + 4 * vertex, sums[left]);
        the_mesh->tangents[4 * vertex + 3] = left ? -1.0f : 1.0f;
    }
    mesh_normalize_tangents(the_mesh);
    return true;
}

bool mesh_make_tangents(mesh *the_mesh) {
    const size_t count = the_mesh->vertex_count;
    tangent_work work = {.welded = array_new(count, sizeof(uint32_t)),
                         .sums = array_new(2 * count, sizeof(vec3s)),
                         .vertex_hands = array_new(count, 1),
                         .face_hands = array_new(the_mesh->index_count / 3, 1),
                         .sources = array_new(2 * count, sizeof(uint32_t))};
    const bool made = work.welded && work.sums && work.vertex_hands && work.face_hands &&
                      work.sources && make_tangents(the_mesh, &work);
    free(work.welded);
    free(work.sums);
    free(work.vertex_hands);
    free(work.face_hands);
    free(work.sources);
    return made;
}
