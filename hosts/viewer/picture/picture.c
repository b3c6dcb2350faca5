#include "viewer/picture/picture.h"

#include "common/looks.h"
#include "viewer/ui/overlay.h"

static const float SLOW_MILLISECONDS = 60;

static void destroy_side(const GladGLContext *gl, const picture_side *side) {
    gl->DeleteFramebuffers(1, &side->framebuffer);
    gl->DeleteTextures(1, &side->texture);
}

void picture_destroy(const live_picture *picture) {
    if (!picture->left.texture) return;
    destroy_side(picture->gl, &picture->left);
    destroy_side(picture->gl, &picture->right);
    frame_timer_destroy(picture->gl, &picture->timer);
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
static bool draw_side(const live_picture *picture, picture_side *side, viewer_stage *stage,
                      lw_frame_desc frame) {
    bind_side(picture->gl, side, &frame);
    frame.framebuffer = side->framebuffer;
    lw_error err;
    if (lw_renderer_draw(picture->renderer, stage->scene, &frame, &err) == LW_OK) return true;
    bind_side(picture->gl, side, &frame);
    picture->gl->ClearBufferfv(GL_COLOR, 0, (const float[]){0.15f, 0.15f, 0.16f, 1});
    stage_tell(stage, true, "%s", err.message);
    return false;
}

static void draw_rival(live_picture *picture, viewer_stage *stage, lw_frame_desc frame) {
    const lw_look *rival = stage_rival(stage);
    if (!rival) return;
    frame.shading = rival->id;
    if (frame.term && term_index(rival, frame.term) < 0) frame.term = NULL;
    frame.delta_time = 1e-6f; /* Zero would settle the exposure, which the two sides share. */
    draw_side(picture, &picture->right, stage, frame);
}

bool picture_is_stale(const live_picture *picture, const viewer_stage *stage, bool draft) {
    return stage->dirty || picture->stats.adapting || (picture->is_draft && !draft) ||
           picture->revision != lw_scene_revision(stage->scene);
}

void picture_draw(live_picture *picture, viewer_stage *stage, float seconds, bool draft) {
    frame_timer_begin(picture->gl, &picture->timer, !draft);
    lw_frame_desc frame = stage->frame;
    frame.delta_time = stage->fresh ? 0 : seconds;
    if (draft) {
        frame.width = (frame.width + 1) / 2;
        frame.height = (frame.height + 1) / 2;
        frame.msaa = 1;
    }
    picture->stats = (lw_frame_stats){.struct_size = sizeof picture->stats};
    if (draw_side(picture, &picture->left, stage, frame)) {
        lw_renderer_get_stats(picture->renderer, &picture->stats, NULL);
        stage->fresh = false;
    }
    draw_rival(picture, stage, frame);
    frame_timer_end(picture->gl, &picture->timer);
    picture->is_draft = draft;
    picture->revision = lw_scene_revision(stage->scene);
    stage->dirty = false;
}

/* One slow frame may only have compiled a program. */
bool picture_is_slow(const live_picture *picture) {
    const frame_timer *timer = &picture->timer;
    return timer->milliseconds[TIMED_FRAMES - 1] > SLOW_MILLISECONDS &&
           (timer->count == 1 || timer->milliseconds[TIMED_FRAMES - 2] > SLOW_MILLISECONDS);
}

static void show_side(const live_picture *picture, const picture_side *side, GLint width,
                      GLint height) {
    picture->gl->BindFramebuffer(GL_READ_FRAMEBUFFER, side->framebuffer);
    picture->gl->BlitFramebuffer(0, 0, (GLint)side->width, (GLint)side->height, 0, 0, width, height,
                                 GL_COLOR_BUFFER_BIT, picture->is_draft ? GL_LINEAR : GL_NEAREST);
}

void picture_show(const live_picture *picture, GLint width, GLint height, float split_at) {
    const GladGLContext *gl = picture->gl;
    gl->BindFramebuffer(GL_FRAMEBUFFER, 0);
    show_side(picture, &picture->left, width, height);
    if (split_at >= 1 || !picture->right.texture) return;
    gl->Enable(GL_SCISSOR_TEST);
    gl->Scissor((GLint)(split_at * (float)width), 0, width, height);
    show_side(picture, &picture->right, width, height);
    gl->Disable(GL_SCISSOR_TEST);
}
