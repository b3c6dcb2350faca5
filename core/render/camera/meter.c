#include "render/camera/meter.h"

#include "scene/volumes.h"

/* A whole number of frames at 15, 30, 60, 120 and 240 a second, so all read at the same times. */
static const float SECONDS_BETWEEN_READINGS = 2.0f / 15.0f;
static const float BACKGROUND_WEIGHT = 0.1f; /* the subject matters more than the sky behind it */

/* Each pixel's log2 luminance and weight. Black ones weigh nothing: no exposure would show them. */
static light_sample weigh(const light_meter *meter, const vec4s *pixels, uint32_t index,
                          const environment *surroundings) {
    const gpu_target_desc *size = &meter->target.desc;
    const uint32_t row = index / size->width;
    const vec3s screen =
        v3(2.0f * ((float)(index % size->width) + 0.5f) / (float)size->width - 1.0f,
           2.0f * ((float)row + 0.5f) / (float)size->height - 1.0f, 0.0f);
    const bool covered = pixels[index].w > 0.0f;
    const float value = luminance(
        covered ? v3_load(pixels[index].raw)
                : environment_radiance(surroundings,
                                       v3_unit(transform_point(&meter->screen_to_ray, screen))));
    if (!(value > 1e-20f)) return (light_sample){0};
    return (light_sample){log2f(value), covered ? 1.0f : BACKGROUND_WEIGHT};
}

/* True if there was a reading to collect. */
static bool collect(light_meter *meter, gpu_device *gpu, const environment *surroundings,
                    bool wait) {
    const vec4s *pixels = gpu_readback_open(gpu, &meter->readback, wait);
    if (!pixels) return false;
    light_sample samples[METER_SIZE * METER_SIZE];
    const uint32_t count = meter->target.desc.width * meter->target.desc.height;
    for (uint32_t i = 0; i < count; i++) samples[i] = weigh(meter, pixels, i, surroundings);
    gpu_readback_close(gpu, &meter->readback);
    histogram_fill(&meter->counts, samples, count);
    return true;
}

/* Every frame, since volumes and settings change between readings. Black keeps the last reading. */
static void aim(light_meter *meter, const meter_request *request) {
    if (meter->counts.total > 0.0f)
        meter->metered = histogram_ev100(&meter->counts, &request->scene->exposure);
    meter->goal = volumes_limit_ev100(request->scene, request->eye, meter->metered);
}

static void jump_to_goal(light_meter *meter) {
    meter->eye = (adaptation){meter->goal, meter->goal};
    meter->has_start |= meter->counts.total > 0.0f;
}

static bool must_settle(const light_meter *meter, const meter_request *request) {
    return request->delta_time == 0.0f || meter->scene_id != request->scene->id;
}

static void settle(light_meter *meter, gpu_device *gpu, const meter_request *request) {
    if (meter->scene_id != request->scene->id) {
        meter->scene_id = request->scene->id;
        meter->has_start = false;
        meter->metered = 0.0f;
    }
    collect(meter, gpu, &request->scene->environment, true);
    aim(meter, request);
    jump_to_goal(meter);
}

/* Automatic exposure will start from here. */
static void hold(light_meter *meter, gpu_device *gpu, const lw_scene *scene) {
    gpu_readback_cancel(gpu, &meter->readback);
    meter->counts = (histogram){0};
    meter->subject = 0;
    meter->seconds_since = SECONDS_BETWEEN_READINGS;
    meter->scene_id = scene->id;
    meter->has_start = true;
    meter->metered = meter->goal = scene->exposure.ev100;
    jump_to_goal(meter);
}

/* A reading counts from the time of its picture, however many frames it took to come back. */
static void adapt(light_meter *meter, gpu_device *gpu, const meter_request *request) {
    const lw_exposure_desc *settings = &request->scene->exposure;
    const bool fresh = collect(meter, gpu, &request->scene->environment, false);
    aim(meter, request);
    const float from = fresh ? meter->ev100_then : meter->eye.on_time;
    const float seconds = fresh ? meter->seconds_since : request->delta_time;
    adaptation_advance(&meter->eye, meter->goal,
                       adaptation_approach(from, meter->goal, seconds, settings),
                       request->delta_time, settings);
    if (!meter->has_start) jump_to_goal(meter);
}

bool meter_advance(light_meter *meter, gpu_device *gpu, const meter_request *request) {
    meter->compensation = volumes_compensation(request->scene, request->eye);
    meter->seconds_since += request->delta_time;
    if (request->scene->exposure.manual) {
        hold(meter, gpu, request->scene);
        return false;
    }
    const bool changed = meter->subject != request->subject;
    if (must_settle(meter, request)) {
        if (!changed) settle(meter, gpu, request);
        return changed;
    }
    adapt(meter, gpu, request);
    return changed && !meter->readback.fence &&
           meter->seconds_since + 0.25f * request->delta_time >= SECONDS_BETWEEN_READINGS;
}

lw_result meter_read(light_meter *meter, gpu_device *gpu, const mat4s *screen_to_ray,
                     const meter_request *request, lw_error *err) {
    TRY(gpu_readback_start(gpu, &meter->readback, &meter->target, err));
    meter->screen_to_ray = *screen_to_ray;
    meter->subject = request->subject;
    meter->seconds_since = 0.0f;
    meter->ev100_then = meter->eye.on_time;
    if (must_settle(meter, request)) settle(meter, gpu, request);
    return LW_OK;
}

float meter_ev100(const light_meter *meter) {
    return meter->eye.ev100 - meter->compensation;
}

bool meter_is_settled(const light_meter *meter, const meter_request *request) {
    return request->scene->exposure.manual ||
           (meter->subject == request->subject && !meter->readback.fence &&
            meter->eye.ev100 == meter->goal);
}

lw_histogram meter_report(const light_meter *meter) {
    lw_histogram report = {.empty = meter->counts.total == 0.0f,
                           .metered_ev100 = meter->metered,
                           .goal_ev100 = meter->goal - meter->compensation,
                           .ev100 = meter_ev100(meter),
                           .first_stop = HISTOGRAM_FIRST_STOP,
                           .stops_per_bin = 1.0f / HISTOGRAM_BINS_PER_STOP};
    memcpy(report.shares, meter->counts.shares, sizeof report.shares);
    return report;
}

void meter_free(light_meter *meter, gpu_device *gpu) {
    gpu_target_free(gpu, &meter->target);
    gpu_readback_free(gpu, &meter->readback);
}
