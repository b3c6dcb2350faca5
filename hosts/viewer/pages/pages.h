/* The panel's pages. Each builds its rows, and carries out what the user has done to them. */
#pragma once

#include "viewer/picture/picture.h"

/* Set the pointers; the rest starts from zero, and lasts from frame to frame. */
typedef struct page_state {
    viewer_stage *stage;
    const live_picture *picture;
    uint64_t bake_revision; /* The scene's, when `bake` was asked for: that reads all the scene. */
    lw_bake_info bake;      /* Its width is 0 if there is no bake. */
} page_state;

void page_look(page_state *state);
void page_material(page_state *state);
void page_lights(page_state *state);
void page_post(page_state *state);
void page_exposure(page_state *state);
void page_animation(page_state *state);
void page_bake(page_state *state);
void page_status(page_state *state);
void page_keys(page_state *state);
