/* Times frames by the GPU's clock, and keeps the viewer at most one frame ahead of the GPU. */
#pragma once

#include <glad/gl.h>
#include <stdbool.h>
#include <stdint.h>

enum { TIMED_FRAMES = 96 };

typedef struct timed_frame {
    GLuint query;      /* Of when the GPU finished it. */
    GLint64 began;     /* On the same clock, in nanoseconds. */
    double submitting; /* Seconds that its calls took: all there is to go by without that clock. */
    bool pending, recorded;
} timed_frame;

/* Start from {0}. */
typedef struct frame_timer {
    timed_frame earlier, latest;
    GLint64 last_finish;
    float milliseconds[TIMED_FRAMES]; /* Of the latest recorded frames, the newest last. */
    uint32_t count;
} frame_timer;

void frame_timer_destroy(const GladGLContext *gl, const frame_timer *timer);

/* Around a frame's calls. The end waits for the frame before, never for this one: frames that
 * queued up would show input late. */
void frame_timer_begin(const GladGLContext *gl, frame_timer *timer, bool recorded);
void frame_timer_end(const GladGLContext *gl, frame_timer *timer);

/* Takes the latest frame's time if the GPU has finished it. */
void frame_timer_poll(const GladGLContext *gl, frame_timer *timer);
