/* The light meter: a tiny picture of the scene's luminance, drawn when the scene has changed and
 * read back some frames later, so that the GPU is never waited for. */
#pragma once

#include "gpu/target.h"
#include "render/camera/adaptation.h"
#include "render/camera/histogram.h"
#include "scene/scene.h"

enum { METER_SIZE = 96 }; /* pixels along the picture's longer side */

typedef struct light_meter {
    gpu_target target;
    /* Of the last picture drawn. */
    gpu_readback readback;
    mat4s screen_to_ray;
    uint64_t subject;
    float seconds_since, ev100_then;

    uint64_t scene_id; /* 0 until a frame has been exposed */
    bool has_start;    /* there is an exposure to adapt from: not all has been black */
    histogram counts;
    float metered, goal, compensation;
    adaptation eye;
} light_meter;

typedef struct meter_request {
    const lw_scene *scene;
    vec3s eye;
    float delta_time;
    uint64_t subject; /* a hash of all that the picture depends on */
} meter_request;

/* Collects a reading that is ready, and adapts over delta_time. True if a new one is due. */
bool meter_advance(light_meter *meter, gpu_device *gpu, const meter_request *request);

/* Reads the target, which holds the scene at an exposure of 1. For a delta_time of 0 and for a new
 * scene, it waits for the reading and goes all the way. */
lw_result meter_read(light_meter *meter, gpu_device *gpu, const mat4s *screen_to_ray,
                     const meter_request *request, lw_error *err);

/* With compensation. */
float meter_ev100(const light_meter *meter);
bool meter_is_settled(const light_meter *meter, const meter_request *request);
lw_histogram meter_report(const light_meter *meter);
void meter_free(light_meter *meter, gpu_device *gpu);
