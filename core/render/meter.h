/* The light meter: a tiny picture of the scene's luminance, drawn when the scene has changed and
 * read back some frames later, so that the GPU is never waited for. */
#pragma once

#include "render/adaptation.h"
#include "render/histogram.h"
#include "render/painter.h"
#include "render/target.h"

typedef struct meter {
    target canvas;
    GLuint readback;
    /* Of the last picture drawn. */
    GLsync pending;
    mat4s screen_to_ray;
    uint64_t subject;
    float seconds_since, ev100_then;

    uint64_t scene_id; /* 0 until a frame has been exposed */
    bool has_start;    /* there is an exposure to adapt from: not all has been black */
    histogram counts;
    float metered, goal, compensation;
    adaptation eye;
} meter;

typedef struct meter_request {
    const lw_scene *scene;
    vec3s eye;
    float delta_time;
    uint64_t subject; /* a hash of all that the picture depends on */
} meter_request;

/* Collects a reading that is ready, and adapts over delta_time. True if meter_measure is due. */
bool meter_advance(meter *state, const device *dev, const meter_request *request);

/* Draws the queue with the frame's block at an exposure of 1. For a delta_time of 0 and for a new
 * scene, it waits for the reading and goes all the way. */
lw_result meter_measure(meter *state, painter *brush, pass how, const draw_queue *queue,
                        const frame_block *frame, const meter_request *request, lw_error *err);

/* With compensation. */
float meter_ev100(const meter *state);
bool meter_is_settled(const meter *state, const meter_request *request);
lw_histogram meter_report(const meter *state);
void meter_free(meter *state, device *dev);
