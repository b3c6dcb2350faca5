#include <string.h>

#include "base/text.h"
#include "gpu/private.h"

static void bind_framebuffer(gpu_device *gpu, GLuint framebuffer) {
    if (!framebuffer || gpu->bound.framebuffer != framebuffer)
        gpu->gl.BindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    gpu->bound.framebuffer = framebuffer;
}

static void bind_rect(gpu_device *gpu, GLuint framebuffer, gpu_rect viewport, bool scissored) {
    const GladGLContext *gl = &gpu->gl;
    bind_framebuffer(gpu, framebuffer);
    if (memcmp(&gpu->bound.viewport, &viewport, sizeof viewport) != 0) {
        gl->ViewportIndexedf(0, (float)viewport.x, (float)viewport.y, (float)viewport.width,
                             (float)viewport.height);
    }
    if (gpu->bound.scissored != scissored)
        (scissored ? gl->Enablei : gl->Disablei)(GL_SCISSOR_TEST, 0);
    gpu->bound.viewport = viewport;
    gpu->bound.scissored = scissored;
}

static lw_result attach(gpu_device *gpu, gpu_texture *image, const char *label,
                        const gpu_target_desc *desc, GLenum attachment, lw_error *err) {
    const bool is_depth = attachment == GL_DEPTH_ATTACHMENT;
    const gpu_texture_kind plain = desc->layers ? GPU_2D_ARRAY : GPU_2D;
    const gpu_texture_desc wanted = {desc->samples > 1 ? GPU_2D_MULTISAMPLE : plain,
                                     is_depth ? desc->depth : desc->color,
                                     desc->width,
                                     desc->height,
                                     desc->layers,
                                     is_depth ? 1 : desc->levels,
                                     desc->samples};
    if (!wanted.format) return LW_OK;
    char own_label[GPU_LABEL_SIZE];
    text_format(own_label, sizeof own_label, is_depth && desc->color ? "the depth of %s" : "%s",
                label);
    TRY(gpu_texture_fit(gpu, image, own_label, wanted, err));
    if (desc->layers)
        gpu->gl.FramebufferTextureLayer(GL_FRAMEBUFFER, attachment, image->name, 0, 0);
    else
        gpu->gl.FramebufferTexture(GL_FRAMEBUFFER, attachment, image->name, 0);
    return LW_OK;
}

static lw_result make(gpu_device *gpu, gpu_target *target, const char *label,
                      const gpu_target_desc *desc, lw_error *err) {
    const GladGLContext *gl = &gpu->gl;
    gl->GenFramebuffers(1, &target->framebuffer);
    bind_framebuffer(gpu, target->framebuffer);
    label_object(gpu, GL_FRAMEBUFFER, target->framebuffer, label);
    TRY(attach(gpu, &target->color, label, desc, GL_COLOR_ATTACHMENT0, err));
    TRY(attach(gpu, &target->depth, label, desc, GL_DEPTH_ATTACHMENT, err));
    if (!desc->color) {
        gl->DrawBuffer(GL_NONE);
        gl->ReadBuffer(GL_NONE);
    }
    const bool complete = gl->CheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE;
    if (end_allocation(gpu) && complete) return LW_OK;
    return FAIL(err, LW_ERR_GL, "the GPU has no room for %s (%ux%u, %u samples)", label,
                desc->width, desc->height, desc->samples);
}

lw_result gpu_target_fit(gpu_device *gpu, gpu_target *target, const char *label,
                         gpu_target_desc desc, lw_error *err) {
    if (!desc.samples) desc.samples = 1;
    if (memcmp(&target->desc, &desc, sizeof desc) == 0) return LW_OK;
    gpu_target_free(gpu, target);
    target->desc = desc;
    const lw_result result = make(gpu, target, label, &desc, err);
    if (result != LW_OK) gpu_target_free(gpu, target);
    return result;
}

void gpu_target_bind(gpu_device *gpu, const gpu_target *target) {
    bind_rect(gpu, target->framebuffer, (gpu_rect){0, 0, target->desc.width, target->desc.height},
              false);
}

void gpu_target_bind_region(gpu_device *gpu, gpu_target *target, uint32_t layer, gpu_rect viewport,
                            gpu_rect scissor) {
    bind_rect(gpu, target->framebuffer, viewport, true);
    gpu->gl.ScissorIndexed(0, scissor.x, scissor.y, (GLsizei)scissor.width,
                           (GLsizei)scissor.height);
    if (layer == target->attached_layer) return;
    gpu->gl.FramebufferTextureLayer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, target->depth.name, 0,
                                    (GLint)layer);
    target->attached_layer = layer;
}

void gpu_clear(gpu_device *gpu, const float color[4]) {
    const float far_plane = 1.0f;
    gpu_raster unmasked = gpu->bound.raster;
    unmasked.keeps_depth = unmasked.keeps_color = false;
    set_raster(gpu, &unmasked);
    if (color) gpu->gl.ClearBufferfv(GL_COLOR, 0, color);
    gpu->gl.ClearBufferfv(GL_DEPTH, 0, &far_plane);
}

