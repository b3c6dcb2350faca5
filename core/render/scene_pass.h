/* Shades the scene into the renderer's scene target. */
#pragma once

#include "render/frame.h"
#include "render/terms.h"

#define SKYBOX_DEPTH 0.75 /* where the scene's depths end, if there is a skybox */

static inline double last_depth_of(const frame_state *f) {
    return f->brush->list.has_skybox ? SKYBOX_DEPTH : 1.0;
}

/* The core's terms are data, which no curve should bend. */
static inline uint64_t tone_features(const frame_state *f) {
    return FEATURE_IF(TONE_MAP, f->brush->tone_map.look && !term_of_core(f->desc->term));
}

static inline uint64_t dither_features(const frame_state *f) {
    return FEATURE_IF(DITHER, !f->desc->no_dither && !f->luminance && !term_of_core(f->desc->term));
}

lw_result scene_pass_draw(const frame_state *f, lw_error *err);
