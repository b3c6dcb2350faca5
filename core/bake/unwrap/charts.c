/* Projects each region, and cuts it into charts where it would cover itself or outgrow a page. */
#include <stdlib.h>

#include "bake/unwrap/private.h"
#include "base/array.h"

/* Faces that overlap by less than this, once their chart is fitted, merely touch. */
#define TOUCHING 2e-3f
/* Faces this far apart along the axis, such as the turns of a ramp, must not share a luxel, and so
 * keep a clearance. */
#define LAYER_DEPTH 6.0f
#define LAYER_CLEARANCE 2.0f

typedef struct cutter {
    const face_graph *graph;
    float extent_limit;
    float touching; /* in the growing chart */
    vec3s *points;  /* by corner: across the region's plane, and along its axis */
    bool *taken;    /* by face */
    /* A binary heap of boxes around the faces of the growing chart. Its leaves are the region's
     * faces along a Morton curve. */
    box *tree;
    const sort_item *leaves;
    uint32_t leaf_count;
    uint32_t *leaf_of; /* by face */
    part_charts *out;
} cutter;

static const vec3s *face_points(const cutter *work, uint32_t face) {
    return work->points + 3 * (size_t)face;
}

static box face_box(const cutter *work, uint32_t face) {
    const vec3s *p = face_points(work, face);
    return box_grow(box_grow((box){p[0], p[0]}, p[1]), p[2]);
}

static float planar_extent(box bounds) {
    return fmaxf(bounds.max.x - bounds.min.x, bounds.max.y - bounds.min.y);
}

/* The direction of the seed's shortest edge, which in a wall or floor is one of its sides. */
static vec3s region_tangent(const unwrap_part *part, face_region region) {
    const uint32_t *corners = part->indices + 3 * (size_t)region.seed;
    vec3s shortest = v3_all(FLT_MAX);
    for (uint32_t k = 0; k < 3; k++) {
        const vec3s edge =
            v3_sub(part->positions[corners[(k + 1) % 3]], part->positions[corners[k]]);
        if (v3_length(edge) < v3_length(shortest)) shortest = edge;
    }
    return v3_unit_or(v3_madd(shortest, region.axis, -v3_dot(shortest, region.axis)),
                      v3_perpendicular(region.axis));
}

static box project_region(const unwrap_part *part, face_region region, const sort_item *faces,
                          uint32_t count, vec3s *points) {
    const vec3s tangent = region_tangent(part, region);
    const vec3s bitangent = v3_cross(region.axis, tangent);
    const vec3s origin = part->positions[part->indices[3 * (size_t)region.seed]];
    box bounds = box_empty();
    for (size_t i = 0; i < 3 * (size_t)count; i++) {
        const size_t corner = 3 * (size_t)faces[i / 3].index + i % 3;
        const vec3s offset = v3_sub(part->positions[part->indices[corner]], origin);
        points[corner] = v3_scale(
            v3(v3_dot(offset, tangent), v3_dot(offset, bitangent), v3_dot(offset, region.axis)),
            1.0f / part->luxel_size);
        bounds = box_grow(bounds, points[corner]);
    }
    return bounds;
}

/* The 16 bits of a fraction, moved to the even places. */
static uint32_t spread_bits(float fraction) {
    uint32_t bits = (uint32_t)(saturate(fraction) * 65535.0f);
    bits = (bits | bits << 8U) & 0x00ff00ffU;
    bits = (bits | bits << 4U) & 0x0f0f0f0fU;
    bits = (bits | bits << 2U) & 0x33333333U;
    return (bits | bits << 1U) & 0x55555555U;
}

static void plant_tree(cutter *work, sort_item *faces, uint32_t count, box bounds) {
    const float extent = planar_extent(bounds);
    for (uint32_t i = 0; i < count; i++) {
        const vec3s at = v3_sub(box_center(face_box(work, faces[i].index)), bounds.min);
        faces[i].key = spread_bits(at.x / extent) | spread_bits(at.y / extent) << 1U;
    }
    sort_items(faces, count);
    for (uint32_t i = 0; i < count; i++) work->leaf_of[faces[i].index] = count + i;
    work->leaves = faces;
    work->leaf_count = count;
}

/* Whether all of b is at least `gap` outside one edge of the counter-clockwise triangle a. */
static bool edge_separates(const vec3s a[3], const vec3s b[3], double gap) {
    for (uint32_t k = 0; k < 3; k++) {
        const double nx = (double)a[(k + 1) % 3].y - a[k].y;
        const double ny = (double)a[k].x - a[(k + 1) % 3].x;
        const double least = gap * sqrt(nx * nx + ny * ny);
        uint32_t outside = 0;
        while (outside < 3 &&
               nx * ((double)b[outside].x - a[k].x) + ny * ((double)b[outside].y - a[k].y) >=
                   least) {
            outside++;
        }
        if (outside == 3) return true;
    }
    return false;
}

/* Whether the face may not join the faces under a node. */
static bool collides(const cutter *work, uint32_t node, uint32_t face, const box *own) {
    const box *other = &work->tree[node];
    const bool layered =
        other->max.z > own->max.z + LAYER_DEPTH || other->min.z < own->min.z - LAYER_DEPTH;
    const float gap = layered ? LAYER_CLEARANCE : -work->touching;
    if (other->min.x >= own->max.x + gap || other->max.x <= own->min.x - gap ||
        other->min.y >= own->max.y + gap || other->max.y <= own->min.y - gap) {
        return false;
    }
    if (node < work->leaf_count) {
        return collides(work, 2 * node, face, own) || collides(work, 2 * node + 1, face, own);
    }
    const bool apart =
        other->min.z > own->max.z + LAYER_DEPTH || other->max.z < own->min.z - LAYER_DEPTH;
    const double clearance = apart ? LAYER_CLEARANCE : -work->touching;
    const vec3s *a = face_points(work, face);
    const vec3s *b = face_points(work, work->leaves[node - work->leaf_count].index);
    return !edge_separates(a, b, clearance) && !edge_separates(b, a, clearance);
}

