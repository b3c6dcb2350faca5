/* What lw_param_parse and the scene file share. */
#pragma once

#include "registry/registry.h"

/* Where an image given to `param` goes: to itself if it is a texture, else to the texture parameter
 * NAME_texture. NULL if there is none. */
const lw_param *param_for_image(const lw_look *owner, const lw_param *param);

/* Reads up to four numbers, between commas or spaces, in brackets or not. */
bool param_numbers_from_text(const char *string, lw_value *out);
