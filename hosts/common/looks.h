/* Questions about looks that several hosts ask. */
#pragma once

#include <lightwarp/looks.h>

uint32_t shading_count(const lw_context *context);

/* A shading model's own terms, then those that every model has; NULL past the last. */
const char *term_at(const lw_look *shading, uint32_t index);

/* The index of a term for term_at, or -1 if the model has none of that name. */
int term_index(const lw_look *shading, const char *term);

/* The title, or the id where the plugin gave none. */
const char *look_title(const lw_look *look);
