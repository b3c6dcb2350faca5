/* The split screen: the reference converges over the right half of the live picture. */
#pragma once

#include <pthread.h>
#include <stdatomic.h>

#include "viewer/overlay.h"
#include "viewer/stage.h"

/* Start from {0}. */
typedef struct split {
    lw_reference *reference; /* NULL while it is off */
    lw_reference_desc desc;
    lw_camera_desc camera;
    pthread_t thread;
    bool has_thread;
    atomic_bool stop, ended;
    lw_result result; /* of the thread, once it has ended */
    lw_error err;
    double next_redraw;
} split;

/* Follows the stage, starting again if it has changed, and draws over the window. [gl] */
void split_draw(split *screen, stage *shown, lw_renderer *renderer, const overlay *layer,
                float ev100);

/* Whether there is more to show. `now` is in seconds. */
bool split_is_due(split *screen, double now);
void split_close(split *screen);
