/* The labels over the picture: the look and any message at the top, the keys at the bottom. */
#pragma once

#include "common/font.h"
#include "viewer/overlay.h"
#include "viewer/stage.h"

enum { HUD_MAX_ROWS = 16 };

typedef enum hud_tone { HUD_TITLE, HUD_PLAIN, HUD_DIM, HUD_ERROR } hud_tone;

/* Zeroed before it is filled, so that two can be compared as bytes. */
typedef struct hud_text {
    int line_height, count;
    int percent; /* Of a bar along the bottom; 0 for none. */
    struct hud_row {
        hud_tone tone;
        char key[32]; /* A column before the text; may be empty. */
        char text[256];
    } rows[HUD_MAX_ROWS];
} hud_text;

/* The picture is painted again only when the text changes. */
typedef struct hud_card {
    hud_text text;
    lw_image picture;
} hud_card;

typedef struct hud {
    font *face;
    overlay layer;
    hud_card status, keys;
} hud;

/* Call hud_destroy whatever the result. */
lw_result hud_create(const GladGLContext *gl, hud *out, lw_error *err);
void hud_destroy(hud *labels);

/* scale is the display's: 2 on a typical HiDPI one. */
void hud_draw(hud *labels, const stage *shown, bool hide_keys, float scale);
