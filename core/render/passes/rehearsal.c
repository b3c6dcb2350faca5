/* Stands in for the meter when a frame is only rehearsed, and queues every object, seen or not. */
#include "render/passes/pass.h"

static lw_result run(pass_run *pass, lw_error *err) {
    frame_state *frame = pass->frame;
    frame_expose_picture(frame, 0.0f);
    queue_request request = {.eye = frame->camera.eye, .depth_plane = frame->camera.depth_plane};
    for (uint32_t i = 0; i < LW_COUNT(request.volume.planes); i++)
        request.volume.planes[i].w = 1.0f;
    TRY(draw_queue_fill(frame->queue, frame->gpu, frame->list, &request, err));
    request.skybox = true;
    return draw_queue_fill(frame->skybox_queue, frame->gpu, frame->list, &request, err);
}

static bool applies(const frame_state *frame) {
    return frame->job == JOB_REHEARSE;
}

const render_pass rehearsal_pass = {
    .name = "rehearsal",
    .reads = RESOURCE(OBJECTS) | RESOURCE(VISIBLE),
    .writes = RESOURCE(VISIBLE) | RESOURCE(EXPOSURE),
    .applies = applies,
    .run = run,
};
