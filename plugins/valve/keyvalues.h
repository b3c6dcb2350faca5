/* Valve's KeyValues text. */
#pragma once

#include <cJSON.h>
#include <lightwarp/plugin.h>

/* A tree of objects and strings, without the pairs whose platform tag is false. Keys are in lower
 * case and may repeat. `place` starts each message. NULL, having refused. */
cJSON *keyvalues_parse(const lw_import *job, const char *place, const char *text);

/* Whatever the locale. */
void lower_ascii(char *text);
