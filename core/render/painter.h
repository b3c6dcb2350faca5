/* Issues draws: picks each one's program, and binds what that program reads. */
#pragma once

#include "render/draw_queue.h"
#include "render/gpu_textures.h"
#include "render/programs.h"

typedef struct painter {
    device dev;
    id_map programs, meshes;
    gpu_textures textures;
    GLuint pass_buffer;

    /* This frame's. */
    const lw_scene *scene;
    draw_list list;
    tuned_look tone_map;
    const tuned_look *screen_looks[MAX_SCREEN_PARAMS]; /* the owner of each screen parameter */
    sampled slots[SLOT_SHADING_PARAMS];                /* but for the material's and the mesh's */
    GLuint object_blocks;
    bool rehearsing; /* see frame_rehearse */
} painter;

typedef struct pass {
    variant_key key;         /* the frame's part of each variant */
    uint64_t baked_features; /* what the baked lights add for models */
    uint8_t baked_suns;
    bool decals_on_moving;
    const char *term;
    pass_block block;
} pass;

void painter_set_pass(painter *brush, const pass_block *block);

/* Draws numbers `first` up to `end` of the queue into the bound framebuffer. */
lw_result painter_draw(painter *brush, const pass *how, const draw_queue *queue, uint32_t first,
                       uint32_t end, lw_error *err);

/* Makes ready to draw with a program that takes no vertex attributes. */
lw_result painter_use_meshless(painter *brush, variant_key key, lw_error *err);

/* Covers the viewport with a background or output program. */
lw_result painter_fill(painter *brush, variant_key key, lw_error *err);
lw_result painter_fill_with(painter *brush, const variant *wanted, lw_error *err);

/* Frees GPU copies of what the scene and the plugins no longer have. */
void painter_trim(painter *brush);
void painter_free(painter *brush);
