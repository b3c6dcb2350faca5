/* Times frames of several kinds in turn, one frame each, so that the machine's moods fall on all.
 */
#pragma once

#include <glad/gl.h>

#include "image/stage.h"

enum { RACE_WIDTH = 1280, RACE_HEIGHT = 720, MOST_RACE_FRAMES = 101 };

typedef struct runner {
    const char *name;
    lw_scene *scene;
    lw_renderer *renderer;
    lw_frame_desc frame; /* the race sets its size, framebuffer and delta_time */
    void (*before_frame)(void *user, lw_scene *scene); /* optional, and timed */
    void *user;
    double elapsed_ms[MOST_RACE_FRAMES], processor_ms[MOST_RACE_FRAMES];
} runner;

/* A runner with a renderer of its own. It takes the scene. */
runner runner_create(const stage *shared, const char *name, lw_scene *scene);
void runner_destroy(runner *each);

/* Prints each runner's median time, and the median of its ratios to the first runner's. */
void race(runner *runners, uint32_t count, uint32_t frames);
