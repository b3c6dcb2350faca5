#include "render/meter.h"

enum { METER_SIZE = 96, BINS = 128, BINS_PER_STOP = 4 };

static const float SECONDS_BETWEEN_READINGS = 0.125f;
static const float ADAPTATION_PER_SECOND = 3.0f;
static const float BACKGROUND_WEIGHT = 0.1f; /* the subject matters more than the sky behind it */
/* The mean of the pixels between these shares of the histogram is exposed to MIDDLE_GREY. */
static const float LOW_SHARE = 0.4f;
static const float HIGH_SHARE = 0.95f;
static const float MIDDLE_GREY = 0.28f;
/* Where the brightest few pixels would clip, the exposure gives way by up to this many stops. */
static const float HIGHLIGHT_SHARE = 0.98f;
static const float HIGHLIGHT_STOPS = 1.5f;

bool meter_is_due(meter *state, uint64_t subject, float delta_time) {
    state->seconds_since += delta_time;
    if (state->subject == subject) return false;
    if (delta_time == 0.0f || !state->has_goal) return true;
    return !state->pending && state->seconds_since >= SECONDS_BETWEEN_READINGS;
}

lw_result meter_measure(meter *state, painter *brush, pass how, const draw_queue *queue,
                        const frame_block *frame, uint64_t subject, lw_error *err) {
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
    state->subject = subject;
    state->seconds_since = 0.0f;
    return LW_OK;
}

typedef struct histogram {
    float weights[BINS], stop_sums[BINS];
    float total;
} histogram;

/* The mean log2 luminance of the pixels between two shares of the total weight. */
static float mean_stops(const histogram *counts, float low_share, float high_share) {
    float below = 0.0f;
    float sum = 0.0f;
    for (uint32_t i = 0; i < BINS; i++) {
        const float above = below + counts->weights[i] / counts->total;
        const float share = fminf(above, high_share) - fmaxf(below, low_share);
        if (share > 0.0f) sum += share * counts->stop_sums[i] / counts->weights[i];
        below = above;
    }
    return sum / (high_share - low_share);
}

/* Each pixel's log2 luminance and weight. Black ones weigh nothing: no exposure would show them. */
static vec2s weigh(const meter *state, const vec4s *pixels, uint32_t index,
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
    if (!(value > 1e-20f)) return (vec2s){{0.0f, 0.0f}};
    return (vec2s){{log2f(value), covered ? 1.0f : BACKGROUND_WEIGHT}};
}

static void set_goal(meter *state, const vec4s *pixels, const environment *surroundings) {
    vec2s samples[METER_SIZE * METER_SIZE];
    const uint32_t count = state->canvas.shape.width * state->canvas.shape.height;
    histogram counts = {0};
    float center = 0.0f;
    for (uint32_t i = 0; i < count; i++) {
        samples[i] = weigh(state, pixels, i, surroundings);
        center += samples[i].x * samples[i].y;
        counts.total += samples[i].y;
    }
    if (counts.total == 0.0f) return;
    /* Bins sit about the mean, so a scene reads the same however bright its units are. */
    center /= counts.total;
    for (uint32_t i = 0; i < count; i++) {
        const float place = (samples[i].x - center) * BINS_PER_STOP + 0.5f * (BINS + 1);
        const uint32_t bin = (uint32_t)glm_clamp(place, 0.0f, BINS - 1);
        counts.weights[bin] += samples[i].y;
        counts.stop_sums[bin] += samples[i].x * samples[i].y;
    }
    const float white = mean_stops(&counts, LOW_SHARE, HIGH_SHARE) - log2f(MIDDLE_GREY);
    const float highlights = mean_stops(&counts, HIGHLIGHT_SHARE - 0.01f, HIGHLIGHT_SHARE + 0.01f);
    state->goal = glm_clamp(highlights, white, white + HIGHLIGHT_STOPS) - log2f(1.2f);
}

static void collect(meter *state, const device *dev, const environment *surroundings, bool wait) {
    const GladGLContext *gl = &dev->gl;
    if (!state->pending) return;
    if (!wait &&
        gl->ClientWaitSync(state->pending, GL_SYNC_FLUSH_COMMANDS_BIT, 0) == GL_TIMEOUT_EXPIRED)
        return;
    gl->DeleteSync(state->pending);
    state->pending = NULL;
    gl->BindBuffer(GL_ARRAY_BUFFER, state->readback);
    const vec4s *pixels = gl->MapBuffer(GL_ARRAY_BUFFER, GL_READ_ONLY);
    if (!pixels) return;
    set_goal(state, pixels, surroundings);
    gl->UnmapBuffer(GL_ARRAY_BUFFER);
}

void meter_adapt(meter *state, const device *dev, const environment *surroundings,
                 float delta_time) {
    const bool at_once = delta_time == 0.0f || !state->has_goal;
    collect(state, dev, surroundings, at_once);
    state->has_goal = true;
    state->ev100 +=
        (state->goal - state->ev100) * (1.0f - expf(-ADAPTATION_PER_SECOND * delta_time));
    if (at_once || fabsf(state->goal - state->ev100) < 0.005f) state->ev100 = state->goal;
}

bool meter_is_settled(const meter *state, uint64_t subject) {
    return state->subject == subject && !state->pending && state->ev100 == state->goal;
}

void meter_free(meter *state, device *dev) {
    target_free(dev, &state->canvas);
    dev->gl.DeleteBuffers(1, &state->readback);
    dev->gl.DeleteSync(state->pending);
}
