#include "render/meter.h"

#include "scene/volumes.h"

enum { METER_SIZE = 96 };

/* A whole number of frames at 15, 30, 60, 120 and 240 a second, so all read at the same times. */
static const float SECONDS_BETWEEN_READINGS = 2.0f / 15.0f;
static const float BACKGROUND_WEIGHT = 0.1f; /* the subject matters more than the sky behind it */

/* Each pixel's log2 luminance and weight. Black ones weigh nothing: no exposure would show them. */
static light_sample weigh(const meter *state, const vec4s *pixels, uint32_t index,
                          const environment *surroundings) {
    const target_shape *shape = &state->canvas.shape;
    const uint32_t row = index / shape->width;
    const vec3s screen =
        v3(2.0f * ((float)(index % shape->width) + 0.5f) / (float)shape->width - 1.0f,
           2.0f * ((float)row + 0.5f) / (float)shape->height - 1.0f, 0.0f);
    const bool covered = pixels[index].w > 0.0f;
    const float value = luminance(
        covered ? v3_load(pixels[index].raw)
                : environment_radiance(surroundings,
                                       v3_unit(transform_point(&state->screen_to_ray, screen))));
    if (!(value > 1e-20f)) return (light_sample){0};
    return (light_sample){log2f(value), covered ? 1.0f : BACKGROUND_WEIGHT};
}

/* True if there was a reading to collect. */
static bool collect(meter *state, const device *dev, const environment *surroundings, bool wait) {
    const GladGLContext *gl = &dev->gl;
    if (!state->pending) return false;
    if (!wait &&
        gl->ClientWaitSync(state->pending, GL_SYNC_FLUSH_COMMANDS_BIT, 0) == GL_TIMEOUT_EXPIRED)
        return false;
    gl->DeleteSync(state->pending);
    state->pending = NULL;
    gl->BindBuffer(GL_ARRAY_BUFFER, state->readback);
    const vec4s *pixels = gl->MapBuffer(GL_ARRAY_BUFFER, GL_READ_ONLY);
    if (!pixels) return false;
    light_sample samples[METER_SIZE * METER_SIZE];
    const uint32_t count = state->canvas.shape.width * state->canvas.shape.height;
    for (uint32_t i = 0; i < count; i++) samples[i] = weigh(state, pixels, i, surroundings);
    gl->UnmapBuffer(GL_ARRAY_BUFFER);
    histogram_fill(&state->counts, samples, count);
    return true;
}

/* Every frame, since volumes and settings change between readings. Black keeps the last reading. */
static void aim(meter *state, const meter_request *request) {
    if (state->counts.total > 0.0f)
        state->metered = histogram_ev100(&state->counts, &request->scene->exposure);
    state->goal = volumes_limit_ev100(request->scene, request->eye, state->metered);
}

static void jump_to_goal(meter *state) {
    state->eye = (adaptation){state->goal, state->goal};
    state->has_start |= state->counts.total > 0.0f;
}

static bool must_settle(const meter *state, const meter_request *request) {
    return request->delta_time == 0.0f || state->scene_id != request->scene->id;
}

static void settle(meter *state, const device *dev, const meter_request *request) {
    if (state->scene_id != request->scene->id) {
        state->scene_id = request->scene->id;
        state->has_start = false;
        state->metered = 0.0f;
    }
    collect(state, dev, &request->scene->environment, true);
    aim(state, request);
    jump_to_goal(state);
}

/* Automatic exposure will start from here. */
static void hold(meter *state, const device *dev, const lw_scene *scene) {
    if (state->pending) dev->gl.DeleteSync(state->pending);
    state->pending = NULL;
    state->counts = (histogram){0};
    state->subject = 0;
    state->seconds_since = SECONDS_BETWEEN_READINGS;
    state->scene_id = scene->id;
    state->has_start = true;
    state->metered = state->goal = scene->exposure.ev100;
    jump_to_goal(state);
}

