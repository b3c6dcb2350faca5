/* Textures, and the ways to sample them. */
#pragma once

#include <lightwarp/material.h>

#include "gpu/device.h"

typedef enum gpu_texture_kind {
    GPU_2D,
    GPU_2D_ARRAY,
    GPU_2D_MULTISAMPLE,
    GPU_CUBE,
    GPU_CUBE_ARRAY,
    GPU_BUFFER_TEXTURE, /* for tables alone */
    GPU_TEXTURE_KINDS
} gpu_texture_kind;

/* Texels come and go as the name says, but half floats as whole ones. */
typedef enum gpu_format {
    GPU_NO_FORMAT,
    GPU_RGBA8,
    GPU_SRGBA8,
    GPU_RGBA16,
    GPU_RGBA16F,
    GPU_RGBA32F,
    GPU_RGB16F,
    GPU_RGB32F,
    GPU_RGB9E5,
    GPU_RGBA32UI,
    GPU_DEPTH32F
} gpu_format;

/* A count that is left at 0 is 1. */
typedef struct gpu_texture_desc {
    gpu_texture_kind kind;
    gpu_format format;
    uint32_t width, height;
    uint32_t layers; /* of an array; a cube takes six */
    uint32_t levels, samples;
} gpu_texture_desc;

typedef struct gpu_texture {
    uint32_t name;
    gpu_texture_desc desc;
    char label[GPU_LABEL_SIZE];
} gpu_texture;

/* How many mip levels there are down to one texel. */
uint32_t gpu_all_levels(uint32_t width, uint32_t height);

/* Makes the texture, with no contents yet, unless it already is as described. */
lw_result gpu_texture_fit(gpu_device *gpu, gpu_texture *image, const char *label,
                          gpu_texture_desc desc, lw_error *err);

/* Whole rows of one layer, or of one face of a cube. */
typedef struct gpu_rows {
    uint32_t level, layer;
    uint32_t first, count; /* a count of 0 is all of them */
} gpu_rows;

lw_result gpu_texture_write(gpu_device *gpu, const gpu_texture *image, gpu_rows rows,
                            const void *texels, lw_error *err);

/* Fills the other levels from the first. */
lw_result gpu_texture_make_mipmaps(gpu_device *gpu, const gpu_texture *image, lw_error *err);
void gpu_texture_free(gpu_device *gpu, gpu_texture *image);

typedef enum gpu_filter {
    GPU_NEAREST,
    GPU_LINEAR,
    GPU_MIPMAPS,
    GPU_PIXEL_MIPMAPS, /* magnifies without filtering */
    GPU_SLANT_MIPMAPS, /* anisotropic: for what lies on a surface */
    GPU_FILTERS
} gpu_filter;

/* A texture as a shader reads it. */
typedef struct gpu_sampled {
    gpu_texture_kind kind;
    uint32_t texture, sampler;
} gpu_sampled;

gpu_sampled gpu_sample(gpu_device *gpu, const gpu_texture *image, gpu_filter filter, lw_wrap wrap_u,
                       lw_wrap wrap_v);

static inline gpu_sampled gpu_sample_clamped(gpu_device *gpu, const gpu_texture *image,
                                             gpu_filter filter) {
    return gpu_sample(gpu, image, filter, LW_WRAP_CLAMP, LW_WRAP_CLAMP);
}

void gpu_bind_texture(gpu_device *gpu, uint32_t unit, gpu_sampled source);
