/* Which faces are neighbours, whatever the indices say. */
#include <stdlib.h>

#include "bake/unwrap/private.h"
#include "base/array.h"
#include "base/hash.h"

#define WELD_STEPS_PER_LUXEL 1024.0
#define SMOOTH_COSINE 0.9f

/* How many faces of a non-manifold edge are considered as a face's partner. */
enum { PARTNER_SEARCH = 16 };

static int compare_items(const void *left, const void *right) {
    const sort_item *a = left;
    const sort_item *b = right;
    if (a->key != b->key) return a->key < b->key ? -1 : 1;
    return (a->index > b->index) - (a->index < b->index);
}

void sort_items(sort_item *items, size_t count) {
    qsort(items, count, sizeof *items, compare_items);
}

double face_area(const unwrap_part *part, uint32_t face, vec3s *normal) {
    const uint32_t *corners = part->indices + 3 * (size_t)face;
    double a[3];
    double b[3];
    for (int k = 0; k < 3; k++) {
        a[k] = (double)part->positions[corners[1]].raw[k] - part->positions[corners[0]].raw[k];
        b[k] = (double)part->positions[corners[2]].raw[k] - part->positions[corners[0]].raw[k];
    }
    const double n[3] = {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2],
                         a[0] * b[1] - a[1] * b[0]};
    const double length = sqrt(n[0] * n[0] + n[1] * n[1] + n[2] * n[2]);
    const double squared_edge =
        fmax(a[0] * a[0] + a[1] * a[1] + a[2] * a[2], b[0] * b[0] + b[1] * b[1] + b[2] * b[2]);
    if (!(length > 1e-6 * squared_edge && length > 1e-18)) return 0.0;
    if (normal)
        *normal = v3((float)(n[0] / length), (float)(n[1] / length), (float)(n[2] / length));
    return 0.5 * length;
}

static uint32_t *weld_positions(const unwrap_part *part) {
    double *cells = array_new(part->vertex_count, sizeof(double[3]));
    if (!cells) return NULL;
    const double scale = WELD_STEPS_PER_LUXEL / part->luxel_size;
    for (size_t i = 0; i < 3 * (size_t)part->vertex_count; i++) {
        cells[i] = floor(part->positions[i / 3].raw[i % 3] * scale + 0.5);
    }
    uint32_t *welded = find_first_equals(cells, sizeof(double[3]), part->vertex_count);
    free(cells);
    return welded;
}

static uint32_t next_corner(uint32_t corner) {
    return corner % 3 == 2 ? corner - 2 : corner + 1;
}

/* Whether two corners' edges run opposite ways, with like normals at both ends. */
static bool edges_join(const unwrap_part *part, const uint32_t *welded, uint32_t a, uint32_t b) {
    const uint32_t *vertex = part->indices;
    const vec3s *normal = part->normals;
    return welded[vertex[a]] == welded[vertex[next_corner(b)]] &&
           v3_dot(normal[vertex[a]], normal[vertex[next_corner(b)]]) > SMOOTH_COSINE &&
           v3_dot(normal[vertex[next_corner(a)]], normal[vertex[b]]) > SMOOTH_COSINE;
}

/* Pairs the first of the sorted edges with the face on the same edge that bends least from it. */
static void pair_edge(const unwrap_part *part, const uint32_t *welded, const sort_item *edges,
                      size_t count, face_graph *graph) {
    const uint32_t corner = edges[0].index;
    if (graph->neighbours[corner] != NO_FACE) return;
    uint32_t best = NO_FACE;
    float flattest = 0.0f;
    for (size_t i = 1; i < count && i <= PARTNER_SEARCH && edges[i].key == edges[0].key; i++) {
        const uint32_t other = edges[i].index;
        if (graph->neighbours[other] != NO_FACE) continue;
        const float cosine = v3_dot(graph->normals[corner / 3], graph->normals[other / 3]);
        if (cosine > flattest && edges_join(part, welded, corner, other)) {
            flattest = cosine;
            best = other;
        }
    }
    if (best == NO_FACE) return;
    graph->neighbours[corner] = best / 3;
    graph->neighbours[best] = corner / 3;
}

static void link_faces(const unwrap_part *part, const uint32_t *welded, sort_item *edges,
                       face_graph *graph) {
    size_t count = 0;
    for (uint32_t corner = 0; corner < 3 * graph->face_count; corner++) {
        graph->neighbours[corner] = NO_FACE;
        const uint64_t from = welded[part->indices[corner]];
        const uint64_t to = welded[part->indices[next_corner(corner)]];
        if (graph->areas[corner / 3] == 0.0f || from == to) continue;
        edges[count++] = (sort_item){from < to ? from << 32U | to : to << 32U | from, corner};
    }
    sort_items(edges, count);
    for (size_t i = 0; i < count; i++) pair_edge(part, welded, edges + i, count - i, graph);
}

static void measure_faces(const unwrap_part *part, sort_item *order, face_graph *graph) {
    const double luxel_area = (double)part->luxel_size * part->luxel_size;
    for (uint32_t face = 0; face < graph->face_count; face++) {
        const double area = face_area(part, face, &graph->normals[face]);
        if (area == 0.0) continue;
        graph->areas[face] = (float)fmin(fmax(area / luxel_area, FLT_MIN), FLT_MAX);
        uint32_t bits = 0; /* Positive floats sort as their bits do. */
        memcpy(&bits, &graph->areas[face], sizeof bits);
        order[graph->usable_count++] = (sort_item){UINT32_MAX - bits, face};
    }
    sort_items(order, graph->usable_count);
    for (uint32_t i = 0; i < graph->usable_count; i++) graph->by_area[i] = order[i].index;
}

bool face_graph_build(const unwrap_part *part, face_graph *out) {
    const uint32_t count = part->index_count / 3;
    *out = (face_graph){.face_count = count,
                        .normals = array_new(count, sizeof(vec3s)),
                        .areas = array_new(count, sizeof(float)),
                        .neighbours = array_new(count, sizeof(uint32_t[3])),
                        .by_area = array_new(count, sizeof(uint32_t))};
    uint32_t *welded = weld_positions(part);
    sort_item *scratch = array_new(count, sizeof(sort_item[3]));
    const bool ok =
        out->normals && out->areas && out->neighbours && out->by_area && welded && scratch;
    if (ok) {
        measure_faces(part, scratch, out);
        link_faces(part, welded, scratch, out);
    }
    free(scratch);
    free(welded);
    return ok;
}

void face_graph_free(face_graph *graph) {
    free(graph->normals);
    free(graph->areas);
    free(graph->neighbours);
    free(graph->by_area);
    free(graph->region_of);
    free(graph->regions);
}
