/* Assembles a variant's GLSL from the core's templates and the plugins' stages. */
#pragma once

#include "base/text.h"
#include "render/variant.h"

enum { MAX_GLSL_FILES = 48 };

typedef struct glsl {
    text source;
    const char *files[MAX_GLSL_FILES]; /* by #line source number, less one */
    uint32_t file_count;
} glsl;

/* Check source.failed afterwards, and text_free the source. */
void glsl_assemble(const variant *wanted, glsl *vertex, glsl *fragment);

/* Appends a compiler's log, with its source numbers turned into file names. */
void glsl_explain(const glsl *shader, const char *log, text *out);
