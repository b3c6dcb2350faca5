/* The scene's picture, kept in textures so that the panel can change without drawing it again. */
#pragma once

#include <glad/gl.h>

#include "viewer/picture/frame_timer.h"
#include "viewer/stage/stage.h"

typedef struct picture_side {
    GLuint texture, framebuffer;
    uint32_t width, height;
} picture_side;

/* Set gl, renderer and driver; the rest starts from zero. */
typedef struct live_picture {
    const GladGLContext *gl;
    lw_renderer *renderer;
    const char *driver;       /* GL_RENDERER */
    picture_side left, right; /* The right one is for a split between two models. */
    uint64_t revision;        /* Of the scene, as it was drawn. */
    bool is_draft;
    lw_frame_stats stats;
    frame_timer timer; /* Drafts are not recorded. */
} live_picture;

void picture_destroy(const live_picture *picture);

/* `draft` asks for half the width and height. */
bool picture_is_stale(const live_picture *picture, const viewer_stage *stage, bool draft);
void picture_draw(live_picture *picture, viewer_stage *stage, float seconds, bool draft);

/* Whether a frame takes so long that dragging would stutter. */
bool picture_is_slow(const live_picture *picture);

/* Stretches it over this much of the window's bottom left. The right side shows from the part
 * `split_at` of the width, if that is below 1. */
void picture_show(const live_picture *picture, GLint width, GLint height, float split_at);
