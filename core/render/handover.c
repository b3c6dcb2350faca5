#include "render/handover.h"

#include "render/scene_pass.h"

lw_result handover_bind(const device *dev, const lw_frame_desc *desc, lw_error *err) {
    const GladGLContext *gl = &dev->gl;
    gl->BindFramebuffer(GL_DRAW_FRAMEBUFFER, desc->framebuffer);
    device_viewport(dev, desc->x, desc->y, desc->width, desc->height);
    if (gl->CheckFramebufferStatus(GL_DRAW_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE) {
        return FAIL(err, LW_ERR_ARGUMENT, "lw_frame_desc.framebuffer %u is not complete",
                    desc->framebuffer);
    }
    if (!desc->write_depth && !desc->test_depth) return LW_OK;
    GLint attached = GL_NONE;
    gl->GetFramebufferAttachmentParameteriv(GL_DRAW_FRAMEBUFFER,
                                            desc->framebuffer ? GL_DEPTH_ATTACHMENT : GL_DEPTH,
                                            GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, &attached);
    if (attached != GL_NONE) return LW_OK;
    return FAIL(err, LW_ERR_ARGUMENT, "lw_frame_desc.%s is set, but framebuffer %u has no depth",
                desc->write_depth ? "write_depth" : "test_depth", desc->framebuffer);
}

/* Both projections share an eye, so one's stored depth is a linear function of the other's. */
static vec4s depth_conversion(const frame_state *f) {
    const double first = host_camera_depth(&f->host, f->camera.near_plane);
    const double last = host_camera_depth(&f->host, f->camera.far_plane);
    return (vec4s){{(float)((last - first) / last_depth_of(f)), (float)first,
                    (float)last_depth_of(f), f->host.reversed ? 0.0f : 1.0f}};
}

/* A draw, not a blit: that would need the host's depth format and samples to be ours. */
lw_result handover_draw(const frame_state *f, const target *picture, lw_error *err) {
    const lw_frame_desc *desc = f->desc;
    device *dev = &f->brush->dev;
    const GladGLContext *gl = &dev->gl;
    const target *scene = &f->renderer->scene_target;
    TRY(handover_bind(dev, desc, err));
    GLint host_samples = 0;
    gl->GetIntegerv(GL_SAMPLES, &host_samples);
    const bool uses_depth = desc->write_depth || desc->test_depth;
    const bool per_sample = uses_depth && f->samples > 1 && (GLint)f->samples == host_samples;

    f->brush->slots[SLOT_INPUT] = picture ? target_sampled(dev, picture) : (sampled){0};
    f->brush->slots[SLOT_SCENE] = target_sampled(dev, scene);
    f->brush->slots[SLOT_DEPTHS] = target_depths(dev, scene);
    painter_set_pass(f->brush, &(pass_block){.pixel_to_tile = depth_conversion(f)});
    const GLenum nearer = f->host.reversed ? GL_GEQUAL : GL_LEQUAL;
    if (uses_depth) gl->Enable(GL_DEPTH_TEST);
    gl->DepthFunc(desc->test_depth ? nearer : GL_ALWAYS);
    gl->DepthMask(desc->write_depth);
    gl->DepthRangeIndexed(0, 0.0, 1.0);
    if (!picture) gl->ColorMaski(0, GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
    if (desc->no_background) {
        gl->Enablei(GL_BLEND, 0);
        gl->BlendFunci(0, GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    }
    const uint64_t features = FEATURE_IF(PER_SAMPLE, per_sample) |
                              FEATURE_IF(NO_BACKGROUND, desc->no_background) |
                              FEATURE_IF(DEPTH_ONLY, !picture) | (picture ? dither_features(f) : 0);
    f->renderer->stats.screen_passes++;
    return painter_fill(
        f->brush, (variant_key){features, PROGRAM_HANDOVER, .samples = (uint8_t)f->samples}, err);
}
