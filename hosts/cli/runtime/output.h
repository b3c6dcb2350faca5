#pragma once

#include <lightwarp/types.h>

/* Whether a file could be written at path: asked before slow work, so that none is wasted. */
lw_result output_check(const char *path, lw_error *err);

/* Refuses a path that is the same file as `input`, which may be NULL. */
lw_result output_check_spares(const char *path, const char *input, lw_error *err);

/* Both checks, for a file in a folder that will be made if it is missing. */
lw_result output_check_in_folder(const char *folder, const char *name, const char *input,
                                 lw_error *err);

/* Prints it in quotes on standard output; NULL as null. */
void output_json_string(const char *text);
