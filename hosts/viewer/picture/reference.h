/* The path-traced reference, converging on a thread of its own for the right of the split. */
#pragma once

#include <glad/gl.h>
#include <pthread.h>
#include <stdatomic.h>

#include "viewer/stage/stage.h"

enum { REFERENCE_SAMPLES = 4096 };

/* Set gl; the rest starts from zero. */
typedef struct live_reference {
    const GladGLContext *gl;
    lw_reference *tracer; /* NULL while it is off */
    lw_reference_desc desc;
    lw_camera_desc camera;
    pthread_t thread;
    bool has_thread;
    atomic_bool stop, ended;
    lw_result result; /* of the thread, once it has ended */
    lw_error err;
    double next_update;
    GLuint
        texture; /* Top row first, and clear where there are no samples yet; 0 while it is off. */

    uint32_t samples;
} live_reference;

/* Follows the stage, starting again if it has changed, and fills the texture. [gl] */
void reference_update(live_reference *reference, viewer_stage *stage, lw_renderer *renderer,
                      float ev100);

/* Whether there is more to show. `now` is in seconds. */
bool reference_is_due(live_reference *reference, double now);
void reference_close(live_reference *reference); /* [gl] */
