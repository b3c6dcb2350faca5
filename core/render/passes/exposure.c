/* Chooses the exposure. When the meter asks, it draws the scene small, in matte mean colours and
 * with no plugin, so that a switch of looks never changes the exposure. */
#include "base/hash.h"
#include "render/camera/meter.h"
#include "render/passes/layers.h"
#include "render/programs/templates.h"

#include "meter.glsl.h"

typedef struct exposure_state {
    light_meter meter;
    object_lighting models;
} exposure_state;

static void assemble(const variant *wanted, glsl *vertex, glsl *fragment) {
    assemble_lit_mesh(wanted, (lw_glsl){"lightwarp/meter.glsl", meter_glsl}, vertex, fragment);
}

static void narrow(variant *wanted) {
    const uint64_t kept = POSE_FEATURES | FEATURE(HAS_COLORS) | FEATURE(DOUBLE_SIDED) |
                          FEATURE(WORLD) | FEATURE(OBJECT_LIGHTING);
    wanted->key = (variant_key){wanted->key.features & kept};
    wanted->shading = NULL;
}

static const program_template meter_template = {"meter", MESH_RESOURCES | SHADING_RESOURCES,
                                                assemble, narrow};

static lw_result draw_picture(pass_run *pass, lw_error *err) {
    frame_state *frame = pass->frame;
    exposure_state *state = pass->state;
    const vec4s size = frame->block.picture;
    const float shrink = METER_SIZE / fmaxf(size.x, size.y);
    const gpu_target_desc desc = {(uint32_t)fmaxf(roundf(size.x * shrink), 4.0f),
                                  (uint32_t)fmaxf(roundf(size.y * shrink), 4.0f), GPU_RGBA32F,
                                  GPU_DEPTH32F};
    TRY(gpu_target_fit(frame->gpu, &state->meter.target, "the light meter's picture", desc, err));
    draw_setup *draw = &pass->draw;
    draw->lighting = frame->lighting;
    TRY(light_models(pass, &state->models, false, &draw->lighting, err));
    draw->lighting.features &= ~(FEATURE(SOFT_SHADOWS) | FEATURE(DECALS));
    draw->base = (variant){&meter_template, {FEATURE_IF(FOG, frame->scene->fog.end > 0.0f)}};
    draw->without_unlit = true; /* they ignore the exposure, so they must not steer it */
    pass_draw_into(pass, &state->meter.target);
    gpu_clear(frame->gpu, (const float[4]){0});
    /* Glass is left out, unless there is nothing else. */
    const draw_queue *queue = frame->queue;
    return draw_meshes(draw, queue, 0,
                       queue->first_blended ? queue->first_blended : queue->draws.count, err);
}

static uint64_t subject_of(const frame_state *frame) {
    const lw_frame_desc *desc = frame->desc;
    const uint32_t settings[3] = {desc->width, desc->height, desc->no_shadows};
    const uint64_t subject = hash_bytes(frame->scene->revision, settings, sizeof settings);
    const mat4s matrices[2] = {frame->host.view, frame->host.projection};
    return desc->view ? hash_bytes(subject, matrices, sizeof matrices) : subject;
}

static lw_result run(pass_run *pass, lw_error *err) {
    frame_state *frame = pass->frame;
    light_meter *meter = &((exposure_state *)pass->state)->meter;
    const meter_request request = {frame->scene, frame->camera.eye, frame->desc->delta_time,
                                   subject_of(frame)};
    if (meter_advance(meter, frame->gpu, &request)) {
        TRY(draw_picture(pass, err));
        TRY(meter_read(meter, frame->gpu, &frame->block.screen_to_ray, &request, err));
    }
    frame->stats.adapting |= !meter_is_settled(meter, &request);
    frame->stats.ev100 = meter_ev100(meter);
    frame->histogram = meter_report(meter);
    frame_expose_picture(frame, frame->stats.ev100);
    return LW_OK;
}

static void release(void *state, gpu_device *gpu) {
    exposure_state *exposure = state;
    meter_free(&exposure->meter, gpu);
    object_lighting_free(&exposure->models, gpu);
}

const render_pass exposure_pass = {
    .name = "exposure",
    .reads = RESOURCE(OBJECTS) | RESOURCE(VISIBLE) | RESOURCE(LIGHTING) | RESOURCE(SUN_SHADOWS) |
             RESOURCE(LOCAL_SHADOWS) | RESOURCE(LIGHTMAPS),
    .writes = RESOURCE(EXPOSURE),
    .view = VIEW_CAMERA,
    .raster = {GPU_LESS_OR_EQUAL},
    .run = run,
    .state_size = sizeof(exposure_state),
    .release = release,
};
