/* The tone map and the post effects of this frame, with their parameters. */
#pragma once

#include <lightwarp/post.h>

#include "render/painter.h"

typedef struct post_chain {
    tuned_look tuned[LW_MAX_EFFECTS];          /* in the scene's order */
    const tuned_look *effects[LW_MAX_EFFECTS]; /* those that compile: the HDR ones, then the rest */
    uint32_t count, hdr_count;
    uint32_t reads; /* LW_READS_ flags of them all */
    uint32_t param_count;
    GLuint buffer;
    bool has_previous, camera_moved;
    mat4s previous_view_projection, previous_to_view;
} post_chain;

/* Tunes the painter's tone map and, `with_effects`, the scene's effects. One that does not compile
 * is left out, with a warning the first time. */
lw_result post_chain_update(post_chain *chain, painter *brush, bool with_effects, uint32_t samples,
                            lw_error *err);

/* Binds the block that they read. `last_depth` is where the scene's stored depths end. */
void post_chain_upload(post_chain *chain, const painter *brush, const view *camera,
                       float last_depth, float delta_time);

/* Whether one of an effect's own passes runs, with its parameters as they are. */
bool effect_pass_runs(const tuned_look *effect, uint32_t pass_index);

/* The program of that pass. `effect` must outlive the result. */
variant effect_pass_variant(const tuned_look *const *effect, uint32_t pass_index, uint32_t samples);

void post_chain_free(post_chain *chain, const device *dev);