/* A reading counts from the time of its picture, however many frames it took to come back. */
static void adapt(meter *state, const device *dev, const meter_request *request) {
    const lw_exposure_desc *settings = &request->scene->exposure;
    const bool fresh = collect(state, dev, &request->scene->environment, false);
    aim(state, request);
    const float from = fresh ? state->ev100_then : state->eye.on_time;
    const float seconds = fresh ? state->seconds_since : request->delta_time;
    adaptation_advance(&state->eye, state->goal,
                       adaptation_approach(from, state->goal, seconds, settings),
                       request->delta_time, settings);
    if (!state->has_start) jump_to_goal(state);
}

bool meter_advance(meter *state, const device *dev, const meter_request *request) {
    state->compensation = volumes_compensation(request->scene, request->eye);
    state->seconds_since += request->delta_time;
    if (request->scene->exposure.manual) {
        hold(state, dev, request->scene);
        return false;
    }
    const bool changed = state->subject != request->subject;
    if (must_settle(state, request)) {
        if (!changed) settle(state, dev, request);
        return changed;
    }
    adapt(state, dev, request);
    return changed && !state->pending &&
           state->seconds_since + 0.25f * request->delta_time >= SECONDS_BETWEEN_READINGS;
}

lw_result meter_measure(meter *state, painter *brush, pass how, const draw_queue *queue,
                        const frame_block *frame, const meter_request *request, lw_error *err) {
    const GladGLContext *gl = &brush->dev.gl;
    const float shrink = METER_SIZE / fmaxf(frame->picture.x, frame->picture.y);
    const target_shape shape = {(uint32_t)fmaxf(roundf(frame->picture.x * shrink), 4.0f),
                                (uint32_t)fmaxf(roundf(frame->picture.y * shrink), 4.0f), 1,
                                GL_RGBA32F, true};
    TRY(target_bind(&brush->dev, &state->canvas, shape, err));
    target_clear(&brush->dev, (const float[4]){0});
    how.key.kind = PROGRAM_METER;
    how.key.features &= ~FEATURE(SOFT_SHADOWS);
    how.block.pixel_to_tile = (vec4s){{(float)frame->clusters[0] / (float)shape.width,
                                       (float)frame->clusters[1] / (float)shape.height}};
    /* Glass is left out, unless there is nothing else. */
    const uint32_t end = queue->first_blended ? queue->first_blended : queue->draws.count;
    TRY(painter_draw(brush, &how, queue, 0, end, err));

    device_upload(&brush->dev, &state->readback, NULL, sizeof(vec4s) * shape.width * shape.height,
                  GL_STREAM_READ);
    gl->BindBuffer(GL_PIXEL_PACK_BUFFER, state->readback);
    gl->ReadPixels(0, 0, (GLsizei)shape.width, (GLsizei)shape.height, GL_RGBA, GL_FLOAT, NULL);
    gl->BindBuffer(GL_PIXEL_PACK_BUFFER, 0);
    gl->DeleteSync(state->pending);
    state->pending = gl->FenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    state->screen_to_ray = frame->screen_to_ray;
    state->subject = request->subject;
    state->seconds_since = 0.0f;
    state->ev100_then = state->eye.on_time;
    if (must_settle(state, request)) settle(state, &brush->dev, request);
    return LW_OK;
}

float meter_ev100(const meter *state) {
    return state->eye.ev100 - state->compensation;
}

bool meter_is_settled(const meter *state, const meter_request *request) {
    return request->scene->exposure.manual || (state->subject == request->subject &&
                                               !state->pending && state->eye.ev100 == state->goal);
}

lw_histogram meter_report(const meter *state) {
    lw_histogram report = {.empty = state->counts.total == 0.0f,
                           .metered_ev100 = state->metered,
                           .goal_ev100 = state->goal - state->compensation,
                           .ev100 = meter_ev100(state),
                           .first_stop = HISTOGRAM_FIRST_STOP,
                           .stops_per_bin = 1.0f / HISTOGRAM_BINS_PER_STOP};
    memcpy(report.shares, state->counts.shares, sizeof report.shares);
    return report;
}

void meter_free(meter *state, device *dev) {
    target_free(dev, &state->canvas);
    dev->gl.DeleteBuffers(1, &state->readback);
    dev->gl.DeleteSync(state->pending);
}
