/* Groups faces into regions that one projection flattens with little distortion. */
#include <stdlib.h>

#include "bake/unwrap/private.h"
#include "base/array.h"

#define NO_REGION UINT32_MAX

/* The least cosine between a face and its region's axis, which is how much projection shrinks it:
 * as a rule, and for scraps, which would cost more in gutters and seams than they are worth. */
#define REGION_COSINE 0.69f
#define SCRAP_COSINE 0.35f
#define SCRAP_AREA 2.0f

/* Adds every free face that can be reached from the queued ones, and gives the new count. */
static uint32_t flood(face_graph *graph, uint32_t *queue, uint32_t count, float least_cosine) {
    for (uint32_t head = 0; head < count; head++) {
        const uint32_t region = graph->region_of[queue[head]];
        for (size_t k = 0; k < 3; k++) {
            const uint32_t next = graph->neighbours[3 * (size_t)queue[head] + k];
            if (next == NO_FACE || graph->region_of[next] != NO_REGION) continue;
            if (v3_dot(graph->normals[next], graph->regions[region].axis) < least_cosine) continue;
            graph->region_of[next] = region;
            queue[count++] = next;
        }
    }
    return count;
}

static uint32_t grow_region(face_graph *graph, face_region region, uint32_t *queue,
                            float least_cosine) {
    graph->regions[graph->region_count] = region;
    graph->region_of[region.seed] = graph->region_count;
    queue[0] = region.seed;
    return flood(graph, queue, 1, least_cosine);
}

/* Grows from the seed, then again about the mean normal of what that reached, which centres the
 * projection. Gives the area. */
static float add_region(face_graph *graph, uint32_t seed, uint32_t *queue, float least_cosine) {
    face_region region = {graph->normals[seed], seed};
    uint32_t count = grow_region(graph, region, queue, least_cosine);
    vec3s sum = v3_all(0.0f);
    for (uint32_t i = 0; i < count; i++) {
        sum = v3_madd(sum, graph->normals[queue[i]], graph->areas[queue[i]]);
    }
    const vec3s mean = v3_unit_or(sum, region.axis);
    const float agreement = v3_dot(mean, region.axis);
    if (agreement >= least_cosine && agreement < 0.99f) {
        for (uint32_t i = 0; i < count; i++) graph->region_of[queue[i]] = NO_REGION;
        region.axis = mean;
        count = grow_region(graph, region, queue, least_cosine);
    }
    graph->region_count++;
    float area = 0.0f;
    for (uint32_t i = 0; i < count; i++) area += graph->areas[queue[i]];
    return area;
}

/* Frees the faces of small regions, and lets their larger neighbours take what they can. */
static void absorb_scraps(face_graph *graph, const bool *is_scrap, uint32_t *queue) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < graph->usable_count; i++) {
        const uint32_t face = graph->by_area[i];
        if (is_scrap[graph->region_of[face]]) {
            graph->region_of[face] = NO_REGION;
        } else {
            queue[count++] = face;
        }
    }
    flood(graph, queue, count, SCRAP_COSINE);
}

bool face_graph_find_regions(face_graph *graph) {
    graph->region_of = array_new(graph->face_count, sizeof(uint32_t));
    graph->regions = array_new(graph->usable_count, sizeof(face_region[2])); /* one per pass */
    uint32_t *queue = array_new(graph->usable_count, sizeof *queue);
    bool *is_scrap = array_new(graph->usable_count, sizeof *is_scrap);
    const bool ok = graph->region_of && graph->regions && queue && is_scrap;
    if (ok) {
        for (uint32_t face = 0; face < graph->face_count; face++)
            graph->region_of[face] = NO_REGION;
        for (uint32_t i = 0; i < graph->usable_count; i++) {
            if (graph->region_of[graph->by_area[i]] != NO_REGION) continue;
            const float area = add_region(graph, graph->by_area[i], queue, REGION_COSINE);
            is_scrap[graph->region_count - 1] = area < SCRAP_AREA;
        }
        absorb_scraps(graph, is_scrap, queue);
        for (uint32_t i = 0; i < graph->usable_count; i++) {
            if (graph->region_of[graph->by_area[i]] != NO_REGION) continue;
            add_region(graph, graph->by_area[i], queue, SCRAP_COSINE);
        }
    }
    free(is_scrap);
    free(queue);
    return ok;
}
