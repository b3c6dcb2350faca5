#include "render/draw/queue.h"

#include <stdlib.h>

enum { LAYER_OPAQUE, LAYER_CUT_OUT, LAYER_BLENDED, LAYER_SHIFT = 30 };

/* Opaque things sort by their far side, which puts floors and walls behind what stands on them. */
static uint32_t sort_key(uint64_t features, float center_depth, float reach) {
    const bool blended = features & FEATURE(ALPHA_BLEND);
    const float depth = fmaxf(blended ? center_depth : center_depth + reach, FLT_MIN);
    uint32_t bits = 0; /* positive floats order as their bits do */
    memcpy(&bits, &depth, sizeof bits);
    if (blended) return (uint32_t)LAYER_BLENDED << LAYER_SHIFT | (~bits << 1U) >> 2U;
    const uint32_t layer = features & FEATURE(ALPHA_MASK) ? LAYER_CUT_OUT : LAYER_OPAQUE;
    return layer << LAYER_SHIFT | bits >> 1U;
}

static bool is_bulb(const draw_batch *batch, box bounds, vec3s lamp) {
    return mesh_is_bulb(batch->mesh, batch->surface->material) &&
           box_distance(bounds, lamp) == 0.0f;
}

/* Widens the queue's depths to take in a box, and gives its own: the middle and the reach. */
static vec2s span_depths(draw_queue *queue, const queue_request *request, box bounds) {
    const float depth = plane_distance(request->depth_plane, box_center(bounds));
    const float reach =
        v3_dot(glms_vec3_abs(v3_load(request->depth_plane.raw)), box_half_size(bounds));
    queue->min_depth = glm_min(queue->min_depth, depth - reach);
    queue->max_depth = glm_max(queue->max_depth, depth + reach);
    queue->min_distance = glm_min(queue->min_distance, box_distance(bounds, request->eye));
    return (vec2s){{depth, reach}};
}

static void cull(draw_queue *queue, const draw_list *list, const queue_request *request) {
    queue->order.count = 0;
    queue->bounds = box_empty();
    queue->min_depth = queue->min_distance = FLT_MAX;
    queue->max_depth = 0.0f;
    if (request->also) span_depths(queue, request, *request->also);
    for (uint32_t i = 0; i < list->drawables.count; i++) {
        const drawable *each = &list->drawables.items[i];
        if (each->in_skybox != request->skybox || (request->casters_only && !each->casts_shadow))
            continue;
        if (box_is_empty(each->bounds) || !frustum_touches_box(&request->volume, each->bounds))
            continue;
        const draw_batch *batch = &list->batches.items[each->batch];
        if (request->eye_is_lamp && is_bulb(batch, each->bounds, request->eye)) continue;
        const vec2s depths = span_depths(queue, request, each->bounds);
        queue->order.items[queue->order.count++] =
            (queued){sort_key(batch->surface->key.features, depths.x, depths.y), i};
        queue->bounds = box_union(queue->bounds, each->bounds);
    }
}

/* A radix sort: stable, linear, and unlike qsort it never allocates. */
static void sort(queued *items, queued *spare, uint32_t count) {
    for (uint32_t shift = 0; shift < 32; shift += 8) {
        uint32_t starts[257] = {0};
        for (uint32_t i = 0; i < count; i++) starts[(items[i].key >> shift & 255U) + 1]++;
        for (uint32_t i = 1; i < 256; i++) starts[i] += starts[i - 1];
        for (uint32_t i = 0; i < count; i++)
            spare[starts[items[i].key >> shift & 255U]++] = items[i];
        queued *const sorted = spare;
        spare = items;
        items = sorted;
    }
}

/* Gives each entry a draw, whose index replaces its key. A batch is drawn where its nearest member
 * falls; blended members join only a draw just before them, which keeps their order. */
static void gather(draw_queue *queue, const draw_list *list) {
    queue->draws.count = queue->first_blended = 0;
    for (uint32_t i = 0; i < queue->order.count; i++) {
        queued *entry = &queue->order.items[i];
        const drawable *each = &list->drawables.items[entry->drawable];
        const bool blended = entry->key >> LAYER_SHIFT == LAYER_BLENDED;
        uint32_t *index = &queue->draw_of_batch.items[2 * each->batch + each->mirrored];
        /* The table is never cleared: an entry counts only if the draw that it names agrees. */
        const bool joins = *index < queue->draws.count &&
                           queue->draws.items[*index].batch == each->batch &&
                           queue->draws.items[*index].mirrored == each->mirrored &&
                           (!blended || *index + 1 == queue->draws.count);
        if (!joins) {
            *index = queue->draws.count++;
            queue->draws.items[*index] =
                (queued_draw){.batch = each->batch, .mirrored = each->mirrored};
        }
        queue->draws.items[*index].count++;
        entry->key = *index;
        if (!blended) queue->first_blended = queue->draws.count;
    }
}

static void lay_out_instances(draw_queue *queue) {
    uint32_t first = 0;
    for (uint32_t i = 0; i < queue->draws.count; i++) {
        queued_draw *each = &queue->draws.items[i];
        each->first = first;
        first += each->count;
        each->count = 0;
    }
    for (uint32_t i = 0; i < queue->order.count; i++) {
        const queued entry = queue->order.items[i];
        queued_draw *each = &queue->draws.items[entry.key];
        queue->instances.items[each->first + each->count++] = entry.drawable;
    }
}

lw_result draw_queue_fill(draw_queue *queue, gpu_device *gpu, const draw_list *list,
                          const queue_request *request, lw_error *err) {
    const uint32_t most = list->drawables.count;
    if (!ARRAY_RESERVE(&queue->order, most) || !ARRAY_RESERVE(&queue->spare, most) ||
        !ARRAY_RESERVE(&queue->draws, most) || !ARRAY_RESERVE(&queue->instances, most) ||
        !ARRAY_RESERVE(&queue->draw_of_batch, (size_t)2 * list->batches.count)) {
        return FAIL_MEMORY(err);
    }
    cull(queue, list, request);
    sort(queue->order.items, queue->spare.items, queue->order.count);
    gather(queue, list);
    lay_out_instances(queue);
    if (!queue->order.count) return LW_OK;
    return gpu_buffer_set(gpu, &queue->instance_buffer, "a pass's instances", GPU_EVERY_FRAME,
                          queue->instances.items, queue->order.count * sizeof(uint32_t), err);
}

void draw_queue_free(draw_queue *queue, gpu_device *gpu) {
    free(queue->draws.items);
    free(queue->order.items);
    free(queue->spare.items);
    free(queue->draw_of_batch.items);
    free(queue->instances.items);
    gpu_buffer_free(gpu, &queue->instance_buffer);
}
