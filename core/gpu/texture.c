#include <string.h>

#include "base/text.h"
#include "gpu/private.h"

static const struct {
    GLint stored;
    GLenum channels, type;
    uint32_t bytes; /* of a stored texel */
} formats[] = {[GPU_RGBA8] = {GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE, 4},
               [GPU_SRGBA8] = {GL_SRGB8_ALPHA8, GL_RGBA, GL_UNSIGNED_BYTE, 4},
               [GPU_RGBA16] = {GL_RGBA16, GL_RGBA, GL_UNSIGNED_SHORT, 8},
               [GPU_RGBA16F] = {GL_RGBA16F, GL_RGBA, GL_FLOAT, 8},
               [GPU_RGBA32F] = {GL_RGBA32F, GL_RGBA, GL_FLOAT, 16},
               [GPU_RGB16F] = {GL_RGBA16F, GL_RGB, GL_FLOAT, 8},
               [GPU_RGB32F] = {GL_RGBA32F, GL_RGB, GL_FLOAT, 16},
               [GPU_RGB9E5] = {GL_RGB9_E5, GL_RGB, GL_UNSIGNED_INT_5_9_9_9_REV, 4},
               [GPU_RGBA32UI] = {GL_RGBA32UI, GL_RGBA_INTEGER, GL_UNSIGNED_INT, 16},
               [GPU_DEPTH32F] = {GL_DEPTH_COMPONENT32F, GL_DEPTH_COMPONENT, GL_FLOAT, 4}};

GLenum texture_target(gpu_texture_kind kind) {
    static const GLenum targets[GPU_TEXTURE_KINDS] = {
        GL_TEXTURE_2D,       GL_TEXTURE_2D_ARRAY,       GL_TEXTURE_2D_MULTISAMPLE,
        GL_TEXTURE_CUBE_MAP, GL_TEXTURE_CUBE_MAP_ARRAY, GL_TEXTURE_BUFFER};
    return targets[kind];
}

static bool is_array(gpu_texture_kind kind) {
    return kind == GPU_2D_ARRAY || kind == GPU_CUBE_ARRAY;
}

static uint32_t at_least_one(uint32_t count) {
    return count ? count : 1;
}

static GLsizei edge_at(uint32_t edge, uint32_t level) {
    return (GLsizei)at_least_one(edge >> level);
}

/* What glTexImage2D and glTexSubImage2D call one layer. */
static GLenum face_target(gpu_texture_kind kind, uint32_t layer) {
    return kind == GPU_CUBE ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + layer : GL_TEXTURE_2D;
}

uint32_t gpu_all_levels(uint32_t width, uint32_t height) {
    uint32_t levels = 1;
    for (uint32_t edges = width | height; edges > 1; edges >>= 1U) levels++;
    return levels;
}

static void activate(gpu_device *gpu, uint32_t unit) {
    if (gpu->bound.active_texture != GL_TEXTURE0 + unit) gpu->gl.ActiveTexture(GL_TEXTURE0 + unit);
    gpu->bound.active_texture = GL_TEXTURE0 + unit;
}

void gpu_bind_texture(gpu_device *gpu, uint32_t unit, gpu_sampled source) {
    gpu_sampled *bound = &gpu->bound.units[unit];
    const bool known = bound->texture;
    if (!known || bound->kind != source.kind || bound->texture != source.texture) {
        activate(gpu, unit);
        host_state_save_unit(gpu, unit, source.kind);
        gpu->gl.BindTexture(texture_target(source.kind), source.texture);
    }
    if (!known || bound->sampler != source.sampler) gpu->gl.BindSampler(unit, source.sampler);
    *bound = source;
}

void begin_edit(gpu_device *gpu, const gpu_texture *image) {
    activate(gpu, UPLOAD_UNIT);
    gpu_bind_texture(gpu, UPLOAD_UNIT, (gpu_sampled){image->desc.kind, image->name});
}

