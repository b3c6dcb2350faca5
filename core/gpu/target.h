/* What is drawn into: our own framebuffers and the host's, and the ways to read them back. */
#pragma once

#include "gpu/buffer.h"
#include "gpu/texture.h"

typedef struct gpu_rect {
    int32_t x, y;
    uint32_t width, height;
} gpu_rect;

/* A count that is left at 0 is 1, but for `layers`. */
typedef struct gpu_target_desc {
    uint32_t width, height;
    gpu_format color, depth; /* either may be GPU_NO_FORMAT */
    uint32_t samples;
    uint32_t levels; /* of the colour */
    uint32_t layers; /* of a depth array; 0 for a plain texture */
} gpu_target_desc;

typedef struct gpu_target {
    gpu_target_desc desc;
    gpu_texture color, depth;
    uint32_t framebuffer, attached_layer;
} gpu_target;

/* Makes the target, with no contents yet, unless it already is as described. */
lw_result gpu_target_fit(gpu_device *gpu, gpu_target *target, const char *label,
                         gpu_target_desc desc, lw_error *err);

void gpu_target_bind(gpu_device *gpu, const gpu_target *target);

/* Draws go to `viewport` of one layer, and they and clears touch only `scissor`. */
void gpu_target_bind_region(gpu_device *gpu, gpu_target *target, uint32_t layer, gpu_rect viewport,
                            gpu_rect scissor);

/* Clears what is bound: its depth to the far plane, and its colour unless that is NULL. */
void gpu_clear(gpu_device *gpu, const float color[4]);

/* Waits for the pixels of a GPU_RGBA8 or GPU_RGBA32F target, bottom row first. */
void gpu_target_read(gpu_device *gpu, const gpu_target *target, void *pixels);
void gpu_target_free(gpu_device *gpu, gpu_target *target);

/* A rectangle of a framebuffer that may be the host's. */
typedef struct gpu_output {
    uint32_t framebuffer;
    gpu_rect rect;
    uint32_t samples; /* 0 unless it is multisampled */
} gpu_output;

/* Checks a frame's framebuffer, and finds what it has. */
lw_result gpu_output_open(gpu_device *gpu, const lw_frame_desc *frame, gpu_output *out,
                          lw_error *err);
void gpu_output_bind(gpu_device *gpu, const gpu_output *output);

/* Neither may be multisampled. */
void gpu_output_copy(gpu_device *gpu, const gpu_output *output, const gpu_target *source);

/* A GPU_RGBA32F target's pixels on their way back, so that nobody need wait for them. */
typedef struct gpu_readback {
    gpu_buffer buffer;
    void *fence; /* NULL unless some are on their way */
} gpu_readback;

lw_result gpu_readback_start(gpu_device *gpu, gpu_readback *readback, const gpu_target *target,
                             lw_error *err);

/* The pixels, until gpu_readback_close. NULL if none are on their way or, without `wait`, they have
 * not arrived yet. */
const void *gpu_readback_open(gpu_device *gpu, gpu_readback *readback, bool wait);
void gpu_readback_close(gpu_device *gpu, const gpu_readback *readback);
void gpu_readback_cancel(gpu_device *gpu, gpu_readback *readback);
void gpu_readback_free(gpu_device *gpu, gpu_readback *readback);
