#include "render/target.h"

#include <string.h>

static void attach(device *dev, GLuint *name, target_shape shape, GLenum format,
                   GLenum attachment) {
    const GladGLContext *gl = &dev->gl;
    const GLsizei width = (GLsizei)shape.width;
    const GLsizei height = (GLsizei)shape.height;
    if (shape.samples > 1) {
        device_edit_texture(dev, GL_TEXTURE_2D_MULTISAMPLE, name);
        gl->TexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, (GLsizei)shape.samples, format, width,
                                  height, GL_TRUE);
    } else {
        device_edit_texture(dev, GL_TEXTURE_2D, name);
        gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 0);
        gl->TexImage2D(GL_TEXTURE_2D, 0, (GLint)format, width, height, 0,
                       attachment == GL_DEPTH_ATTACHMENT ? GL_DEPTH_COMPONENT : GL_RGBA, GL_FLOAT,
                       NULL);
    }
    gl->FramebufferTexture(GL_FRAMEBUFFER, attachment, *name, 0);
}

static lw_result allocate(device *dev, target *canvas, target_shape shape, lw_error *err) {
    const GladGLContext *gl = &dev->gl;
    gl->GenFramebuffers(1, &canvas->framebuffer);
    gl->BindFramebuffer(GL_FRAMEBUFFER, canvas->framebuffer);
    attach(dev, &canvas->color, shape, shape.format, GL_COLOR_ATTACHMENT0);
    if (shape.has_depth)
        attach(dev, &canvas->depth, shape, GL_DEPTH_COMPONENT32F, GL_DEPTH_ATTACHMENT);
    if (gl->CheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE) {
        target_free(dev, canvas);
        return FAIL(err, LW_ERR_GL, "the GPU has no room for a %ux%u picture with %u samples",
                    shape.width, shape.height, shape.samples);
    }
    canvas->shape = shape;
    return LW_OK;
}

lw_result target_bind(device *dev, target *canvas, target_shape shape, lw_error *err) {
    if (memcmp(&canvas->shape, &shape, sizeof shape) != 0) {
        target_free(dev, canvas);
        TRY(allocate(dev, canvas, shape, err));
    }
    dev->gl.BindFramebuffer(GL_FRAMEBUFFER, canvas->framebuffer);
    device_viewport(dev, 0, 0, shape.width, shape.height);
    return LW_OK;
}

void target_clear(const device *dev, const float color[4]) {
    const float far_plane = 1.0f;
    dev->gl.ClearBufferfv(GL_COLOR, 0, color);
    dev->gl.ClearBufferfv(GL_DEPTH, 0, &far_plane);
}

sampled target_sampled(device *dev, const target *canvas) {
    if (canvas->shape.samples > 1) return (sampled){GL_TEXTURE_2D_MULTISAMPLE, canvas->color, 0};
    return (sampled){GL_TEXTURE_2D, canvas->color,
                     device_sampler(dev, FILTER_LINEAR, LW_WRAP_CLAMP, LW_WRAP_CLAMP)};
}

sampled target_depths(device *dev, const target *canvas) {
    sampled depths = target_sampled(dev, canvas);
    depths.texture = canvas->depth;
    return depths;
}

sampled target_mipmapped(device *dev, target *canvas) {
    device_edit_texture(dev, GL_TEXTURE_2D, &canvas->color);
    dev->gl.TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 6);
    dev->gl.GenerateMipmap(GL_TEXTURE_2D);
    return (sampled){GL_TEXTURE_2D, canvas->color,
                     device_sampler(dev, FILTER_MIPMAPS, LW_WRAP_CLAMP, LW_WRAP_CLAMP)};
}

void target_free(device *dev, target *canvas) {
    dev->gl.DeleteFramebuffers(1, &canvas->framebuffer);
    device_delete_texture(dev, &canvas->depth);
    device_delete_texture(dev, &canvas->color);
    *canvas = (target){0};
}
