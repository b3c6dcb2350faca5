/* The light meter: a tiny picture of the scene's luminance, drawn when the scene has changed and
 * read back some frames later, so that the GPU is never waited for. */
#pragma once

#include "render/painter.h"
#include "render/target.h"

typedef struct meter {
    target canvas;
    GLuint readback;
    GLsync pending;
    mat4s screen_to_ray; /* of the pending picture */
    uint64_t subject;    /* a hash of what was last metered */
    float seconds_since;
    bool has_goal;
    float goal, ev100;
} meter;

/* Whether the reading is out of date, and it is time for another. A delta_time of 0 cannot wait. */
bool meter_is_due(meter *state, uint64_t subject, float delta_time);

/* Draws the queue with the frame's block at an exposure of 1. */
lw_result meter_measure(meter *state, painter *brush, pass how, const draw_queue *queue,
                        const frame_block *frame, uint64_t subject, lw_error *err);

/* Collects a reading that is ready, and moves ev100 towards the goal. A delta_time of 0 waits for
 * the reading, and goes all the way. */
void meter_adapt(meter *state, const device *dev, const environment *surroundings,
                 float delta_time);

bool meter_is_settled(const meter *state, uint64_t subject);
void meter_free(meter *state, device *dev);
