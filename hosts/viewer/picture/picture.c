#include "viewer/picture/picture.h"

#include "common/looks.h"
#include "viewer/ui/overlay.h"

static const float SLOW_MILLISECONDS = 60;

static void destroy_side(const GladGLContext *gl, const picture_side *side) {
    gl->DeleteFramebuffers(1, &side->framebuffer);
    gl->DeleteTextures(1, &side->texture);
}

void picture_destroy(const picture *kept) {
    if (!kept->left.texture) return;
    destroy_side(kept->gl, &kept->left);
    destroy_side(kept->gl, &kept->right);
    frame_timer_destroy(kept->gl, &kept->timer);
}

static void bind_side(const GladGLContext *gl, picture_side *side, const lw_frame_desc *frame) {
    if (!side->framebuffer) gl->GenFramebuffers(1, &side->framebuffer);
    gl->BindFramebuffer(GL_FRAMEBUFFER, side->framebuffer);
    if (side->width == frame->width && side->height == frame->height) return;
    side->width = frame->width;
    side->height = frame->height;
    overlay_upload(gl, &side->texture, (int)side->width, (int)side->height, NULL);
    gl->FramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, side->texture, 0);
}

/* A look that cannot be drawn shows its error, and the user can move on to the next. */
static bool draw_side(const picture *kept, picture_side *side, stage *shown, lw_frame_desc frame) {
    bind_side(kept->gl, side, &frame);
    frame.framebuffer = side->framebuffer;
    lw_error err;
    if (lw_renderer_draw(kept->renderer, shown->scene, &frame, &err) == LW_OK) return true;
    kept->gl->ClearBufferfv(GL_COLOR, 0, (const float[]){0.15f, 0.15f, 0.16f, 1});
    stage_tell(shown, true, "%s", err.message);
    return false;
}

static void draw_rival(picture *kept, stage *shown, lw_frame_desc frame) {
    const lw_look *rival = stage_rival(shown);
    if (!rival) return;
    frame.shading = rival->id;
    if (frame.term && term_index(rival, frame.term) < 0) frame.term = NULL;
    frame.delta_time = 1e-6f; /* Zero would settle the exposure, which the two sides share. */
    draw_side(kept, &kept->right, shown, frame);
}

bool picture_is_stale(const picture *kept, const stage *shown, bool draft) {
    return shown->dirty || kept->stats.adapting || (kept->is_draft && !draft) ||
           kept->revision != lw_scene_revision(shown->scene);
}

void picture_draw(picture *kept, stage *shown, float seconds, bool draft) {
    frame_timer_begin(kept->gl, &kept->timer, !draft);
    lw_frame_desc frame = shown->frame;
    frame.delta_time = shown->fresh ? 0 : seconds;
    if (draft) {
        frame.width = (frame.width + 1) / 2;
        frame.height = (frame.height + 1) / 2;
        frame.msaa = 1;
    }
    kept->stats = (lw_frame_stats){.struct_size = sizeof kept->stats};
    if (draw_side(kept, &kept->left, shown, frame)) {
        lw_renderer_get_stats(kept->renderer, &kept->stats, NULL);
        shown->fresh = false;
    }
    draw_rival(kept, shown, frame);
    frame_timer_end(kept->gl, &kept->timer);
    kept->is_draft = draft;
    kept->revision = lw_scene_revision(shown->scene);
    shown->dirty = false;
}

/* One slow frame may only have compiled a program. */
bool picture_is_slow(const picture *kept) {
    const frame_timer *timer = &kept->timer;
    return timer->milliseconds[TIMED_FRAMES - 1] > SLOW_MILLISECONDS &&
           (timer->count == 1 || timer->milliseconds[TIMED_FRAMES - 2] > SLOW_MILLISECONDS);
}

static void show_side(const picture *kept, const picture_side *side, GLint width, GLint height) {
    kept->gl->BindFramebuffer(GL_READ_FRAMEBUFFER, side->framebuffer);
    kept->gl->BlitFramebuffer(0, 0, (GLint)side->width, (GLint)side->height, 0, 0, width, height,
                              GL_COLOR_BUFFER_BIT, kept->is_draft ? GL_LINEAR : GL_NEAREST);
}

void picture_show(const picture *kept, GLint width, GLint height, float split_at) {
    const GladGLContext *gl = kept->gl;
    gl->BindFramebuffer(GL_FRAMEBUFFER, 0);
    show_side(kept, &kept->left, width, height);
    if (split_at >= 1 || !kept->right.texture) return;
    gl->Enable(GL_SCISSOR_TEST);
    gl->Scissor((GLint)(split_at * (float)width), 0, width, height);
    show_side(kept, &kept->right, width, height);
    gl->Disable(GL_SCISSOR_TEST);
}
