/* Linked GLSL. The driver's binaries are kept in the context's cache folder, under a hash of their
 * source and the driver; a missing, damaged or refused one only means compiling again.
 * None of this needs gpu_run. */
#pragma once

#include "gpu/device.h"

typedef struct gpu_program {
    uint32_t name;
} gpu_program;

typedef struct gpu_program_desc {
    const char *label;
    const char *vertex, *fragment;
    bool skips_cache; /* it is not worth keeping */
} gpu_program_desc;

typedef enum gpu_build_step { GPU_VERTEX_STAGE, GPU_FRAGMENT_STAGE, GPU_LINKING } gpu_build_step;

typedef struct gpu_build_log {
    gpu_build_step step;
    char text[2048];
} gpu_build_log;

/* False if it does not build, and `log` then says where and why. */
bool gpu_program_build(gpu_device *gpu, const gpu_program_desc *desc, gpu_program *out,
                       gpu_build_log *log);

/* False if the program does not read that sampler. */
bool gpu_program_set_unit(gpu_device *gpu, gpu_program program, const char *sampler, uint32_t unit);
void gpu_program_set_binding(gpu_device *gpu, gpu_program program, const char *block,
                             uint32_t binding);
void gpu_program_free(gpu_device *gpu, gpu_program *program);
