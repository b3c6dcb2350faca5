/* The host's GL context, for as long as one call of ours lasts. This folder is the only code that
 * calls GL, and its headers show none of it.
 *
 * What allocates takes a label. It names the object in a debugger's capture, and in the LW_ERR_GL
 * that says there is no room for it. Every struct starts from {0}, and is so again once freed. */
#pragma once

#include <lightwarp/render.h>

#include "base/context.h"

enum {
    GPU_TEXTURE_UNITS = 79, /* OpenGL 4.1 promises one more, which uploads use */
    GPU_BLOCK_BINDINGS = 8,
    GPU_LEAST_TEXTURES = 16, /* that one stage of a program may read, on any driver */
    GPU_LABEL_SIZE = 160
};

typedef struct gpu_device gpu_device;

typedef struct gpu_limits {
    uint32_t size, layers, samples; /* of a texture or a target */
    uint32_t fragment_textures;
    uint32_t block_alignment;
    uint32_t buffer_table_texels; /* 0 where tables are rows of a texture: see table.h */
} gpu_limits;

lw_result gpu_open(const lw_context *context, const lw_renderer_desc *desc, gpu_device **out,
                   lw_error *err);
void gpu_close(gpu_device *gpu);

const gpu_limits *gpu_get_limits(const gpu_device *gpu);

/* All that binds or draws is done in `work`, with the host's state put aside. It fails too if the
 * driver throws, or runs out of memory only when it draws. */
lw_result gpu_run(gpu_device *gpu, lw_result (*work)(void *user, lw_error *err), void *user,
                  lw_error *err);

/* A named run of commands in a debugger's capture. It lasts until the next, or gpu_run's end. */
void gpu_begin_group(gpu_device *gpu, const char *label);
