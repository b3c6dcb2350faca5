/* The programs that plugins' stages go into. A pass keeps any other template to itself. */
#pragma once

#include "render/programs/glsl.h"

/* A mesh under a shading model. */
extern const program_template forward_template;

/* One pass of the post chain: with variant.function an effect's own, else a fused one. */
extern const program_template effects_template;

/* A mesh's vertex stage, and its surface in the fragment stage, which still lacks a main. */
void assemble_mesh(const variant *wanted, glsl *vertex, glsl *fragment);

/* A whole program, around the four `stages` of a shading model. */
void assemble_lit_mesh(const variant *wanted, lw_glsl stages, glsl *vertex, glsl *fragment);
