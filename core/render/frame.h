/* One frame, from the scene to the finished picture. */
#pragma once

#include "render/passes/pass.h"

enum { MAX_PASSES = 64 };

struct lw_renderer {
    const lw_context *context;
    gpu_device *gpu;
    uint32_t shadow_texels;
    draw_cache cache;
    post_chain post;
    light_set lights;
    void *pass_states[MAX_PASSES]; /* NULL until the pass first runs */
    gpu_target capture_target;
    gpu_target exposed_target; /* only while a picture is developed */
    lw_frame_stats stats;      /* these two are of the last frame that was drawn */
    lw_histogram histogram;
};

typedef struct frame_request {
    lw_renderer *renderer;
    frame_job job;
    const lw_scene *scene;
    const lw_frame_desc *desc;
    /* Optional: gets the picture in place of desc->framebuffer, bottom row first. */
    const lw_image *image;
    /* For JOB_DEVELOP: the scene's picture, and the exposure that it has been given. */
    const vec4s *exposed;
    float ev100;
} frame_request;

lw_result frame_run(frame_request request, lw_error *err);

/* Frees all that frames have kept. */
void frame_release(lw_renderer *renderer);
