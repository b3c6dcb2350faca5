/* Assembles a variant's GLSL from the core's templates and the plugins' stages. */
#pragma once

#include "base/text.h"
#include "render/programs/variant.h"

enum { MAX_GLSL_FILES = 48, GLSL_SAMPLER_SIZE = 32 };

typedef struct glsl {
    text source;
    const char *files[MAX_GLSL_FILES]; /* by #line source number, less one */
    uint32_t file_count;
} glsl;

/* Check source.failed afterwards, and text_free the source. */
void glsl_assemble(const variant *wanted, const gpu_limits *limits, glsl *vertex, glsl *fragment);

/* Appends a compiler's log, with its source numbers turned into file names. */
void glsl_explain(const glsl *shader, const char *log, text *out);

/* The sampler of a texture parameter. */
void glsl_param_sampler(const tuned_look *tuned, uint32_t index, char out[GLSL_SAMPLER_SIZE]);

/* The rest is for templates. */

void glsl_add(glsl *out, lw_glsl file);

/* shaders/FOLDER/NAME.glsl, once "NAME.glsl.h" is included. */
#define ADD_CORE(out, name) glsl_add((out), (lw_glsl){"lightwarp/" #name ".glsl", name##_glsl})

/* A look's files, with its parameters and terms. */
void glsl_add_stages(glsl *out, const tuned_look *tuned, const lw_glsl *files, uint32_t count);

/* Its names get the suffix _xNUMBER: 0 for the tone map, and from 1 for the effects. */
void glsl_add_screen_stage(glsl *out, const tuned_look *tuned, uint32_t number);

/* The output lw_pixel, and lw_store, which goes through the variant's tone map. */
void glsl_add_store(glsl *out, const variant *wanted);

/* All that draw_screen needs, but for the fragment stage's main, which gets lw_screen_. */
void glsl_add_screen_frame(const variant *wanted, glsl *vertex, glsl *fragment);
