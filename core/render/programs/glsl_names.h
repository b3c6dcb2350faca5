/* Keeps one file's names apart from another's, so that strangers' GLSL can share a shader. */
#pragma once

#include "base/text.h"

/* Appends to `before` the macros that turn each name that the source declares at its top level into
 * NAME_xNUMBER, and to `after` the lines that undo those and the source's own macros. */
void glsl_isolate_names(const char *source, uint32_t number, text *before, text *after);