static lw_result refuse(const gpu_texture *image, lw_error *err) {
    const gpu_texture_desc *desc = &image->desc;
    const double bytes = (double)desc->width * desc->height * desc->layers * desc->samples *
                         formats[desc->format].bytes * (desc->levels > 1 ? 4.0 / 3.0 : 1.0);
    char depth[32] = "";
    if (desc->layers > 1) text_format(depth, sizeof depth, ", %u layers", desc->layers);
    if (desc->samples > 1) text_format(depth, sizeof depth, ", %u samples", desc->samples);
    return FAIL(err, LW_ERR_GL, "the GPU has no room for %s (%ux%u%s: %llu MB)", image->label,
                desc->width, desc->height, depth, (unsigned long long)(bytes / 1e6) + 1);
}

static void allocate(const GladGLContext *gl, const gpu_texture_desc *desc) {
    const GLenum target = texture_target(desc->kind);
    const GLint stored = formats[desc->format].stored;
    const GLenum channels = formats[desc->format].channels;
    const GLenum type = formats[desc->format].type;
    if (desc->kind == GPU_2D_MULTISAMPLE) {
        gl->TexImage2DMultisample(target, (GLsizei)desc->samples, (GLenum)stored,
                                  (GLsizei)desc->width, (GLsizei)desc->height, GL_TRUE);
        return;
    }
    /* First, or the driver would guess at the number of levels. */
    gl->TexParameteri(target, GL_TEXTURE_MAX_LEVEL, (GLint)desc->levels - 1);
    gl->TexParameteri(target, GL_TEXTURE_MIN_FILTER,
                      desc->levels > 1 ? GL_NEAREST_MIPMAP_NEAREST : GL_NEAREST);
    for (uint32_t level = 0; level < desc->levels; level++) {
        const GLsizei width = edge_at(desc->width, level);
        const GLsizei height = edge_at(desc->height, level);
        if (is_array(desc->kind)) {
            gl->TexImage3D(target, (GLint)level, stored, width, height, (GLsizei)desc->layers, 0,
                           channels, type, NULL);
        }
        for (uint32_t face = 0; !is_array(desc->kind) && face < desc->layers; face++) {
            gl->TexImage2D(face_target(desc->kind, face), (GLint)level, stored, width, height, 0,
                           channels, type, NULL);
        }
    }
}

lw_result gpu_texture_fit(gpu_device *gpu, gpu_texture *image, const char *label,
                          gpu_texture_desc desc, lw_error *err) {
    desc.layers = desc.kind == GPU_CUBE ? 6 : at_least_one(desc.layers);
    desc.levels = at_least_one(desc.levels);
    desc.samples = at_least_one(desc.samples);
    if (memcmp(&image->desc, &desc, sizeof desc) == 0) return LW_OK;
    gpu_texture_free(gpu, image);
    if (desc.width > gpu->limits.size || desc.height > gpu->limits.size) {
        return FAIL(err, LW_ERR_GL, "%s: it is %ux%u, and this GPU allows %u texels a side", label,
                    desc.width, desc.height, gpu->limits.size);
    }
    if (desc.layers > gpu->limits.layers) {
        return FAIL(err, LW_ERR_GL, "%s: it has %u layers, and this GPU allows %u", label,
                    desc.layers, gpu->limits.layers);
    }
    image->desc = desc;
    text_format(image->label, sizeof image->label, "%s", label);
    begin_allocation(gpu);
    gpu->gl.GenTextures(1, &image->name);
    begin_edit(gpu, image);
    label_object(gpu, GL_TEXTURE, image->name, image->label);
    allocate(&gpu->gl, &desc);
    if (end_allocation(gpu)) return LW_OK;
    const lw_result result = refuse(image, err);
    gpu_texture_free(gpu, image);
    return result;
}

