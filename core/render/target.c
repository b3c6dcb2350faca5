#include "render/target.h"

#include <string.h>

static lw_result allocate(device *dev, target *canvas, target_shape shape, lw_error *err) {
    const GladGLContext *gl = &dev->gl;
    const GLsizei width = (GLsizei)shape.width;
    const GLsizei height = (GLsizei)shape.height;
    const GLsizei samples = shape.samples > 1 ? (GLsizei)shape.samples : 0;
    if (samples) {
        device_edit_texture(dev, GL_TEXTURE_2D_MULTISAMPLE, &canvas->color);
        gl->TexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, samples, shape.format, width, height,
                                  GL_TRUE);
    } else {
        device_edit_texture(dev, GL_TEXTURE_2D, &canvas->color);
        gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 0);
        gl->TexImage2D(GL_TEXTURE_2D, 0, (GLint)shape.format, width, height, 0, GL_RGBA,
                       GL_UNSIGNED_BYTE, NULL);
    }
    gl->GenFramebuffers(1, &canvas->framebuffer);
    gl->BindFramebuffer(GL_FRAMEBUFFER, canvas->framebuffer);
    gl->FramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, canvas->color, 0);
    if (shape.has_depth) {
        gl->GenRenderbuffers(1, &canvas->depth);
        gl->BindRenderbuffer(GL_RENDERBUFFER, canvas->depth);
        gl->RenderbufferStorageMultisample(GL_RENDERBUFFER, samples, GL_DEPTH_COMPONENT32F, width,
                                           height);
        gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER,
                                    canvas->depth);
    }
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

sampled target_mipmapped(device *dev, target *canvas) {
    device_edit_texture(dev, GL_TEXTURE_2D, &canvas->color);
    dev->gl.TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 6);
    dev->gl.GenerateMipmap(GL_TEXTURE_2D);
    return (sampled){GL_TEXTURE_2D, canvas->color,
                     device_sampler(dev, FILTER_MIPMAPS, LW_WRAP_CLAMP, LW_WRAP_CLAMP)};
}

void target_free(device *dev, target *canvas) {
    dev->gl.DeleteFramebuffers(1, &canvas->framebuffer);
    dev->gl.DeleteRenderbuffers(1, &canvas->depth);
    device_delete_texture(dev, &canvas->color);
    *canvas = (target){0};
}
