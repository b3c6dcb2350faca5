#include "render/device.h"

#include <string.h>

#include "base/hash.h"

static uint32_t limit(const GladGLContext *gl, GLenum name) {
    GLint value = 0;
    gl->GetIntegerv(name, &value);
    return value > 1 ? (uint32_t)value : 1;
}

static uint32_t lesser(uint32_t a, uint32_t b) {
    return a < b ? a : b;
}

lw_result device_open(device *dev, const lw_context *context, lw_gl_proc (*load)(const char *name),
                      lw_error *err) {
    *dev = (device){.context = context, .anisotropy = 1.0f};
    const GladGLContext *gl = &dev->gl;
    const int version = gladLoadGLContext(&dev->gl, load);
    if (!version) return FAIL(err, LW_ERR_GL, "no OpenGL context is current on this thread");
    if (!gl->VERSION_4_1) {
        return FAIL(err, LW_ERR_GL,
                    "OpenGL 4.1 is needed, and this context is %d.%d: update the graphics driver, "
                    "or install Mesa's software one (libgl1-mesa-dri)",
                    GLAD_VERSION_MAJOR(version), GLAD_VERSION_MINOR(version));
    }
    dev->max_size = lesser(limit(gl, GL_MAX_TEXTURE_SIZE), limit(gl, GL_MAX_RENDERBUFFER_SIZE));
    dev->max_samples =
        lesser(limit(gl, GL_MAX_DEPTH_TEXTURE_SAMPLES), limit(gl, GL_MAX_COLOR_TEXTURE_SAMPLES));
    dev->max_layers = limit(gl, GL_MAX_ARRAY_TEXTURE_LAYERS);
    dev->max_buffer_texels = limit(gl, GL_MAX_TEXTURE_BUFFER_SIZE);
    dev->block_alignment = limit(gl, GL_UNIFORM_BUFFER_OFFSET_ALIGNMENT);

    const char *name = (const char *)gl->GetString(GL_RENDERER);
    dev->driver_hash = hash_text(hash_text(0, name), (const char *)gl->GetString(GL_VERSION));
    /* Nearly free on a GPU; a software rasteriser pays for every tap. */
    if (gl->EXT_texture_filter_anisotropic && name && !strstr(name, "llvmpipe")) {
        dev->anisotropy = (float)lesser(limit(gl, GL_MAX_TEXTURE_MAX_ANISOTROPY_EXT), 8);
    }
    gl->GenVertexArrays(1, &dev->empty_vertex_array);
    return LW_OK;
}

void device_close(device *dev) {
    for (uint32_t kind = 0; kind < FILTER_COUNT; kind++) {
        for (uint32_t wrap = 0; wrap < 3; wrap++)
            dev->gl.DeleteSamplers(3, dev->samplers[kind][wrap]);
    }
    dev->gl.DeleteVertexArrays(1, &dev->empty_vertex_array);
}

void device_enter(device *dev) {
    host_state_save(&dev->host, &dev->gl);
    memset(dev->bound, 0, sizeof dev->bound);
    dev->program = 0;
}

void device_leave(device *dev) {
    host_state_restore(&dev->host, &dev->gl);
}

void device_use_program(device *dev, GLuint program) {
    if (dev->program != program) dev->gl.UseProgram(program);
    dev->program = program;
}

void device_bind(device *dev, uint32_t unit, sampled what) {
    if (memcmp(&dev->bound[unit], &what, sizeof what) == 0) return;
    dev->gl.ActiveTexture(GL_TEXTURE0 + unit);
    host_state_save_unit(&dev->host, &dev->gl, unit, what.target);
    dev->gl.BindTexture(what.target, what.texture);
    dev->gl.BindSampler(unit, what.sampler);
    dev->bound[unit] = what;
}

void device_viewport(const device *dev, int32_t x, int32_t y, uint32_t width, uint32_t height) {
    dev->gl.ViewportIndexedf(0, (float)x, (float)y, (float)width, (float)height);
}

GLuint device_sampler(device *dev, filter kind, lw_wrap wrap_u, lw_wrap wrap_v) {
    static const GLint wraps[3] = {GL_REPEAT, GL_CLAMP_TO_EDGE, GL_MIRRORED_REPEAT};
    static const GLint minify[FILTER_COUNT] = {GL_NEAREST, GL_LINEAR, GL_LINEAR_MIPMAP_LINEAR,
                                               GL_LINEAR_MIPMAP_LINEAR};
    static const GLint magnify[FILTER_COUNT] = {GL_NEAREST, GL_LINEAR, GL_LINEAR, GL_NEAREST};
    const GladGLContext *gl = &dev->gl;
    GLuint *sampler = &dev->samplers[kind][wrap_u][wrap_v];
    if (*sampler) return *sampler;
    gl->GenSamplers(1, sampler);
    gl->SamplerParameteri(*sampler, GL_TEXTURE_MIN_FILTER, minify[kind]);
    gl->SamplerParameteri(*sampler, GL_TEXTURE_MAG_FILTER, magnify[kind]);
    gl->SamplerParameteri(*sampler, GL_TEXTURE_WRAP_S, wraps[wrap_u]);
    gl->SamplerParameteri(*sampler, GL_TEXTURE_WRAP_T, wraps[wrap_v]);
    gl->SamplerParameteri(*sampler, GL_TEXTURE_WRAP_R, GL_CLAMP_TO_EDGE);
    if (kind == FILTER_MIPMAPS && dev->anisotropy > 1.0f) {
        gl->SamplerParameterf(*sampler, GL_TEXTURE_MAX_ANISOTROPY_EXT, dev->anisotropy);
    }
    return *sampler;
}

void device_edit_texture(device *dev, GLenum target, GLuint *texture) {
    if (!*texture) dev->gl.GenTextures(1, texture);
    device_bind(dev, UPLOAD_UNIT, (sampled){target, *texture, 0});
    dev->gl.ActiveTexture(GL_TEXTURE0 + UPLOAD_UNIT);
}

void device_delete_texture(device *dev, GLuint *texture) {
    if (!*texture) return;
    dev->gl.DeleteTextures(1, texture);
    memset(dev->bound, 0, sizeof dev->bound); /* GL may hand the name out again */
    *texture = 0;
}

void device_upload(const device *dev, GLuint *buffer, const void *bytes, size_t size,
                   GLenum usage) {
    if (!*buffer) dev->gl.GenBuffers(1, buffer);
    dev->gl.BindBuffer(GL_ARRAY_BUFFER, *buffer);
    dev->gl.BufferData(GL_ARRAY_BUFFER, (GLsizeiptr)size, bytes, usage);
}

lw_result table_upload(device *dev, table *target, GLenum format, const void *texels, size_t count,
                       size_t texel_size, lw_error *err) {
    if (count > dev->max_buffer_texels) {
        return FAIL(err, LW_ERR_GL, "the scene needs a table of %zu entries; this GPU allows %u",
                    count, dev->max_buffer_texels);
    }
    device_upload(dev, &target->buffer, count ? texels : NULL, (count ? count : 1) * texel_size,
                  GL_DYNAMIC_DRAW);
    device_edit_texture(dev, GL_TEXTURE_BUFFER, &target->texture);
    dev->gl.TexBuffer(GL_TEXTURE_BUFFER, format, target->buffer);
    return LW_OK;
}

void table_free(device *dev, table *target) {
    device_delete_texture(dev, &target->texture);
    dev->gl.DeleteBuffers(1, &target->buffer);
    target->buffer = 0;
}
