/* Runs the shading models' on_frame and on_object, lights each model, and sends the frame's table.
 */
#include "render/passes/layers.h"

static lw_result run(pass_run *pass, lw_error *err) {
    frame_state *frame = pass->frame;
    TRY(surfaces_upload(&frame->list->surfaces, frame->gpu, &frame->block, err));
    return light_models(pass, pass->state, true, &frame->lighting, err);
}

static void release(void *state, gpu_device *gpu) {
    object_lighting_free(state, gpu);
}

const render_pass look_values_pass = {
    .name = "look values",
    .reads = RESOURCE(OBJECTS) | RESOURCE(VISIBLE) | RESOURCE(LIGHTING) | RESOURCE(EXPOSURE),
    .writes = RESOURCE(LIGHTING) | RESOURCE(FRAME_TABLE),
    .run = run,
    .state_size = sizeof(object_lighting),
    .release = release,
};
