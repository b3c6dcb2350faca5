/* What one pass draws: culled, sorted and gathered into instanced draws. */
#pragma once

#include "render/camera/view.h"
#include "render/draw/list.h"

typedef struct queued_draw {
    uint32_t batch, first, count;
    bool mirrored;
} queued_draw;

typedef struct queued {
    uint32_t key, drawable;
} queued;

typedef struct draw_queue {
    /* Opaque draws from front to back, then cut-outs, then blended ones from back to front. */
    ARRAY(queued_draw) draws;
    uint32_t first_blended;
    gpu_buffer instance_buffer; /* the number of each instance's drawable */

    /* Of all that was queued. */
    box bounds;
    float min_depth, max_depth, min_distance;

    ARRAY(queued) order, spare;
    ARRAY(uint32_t) draw_of_batch;
    ARRAY(uint32_t) instances;
} draw_queue;

typedef struct queue_request {
    frustum volume;
    vec3s eye;
    vec4s depth_plane;
    bool casters_only;
    bool eye_is_lamp; /* A glowing mesh around it is its bulb, and casts no shadow. */
    bool skybox;      /* that, instead of the scene */
    const box *also;  /* more to count in the depths, though it is not queued; may be NULL */
} queue_request;

lw_result draw_queue_fill(draw_queue *queue, gpu_device *gpu, const draw_list *list,
                          const queue_request *request, lw_error *err);
void draw_queue_free(draw_queue *queue, gpu_device *gpu);
