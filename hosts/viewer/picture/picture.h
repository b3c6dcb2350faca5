/* The scene's picture, kept in textures so that the panel can change without drawing it again. */
#pragma once

#include <glad/gl.h>

#include "viewer/stage/stage.h"

enum { TIMED_FRAMES = 96 };

typedef struct picture_side {
    GLuint texture, framebuffer;
    uint32_t width, height;
} picture_side;

/* Set gl and renderer; the rest starts from zero. */
typedef struct picture {
    const GladGLContext *gl;
    lw_renderer *renderer;
    picture_side left, right; /* The right one is for a split between two models. */
    uint64_t revision;        /* Of the scene, as it was drawn. */
    bool is_draft;
    lw_frame_stats stats;
    float milliseconds[TIMED_FRAMES]; /* Of the latest frames at full size, the newest last. */
    uint32_t timed;
} picture;

void picture_destroy(const picture *kept);

/* `draft` asks for half the width and height. */
bool picture_is_stale(const picture *kept, const stage *shown, bool draft);
void picture_draw(picture *kept, stage *shown, float seconds, bool draft);

/* Whether a frame takes so long that dragging would stutter. */
bool picture_is_slow(const picture *kept);

/* Copies it to the bottom left of the window. */
void picture_show(const picture *kept, const stage *shown);