void gpu_target_read(gpu_device *gpu, const gpu_target *target, void *pixels) {
    bind_framebuffer(gpu, target->framebuffer);
    gpu->gl.ReadPixels(0, 0, (GLsizei)target->desc.width, (GLsizei)target->desc.height, GL_RGBA,
                       target->desc.color == GPU_RGBA8 ? GL_UNSIGNED_BYTE : GL_FLOAT, pixels);
}

void gpu_target_free(gpu_device *gpu, gpu_target *target) {
    if (target->framebuffer) gpu->gl.DeleteFramebuffers(1, &target->framebuffer);
    gpu->bound.framebuffer = 0; /* GL may hand the name out again */
    gpu_texture_free(gpu, &target->depth);
    gpu_texture_free(gpu, &target->color);
    *target = (gpu_target){0};
}

lw_result gpu_output_open(gpu_device *gpu, const lw_frame_desc *frame, gpu_output *out,
                          lw_error *err) {
    const GladGLContext *gl = &gpu->gl;
    const GLuint name = frame->framebuffer;
    if (name && !gl->IsFramebuffer(name))
        return FAIL(err, LW_ERR_ARGUMENT, "lw_frame_desc.framebuffer %u is not a framebuffer",
                    name);
    bind_framebuffer(gpu, name);
    if (gl->CheckFramebufferStatus(GL_DRAW_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE)
        return FAIL(err, LW_ERR_ARGUMENT, "lw_frame_desc.framebuffer %u is not complete", name);
    GLint samples = 0;
    gl->GetIntegerv(GL_SAMPLES, &samples);
    *out = (gpu_output){name, {frame->x, frame->y, frame->width, frame->height}, (uint32_t)samples};
    if (!frame->write_depth && !frame->test_depth) return LW_OK;
    GLint attached = GL_NONE;
    gl->GetFramebufferAttachmentParameteriv(GL_DRAW_FRAMEBUFFER,
                                            name ? GL_DEPTH_ATTACHMENT : GL_DEPTH,
                                            GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, &attached);
    if (attached != GL_NONE) return LW_OK;
    return FAIL(err, LW_ERR_ARGUMENT, "lw_frame_desc.%s is set, but framebuffer %u has no depth",
                frame->write_depth ? "write_depth" : "test_depth", name);
}

void gpu_output_bind(gpu_device *gpu, const gpu_output *output) {
    bind_rect(gpu, output->framebuffer, output->rect, false);
}

void gpu_output_copy(gpu_device *gpu, const gpu_output *output, const gpu_target *source) {
    const gpu_rect to = output->rect;
    gpu_output_bind(gpu, output);
    gpu->gl.BindFramebuffer(GL_READ_FRAMEBUFFER, source->framebuffer);
    gpu->bound.framebuffer = 0; /* reading and drawing have parted */
    gpu->gl.BlitFramebuffer(0, 0, (GLint)to.width, (GLint)to.height, to.x, to.y,
                            to.x + (GLint)to.width, to.y + (GLint)to.height, GL_COLOR_BUFFER_BIT,
                            GL_NEAREST);
}

lw_result gpu_readback_start(gpu_device *gpu, gpu_readback *readback, const gpu_target *target,
                             lw_error *err) {
    const size_t size = (size_t)target->desc.width * target->desc.height * 4 * sizeof(float);
    gpu_readback_cancel(gpu, readback);
    TRY(gpu_buffer_set(gpu, &readback->buffer, target->color.label, GPU_READ_BACK, NULL, size,
                       err));
    gpu->gl.BindBuffer(GL_PIXEL_PACK_BUFFER, readback->buffer.name);
    gpu_target_read(gpu, target, NULL);
    gpu->gl.BindBuffer(GL_PIXEL_PACK_BUFFER, 0);
    readback->fence = gpu->gl.FenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    return LW_OK;
}

const void *gpu_readback_open(gpu_device *gpu, gpu_readback *readback, bool wait) {
    const GladGLContext *gl = &gpu->gl;
    if (!readback->fence) return NULL;
    if (!wait &&
        gl->ClientWaitSync(readback->fence, GL_SYNC_FLUSH_COMMANDS_BIT, 0) == GL_TIMEOUT_EXPIRED)
        return NULL;
    gpu_readback_cancel(gpu, readback);
    bind_array_buffer(gpu, readback->buffer.name);
    return gl->MapBuffer(GL_ARRAY_BUFFER, GL_READ_ONLY);
}

void gpu_readback_close(gpu_device *gpu, const gpu_readback *readback) {
    bind_array_buffer(gpu, readback->buffer.name);
    gpu->gl.UnmapBuffer(GL_ARRAY_BUFFER);
}

void gpu_readback_cancel(gpu_device *gpu, gpu_readback *readback) {
    if (readback->fence) gpu->gl.DeleteSync(readback->fence);
    readback->fence = NULL;
}

void gpu_readback_free(gpu_device *gpu, gpu_readback *readback) {
    gpu_readback_cancel(gpu, readback);
    gpu_buffer_free(gpu, &readback->buffer);
}
