/* The tone map and the post effects of this frame, with their parameters. */
#pragma once

#include "render/programs/programs.h"

typedef struct post_chain {
    tuned_look tone_map;
    tuned_look tuned[LW_MAX_EFFECTS];          /* in the scene's order */
    const tuned_look *effects[LW_MAX_EFFECTS]; /* those that compile: the HDR ones, then the rest */
    uint32_t tuned_count, count, hdr_count;
    uint32_t reads; /* LW_READS_ flags of them all */
    uint32_t param_count;
} post_chain;

/* Tunes the tone map and, `with_effects`, the scene's effects. One that does not compile
 * is left out, with a warning the first time. */
lw_result post_chain_update(post_chain *chain, program_cache *programs, const lw_scene *scene,
                            bool with_effects, uint32_t samples, lw_error *err);

/* Whether one of an effect's own passes runs, with its parameters as they are. */
bool effect_pass_runs(const tuned_look *effect, uint32_t pass_index);

/* The program of that pass. `effect` must outlive the result. */
variant effect_pass_variant(const tuned_look *const *effect, uint32_t pass_index, uint32_t samples);

void post_chain_free(post_chain *chain);
