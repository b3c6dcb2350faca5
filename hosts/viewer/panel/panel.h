/* The panel beside the picture, and the labels over it. */
#pragma once

#include "viewer/pages/pages.h"
#include "viewer/picture/reference.h"

typedef enum panel_page {
    PAGE_LOOK,
    PAGE_MATERIAL,
    PAGE_LIGHTS,
    PAGE_POST,
    PAGE_EXPOSURE,
    PAGE_ANIMATION,
    PAGE_BAKE,
    PAGE_STATUS,
    PAGE_KEYS,
    PAGE_COUNT
} panel_page;

enum { PANEL_WIDTH = 360 }; /* At a display scale of 1. */

typedef struct viewer_panel {
    viewer_stage *stage;
    page_state pages;
    const live_reference *reference;
    float scale;       /* The display's. */
    int width, height; /* The window's, in pixels. */
    panel_page page;
    bool hidden;
    uint32_t message_number; /* The stage's, when it was first shown, at message_time. */
    double message_time;
} viewer_panel;

/* How much of the window's width the picture gets. */
int panel_picture_width(const viewer_panel *panel);

/* Builds one frame of the interface, and carries out what the user has done to it. No GL. */
void panel_update(viewer_panel *panel);
