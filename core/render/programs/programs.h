/* Linked programs, one per variant: compiled on first use, and kept. */
#pragma once

#include "base/id_map.h"
#include "gpu/program.h"
#include "render/programs/budget.h"

typedef struct linked_program {
    gpu_program handle;
    lw_result result; /* A failure is kept too, so that it is not compiled again every frame. */
    char *failure;
    program_textures textures;
    uint64_t looks[MAX_VARIANT_LOOKS]; /* the revisions of those in it */
} linked_program;

typedef struct program_cache {
    gpu_device *gpu;
    const lw_context *context;
    id_map by_variant;
} program_cache;

/* LW_ERR_SHADER if its GLSL does not compile, and LW_ERR_GL if it reads too many textures. */
lw_result programs_get(program_cache *programs, const variant *wanted, const linked_program **out,
                       lw_error *err);

/* Whether the variant builds. If not, the first call warns of why. */
bool programs_try(program_cache *programs, const variant *wanted);

/* Builds the variant only to see whether it builds. */
lw_result programs_check(const program_cache *programs, const variant *wanted, lw_error *err);

/* Frees those of plugins that are gone. */
void programs_trim(program_cache *programs);
void programs_free(program_cache *programs);