/* A driver may put off an allocation until the texture is filled. */
static lw_result end_edit(gpu_device *gpu, const gpu_texture *image, lw_error *err) {
    return !gpu->owns_errors || end_allocation(gpu) ? LW_OK : refuse(image, err);
}

lw_result gpu_texture_write(gpu_device *gpu, const gpu_texture *image, gpu_rows rows,
                            const void *texels, lw_error *err) {
    const gpu_texture_desc *desc = &image->desc;
    const GLenum channels = formats[desc->format].channels;
    const GLenum type = formats[desc->format].type;
    const GLsizei width = edge_at(desc->width, rows.level);
    const GLsizei height = rows.count ? (GLsizei)rows.count : edge_at(desc->height, rows.level);
    begin_edit(gpu, image);
    if (is_array(desc->kind)) {
        gpu->gl.TexSubImage3D(texture_target(desc->kind), (GLint)rows.level, 0, (GLint)rows.first,
                              (GLint)rows.layer, width, height, 1, channels, type, texels);
    } else {
        gpu->gl.TexSubImage2D(face_target(desc->kind, rows.layer), (GLint)rows.level, 0,
                              (GLint)rows.first, width, height, channels, type, texels);
    }
    return end_edit(gpu, image, err);
}

lw_result gpu_texture_make_mipmaps(gpu_device *gpu, const gpu_texture *image, lw_error *err) {
    begin_edit(gpu, image);
    gpu->gl.GenerateMipmap(texture_target(image->desc.kind));
    return end_edit(gpu, image, err);
}

void gpu_texture_free(gpu_device *gpu, gpu_texture *image) {
    if (!image->name) return;
    gpu->gl.DeleteTextures(1, &image->name);
    memset(gpu->bound.units, 0, sizeof gpu->bound.units); /* GL may hand the name out again */
    *image = (gpu_texture){0};
}

static GLuint make_sampler(const gpu_device *gpu, gpu_filter filter, lw_wrap u, lw_wrap v) {
    static const GLint wraps[3] = {GL_REPEAT, GL_CLAMP_TO_EDGE, GL_MIRRORED_REPEAT};
    const GladGLContext *gl = &gpu->gl;
    const GLint magnify =
        filter == GPU_NEAREST || filter == GPU_PIXEL_MIPMAPS ? GL_NEAREST : GL_LINEAR;
    GLuint sampler = 0;
    gl->GenSamplers(1, &sampler);
    gl->SamplerParameteri(sampler, GL_TEXTURE_MIN_FILTER,
                          filter >= GPU_MIPMAPS ? GL_LINEAR_MIPMAP_LINEAR : magnify);
    gl->SamplerParameteri(sampler, GL_TEXTURE_MAG_FILTER, magnify);
    gl->SamplerParameteri(sampler, GL_TEXTURE_WRAP_S, wraps[u]);
    gl->SamplerParameteri(sampler, GL_TEXTURE_WRAP_T, wraps[v]);
    gl->SamplerParameteri(sampler, GL_TEXTURE_WRAP_R, GL_CLAMP_TO_EDGE);
    if (filter == GPU_SLANT_MIPMAPS && gpu->anisotropy > 1.0f)
        gl->SamplerParameterf(sampler, GL_TEXTURE_MAX_ANISOTROPY, gpu->anisotropy);
    return sampler;
}

gpu_sampled gpu_sample(gpu_device *gpu, const gpu_texture *image, gpu_filter filter, lw_wrap wrap_u,
                       lw_wrap wrap_v) {
    if (image->desc.kind == GPU_2D_MULTISAMPLE || image->desc.kind == GPU_BUFFER_TEXTURE)
        return (gpu_sampled){image->desc.kind, image->name};
    GLuint *sampler = &gpu->samplers[filter][wrap_u][wrap_v];
    if (!*sampler) *sampler = make_sampler(gpu, filter, wrap_u, wrap_v);
    return (gpu_sampled){image->desc.kind, image->name, *sampler};
}
