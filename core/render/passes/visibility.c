/* Finds what the camera sees, and fits its near and far planes around that. */
#include "render/passes/pass.h"

typedef struct visible_queues {
    draw_queue scene, skybox;
} visible_queues;

static lw_result fill_view(const frame_state *frame, bool skybox, view *camera, draw_queue *queue,
                           lw_error *err) {
    const queue_request request = {
        camera->volume, camera->eye, camera->depth_plane, .skybox = skybox,
        .also = skybox || box_is_empty(frame->lamp_shapes) ? NULL : &frame->lamp_shapes};
    TRY(draw_queue_fill(queue, frame->gpu, frame->list, &request, err));
    view_fit(camera, queue->min_depth, queue->max_depth, queue->min_distance);
    return LW_OK;
}

static void describe_view(frame_state *frame) {
    const view *camera = &frame->camera;
    frame_block *block = &frame->block;
    block->screen_to_ray = view_screen_to_ray(camera);
    block->eye = glms_vec4(camera->eye, camera->perspective ? 1.0f : 0.0f);
    block->forward = camera->depth_plane;
    block->pixel_size = 2.0f / (camera->projection.m11 * (float)frame->desc->height);
}

static void count_work(frame_state *frame) {
    lw_frame_stats *stats = &frame->stats;
    stats->draw_calls = frame->queue->draws.count;
    stats->instances = frame->queue->order.count;
    for (uint32_t i = 0; i < frame->queue->draws.count; i++) {
        const queued_draw *draw = &frame->queue->draws.items[i];
        stats->triangles +=
            frame->list->batches.items[draw->batch].mesh->index_count / 3 * draw->count;
    }
    stats->lights = frame->lights->in_view_count;
    memcpy(stats->view, frame->host.view.raw, sizeof stats->view);
    memcpy(stats->projection, frame->host.projection.raw, sizeof stats->projection);
}

static lw_result run(pass_run *pass, lw_error *err) {
    frame_state *frame = pass->frame;
    const lw_frame_desc *desc = frame->desc;
    visible_queues *queues = pass->state;
    frame->queue = &queues->scene;
    frame->skybox_queue = &queues->skybox;
    lw_camera_desc lens = {.struct_size = sizeof lens};
    if (!desc->view) {
        const float aspect = (float)desc->width / (float)desc->height;
        TRY(lw_scene_get_camera(frame->scene, aspect, &lens, err));
        frame->camera = view_from_camera(&lens, aspect);
    }
    frame->lamp_shapes = lights_visible_shapes(frame->scene);
    TRY(fill_view(frame, false, &frame->camera, frame->queue, err));
    if (!desc->view)
        frame->host = host_camera_from_lens(&lens, &frame->camera, desc->depth_zero_to_one);
    if (frame->list->has_skybox) {
        frame->skybox_camera = frame->camera;
        view_set_planes(&frame->skybox_camera, 0.0f, VIEW_FARTHEST);
        TRY(fill_view(frame, true, &frame->skybox_camera, frame->skybox_queue, err));
    }
    lights_cull(frame->lights, &frame->camera, frame->queue->bounds);
    describe_view(frame);
    count_work(frame);
    return LW_OK;
}

static void release(void *state, gpu_device *gpu) {
    visible_queues *queues = state;
    draw_queue_free(&queues->scene, gpu);
    draw_queue_free(&queues->skybox, gpu);
}

const render_pass visibility_pass = {
    .name = "visibility",
    .reads = RESOURCE(OBJECTS),
    .writes = RESOURCE(VISIBLE),
    .run = run,
    .state_size = sizeof(visible_queues),
    .release = release,
};
