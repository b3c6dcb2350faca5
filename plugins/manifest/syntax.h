/* A manifest's text: JSON, with comments and trailing commas as in scene files. */
#pragma once

#include "reader.h"

/* NULL, having refused with the line and column. */
cJSON *parse_manifest(reader *in, const char *source);
