#pragma once

#include <lightwarp/types.h>

/* Whether a file could be written at path: asked before slow work, so that none is wasted. */
lw_result output_check(const char *path, lw_error *err);