static void take_face(cutter *work, uint32_t face, box bounds) {
    work->taken[face] = true;
    work->out->faces[work->out->usable_count++] = face;
    for (uint32_t node = work->leaf_of[face]; node > 0; node /= 2) {
        work->tree[node] = box_union(work->tree[node], bounds);
    }
}

/* Within a factor of 1.5. A chart under a luxel wide is stretched to one, and its overlaps with it.
 */
static float least_width(const cutter *work, uint32_t face) {
    const vec3s *p = face_points(work, face);
    return fabsf(v3_cross(v3_sub(p[1], p[0]), v3_sub(p[2], p[0])).z) /
           planar_extent(face_box(work, face));
}

static void grow_chart(cutter *work, uint32_t seed) {
    part_charts *out = work->out;
    const face_graph *graph = work->graph;
    const uint32_t first = out->usable_count;
    take_face(work, seed, face_box(work, seed));
    work->touching = TOUCHING * fminf(0.5f * least_width(work, seed), 1.0f);
    /* A face cannot be cut. One that outgrows a page is shrunk, with whatever fits beside it. */
    const float limit = fmaxf(work->extent_limit, planar_extent(work->tree[1]) * 1.001f);
    for (uint32_t head = first; head < out->usable_count; head++) {
        for (size_t k = 0; k < 3; k++) {
            const uint32_t next = graph->neighbours[3 * (size_t)out->faces[head] + k];
            if (next == NO_FACE || work->taken[next]) continue;
            if (graph->region_of[next] != graph->region_of[seed]) continue;
            const box bounds = face_box(work, next);
            if (planar_extent(box_union(work->tree[1], bounds)) > limit) continue;
            if (!collides(work, 1, next, &bounds)) take_face(work, next, bounds);
        }
    }
    out->starts[++out->chart_count] = out->usable_count;
    for (uint32_t i = first; i < out->usable_count; i++) {
        uint32_t node = work->leaf_of[out->faces[i]];
        for (; node > 0 && !box_is_empty(work->tree[node]); node /= 2)
            work->tree[node] = box_empty();
    }
}

static void cut_regions(cutter *work, const unwrap_part *part, sort_item *order) {
    const face_graph *graph = work->graph;
    const uint32_t count = graph->usable_count;
    for (size_t node = 0; node < 2 * (size_t)count; node++) work->tree[node] = box_empty();
    for (uint32_t i = 0; i < count; i++) {
        order[i] = (sort_item){graph->region_of[graph->by_area[i]], graph->by_area[i]};
    }
    sort_items(order, count);
    for (uint32_t first = 0, end = 0; first < count; first = end) {
        while (end < count && order[end].key == order[first].key) end++;
        const face_region region = graph->regions[order[first].key];
        const box bounds = project_region(part, region, order + first, end - first, work->points);
        plant_tree(work, order + first, end - first, bounds);
        for (uint32_t i = first; i < end; i++) {
            if (!work->taken[order[i].index]) grow_chart(work, order[i].index);
        }
    }
    for (size_t corner = 0; corner < 3 * (size_t)graph->face_count; corner++) {
        work->out->corners[corner] = (vec2s){{work->points[corner].x, work->points[corner].y}};
    }
}

static bool cut_charts(const unwrap_part *part, const face_graph *graph, uint32_t page_limit,
                       part_charts *out) {
    out->faces = array_new(graph->usable_count, sizeof(uint32_t));
    out->starts = array_new((size_t)graph->usable_count + 1, sizeof(uint32_t));
    out->corners = array_new(graph->face_count, sizeof(vec2s[3]));
    cutter work = {.graph = graph,
                   .extent_limit = (float)(page_limit - 2 * GUTTER),
                   .points = array_new(graph->face_count, sizeof(vec3s[3])),
                   .taken = array_new(graph->face_count, sizeof(bool)),
                   .tree = array_new(graph->usable_count, sizeof(box[2])),
                   .leaf_of = array_new(graph->face_count, sizeof(uint32_t)),
                   .out = out};
    sort_item *order = array_new(graph->usable_count, sizeof *order);
    const bool ok = out->faces && out->starts && out->corners && work.points && work.taken &&
                    work.tree && work.leaf_of && order;
    if (ok) cut_regions(&work, part, order);
    free(order);
    free(work.leaf_of);
    free(work.tree);
    free(work.taken);
    free(work.points);
    return ok;
}

bool part_charts_build(const unwrap_part *part, uint32_t page_limit, part_charts *out) {
    *out = (part_charts){0};
    face_graph graph;
    bool ok = face_graph_build(part, &graph) && face_graph_find_regions(&graph) &&
              cut_charts(part, &graph, page_limit, out);
    face_graph_free(&graph);
    ok = ok && (out->tiles = array_new(out->chart_count, sizeof(tile)));
    for (uint32_t i = 0; ok && i < out->chart_count; i++) {
        ok = chart_fit(out->corners, out->faces + out->starts[i],
                       out->starts[i + 1] - out->starts[i], page_limit, &out->tiles[i]);
    }
    return ok;
}

void part_charts_free(part_charts *charts) {
    free(charts->faces);
    free(charts->starts);
    free(charts->corners);
    free(charts->tiles);
}
